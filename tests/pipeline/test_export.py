"""A sample that is written and read back, and the searches' variables."""

import numpy as np
import pyarrow.parquet as pq
import pytest
import uproot
from event_files import events_of, external, higgs_events, write_hepmc

import recast
from recast.events.record import MOMENTUM, PRODUCTION
from recast.geometry.decays import split_cascade
from recast.pipeline.card import load_card

SEARCH = "atlas-susy-2019-14"


def cutflow(result):
    return [(row.efficiency, row.error) for row in result.searches[SEARCH].cutflow]


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    result = recast.run("dark-photon", {"ctau": "1 m"}, events=12, lifetimes=[], jobs=1)
    return result, recast.export(result, tmp_path_factory.mktemp("export"), "hepmc3", jobs=1)


def test_a_written_sample_gives_the_same_cutflow(generated):
    result, files = generated
    back = recast.run("external", searches=[SEARCH], input=files, jobs=1)
    assert cutflow(result)[0][0] > 0
    np.testing.assert_allclose(cutflow(back), cutflow(result), rtol=1e-9, atol=1e-12)
    for name in ("ctau_m", "cross_section_pb"):
        assert back.derived[name] == pytest.approx(result.derived[name], rel=1e-12)


def test_pythia_and_the_file_give_the_same_particles_and_vertices(generated):
    result, files = generated
    process = load_card(result.card)[1].processes(13000.0)[-1]  # tth, whose b hadrons fly
    direct = process.source.chunks(12, result.seed)[0].produce()
    read = events_of(external(next(path for path in files if path.stem == process.name)))
    a, b = (split_cascade(events, process.long_lived).finals for events in (direct, read))
    assert np.count_nonzero(a.vx) > 100
    for name in ("pdg", "charge", "invisible", "llp", "key", *MOMENTUM):
        assert np.array_equal(a.columns[name], b.columns[name])
    for name in PRODUCTION:
        np.testing.assert_allclose(a.columns[name], b.columns[name], atol=1e-7)


def test_the_written_decays_have_the_lifetime_for_other_programs(generated, tmp_path):
    lines = generated[1][0].read_text().splitlines(keepends=True)
    (tmp_path / "bare").write_text("".join(line for line in lines if not line.startswith("A llp-recast")))
    assert recast.inspect(tmp_path / "bare", jobs=1).long_lived[0].ctau_m == pytest.approx(1, rel=0.6)


@pytest.mark.parametrize("parameters", [{}, {"ctau": "2 m"}])
def test_the_weights_of_the_variables_add_up_to_the_cutflow(tmp_path, parameters):
    sample = write_hepmc(tmp_path / "sample", higgs_events(60), weights=np.tile([1.0, 3.0], 30))
    result = recast.run("external", parameters, searches=[SEARCH], input=sample, jobs=1)
    parquet, root = recast.export(result, tmp_path / "out", "root", "parquet", jobs=1)
    table = {name: np.array(values) for name, values in pq.read_table(parquet).to_pydict().items()}
    with uproot.open(root) as file:
        np.testing.assert_equal(file["variables"].arrays(library="np"), table)
    row = next(r for r in result.searches[SEARCH].cutflow if (r.region, r.cut) == ("combined", "MET > 50 GeV"))
    assert table["weight"].sum() == pytest.approx(row.efficiency * 0.5 * 139_000)
    assert table["met"].min() > 50
    assert 0 < table["event"].max() < 60
