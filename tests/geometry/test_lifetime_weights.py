"""Reweighting against closed forms, on events with two particles of known boost."""

import awkward as ak
import numpy as np
import pytest
from toy_events import DARK, LLP, events_of, llp_to_photon, particle

from recast.core.errors import InputError
from recast.geometry.decays import place_decays, split_cascade
from recast.geometry.lifetimes import ladder
from recast.geometry.tracks import Barrel
from recast.pipeline.selection import Selection
from recast.pipeline.tally import tally
from recast.search import Cutflow
from recast.search.metadata import Placement

# Both fly across the beam, with βγ = 1 and 4.
PAIR = llp_to_photon(50, 0, 0, (20, 1, 1)) + llp_to_photon(200, 0, 2, (30, 0, 2), first=3)


def placed(events):
    return place_decays(split_cascade(events, (LLP,)), ladder(0.05, (200, 5000), 24), 0.05, Barrel(1500, 3500))


def efficiency(decays, passes, ctaus):
    selection = Selection.of(decays, {"region": Cutflow(decays).cut("cut", passes)})
    value, variance = tally(selection, np.array(ctaus, dtype=float), {}).efficiency()
    return value[0], np.sqrt(variance[0])


def both_between(decays, low, high):
    return ak.all((decays.llps.decay_r > low) & (decays.llps.decay_r < high), axis=1)


@pytest.fixture(scope="module")
def decays():
    return placed(events_of(*[PAIR] * 3000))


@pytest.mark.parametrize(
    ("low", "high", "ctaus"), [(300, 1400, [100, 1e3, 1e4, 1e7]), (1, 10, [0.3, 3, 30]), (-1, 0.1, [0.001, 0.03, 0.3])]
)
def test_decay_probabilities_at_any_lifetime(decays, low, high, ctaus):
    ctaus = np.array(ctaus)
    exact = np.prod([np.exp(-max(low, 0) / (b * ctaus)) - np.exp(-high / (b * ctaus)) for b in (1, 4)], axis=0)
    value, error = efficiency(decays, both_between(decays, low, high), ctaus)
    assert np.all(np.abs(value - exact) <= 3.5 * error + 1e-9)
    assert np.all(error < 0.1 * exact)  # or the line above would prove little


@pytest.mark.parametrize("stretch", [0.2, 30, np.inf])
def test_a_second_kind_of_particle_has_its_own_lifetime(stretch):
    events = events_of(*[PAIR] * 3000)
    events.columns.pdg[(events.columns.pdg == LLP) & (np.hypot(events.columns.px, events.columns.py) > 100)] = LLP + 7
    cascade = split_cascade(events, (LLP, LLP + 7), stretches=[(LLP + 7, stretch)])
    decays, ctaus = place_decays(cascade, ladder(0.05, (200, 5000), 24), 0.05, Barrel(1500, 3500)), np.array([500, 3e3])
    slow, fast = (decays.llps.decay_r[:, i] for i in (0, 1))
    value, error = efficiency(decays, (slow < 1400) & (fast > 300), ctaus)
    exact = -np.expm1(-1400 / ctaus) * np.exp(-300 / (4 * stretch * ctaus))
    assert np.all(np.abs(value - exact) <= 3.5 * error)
    assert np.all(error < 0.03 * exact)


def test_zero_and_infinite_lifetimes_are_exact(decays):
    assert efficiency(decays, both_between(decays, -1, 1e-9), [0, np.inf])[0].tolist() == [1, 0]
    assert efficiency(decays, ~ak.any(decays.llps.decayed, axis=1), [0, np.inf])[0].tolist() == [0, 1]


def test_weights_of_an_event_add_up_to_one_on_average(decays):
    assert decays.lengths.weights(np.geomspace(1e-4, 1e8, 13)).sum(0) / 3000 == pytest.approx(1, rel=0.06)


def test_errors_match_the_spread_over_seeds():
    runs = []
    for seed in range(60):
        decays = placed(events_of(*[PAIR] * 60, seed=seed))
        runs.append(efficiency(decays, both_between(decays, 300, 1400), [700]))
    values, errors = np.array(runs)[:, :, 0].T
    assert values.std(ddof=1) / np.sqrt(np.mean(errors**2)) == pytest.approx(1, abs=0.28)  # 3σ for 60 seeds


def test_copies_of_one_event_do_not_count_as_independent():
    hard, soft = llp_to_photon(50, 0, 0, (40, 0, 0)), llp_to_photon(50, 0, 0, (10, 0, 0))
    decays = placed(events_of(*[hard] * 30, *[soft] * 70))
    value, error = efficiency(decays, ak.any(decays.products.pt > 20, axis=1), [0])
    assert (value[0], error[0]) == pytest.approx((0.3, np.sqrt(0.3 * 0.7 / 100)), rel=0.1)


def test_descendants_move_with_the_decay_in_space_and_time():
    event = [
        particle(LLP, 30, 0, 0, 40.0, final=False),
        particle(15, 20, 0, 1, 1.78, mother=0, final=False, vertex=(600, 0, 0, 1000)),
        particle(13, 10, 0, 1, mother=1, vertex=(601, 2, 0, 1003)),
        particle(211, 3, 0, 0),
    ]
    decays = placed(events_of(event))
    llps = ak.flatten(decays.llps[decays.llps.decayed])
    muons = ak.flatten(decays.products)
    assert 0 < len(muons) == len(llps) < len(decays)
    assert llps.decay_t.to_numpy() == pytest.approx(llps.decay_x.to_numpy() / 0.6)  # β = 30/50
    assert (muons.vx - llps.decay_x).to_numpy() == pytest.approx(1)
    assert (muons.vt - llps.decay_t).to_numpy() == pytest.approx(3)
    assert ak.all(ak.flatten(decays.particles(211)).vx == 0)


def test_a_cascade_of_long_lived_particles_is_refused():
    event = [particle(LLP, 30, 0, 0, 40.0, final=False), particle(DARK, 20, 0, 0, 1.0, mother=0)]
    with pytest.raises(InputError, match="decays to another"):
        split_cascade(events_of(event), (LLP, DARK))


def test_a_search_that_asks_for_few_copies_over_many_decades_is_not_biased():
    volume = {"radius": "1500 mm", "half_length": "3500 mm"}
    rules = Placement.model_validate(
        {"prompt_below": "1 um", "sensitive": ["1 mm", "1 km"], "copies": 6, "volume": volume}
    )
    decays = place_decays(split_cascade(events_of(*[PAIR] * 3000), (LLP,)), rules.distances, 1e-3, rules.volume.barrel)
    assert decays.lengths.weights(np.geomspace(1e-3, 1e6, 19)).sum(0) / 3000 == pytest.approx(1, rel=0.2)
