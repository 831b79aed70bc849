"""Dressed leptons, isolation, what escapes a calorimeter and sums over tags, on events made by hand."""

import math

import awkward as ak
import numpy as np
import pytest
from toy_events import DARK, LLP, events_of, particle

from recast.geometry.decays import keep_decays, split_cascade
from recast.geometry.tracks import Barrel
from recast.search import InputError, tag_outcomes, truth_escaping, truth_isolation, truth_leptons


def decays_of(*events):
    return keep_decays(split_cascade(events_of(*events), (LLP,)), Barrel(10_000.0, 10_000.0))


def test_dressing_adds_close_photons_of_new_particles_and_reorders_the_leptons():
    decay = {"mother": 0, "vertex": (0, 20, 0, 30)}
    decays = decays_of(
        [
            particle(LLP, 100, 0, math.pi / 2, 200, final=False),
            particle(11, 50, 1.0, 0, **decay),
            particle(22, 10, 1.09, 0, **decay),
            particle(22, 20, 1.11, 0, **decay),
            particle(22, 40, 1.0, 0),
            particle(-13, 55, 0, 2),
        ]
    )
    (dressed,), (bare,) = (truth_leptons(decays, dressing=radius) for radius in (0.1, 0))
    assert (dressed.pdg.tolist(), bare.pdg.tolist()) == ([11, -13], [-13, 11])
    assert [*dressed.pt, *dressed.eta, *abs(dressed.d0)] == pytest.approx([60, 55, 1, 0, 20, 0], rel=1e-6)


def test_isolation_counts_the_prompt_visible_particles_in_each_cone():
    event = [
        particle(LLP, 100, 0, 3.1, 200, final=False),
        particle(211, 70, 0, 3.1, mother=0),
        particle(LLP, 100, 1, 0, 200),
        particle(211, 3, 0, -3.1, 4),  # across φ = π
        particle(22, 7, 0.2, 3.1),
        particle(12, 11, 0, 3.1),
        particle(211, 13, 0.31, 3.1),
    ]
    cone = truth_isolation(decays_of([particle(211, 9, 0, 3.1)], event), radius=0.3)
    assert cone.track_pt.tolist() == [[], pytest.approx([3, 0])]
    assert cone.energy.tolist() == [[], pytest.approx([5 + 7 * math.cosh(0.2), 0])]


@pytest.mark.parametrize(
    ("x", "z", "codes"), [(900, 1900, [12, 13, DARK]), (1100, 0, [12, LLP]), (0, -2100, [12, LLP]), (2e4, 0, [12, LLP])]
)
def test_either_a_particle_or_its_penetrating_products_escape(x, z, codes):
    products = [particle(code, 30, 0, 0, mother=0, vertex=(x, 0, z, 3e4)) for code in (13, DARK, 211)]
    event = [particle(LLP, 90, 0, 0, 200, final=False), *products, particle(12, 5, 0, 0), particle(11, 5, 0, 0)]
    (escaping,) = truth_escaping(decays_of(event), radius=1000, half_length=2000)
    assert sorted(escaping.pdg.tolist()) == codes
    assert ak.sum(escaping.px) == pytest.approx(95 if LLP in codes else 65)


def test_tag_outcomes_are_binomial_even_beyond_the_objects_that_are_summed_over():
    decays = decays_of([particle(211, 1, 0, 0)], *[[particle(13, 10 + i, 0, i) for i in range(6)]] * 400)
    muons = decays.particles(13)
    three = tag_outcomes(decays, muons[:, :3], 0.3)
    tags = ak.to_numpy(ak.sum(three.tagged, axis=1))
    assert np.bincount(three.copy, three.probability) == pytest.approx(1)
    assert np.bincount(tags, three.probability * (three.copy == 1)) == pytest.approx([0.343, 0.441, 0.189, 0.027])

    six = tag_outcomes(decays, muons, (muons.pt - 9) / 10)
    filled = six.copy > 0
    share = six.probability[filled] @ ak.to_numpy(six.tagged[filled]) / 400
    assert share[:4] == pytest.approx([0.6, 0.5, 0.4, 0.3])
    assert share[4:] == pytest.approx([0.2, 0.1], abs=0.06)  # three standard deviations


def test_tag_outcomes_refuse_what_is_no_probability_and_foreign_rows():
    decays = decays_of([particle(13, 10, 0, 0)])
    muons = decays.particles(13)
    for wrong in (1.2, -0.1, math.nan, ak.Array([[None]])):
        with pytest.raises(InputError, match="between 0 and 1"):
            tag_outcomes(decays, muons, wrong)
    with pytest.raises(InputError, match="each row"):
        tag_outcomes(decays, muons[[0, 0]], 0.5)
