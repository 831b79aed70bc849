"""Tree-level reduced cross sections of s and F. F is a Dirac fermion of hypercharge -1; s is a real scalar."""

import itertools
import math
from functools import partial

import numpy as np

from recast.cosmology import HyperchargeCurrent, reduced_cross_section
from recast.model import Array, sm

_CURRENT = HyperchargeCurrent()
G_PRIME2 = 4 * math.pi * _CURRENT.alpha / sm.COS2_THETA_W
MASSES = tuple(lepton.mass for lepton in sm.CHARGED_LEPTONS)


def parent_pair(s: Array, m_f: float) -> Array:
    """σ̂(F F̄ ↔ bath): to γγ, γZ and ZZ with m_Z neglected, and through γ and Z to everything else."""
    closed = 4 * m_f**2 / s
    beta = np.sqrt(np.maximum(1 - closed, 0.0))
    rapidity = np.log1p(beta) - np.log(closed) / 2  # artanh β, also where β rounds to one
    bosons = G_PRIME2**2 / math.pi * ((3 - beta**4) * rapidity - beta * (2 - beta**2))
    return np.asarray(bosons + 2 * G_PRIME2 * beta * (1 + closed / 2) * _CURRENT.total(s) / (3 * math.pi))


def scalars_to_leptons(s: Array, t: Array, u: Array, m_f: float, m_s: float, m1: float, m2: float) -> Array:
    """Σ|M|²(s s → ℓ₁ ℓ̄₂)/y⁴. Without the leptons' masses it is d-wave."""
    a, b = 1 / (t - m_f**2), 1 / (u - m_f**2)
    even, odd, masses = a + b, (u - t) * a * b, m1**2 + m2**2  # `odd` is a - b without its cancellation
    dot = (s - masses) / 2
    flipped = even**2 * (dot * masses / 2 - (m1 * m2) ** 2) + even * odd * masses * (u - t) / 2
    return np.asarray(flipped + odd**2 * (dot * (s - 4 * m_s**2) / 2 - (t - u) ** 2 / 4))


def scalar_pair(s: Array, m_f: float, m_s: float) -> Array:
    """σ̂(s s ↔ leptons)/y⁴, for all nine pairs of flavours, since one F couples to the three."""
    total = np.zeros_like(s)
    for m1, m2 in itertools.combinations_with_replacement(MASSES, 2):
        amplitude = partial(scalars_to_leptons, m_f=m_f, m_s=m_s, m1=m1, m2=m2)
        is_open = s > (m1 + m2) ** 2
        one = reduced_cross_section(amplitude, s[is_open], (m_s, m_s, m1, m2), identical_pairs=1, exchanged=m_f)
        total[is_open] += one if m1 == m2 else 2 * one
    return total


def mixed_to_lepton(s: Array, t: Array, u: Array, m_f: float, m_s: float) -> Array:
    """Σ|M|²(F s → V ℓ)/(y g_V)² for a massless V and ℓ, with t = (p_F - p_V)²."""
    d, gap = t - m_f**2, m_f**2 - m_s**2
    exchange = 2 * (s**2 + 2 * s * gap + 2 * gap**2) / (d * s) + 4 * m_f**2 * gap / d**2
    return np.asarray(-2 * d / s - 4 * (gap + s) / s - exchange)


def mixed_pair(s: Array, m_f: float, m_s: float) -> Array:
    """σ̂(s F ↔ ℓγ, ℓZ)/y², for three flavours and both charges."""
    amplitude = partial(mixed_to_lepton, m_f=m_f, m_s=m_s)
    return 6 * G_PRIME2 * reduced_cross_section(amplitude, s, (m_f, m_s, 0.0, 0.0), exchanged=m_f)
