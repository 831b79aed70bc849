"""The analytic yields of Arias, Díaz Sáez and Jaeckel, arXiv:2501.17234, with the faults that they are printed with.

docs/departures.md lists those faults. They are kept so that the paper's figures can be reproduced.
"""

import math

from scipy.special import zeta

from recast.cosmology import PLANCK_MASS, Bath, HyperchargeCurrent
from recast.model import sm

from .parameters import Parameters

ALPHA = HyperchargeCurrent().alpha
# By |3Q|, the coefficients of s², c_W² s m_Z² and c_W⁴ m_Z⁴ in eqs. 87 to 90, and the denominator.
_COEFFICIENTS = {3: (5, -12, 8, 24), 0: (1, 0, 0, 24), 2: (17, -40, 32, 72), 1: (5, -4, 8, 72)}


def _effective_sigma_v(model: Parameters) -> float:
    """Eq. 31. The Z's width is added, since the printed pole is infinite."""
    s, z = (model.m_phi + model.m_dark_photon) ** 2, sm.COS2_THETA_W * sm.M_Z**2
    total = 0.0
    for fermion in (*sm.CHARGED_LEPTONS, *sm.NEUTRINOS, *sm.QUARKS):
        if s > 4 * fermion.mass**2:
            high, mixed, low, denominator = _COEFFICIENTS[round(abs(3 * fermion.charge))]
            total += (high * s**2 + mixed * s * z + low * z**2) / denominator
    propagator = (s - sm.M_Z**2) ** 2 + (sm.M_Z * sm.GAMMA_Z) ** 2
    return (
        4 * ALPHA * model.g**2 * total / (sm.COS2_THETA_W * math.sqrt(model.m_phi * model.m_dark_photon) * propagator)
    )


def yields(model: Parameters, bath: Bath) -> tuple[float, float]:
    """Of φ and γ′ before the decay: eq. 41 if reheating is above both masses, and else eqs. 26 to 30."""
    light, heavy, t_rh = model.m_phi, model.m_dark_photon, model.t_rh
    plasma = PLANCK_MASS / float(bath.g_s(t_rh) * math.sqrt(bath.g_rho(t_rh)))
    if t_rh >= heavy:
        charges = 4 * math.pi * ALPHA / sm.COS2_THETA_W * 2**2  # with g_f = 2 for every fermion
        each = 1325 * float(zeta(3)) ** 2 * charges * model.g**2 * math.sqrt(90) * plasma * t_rh / (192 * math.pi**8)
        return each, each

    def from_photons(mass: float) -> float:
        thermal = (2 * mass + t_rh) / t_rh * math.exp(-2 * mass / t_rh)
        return math.sqrt(5 / 2) * model.g**4 * mass**7 * plasma / (math.pi**7 * (light**2 + heavy**2) ** 2) * thermal

    thermal = math.pow(light * heavy, 1.5) / (light + heavy) * math.exp(-(light + heavy) / t_rh)
    from_fermions = 45 * math.sqrt(90) * 3 * plasma / (16 * math.pi**6) * thermal * _effective_sigma_v(model)
    return 135 / 16 * from_photons(light) + from_fermions, 45 * 3**2 / 32 * from_photons(heavy) + from_fermions
