"""The driver on MadGraph itself, which takes a CPU minute or more for each run.

Set RECAST_TEST_MADGRAPH to an installation's bin/mg5_aMC, and RECAST_TEST_MADGRAPH_IMAGE to an image of
containers/madgraph.Containerfile. RECAST_TEST_MADGRAPH_CACHE names a cache that outlives the tests.
"""

import math
import os
from pathlib import Path

import numpy as np
import pytest

import recast
from models.inelastic_dm.model import REFERENCE_COUPLINGS
from recast.core import catalog
from recast.core.constants import HBAR_C
from recast.core.errors import RecastError
from recast.events.cache import Cache, default_folder
from recast.generators.madgraph.installation import find_installation
from recast.generators.madgraph.ufo import extend
from recast.generators.settings import MadGraphSettings
from recast.geometry.decays import split_cascade
from recast.pipeline.generation import as_generated
from recast.pipeline.measurement import measure
from recast.pipeline.plan import read_plan
from recast.pipeline.preparation import prepare
from recast.pipeline.workers import Workers

PROGRAM, IMAGE = os.environ.get("RECAST_TEST_MADGRAPH"), os.environ.get("RECAST_TEST_MADGRAPH_IMAGE")
NATIVE = {"program": PROGRAM}
CONTAINER = {"runtime": os.environ.get("RECAST_TEST_RUNTIME", "podman"), "image": IMAGE}

needs_program = pytest.mark.skipif(not PROGRAM, reason="needs MadGraph: set RECAST_TEST_MADGRAPH to its mg5_aMC")
needs_image = pytest.mark.skipif(not IMAGE, reason="needs MadGraph's image: set RECAST_TEST_MADGRAPH_IMAGE")


@pytest.fixture(autouse=True)
def _lasting_cache(monkeypatch):
    if folder := os.environ.get("RECAST_TEST_MADGRAPH_CACHE"):
        monkeypatch.setenv("RECAST_CACHE", folder)


def showered(name, process, events, sqrt_s=13000.0, **parameters):
    """A built-in model, one of its processes, the ready MadGraph source for that, and its chunks' events."""
    plan = read_plan({"model": name, "generator": {"madgraph": NATIVE}}, parameters)
    model = plan.model
    own = next(each for each in model.processes_with_lepton(sqrt_s) if each.name == process)
    cache = Cache(default_folder())
    source = as_generated([own], sqrt_s, plan, model)[0].source.ready(events, 1, cache, 1)
    return model, own, source, [chunk.events(cache) for chunk in source.chunks(events, 1)]


def agree(first, second):
    """Whether two samples have the same mean, within three standard errors."""
    error = math.hypot(*(np.std(values) / math.sqrt(len(values)) for values in (first, second)))
    return abs(np.mean(first) - np.mean(second)) < 3 * error


@pytest.mark.parametrize(
    "place",
    [pytest.param(NATIVE, marks=needs_program), pytest.param(CONTAINER, marks=needs_image)],
    ids=["native", "image"],
)
def test_wh_has_the_same_photon_efficiency_as_with_pythia_alone(place):
    measured = []
    for generator in ("pythia", {"madgraph": place}):
        plan = read_plan({"model": "dark-photon", "generator": generator}, {"ctau": "2 m"})
        setup = prepare(plan, plan.model, plan.load_searches())
        wanted = {search: [p for p in own if p.name == "Wh"] for search, own in setup.wanted.items()}
        measured += measure(wanted, [plan.model.ctau_mm], 5000, 1, Workers.local(1)).values()
    pythia, madgraph = measured[:2]
    for region in ("1photon", "2photon"):
        for (cut, a), b in zip(pythia.cutflow(region).items(), madgraph.cutflow(region).values(), strict=True):
            print(f"{region:8} {cut:50} {a.value:.5f} ± {a.error:.5f}  {b.value:.5f} ± {b.error:.5f}")
            assert abs(a.value - b.value) <= 3 * math.hypot(a.error, b.error)
    assert madgraph.efficiency("1photon").relative_error < 0.1
    record = madgraph.samples[0].process.source.provenance()["madgraph"]
    assert (record.get("image"), record["lifetime"]) == (place.get("image"), "reweighting")


@needs_program
@pytest.mark.parametrize(
    ("name", "process", "parameters"),
    [
        ("charged-parent", "FF", {}),
        ("slepton", "stau", {"flavours": "tau", "m_lsp": 100}),
        ("dark-radiation", "B_mu", {}),
    ],
)
def test_a_matched_sample_has_the_built_in_rate_and_kinematics(name, process, parameters):
    _, own, source, (events,) = showered(name, process, 500, **parameters)
    matching = source.outcome([events.info])[0]["matching"]
    ratio = matching["cross_section_after_pb"] / own.source.cross_section_pb([])
    print(matching, ratio)
    assert 250 < matching["events_after"] < matching["events_before"] == 500
    # Both are of leading order. They differ in their scales and in α, and matching moves the rate by some percent.
    assert ratio == pytest.approx(1, abs=0.15)

    built_in = own.source.chunks(500, 1)[0].events(Cache(default_folder()))
    ours, theirs = (split_cascade(sample, own.long_lived).parents for sample in (built_in, events))
    assert np.all(theirs.counts == 2) and not np.any(theirs.final)
    assert agree(*(parents.sum(np.hypot(parents.px, parents.py)) for parents in (ours, theirs)))
    # Placing the decays is left to the toolkit, and other particles keep their own lifetimes.
    assert np.all(np.abs(theirs.decay_t) < 1e-6)
    taus = events.columns[(np.abs(events.columns.pdg) == 15) & ~events.columns.final]
    if process == "stau":
        proper = (taus.decay_t - taus.vt) * taus.mass / np.sqrt(taus.px**2 + taus.py**2 + taus.pz**2 + taus.mass**2)
        assert np.mean(proper) == pytest.approx(0.087, rel=0.15)


@needs_program
@pytest.mark.parametrize("process", ["A′", "Z"])
def test_inelastic_dark_matter_has_the_built_in_kinematics(process):
    _, own, source, chunks = showered("inelastic-dm", process, 1000, 13600.0, **REFERENCE_COUPLINGS)
    ratio = source.cross_section_pb([events.info for events in chunks]) / own.cross_section_pb
    print(ratio)
    assert ratio == pytest.approx(1, abs=0.25)  # the parton densities differ

    ours, theirs = (split_cascade(e, own.long_lived) for e in (own.source.chunks(2000, 1)[0].produce(), chunks[0]))
    assert agree(*(np.hypot(cascade.parents.px, cascade.parents.py) for cascade in (ours, theirs)))
    products = theirs.finals[theirs.finals.llp >= 0]
    assert np.all(products.counts == 3)
    np.testing.assert_allclose(products.sum(products.pz), theirs.parents.pz, rtol=1e-4, atol=1e-4)


@pytest.fixture
def own_card(tmp_path):
    """A card for a UFO folder of the user's, whose path MadGraph could not take. Its smuons have cτ = 3 mm."""
    ufo = tmp_path / "my model; v2"
    entries = [
        f"{block} {side}0000{code}" for block in ("mass", "decay", "dark") for side in "12" for code in (11, 13, 15)
    ]
    standard = find_installation(MadGraphSettings(**NATIVE)).model
    extension = catalog.PACKAGE / "generators/madgraph/sleptons.ufo.py"
    extend(standard, extension, [*entries, "mass 1000022"]).write(ufo)
    y = math.sqrt(16 * math.pi * HBAR_C / 3 / 200)
    madgraph = NATIVE | {
        "model": str(ufo),
        "groups": {"sl": "mur+ mur-"},
        "processes": ["p p > sl sl"],
        "parameters": {"mass 2000013": 200, "mass 1000022": 0, "dark 2000013": y, "decay 2000013": "auto"},
        "run_card": {"pt_min_pdg": {2000013: 50}, "pdlabel": "cteq6l1"},
    }
    return {"model": "external", "searches": "atlas-susy-2018-14", "events": 300, "generator": {"madgraph": madgraph}}


@needs_program
def test_a_users_model_runs_with_its_own_width_and_decay_table(own_card):
    ufo = Path(own_card["generator"]["madgraph"]["model"])
    before = sorted(ufo.rglob("*"))
    result = recast.run(own_card, jobs=1)
    search = result.searches["atlas-susy-2018-14"]
    assert result.derived["ctau_m"] == pytest.approx(3e-3, rel=1e-3)
    assert search.regions["mm"].signal > 1 > 1000 * search.regions["ee"].efficiency
    assert "set run_card pdlabel cteq6l1" in search.samples[0].source["madgraph"]["commands"]
    assert sorted(ufo.rglob("*")) == before


@needs_program
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"processes": ["p p > nothing"]}, r"(?s)while finding the diagrams.*No particle nothing in model"),
        ({"parameters": {"mass 24": 70}}, r"(?s)'mass 24' was set to 70, but the events have 80\.4.*For consistency"),
        ({"run_card": {"no_such_cut": 1}}, r"(?s)no_such_cut"),
    ],
)
def test_real_failures_explain_themselves(changes, message):
    madgraph = NATIVE | {"model": "sm", "processes": ["u u~ > z"]} | changes
    card = {"model": "external", "searches": "atlas-susy-2019-14", "events": 10, "generator": {"madgraph": madgraph}}
    with pytest.raises(RecastError, match=message) as raised:
        recast.run(card, jobs=1)
    print(raised.value)
