"""Widths and decay spectra, in GeV. Equation numbers refer to Roy, Sanyal and Scopel.

To first order in ε, the A′ and the Z together couple χ₁χ₂ to the hypercharge current. Nothing here holds ε or α_D:
a width is given for unit couplings, and the model multiplies by them.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from recast.cosmology import HyperchargeCurrent
from recast.model import Array, sm

ALPHA = 1 / 137.036
CURRENT = HyperchargeCurrent(ALPHA)
PION, PION_MASS = 211, 0.13957

_NODES = 2000  # of a spectrum; enough to resolve the φ meson for any splitting


def pair_width(mass: Array | float, m_chi1: float, delta: float) -> Array:
    """Γ(V → χ₁χ₂)/α_D for a vector of the given mass (eq. 23), and zero below the threshold."""
    threshold = 2 * m_chi1 + delta
    mass = np.maximum(mass, threshold)
    closed = (threshold / mass) ** 2
    return np.asarray(mass / 3 * (1 - (delta / mass) ** 2) ** 1.5 * (1 + closed / 2) * np.sqrt(1 - closed))


def visible_width(mass: Array | float) -> Array:
    """Γ(A′ → Standard Model)/ε² for a dark photon of the given mass."""
    return np.asarray(CURRENT.fermions(np.square(mass), "r-ratio") * mass / (12 * math.pi * sm.COS2_THETA_W))


@dataclass(frozen=True)
class Channel:
    """χ₂ → χ₁ and a pair. Hadrons are one channel, for which a pair of pions stands.

    Attributes:
        name: as in the branching ratio's key.
        pdg, mass: of one particle of the pair.
        pair_mass: the edges of the spectrum's bins.
        spectrum: the width in each bin, over ε² α_D.
    """

    name: str
    pdg: int
    mass: float
    pair_mass: Array
    spectrum: Array

    @cached_property
    def width(self) -> float:
        """Over ε² α_D."""
        return float(self.spectrum.sum())


def _per_current(q: Array, m_chi1: float, delta: float, m_a: float) -> Array:
    """dΓ/dq over ε² α_D W(q²): eq. 25 with the angles integrated, and with 16π for its misprinted 16π²."""
    total2, below = (2 * m_chi1 + delta) ** 2, delta**2 - q**2
    dark = np.sqrt(below * (total2 - q**2)) * below * (total2 + 2 * q**2) / (q**2 - m_a**2) ** 2
    return np.asarray(2 * q * dark / (48 * math.pi**2 * sm.COS2_THETA_W * (m_chi1 + delta) ** 3))


@lru_cache(maxsize=256)
def decay_channels(m_chi1: float, delta: float, m_a: float) -> tuple[Channel, ...]:
    """The open channels of the three-body decay."""

    def channel(name: str, pdg: int, mass: float, fermion: sm.Fermion | None) -> Channel:
        # The bins shrink towards both ends, where the spectrum rises as a square root.
        edges = 2 * mass + (delta - 2 * mass) * np.sin(np.linspace(0, math.pi / 2, _NODES + 1)) ** 2
        q = np.minimum((edges[1:] + edges[:-1]) / 2, delta)
        if fermion is None:
            current = CURRENT.hadrons(q**2, "r-ratio")
        else:  # one flavour of neutrino stands for the three
            current = CURRENT.fermion(q**2, fermion) * (1 if fermion.charge else 3)
        return Channel(name, pdg, mass, edges, _per_current(q, m_chi1, delta, m_a) * current * np.diff(edges))

    leptons = zip(("ee", "mumu", "tautau", "nunu"), (*sm.CHARGED_LEPTONS, sm.NEUTRINOS[0]), strict=True)
    pairs = [*((name, lepton.pdg, lepton.mass, lepton) for name, lepton in leptons), ("hadrons", PION, PION_MASS, None)]
    return tuple(channel(*pair) for pair in pairs if delta > 2 * pair[2])
