"""The vertex search and CMS's dilepton search on what their benchmarks lack, and on compressed spectra."""

import numpy as np
import pytest
from toy_events import DARK, LLP, events_of, particle

import recast
from recast.generators import pythia
from recast.geometry.decays import split_cascade
from recast.search.loader import load_search

VERTEX, CMS = "atlas-susy-2016-08", "cms-sus-20-001"


def passing(name, event, repeat=1, **options):
    """The share of the events in any region, with the decays where they are."""
    search = load_search(name, {name: options})
    flows = search.select(search._keep(split_cascade(events_of(*[event] * repeat), (LLP,))))
    return sum(flow._weight.sum() for flow in flows.values()) / repeat


def vertex_event(*others, eta=0.0, start=(0, 0, 0)):
    """A decay 15 mm from the beam to eight pions in two trackless jets. Four of them `start` away from it."""
    here, there = (15, 0, 0, 15), (*np.add((15, 0, 0), start), 15)
    event = [particle(LLP, 300, 0, 0, 500.0, final=False), particle(DARK, 300, 0, 0, 1.0, mother=0, vertex=here)]
    event += [particle(211, 10, 0.01 * i, np.pi / 2, mother=0, vertex=here) for i in range(4)]
    event += [particle(-211, 10, eta + 0.01 * i, -np.pi / 2, mother=0, vertex=there) for i in range(4)]
    return [*event, *others]


# HEPData ins1630632: table 22 at a MET of 300 GeV, and table 25 for 8 tracks and 80 GeV.
ACCEPTED = 0.8361 * 0.6119


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, ACCEPTED),
        ({"start": (0, 0, 0.8)}, ACCEPTED),  # the two vertices are merged
        ({"start": (0, -3, 0)}, ACCEPTED),  # the tracks point back
        ({"start": (0, -3, 0.5)}, 0),  # as from a b hadron
        ({"eta": 2.7}, 0),
    ],
)
def test_which_tracks_make_the_vertex(changes, expected):
    assert passing(VERTEX, vertex_event(**changes)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("recoil", "share"),
    [((130, 300), 1), ((22, 300), 0), ((11, 300), 0), ((13, 100), 1), ((13, 150), 0.75), ((13, 300), 0)],
)
def test_the_recoil_must_be_hadrons_in_the_calorimeter(recoil, share):
    assert passing(VERTEX, vertex_event(particle(*recoil, 0, np.pi))) == pytest.approx(share * ACCEPTED)


def dimuon_event(*others, offset=0.0):
    muons = [particle(code, pt, 0, phi, vertex=(0, 0, offset, 0)) for code, pt, phi in ((13, 200, 0), (-13, 150, 1.2))]
    return [*muons, particle(LLP, 5, 0, 0, 100.0), *others]


@pytest.mark.parametrize(
    ("others", "passes"),
    [
        ([particle(211, 15, 1, 2.5)], False),  # as from a τ
        ([particle(11, 7, 1, 2.5)], False),  # too soft for a third lepton
        ([particle(211, 8, 1, 2.5)], True),
        ([particle(211, 12, 1, 2.5), particle(-211, 3, 1.1, 2.5)], True),
        ([particle(211, 15, 1, 2.5, vertex=(0, 0, 5, 0))], True),
    ],
)
def test_cms_vetoes_isolated_tracks(others, passes):
    share = passing(CMS, dimuon_event(*others), 20)
    assert share > 0.7 if passes else share == 0


def test_cms_cuts_at_eight_sigma_unless_told_not_to():
    event = dimuon_event(offset=0.3)
    assert passing(CMS, event, 20) == 0
    assert passing(CMS, event, 20, impact_significance=False) > 0.7


@pytest.mark.parametrize(
    ("search", "card", "parameters", "events", "doubt"),
    [
        (VERTEX, "gluino", {"m_gluino": 1400, "m_lsp": 1350, "ctau": "1 ns"}, 500, "mass gaps"),
        (CMS, "slepton", {"m_slepton": 206, "m_lsp": 131, "ctau": 0}, 1000, "0j-100, jets-100"),
    ],
)
def test_compressed_points_that_the_experiments_allow_are_marginal(
    search, card, parameters, events, doubt, monkeypatch
):
    monkeypatch.setattr(pythia, "_COMMON_SETTINGS", (*pythia._COMMON_SETTINGS, "PartonLevel:MPI = off"))
    limit = recast.run(card, parameters, searches=[search], events=events, jobs=1).limits[search]
    assert limit.outcome == "marginal"
    assert doubt in limit.reason
