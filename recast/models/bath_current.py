"""Annihilation into the bath through the hypercharge current, with the final states that the bath offers."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy.special import log_expit

from recast.arrays import Array
from recast.constants import COS2_THETA_W, GAMMA_Z, M_HIGGS, M_Z
from recast.cosmology.average import Feature, Rate, kallen, scattering
from recast.models import hypercharge

ALPHA = 1 / 128  # for reactions at the weak scale
M_W = M_Z * math.sqrt(COS2_THETA_W)  # at tree level, so that photon and Z cancel at high energy as they must
LIGHTEST_PAIR = 2 * hypercharge.CHARGED_LEPTONS[0].mass

_CROSSOVER, _CROSSOVER_WIDTH = 0.155, 0.05  # GeV and in ln T: hadrons below, and free quarks above

# The narrow quarkonia that the table of R leaves out, by mass and width to e⁺e⁻ (recalled from the Particle Data
# Group). Only a peak's area matters in a thermal average, so all get one width that the integration resolves cheaply.
_QUARKONIA = ((3.0969, 5.53e-6), (3.6861, 2.33e-6), (9.4603, 1.34e-6), (10.0233, 0.612e-6), (10.3552, 0.443e-6))
_PEAK_WIDTH = 0.002  # GeV
_ALPHA_AT_QUARKONIA = 1 / 133.5  # those widths include the vacuum polarisation


def _opening(*energies: float) -> list[Feature]:
    return [(energy, energy / 15) for energy in energies]


_COMMON = [
    (M_Z, GAMMA_Z / 2),
    *_opening(2 * M_W, M_Z + M_HIGGS, *(2 * f.mass for f in (*hypercharge.CHARGED_LEPTONS, hypercharge.QUARKS[-1]))),
]
FEATURES: dict[hypercharge.Hadrons, list[Feature]] = {
    "quarks": [*_COMMON, *_opening(*(2 * quark.mass for quark in hypercharge.QUARKS[2:-1]))],
    "r-ratio": [
        *_COMMON,
        *_opening(0.2791, 4.0, hypercharge.FREE_QUARKS_FROM),  # pions and open charm
        (0.782, 0.004),  # ω, on top of ρ
        (1.0195, 0.002),  # φ
        *((mass, 1.5 * _PEAK_WIDTH) for mass, _ in _QUARKONIA),
    ],
}


def boson_current(s: Array, alpha: float, photon_only: bool = False) -> Array:
    """The terms of W(s) for W⁺W⁻ and Zh. Together they tend to g′²/8; without the Z, the first grows as s²."""
    e2, r = 4 * math.pi * alpha, M_W**2 / s
    ww = e2 * np.maximum(1 - 4 * r, 0.0) ** 1.5 * (1 + 20 * r + 12 * r**2) / (16 * r**2)
    if photon_only:
        return np.asarray(ww)
    open_share = kallen(s, M_Z, M_HIGGS) / s**2
    zh = e2 / COS2_THETA_W * np.sqrt(open_share) * (open_share + 12 * M_Z**2 / s) / 16
    return np.asarray((COS2_THETA_W * M_Z**4 * ww + s**2 * zh) / ((s - M_Z**2) ** 2 + (M_Z * GAMMA_Z) ** 2))


def quarkonium_current(s: Array, alpha: float, photon_only: bool = False) -> Array:
    """The peaks' term of W(s). Each has the area ∫R d√s = 9π Γ_ee/(2α²)."""
    peaks = sum(width * np.exp(-(((np.sqrt(s) - mass) / _PEAK_WIDTH) ** 2)) for mass, width in _QUARKONIA)
    r_ratio = 9 * math.pi / (2 * _ALPHA_AT_QUARKONIA**2) * peaks / (math.sqrt(math.pi) * _PEAK_WIDTH)
    return np.asarray(4 * math.pi * alpha * (1 if photon_only else COS2_THETA_W) * r_ratio)


def recalled_inputs(threshold: float, temperature: float) -> dict[str, str]:
    """A result's entry that says so, if a quarkonium matters to a reaction around this temperature."""
    near = temperature < 1.5 * _CROSSOVER and any(0 < mass - threshold < 12 * temperature for mass, _ in _QUARKONIA)
    return {"recalled_inputs": "the quarkonia's widths to e⁺e⁻"} if near else {}


def total_current(
    s: Array, alpha: float = ALPHA, hadrons: hypercharge.Hadrons = "quarks", photon_only: bool = False
) -> Array:
    """W(s) with fermions and bosons."""
    peaks = quarkonium_current(s, alpha, photon_only) if hadrons == "r-ratio" else 0.0
    fermions = hypercharge.current(s, alpha, hadrons, photon_only)
    return np.asarray(fermions + peaks + boson_current(s, alpha, photon_only))


def annihilation(
    dark: Callable[[Array], Array],
    threshold: float,
    temperature: Array,
    *,
    alpha: float = ALPHA,
    photon_only: bool = False,
    poles: Sequence[Feature] = (),
) -> Rate:
    """The rate for σ̂(s) = dark(s) W(s): into free quarks above the QCD crossover, and into hadrons below it."""
    threshold = max(threshold, LIGHTEST_PAIR)

    def into(hadrons: hypercharge.Hadrons) -> Array:
        def reduced(s: Array) -> Array:
            return np.asarray(dark(s) * total_current(s, alpha, hadrons, photon_only))

        return scattering(reduced, threshold, temperature, [*poles, *FEATURES[hadrons]]).log_scaled

    if threshold > hypercharge.FREE_QUARKS_FROM:
        return Rate(threshold, into("quarks"))
    heat = np.log(temperature / _CROSSOVER) / _CROSSOVER_WIDTH
    return Rate(threshold, np.logaddexp(into("quarks") + log_expit(heat), into("r-ratio") + log_expit(-heat)))


def portal_factor(s: Array, m_phi: float, m_vector: float) -> Array:
    """σ̂(bath ↔ φγ′) over g² W(s), for the operator (g/2) φ F′ B̃."""
    return np.asarray(kallen(s, m_phi, m_vector) ** 1.5 / (12 * math.pi * s**2))


def portal(g: float, m_phi: float, m_vector: float, temperature: Array, photon_only: bool = False) -> Rate:
    """Bath ↔ φγ′. With `photon_only` the operator has the photon field in place of B."""
    return annihilation(
        lambda s: g**2 * portal_factor(s, m_phi, m_vector), m_phi + m_vector, temperature, photon_only=photon_only
    )
