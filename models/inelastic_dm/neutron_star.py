"""Capture of χ₁ by a nearby neutron star, and the heat that it leaves. Equation numbers refer to Roy et al."""

import math

import numpy as np
from scipy import constants

from recast.cosmology import reduced_cross_section
from recast.model import HBAR_C, Array, kinematics, sm

from .parameters import Parameters
from .widths import ALPHA, CURRENT

NUCLEON_MASS = 0.9396  # GeV

_MASS, _RADIUS = 1.5 * 1.9884e30, 1e4  # kg, m
_SPEED, _DISPERSION = 230e3, 270e3  # m/s, of the star and of the halo
_KG_PER_GEV = 1e9 * constants.e / constants.c**2
_HALO_DENSITY = 0.4e6 * _KG_PER_GEV  # kg/m³
_PROTON_SHARE = 0.05  # a typical value; it matters only where capture does not saturate
_DIPOLE = 0.71  # GeV², of the proton's form factor

METRIC = 1 - 2 * constants.G * _MASS / (constants.c**2 * _RADIUS)  # B at the surface; eq. 16 lacks the 2
GEOMETRIC_CM2 = 1e4 * math.pi * _RADIUS**2 * NUCLEON_MASS * _KG_PER_GEV / _MASS  # eq. 17


def _s(m_chi1: float) -> float:
    """For a χ₁ that fell from rest onto a nucleon at rest."""
    return m_chi1**2 + NUCLEON_MASS**2 + 2 * m_chi1 * NUCLEON_MASS / math.sqrt(METRIC)


def largest_splitting(m_chi1: float) -> float:
    return math.sqrt(_s(m_chi1)) - m_chi1 - NUCLEON_MASS


def saturated_temperature(metric: float = METRIC) -> float:
    """In kelvin, as seen from afar, if every χ₁ that meets the star gives up its kinetic energy (eq. 19)."""
    flux = _HALO_DENSITY * constants.c**4 / _SPEED * math.erf(math.sqrt(1.5) * _SPEED / _DISPERSION)
    return math.pow(flux * (1 - metric) * metric * (metric**-0.5 - 1) / (4 * constants.sigma), 0.25)


def cross_section_cm2(model: Parameters, coupling2: float, form_factor: bool) -> float:
    """σ(χ₁N → χ₂N) at the surface, for a nucleon whose squared vector coupling to the A′ is `coupling2`."""
    m1, m2, m = model.m_chi1, model.m_chi2, NUCLEON_MASS

    def amplitude(s: Array, t: Array, u: Array) -> Array:
        first, second = m1**2 + m**2, m2**2 + m**2
        direct = (s - first) * (s - second) + (u - first) * (u - second)
        spins = 8 * direct + 16 * m**2 * (t - model.delta**2) + 16 * m1 * m2 * t
        return np.asarray(spins / (t - model.m_a**2) ** 2 / ((1 - t / _DIPOLE) ** 4 if form_factor else 1))

    s = np.array([_s(m1)])
    averaged = reduced_cross_section(amplitude, s, (m1, m, m2, m)) * s / (8 * kinematics.kallen(s, m1, m))
    return float(4 * math.pi * model.alpha_d * coupling2 * averaged[0] * (HBAR_C / 10) ** 2)


def capture(model: Parameters) -> dict[str, float | bool]:
    """The star's temperature follows from scattering on protons, since the A′ and the Z cancel on neutrons.

    `sigma_neutron_paper_cm2` is what the paper draws: point-like neutrons, and the A′ alone (eq. 14).
    """
    down, up = (CURRENT.couplings(model.m_a**2, quark)[0] for quark in sm.QUARKS[:2])
    on_neutrons = cross_section_cm2(model, model.mixing**2 * float(abs(up + 2 * down)) ** 2 / sm.COS2_THETA_W, False)
    on_protons = cross_section_cm2(model, model.mixing**2 * 4 * math.pi * ALPHA, True)
    captured = min(_PROTON_SHARE * on_protons / GEOMETRIC_CM2, 1.0)
    return {
        "neutron_star_max_delta": largest_splitting(model.m_chi1),
        "neutron_star_saturated": captured == 1,
        "neutron_star_temperature_k": saturated_temperature() * captured**0.25,
        "sigma_proton_cm2": on_protons,
        "sigma_neutron_paper_cm2": on_neutrons,
        "sigma_geometric_cm2": GEOMETRIC_CM2,
    }
