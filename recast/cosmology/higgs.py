"""The Standard Model's side of an s-channel Higgs boson."""

import math
from functools import cache

import numpy as np

from recast.core.arrays import Array
from recast.core.sm import GAMMA_W, GAMMA_Z, HIGGS_VEV, LEPTON_MASSES, M_HIGGS, M_Z

# All recalled, unverified. For c and b: the running mass at 125 GeV, and the mass of the lightest meson.
_QUARKS = ((0.62, 1.87), (2.79, 5.28))
_TOP_RUNNING, _TOP_POLE = 167.0, 172.5
_M_W, _ALPHA_S_AT_Z = 80.38, 0.118

_LOWEST_SCALE = 2.0  # GeV, at which αs is frozen
_ENERGIES = np.unique(np.r_[np.geomspace(1, 1e4, 200), np.arange(150.0, 200.0)])


def _alpha_s(scale: Array | float) -> Array:
    """At one loop, with five flavours."""
    return np.asarray(1 / (1 / _ALPHA_S_AT_Z + 23 / (6 * math.pi) * np.log(np.maximum(scale, _LOWEST_SCALE) / M_Z)))


def _vector_pair(mass: float, width: float) -> Array:
    """The phase space and spins of h → V*V* at `_ENERGIES`, over their limit for massless bosons."""
    nodes, weights = np.polynomial.legendre.leggauss(32)

    def line_shape(highest: Array) -> tuple[Array, Array]:
        """Masses up to `highest` along a new axis, with their Breit-Wigner weights."""
        first = math.atan(-mass / width)
        span = np.arctan((highest[..., None] ** 2 - mass**2) / (mass * width)) - first
        squares = mass**2 + mass * width * np.tan(first + span * (nodes + 1) / 2)
        return np.sqrt(np.maximum(squares, 0.0)), span * weights / (2 * math.pi)

    energy = _ENERGIES[:, None]
    heavier, outer = line_shape(_ENERGIES)
    lighter, inner = line_shape(np.minimum(heavier, energy - heavier))
    x, y = (heavier / energy)[..., None] ** 2, (lighter / energy[..., None]) ** 2
    kallen = np.maximum((1 - x - y) ** 2 - 4 * x * y, 0.0)
    return np.asarray(2 * np.sum(outer[..., None] * inner * np.sqrt(kallen) * (kallen + 12 * x * y), axis=(1, 2)))


@cache
def _log_vectors() -> Array:
    return np.asarray(np.log(2 * _vector_pair(_M_W, GAMMA_W) + _vector_pair(M_Z, GAMMA_Z)))


def higgs_width(energy: Array | float) -> Array:
    """The width of a Standard Model Higgs boson whose mass is `energy`, without hh. Both are in GeV.

    Quarks and gluons are free and have their QCD corrections, so it holds above about 12 GeV. W and Z bosons may be
    off shell. They are at tree level, as a Higgs boson that is far off shell itself needs.
    """
    energy = np.asarray(energy, dtype=float)
    alpha_s = _alpha_s(energy)
    a = alpha_s / math.pi

    def pair(yukawa_mass: Array | float, mass: Array | float) -> Array:
        return np.asarray(yukawa_mass**2 * np.maximum(1 - (2 * mass / energy) ** 2, 0.0) ** 1.5)

    # The QCD correction is that of the MS-bar scheme, in which a light quark's phase space has its running mass too.
    running = (alpha_s / _alpha_s(M_HIGGS)) ** (12 / 23)
    quarks = sum(pair(mass * running, mass * running) * (energy > 2 * meson) for mass, meson in _QUARKS)
    quarks += pair(_TOP_RUNNING * running, _TOP_POLE)
    fermions = 3 * (1 + 5.67 * a + 29.1 * a**2) * quarks + sum(pair(mass, mass) for mass in LEPTON_MASSES.values())
    gluons = (a * energy / 3) ** 2 * (1 + 17.9 * a + 157 * a**2)  # through a heavy top quark
    vectors = energy**2 / 4 * np.exp(np.interp(np.log(energy), np.log(_ENERGIES), _log_vectors()))
    return np.asarray(energy * (fermions + gluons + vectors) / (8 * math.pi * HIGGS_VEV**2))
