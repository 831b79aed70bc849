"""The displaced-vertex search and the truth objects behind it, against a loop over particles."""

import math
from dataclasses import replace

import fastjet
import numpy as np
import pytest

from recast import InputError
from recast.core.arrays import Columns
from recast.events.cache import Cache
from recast.events.record import MOMENTUM, PRODUCTION, build_events
from recast.geometry.decays import split_cascade
from recast.pipeline import analysis
from recast.pipeline.card import load_card
from recast.pipeline.measurement import measure
from recast.pipeline.workers import Workers
from recast.search import truth_jets, truth_met
from recast.search.loader import load_search

SEARCH = "atlas-susy-2016-08"


@pytest.fixture(scope="module")
def process():
    (full,) = load_card("gluino", {"m_gluino": 1400, "m_lsp": 100})[1].processes(13000)
    return replace(full, source=replace(full.source, settings=(*full.source.settings, "PartonLevel:MPI = off")))


@pytest.fixture(scope="module")
def cascade(process):
    return split_cascade(process.source.chunks(6, 1)[0].produce(), process.long_lived)


def test_each_gluino_is_one_r_hadron_that_holds_its_products(cascade):
    parents, finals = cascade.parents, cascade.finals
    assert parents.counts.tolist() == [2] * 6
    assert np.all((np.abs(parents.pdg) > 1000100) & (parents.mass > 1400))
    for i in range(2):
        np.testing.assert_allclose(finals.sum(finals.px * (finals.llp == i)), parents.px[i::2], atol=0.01)


@pytest.mark.parametrize(
    ("chain", "named", "parent"),
    [
        ([1000021, 1009002, 1009213, 1000021], (1000021,), 1009213),
        ([1000021, 1009213, 1000021], (1009213,), 1009213),
        ([-1000006, -1000612, -1000006], (1000006,), -1000612),
        ([1000021, 1000993, 1000021, 1000023], (1000023,), 1000023),
        ([1000021], (1000021,), 1000021),
        ([1000021, 1000993, 1000021, 1000023], (1000021, 1000023), None),
    ],
)
def test_the_long_lived_step_of_a_chain(chain, named, parent):
    steps = np.arange(len(chain) + 1)
    columns = {"pdg": np.array([*chain, 22]), "final": steps == len(chain), "mother": steps - 1}
    tree = Columns.from_counts(
        np.array([len(steps)]), columns | {n: np.ones(len(steps)) for n in MOMENTUM + PRODUCTION}
    )
    events = build_events(tree, np.ones(1), np.zeros(1, dtype=np.uint64), lambda _: 0.0)
    if parent is None:
        with pytest.raises(InputError, match="decays to another"):
            split_cascade(events, named)
    else:
        assert split_cascade(events, named).parents.pdg.tolist() == [parent]


def looped_jets(particles):
    """The pT of each jet, and of its tracks within 2 mm."""
    inputs = []
    for i, p in enumerate(particles):
        inputs.append(fastjet.PseudoJet(p["px"], p["py"], p["pz"], math.hypot(p["px"], p["py"], p["pz"], p["mass"])))
        inputs[-1].set_user_index(i)
    sequence = fastjet.ClusterSequence(inputs, fastjet.JetDefinition(fastjet.antikt_algorithm, 0.4))
    jets = [(jet.pt(), [particles[c.user_index()] for c in jet.constituents()]) for jet in sequence.inclusive_jets(25)]
    prompt = [(pt, [p for p in members if p["charge"] and abs(p["d0"]) < 2]) for pt, members in jets]
    return sorted(((pt, sum(math.hypot(p["px"], p["py"]) for p in tracks)) for pt, tracks in prompt), reverse=True)


def looped_vertex(llp, products, table):
    radius, tracks = llp["decay_r"], []
    for p in products:
        angle = math.atan2(p["py"], p["px"]) - math.atan2(llp["decay_y"], llp["decay_x"])
        if p["charge"] and math.hypot(p["px"], p["py"]) > 1 and radius * abs(math.sin(angle)) > 2:
            tracks.append([math.hypot(p["px"], p["py"], p["pz"], 0.13957), p["px"], p["py"], p["pz"]])
    if not (4 < radius < 300 and abs(llp["decay_z"]) < 300 and len(tracks) >= 5):
        return 0.0
    energy, *momentum = np.sum(tracks, axis=0)
    return table(radius, len(tracks), math.sqrt(energy**2 - np.dot(momentum, momentum)))


def test_the_selection_is_the_recipe_written_as_a_loop(cascade):
    search = load_search(SEARCH)
    decays = search._place(cascade)
    weights = search.select(decays)["signal"]._weight
    jets, met = truth_jets(decays, radius=0.4, min_pt=25, max_d0=2), truth_met(decays).pt
    every = decays.particles(*np.unique(np.abs(cascade.finals.pdg)))
    assert np.count_nonzero(weights) > 20

    for row in range(0, len(decays), 3):
        llps, particles = decays.llps[row].tolist(), every[row].tolist()
        unseen = [p for p in particles if p["invisible"]] + [p for p in llps if not p["decayed"] and not p["charge"]]
        missing = math.hypot(sum(p["px"] for p in unseen), sum(p["py"] for p in unseen))
        assert met[row] == pytest.approx(missing, abs=0.01)
        if not all(llp["decayed"] for llp in llps):
            continue  # taking products out of jets is not the same as clustering without them
        expected = looped_jets([p for p in particles if not p["invisible"]])
        np.testing.assert_allclose(np.column_stack([jets[row].pt, jets[row].track_pt]), expected, atol=0.01)

        trackless = [pt for pt, track_pt in expected if track_pt <= 5]
        share = 1.0 if len(trackless) >= 2 or max(trackless, default=0) > 70 else 0.25
        furthest = max(llp["decay_r"] for llp in llps)
        place = "before" if furthest < 1150 else "in" if furthest < 3870 else "after"
        lost = math.prod(
            1 - looped_vertex(llp, [p for p in particles if p["llp"] == i], search.tables["vertex"])
            for i, llp in enumerate(llps)
        )
        assert weights[row] == pytest.approx(share * search.tables[f"{place}_calorimeter"](missing) * (1 - lost))


def test_escaped_particles_leave_no_jets_or_tracks(cascade):
    decays = load_search(SEARCH)._place(cascade)
    stable = np.flatnonzero(decays.parents.sum(decays.parents.decayed) == 0)
    assert len(stable) >= 6
    assert decays.tracks()[stable].tolist() == [[[], []]] * len(stable)
    jets = truth_jets(decays, radius=0.4, min_pt=25)
    prompt = cascade.finals.sum(np.hypot(cascade.finals.px, cascade.finals.py) * (cascade.finals.llp < 0))
    assert np.all(np.sum(jets[stable].pt, axis=1) < prompt[decays.event[stable]])
    assert np.sum(truth_jets(decays, radius=0.4, min_pt=1e6).pt) == 0


def test_atlas_efficiency_whatever_the_size_of_the_slices(process, monkeypatch):
    search = load_search(SEARCH)
    rows, select = [], analysis.select

    def counted(search, cascade, *rest):
        rows.append(search.info.decays.copies * np.count_nonzero(cascade.finals.llp >= 0))
        return select(search, cascade, *rest)

    def efficiency():
        return measure({search: [process]}, [299.8], 40, 1, Workers(1, Cache(None)))[SEARCH].efficiency("signal")

    whole = efficiency()
    assert whole.value == pytest.approx(0.3637, rel=0.3)  # HEPData ins1630632, table 3
    monkeypatch.setattr(analysis, "select", counted)
    monkeypatch.setattr(analysis, "_SLICE_PRODUCTS", 50_000)
    assert efficiency().value == pytest.approx(whole.value, rel=1e-9)
    assert len(rows) > 1
    assert max(rows) < 75_000


def test_the_decays_quarks_radiate_as_in_electron_collisions(process):
    # At this gap the two quarks have a mass near 255 GeV, where Pythia's e+e- → qq gives 27 charged particles.
    compressed = load_card("gluino", {"m_gluino": 2000, "m_lsp": 1600})[1].processes(13000)[0].source
    events = replace(compressed, settings=process.source.settings).chunks(20, 1)[0].produce()
    finals = split_cascade(events, process.long_lived).finals
    assert np.count_nonzero((finals.llp >= 0) & (finals.charge != 0)) / 40 == pytest.approx(27, rel=0.25)


def test_the_gluinos_parameters():
    assert load_card("gluino", {"m_gluino": 1450})[1].cross_section_pb == pytest.approx(0.0211, rel=0.01)  # NNLO+NNLL
    for wrong in ({"m_gluino": 4000}, {"m_lsp": 1995}):
        with pytest.raises(InputError, match=next(iter(wrong))):
            load_card("gluino", wrong)
