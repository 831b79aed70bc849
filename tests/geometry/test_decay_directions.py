"""New decay directions for each copy, against kinematics and against decays that a generator made."""

import awkward as ak
import numpy as np
import pytest
from event_files import PHI, events_of, external, higgs_events, write_hepmc
from scipy.stats import kstest
from toy_events import DARK, LLP, llp_to_photon, particle
from toy_events import events_of as toy_events

from recast.core.errors import InputError
from recast.geometry.decays import place_decays, split_cascade
from recast.geometry.lifetimes import ladder
from recast.geometry.tracks import Barrel
from recast.pipeline.analysis import select
from recast.pipeline.tally import tally
from recast.search import truth_jets, truth_leptons, truth_met
from recast.search.loader import load_search

MASS, REST_MOMENTUM = 50.0, (50.0**2 - 1) / 100


def placed(*events, isotropic=True, redirect=True):
    cascade = split_cascade(toy_events(*events), (LLP,), isotropic)
    return place_decays(cascade, ladder(0.05, (200, 5000), 24), 0.05, Barrel(1500, 3500), redirect)


@pytest.fixture(scope="module")
def decays():
    """One particle with βγ = 2 along x, whose generated products are alike in all events."""
    return placed(*[llp_to_photon(2 * MASS, 0, 0, (20, 1, 1))] * 300)


def test_the_products_share_the_momentum_and_the_energy_of_their_parent(decays):
    parents = ak.flatten(decays.llps[decays.llps.decayed])
    products = decays.products[ak.any(decays.llps.decayed, axis=1)]
    assert len(parents) > 3000
    for name in ("px", "py", "pz", "E"):
        total = ak.sum(getattr(products, name), axis=1).to_numpy()
        assert total == pytest.approx(getattr(parents, name).to_numpy(), abs=1e-3)


def test_the_decay_is_isotropic_at_every_distance(decays):
    photons = ak.flatten(decays.particles(22))
    along = (5**0.5 * photons.px - 2 * photons.E) / REST_MOMENTUM
    for distance in (photons.vr < 300, photons.vr > 300):
        for cosine in (along, photons.py / REST_MOMENTUM, photons.pz / REST_MOMENTUM):
            assert kstest(cosine[distance].to_numpy(), "uniform", (-1, 2)).pvalue > 0.001


def test_a_threshold_applies_to_the_new_momentum(decays):
    every, hard = decays.particles(22), decays.particles(22, min_pt=40)  # the generated photon has 20 GeV
    assert 0 < ak.sum(ak.num(hard)) < ak.sum(ak.num(every))
    assert ak.all(ak.num(hard) == ak.sum(every.pt >= 40, axis=1))


@pytest.mark.parametrize(
    ("products", "options"),
    [((22, DARK), {"isotropic": False}), ((22, DARK), {"redirect": False}), ((22, 22), {}), ((22, DARK, DARK), {})],
)
def test_other_decays_keep_their_directions(products, options):
    event = [particle(LLP, 100, 0, 0, MASS, final=False), *(particle(pdg, 20, 1, 1, mother=0) for pdg in products)]
    assert ak.flatten(placed(event, **options).products).pt.to_numpy() == pytest.approx(20)


def test_truth_objects_that_copies_share_are_refused(decays):
    for build in (truth_met, lambda d: truth_leptons(d, dressing=0.1), lambda d: truth_jets(d, radius=0.4, min_pt=20)):
        with pytest.raises(InputError, match="Remove 'redirect'"):
            build(decays)


def test_a_whole_search_keeps_its_cutflow_and_gains_precision(tmp_path):
    events = events_of(external(write_hepmc(tmp_path / "sample", higgs_events(1500))))
    search = load_search("atlas-susy-2019-14")
    (fixed, fixed_variance), (new, new_variance) = (
        tally(select(search, split_cascade(events, (PHI,), isotropic), True), np.array([2000.0]), {}).efficiency()
        for isotropic in (False, True)
    )
    assert np.all(np.abs(new - fixed) <= 3 * np.sqrt(fixed_variance + new_variance))
    assert np.sqrt(fixed_variance[-1]) < 0.12 * fixed[-1]  # or the line above would prove little
    assert new_variance[-1] < 0.7 * fixed_variance[-1]
