"""The ATLAS card on events made by hand."""

import awkward as ak
import numpy as np
import pytest
from toy_events import DARK, LLP, events_of, particle

from recast.core import catalog
from recast.geometry.decays import keep_decays, split_cascade
from recast.geometry.tracks import Barrel
from recast.simulation.card import load_detector
from recast.simulation.reconstruction import reconstruct


def seen(*particles, repeat=300, **changes):
    cascade = split_cascade(events_of(*[list(particles)] * repeat), (LLP,))
    detector = load_detector("atlas", changes, catalog.BUILTIN / "test")
    return reconstruct(keep_decays(cascade, Barrel(1e4, 1e4)), detector)


def mean(event, values):
    return float(np.average(ak.to_numpy(ak.fill_none(values, 0)), weights=event.probability))


def decay_at(x, z, *products):
    vertex = (x, 0, z, 1.25 * np.hypot(x, z))
    parent = particle(LLP, 80, np.arcsinh(z / x), 0, 60.0, final=False)
    return [parent, *(particle(*product, mother=0, vertex=vertex) for product in products)]


def test_efficiencies_are_summed_over_rather_than_thrown():
    event = seen(particle(13, 100, 0.3, 0), particle(-11, 150, 0.3, 2), repeat=1)
    muon, electron = 0.99 * 0.978, 0.99 * 0.93 * 1.059
    assert event.probability.sum() == pytest.approx(1)
    assert mean(event, ak.num(event.muons)) == pytest.approx(muon)
    assert mean(event, ak.num(event.muons) * ak.num(event.electrons)) == pytest.approx(muon * electron)
    assert mean(event, ak.num(event.jets)) == pytest.approx(1 - electron)  # an unidentified electron stays a jet


def test_more_objects_than_are_summed_keep_their_efficiency():
    event = seen(*(particle(13, 100 + i, 1.7, i * 0.8) for i in range(7)), repeat=600)
    assert mean(event, ak.num(event.muons)) == pytest.approx(7 * 0.98 * 0.978, abs=0.05)


def test_photon_resolutions():
    photons = ak.flatten(seen(particle(22, 50, 0, 0), repeat=2000).photons)
    assert ak.mean(photons.pt) == pytest.approx(50, rel=0.002)
    assert ak.std(photons.pt) == pytest.approx(50 * np.hypot(0.101 / np.sqrt(50), 0.0017), rel=0.06)
    assert ak.std(photons.dz) == pytest.approx(17.7, rel=0.06)
    assert ak.std(photons.delay) == pytest.approx(np.hypot(2.071 / 17.5, 0.208), rel=0.06)


@pytest.mark.parametrize(
    ("kind", "pdg", "neighbour", "distance", "isolated"),
    [
        ("photons", 22, (211, 8), 0.1, False),
        ("photons", 22, (211, 8), 0.25, True),
        ("photons", 22, (211, 2), 0.1, True),
        ("photons", 22, (22, 9), 0.1, False),
        ("photons", 22, (130, 12), 0.1, False),
        ("electrons", 11, (211, 8), 0.1, True),
        ("electrons", 11, (211, 20), 0.1, False),
        ("muons", 13, (211, 20), 0.1, False),
        ("muons", 13, (22, 20), 0.1, True),  # neutral energy counts with 0.4
    ],
)
def test_isolation_across_the_seam_in_azimuth(kind, pdg, neighbour, distance, isolated):
    other = particle(*neighbour, 0, -np.pi + distance / 2)
    event = seen(particle(pdg, 100, 0, np.pi - distance / 2), other, overlap_removal=[])
    found = mean(event, ak.any(getattr(event, kind).pt > 60, axis=1))
    assert found > 0.85 if isolated else found < 0.1


@pytest.mark.parametrize(
    ("first", "second", "distance", "left"),
    [
        (22, 11, 0.3, (1, 0, 0, 0)),
        (22, 13, 0.3, (1, 0, 0, 0)),
        (22, 130, 0.3, (1, 0, 0, 0)),
        (11, 130, 0.15, (0, 0, 0, 1)),  # not isolated
        (11, 130, 0.35, (0, 0, 0, 1)),
        (13, 130, 0.3, (0, 0, 0, 1)),
        (13, 130, 0.5, (0, 0, 1, 1)),
    ],
)
def test_overlap_removal_in_the_papers_order(first, second, distance, left):
    event = seen(particle(first, 80, 0, 0), particle(second, 200, 0, distance), repeat=1)
    likeliest = np.argmax(event.probability)
    assert (
        tuple(len(objects[likeliest]) for objects in (event.photons, event.electrons, event.muons, event.jets)) == left
    )


def test_a_displaced_photon_is_seen_where_it_lands():
    event = seen(*decay_at(1000, 750, (22, 50, 0, 0), (DARK, 30, 0, 0)))
    photons = ak.flatten(event.photons)
    assert photons.eta.to_numpy() == pytest.approx(np.arcsinh(750 / 1500))
    assert ak.mean(photons.pt) == pytest.approx(50 * 1500 / np.hypot(1500, 750), rel=0.005)
    assert ak.mean(photons.dz) == pytest.approx(750, abs=25)
    assert photons.true_delay.to_numpy() == pytest.approx((1.25 * 1250 + 500 - np.hypot(1500, 750)) / 299.792458)
    assert ak.all(ak.num(event.jets) + ak.num(event.photons) == 1)  # its jet moved with it


@pytest.mark.parametrize(("radius", "photons", "met"), [(1400, 0.97, 30), (1600, 0, 30), (4000, 0, 80)])
def test_what_escapes_is_missing_momentum(radius, photons, met):
    event = seen(*decay_at(radius, 0, (22, 50, 0, 0), (DARK, 30, 0, 0)), particle(13, 80, 0, np.pi))
    assert mean(event, ak.num(event.photons)) == pytest.approx(photons, abs=0.01)
    assert mean(event, event.met.px) == pytest.approx(met, abs=0.5)


def test_an_electron_born_behind_the_tracker_can_be_a_photon():
    particles = decay_at(800, 0, (11, 50, 0, 0))
    for confusable, photons in ((True, 0.97), (False, 0)):
        event = seen(*particles, photons={"trackless_electrons": confusable})
        assert mean(event, ak.num(event.electrons)) == 0
        assert mean(event, ak.num(event.photons)) == pytest.approx(photons, abs=0.01)


def test_an_empty_detector():
    event = seen(particle(12, 50, 0, 0), repeat=2)
    assert event.met.pt.to_list() == [0, 0] and ak.num(event.jets).to_list() == [0, 0]


def test_a_photon_that_is_never_born_does_not_cost_a_muon():
    event = seen(*decay_at(4000, 0, (22, 50, 0, 0.1)), particle(13, 80, 0, 0), repeat=1)
    assert mean(event, ak.num(event.muons)) == pytest.approx(0.99 * 0.978)
