import math

import numpy as np
import pytest

from recast.core.sm import COS2_THETA_W
from recast.cosmology.current import FREE_QUARKS_FROM, HyperchargeCurrent, r_ratio

ALPHA = 1 / 137.036
E2 = 4 * math.pi * ALPHA


def test_far_below_the_z_the_current_counts_charges():
    assert HyperchargeCurrent(ALPHA).fermions(0.01**2) == pytest.approx(E2 * COS2_THETA_W * (1 + 5 / 3), rel=1e-3)
    assert HyperchargeCurrent(ALPHA).fermions(0.01**2, "r-ratio") == pytest.approx(E2 * COS2_THETA_W, rel=1e-3)


def test_far_above_the_top_it_counts_hypercharges():
    assert HyperchargeCurrent(ALPHA).fermions(1e10) == pytest.approx(5 * E2 / COS2_THETA_W, rel=1e-3)
    assert HyperchargeCurrent(ALPHA, photon_only=True).fermions(1e10) == pytest.approx(8 * E2, rel=1e-3)


def test_hadrons_join_the_free_quarks():
    s = (FREE_QUARKS_FROM * np.array([0.999, 1.001])) ** 2
    below, above = HyperchargeCurrent(ALPHA).fermions(s, "r-ratio")
    assert below == pytest.approx(above, rel=0.05)


def test_the_r_ratio_gives_the_hadronic_muon_anomaly():
    """Up to 1.8 GeV it is 6.4e-8 (Davier et al., arXiv:1908.00921, recalled), mostly from the ρ, ω and φ."""
    mass, energy, x = 0.1056584, np.linspace(0.279, 1.8, 4000), np.linspace(0, 1, 400)[:, None]
    kernel = np.trapezoid(x**2 * (1 - x) / (x**2 + (1 - x) * energy**2 / mass**2), x, axis=0)
    anomaly = ALPHA**2 / (3 * math.pi**2) * np.trapezoid(2 * kernel * r_ratio()(energy) / energy, energy)
    assert anomaly == pytest.approx(6.4e-8, rel=0.05)
