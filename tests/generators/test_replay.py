"""Events that can be made twice."""

import weakref

import numpy as np
import pytest

from recast.generators import replay
from recast.generators.pythia import PythiaSource
from recast.generators.replay import Replay, can_replay
from recast.pipeline.card import load_card

CHEAP = ("PartonLevel:MPI = off", "PartonLevel:ISR = off", "PartonLevel:FSR = off", "HadronLevel:all = off")


def recipe_of(card, process, **parameters):
    return load_card(card, parameters)[1].processes(13000.0)[process].source._recipe()


@pytest.fixture(
    params=[("dark-photon", 4, {"m_phi": 41}), ("slepton", 0, {"flavours": "tau"}), ("gluino", 0, {"m_gluino": 1700})],
    ids=["tth", "staus", "gluinos"],
)
def recipe(request):
    card, process, parameters = request.param
    return recipe_of(card, process, **parameters)


def test_an_event_does_not_depend_on_those_before_it(recipe):
    every, some = Replay(recipe, 7, 30).produce(), Replay(recipe, 7, 30, numbers=(3, 11, 29)).produce()
    same = every.take(np.flatnonzero(np.isin(every.key, some.key))).to_arrays()
    assert len(some) == 3
    assert all(np.array_equal(values, same[name]) for name, values in some.to_arrays().items())


def test_a_sketch_has_the_hard_process_of_its_full_event(recipe):
    def rapidity(events):
        new = events.columns[events.columns.new & events.columns.final]
        return np.arcsinh(new.sum(new.pz) / new.sum(np.hypot(new.mass, np.hypot(new.px, new.py))))

    sketch, full = Replay(recipe, 7, 40, is_sketch=True).produce(), Replay(recipe, 7, 40).produce()
    assert len(sketch.columns) < len(full.columns) / 2
    assert np.corrcoef(rapidity(sketch), rapidity(full))[0, 1] > 0.9


def test_taus_decay_alike_in_both_and_by_their_branching_ratio():
    def muons(events):
        every = events.columns
        return every.sum(every.final & (np.abs(every.pdg) == 13) & (events.ancestor(every.new) >= 0))

    recipe = recipe_of("slepton", 0, flavours="tau")
    sketch, full = (
        muons(Replay(recipe, 1, 1000, True).produce()),
        muons(Replay(recipe, 1, 1000, False, (*range(60),)).produce()),
    )
    assert np.mean(sketch[:60] == full) > 0.9
    ratio = 0.174  # of τ → μνν, from the Particle Data Group
    expected = [(1 - ratio) ** 2, 2 * ratio * (1 - ratio), ratio**2]
    assert np.bincount(sketch.astype(int))[:3] / 1000 == pytest.approx(expected, abs=0.04)


def test_lenient_unweighting_keeps_the_spectrum_of_tth():
    source = load_card("dark-photon", {"m_phi": 41})[1].processes(13000.0)[4].source
    plain = source.with_settings(CHEAP)

    def mean_pt(events):
        higgs = events.columns[events.columns.pdg == 25]
        return np.average(np.minimum(np.hypot(higgs.px, higgs.py), 300), weights=events.weight[higgs.row])

    ours = mean_pt(Replay(source._recipe(), 2, 2000, True).produce())
    assert ours == pytest.approx(mean_pt(plain.chunks(500, 1)[0].produce()), rel=0.08)


def test_the_cross_section_of_replayed_events_is_pythias():
    source = PythiaSource(("Beams:eCM = 13000", "NewGaugeBoson:ffbar2gmZZprime = on", "32:m0 = 900", "32:mMin = 800"))
    plain = source.with_settings(CHEAP)
    own = plain.cross_section_pb([plain.chunks(500, 1)[0].produce().info])
    assert source.cross_section_pb([{}]) == pytest.approx(own, rel=0.08)


@pytest.mark.parametrize("setting", ["PartonLevel:MPI=off", "softqcd:all = on", "PhaseSpace:increaseMaximum = on"])
def test_some_settings_leave_the_events_plain(setting):
    assert can_replay(["Beams:eCM = 13000"]) and not can_replay(["Beams:eCM = 13000", setting])


def test_a_generator_that_is_no_longer_kept_is_freed():
    generator = replay._Generator((*recipe_of("dark-photon", 2).settings, *CHEAP), "", "")
    left = weakref.ref(generator)
    del generator
    assert left() is None
