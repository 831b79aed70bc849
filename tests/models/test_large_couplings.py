"""Channels that open at large couplings are included, or give a warning."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from models.dark_radiation.relic import lepton_pair
from recast.core.sm import COS2_THETA_W
from recast.cosmology.bath import load_bath
from recast.cosmology.outcome import omega_h2
from recast.pipeline.card import load_card
from recast.pipeline.cosmology import cosmology_of

BATH = load_bath()


def history(card, **parameters):
    return cosmology_of(load_card(card, parameters)[1])


def decoupling(y, annihilation=1.0, elastic=0.0):
    """ΔN_eff from massless leptons and a B of 300 GeV. The energy transfer is that of neutrino decoupling."""

    def slope(u, state):
        t = math.exp(-u)
        equilibrium = (10.75 / BATH.g_s(t)) ** (4 / 3)
        tau = (state[0] / equilibrium) ** 0.25
        shape = 4 * annihilation * (1 - tau**9) + 7 * elastic * tau**4 * (1 - tau)
        gain = shape * (y / 300) ** 4 * t**5 / math.pi**5
        return [equilibrium * gain / (7 * math.pi**2 / 120 * BATH.cooling_rate(t))]

    return solve_ivp(slope, (-math.log(4), 7), [(10.75 / BATH.g_s(4.0)) ** (4 / 3)], "LSODA", rtol=1e-6).y[0, -1]


def test_lepton_annihilation_has_its_contact_limit():
    s, m = np.array([4.0, 30.0]), 0.9
    velocity = np.sqrt(1 - 4 * m**2 / s)
    expected = velocity * s**2 * (1 + velocity**2 / 3) / (32 * math.pi)
    assert lepton_pair(s, 1e3, m) * 1e12 == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("y", [0.03, 0.1, 0.2, 1.0])
def test_lepton_annihilation_keeps_dark_radiation_coupled(y):
    found = history("dark-radiation", m_b=300, y=y, flavours="e").value
    assert found == pytest.approx(decoupling(y), rel=0.005)
    # Fermi-Dirac statistics and χℓ → χℓ nearly cancel. The factors are recalled from Escudero, arXiv:2001.04466.
    assert found == pytest.approx(decoupling(y, 0.884, 0.829), rel=0.04)


@pytest.mark.parametrize(("y", "expected"), [(1e-3, 0.068), (0.03, 0.108), (0.1, 0.51), (1.0, 1.0)])
def test_three_flavours_at_a_large_coupling(y, expected):
    full, paper = (history("dark-radiation", m_b=300, y=y, treatment=name) for name in ("full", "paper"))
    assert (full.value, paper.value) == pytest.approx((expected, 0.068), rel=0.01)
    assert full.conditions["delta-neff"].violated == (expected > 0.2)
    assert full.conditions["scattering"].violated == paper.conditions["scattering"].violated == (y > 0.01)


def test_a_heavier_lepton_lets_go_earlier():
    e, mu, tau = (history("dark-radiation", y=1, flavours=name).value for name in ("e", "mu", "tau"))
    assert e > mu > 3 * tau > 0.3


def test_photon_fusion_of_the_dark_photon_has_its_contact_limit():
    """Σ|M|² = (t⁴ + u⁴ + t²u²)/(4 m_φ⁴) gives σ̂ = 13 s⁴/(3840π m_φ⁴), and ∫x¹⁰K₁ dx = 2⁹ 4! 5!."""
    found = history("dark-photon", m_phi=60, m_dm=1e-3, t_rh=0.02, g_d=1e-3)
    t = np.geomspace(0.002, 0.02, 500)
    rate = (1e-6 * COS2_THETA_W) ** 2 * 13 / (3840 * math.pi * 60**4) * 2**9 * 24 * 120 * t**12 / (32 * math.pi**4)
    made = np.trapezoid(2 * rate / (BATH.entropy(t) * BATH.cooling_rate(t)), np.log(t))
    assert found.conditions["photon-fusion"].value * 0.0012 == pytest.approx(omega_h2(1e-3, made), rel=0.01, abs=0)


@pytest.mark.parametrize(
    ("card", "parameters", "name"),
    [
        ("dark-radiation", {"y": 2, "flavours": "tau"}, "perturbative"),
        ("dark-radiation", {"y": 3, "m_b": 50}, "before-neutrinos"),
        ("dark-photon", {"m_phi": 50, "m_dm": 0.1, "t_rh": 1, "g_d": 1e-4}, "photon-fusion"),
        ("dark-photon", {"m_phi": 20, "m_dm": 10, "t_rh": 5, "g_d": 1e-5}, "freeze-in"),
        ("charged-parent", {"m_f": 800, "m_s": 650, "t_rh": 1e3, "y": 1}, "yukawa-channels"),
        ("charged-parent", {"m_f": 1000, "m_s": 650, "t_rh": 1e3, "y": 2.7}, "yukawa-channels"),
        ("inelastic-dm", {"alpha_d": 3}, "perturbative"),
    ],
)
def test_an_omitted_channel_is_named(card, parameters, name):
    assert not history(card).conditions[name].violated
    assert name in history(card, **parameters).broken("assumption")
