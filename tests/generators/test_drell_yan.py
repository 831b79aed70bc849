"""The built-in pair production, against analytic limits and MadGraph."""

import gzip
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import ks_2samp

from recast.core.kinematics import boost
from recast.core.sm import LEPTON_MASSES
from recast.generators import drell_yan
from recast.generators.drell_yan import Parent, generate, leading_order_pb
from recast.generators.pairs import PairSource

FERMION, SCALAR = Parent(5000011, 400.0, "fermion", "right"), Parent(2000013, 400.0, "scalar", "right")
MIRROR = np.array([1, -1, -1, -1])[:, None]


def events(parent, count=20_000, lepton=0.0, invisible=0.0):
    return generate(parent, 13000.0, np.full((2, count), lepton), invisible, np.random.default_rng(1))


def mass_of(p):
    return np.sqrt(p[0] ** 2 - np.sum(p[1:] ** 2, axis=0))


@pytest.mark.parametrize(
    ("parent", "madgraph_fb"),
    [(FERMION, 5.10), (replace(FERMION, mass=100.0), 910.9), (SCALAR, 0.3950), (replace(SCALAR, mass=50.0), 1211)],
)
def test_cross_section_is_madgraphs(parent, madgraph_fb):
    assert 1000 * leading_order_pb(parent, 13000.0) == pytest.approx(madgraph_fb, rel=0.02)


def test_left_over_right_is_that_of_the_resummed_tables():
    ratio = leading_order_pb(replace(SCALAR, chirality="left"), 13000.0) / leading_order_pb(SCALAR, 13000.0)
    assert ratio == pytest.approx(1.337 / 0.5223, rel=0.10)


@pytest.mark.parametrize("parent", [FERMION, SCALAR])
def test_momentum_is_conserved_and_particles_are_on_shell(parent):
    hard = events(parent, 500, LEPTON_MASSES[15], 350.0)
    assert hard.parents.sum(axis=0) == pytest.approx(hard.pair, abs=1e-7)
    for own, lepton in zip(hard.parents, hard.leptons, strict=True):
        assert mass_of(own) == pytest.approx(400.0)
        assert mass_of(lepton) == pytest.approx(LEPTON_MASSES[15], rel=1e-5)
        assert mass_of(own - lepton) == pytest.approx(350.0)


def test_scalars_are_made_as_sin_squared_and_decay_isotropically():
    hard = events(SCALAR)
    direction = boost(hard.parents[0], hard.pair * MIRROR, mass_of(hard.pair))[1:]
    assert np.mean(direction[2] ** 2 / np.sum(direction**2, axis=0)) == pytest.approx(1 / 5, abs=0.006)
    at_rest = boost(hard.leptons[0], hard.parents[0] * MIRROR, 400.0)
    assert np.mean((at_rest[1:] / at_rest[0]) ** 2, axis=1) == pytest.approx(1 / 3, abs=0.01)


def test_a_fermion_at_rest_has_the_quarks_spin_and_a_right_handed_lepton_follows_it():
    cos = np.array([-0.8, 0.0, 0.5])
    rest = np.outer([400.0, 0, 0, 0], np.ones(3))
    lepton = 200 * np.array([np.ones(3), np.sqrt(1 - cos**2), np.zeros(3), cos])

    def rate(first, second):
        return drell_yan._spin_sum(np.array([rest, rest]), np.array([first, second]), 400.0, np.ones(3))

    unpolarised = rate(rest / 2, rest / 2)
    assert rate(lepton, rest / 2) / unpolarised == pytest.approx(1 + cos)
    assert rate(rest / 2, lepton) / unpolarised == pytest.approx(1 - cos)  # the antilepton is left-handed


def test_spin_sum_averages_to_the_unpolarised_cross_section():
    beta, cos = 0.8, np.array([-0.9, 0.0, 0.3])
    first = 400 / np.sqrt(1 - beta**2) * np.array([np.ones(3), beta * np.sqrt(1 - cos**2), np.zeros(3), beta * cos])
    parents = np.array([first, first * MIRROR])
    shape = drell_yan._spin_sum(parents, parents, 400.0, np.ones(3)) / (2 - beta**2 * (1 - cos**2))
    assert shape == pytest.approx(shape[0])


def test_kinematics_are_madgraphs(shared_data):
    with gzip.open(shared_data / "events/mg5_smuonR_400.lhe.gz", "rt") as file:
        rows = (line.split() for line in file)
        theirs = np.array([row[6:9] for row in rows if row[:2] == ["2000013", "1"]], dtype=float).T
    ours = events(SCALAR).parents[0, 1:]
    assert ks_2samp(np.hypot(*ours[:2]), np.hypot(*theirs[:2])).pvalue > 0.001
    assert ks_2samp(ours[2], theirs[2]).pvalue > 0.001


@pytest.mark.parametrize(("chirality", "mean_share"), [("left", 0.40), ("right", 0.30)])
def test_pythia_decays_taus_with_their_helicity(chirality, mean_share):
    settings = tuple(f"{name} = off" for name in ("PartonLevel:MPI", "PartonLevel:ISR", "HadronLevel:Hadronize"))
    settings += ("15:onMode = off", "15:onIfAny = 13")
    source = PairSource((Parent(2000015, 300.0, "scalar", chirality),), ((15, 1.0),), (1000022, 0.0), 13000.0, settings)
    record = source.chunks(500, 1)[0].produce()
    particles, tau = record.columns, record.ancestor(np.abs(record.columns.pdg) == 15)
    assert np.all(particles.sum(np.abs(particles.pdg) == 2000015) == 2)
    muon, pt = (np.abs(particles.pdg) == 13) & (tau >= 0), np.hypot(particles.px, particles.py)
    assert np.mean(pt[muon] / pt[tau[muon]]) == pytest.approx(mean_share, abs=0.025)
