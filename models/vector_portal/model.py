"""A dark photon A′ that mixes kinetically with the photon, ε e A′ J_em, and decays to the Standard Model alone."""

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from recast.model import (
    HBAR_C,
    Array,
    Direct,
    Energy,
    InputError,
    Number,
    Overlay,
    ParentDecay,
    Particle,
    Portal,
    Spectrum,
    sm,
)

_HERE = Path(__file__).parent
_ALPHA = 1 / 137.036
_MASSES = (0.0011, 1.975)  # GeV: from the threshold of e⁺e⁻ to the end of the bremsstrahlung table
_MESONS = {111: (0.134977, 0.9882), 221: (0.547862, 0.3936)}  # the mass in GeV, and BR(P → γγ)
_SCALES = (1.5, 1.0, 2.0)  # GeV: those of the proton's off-shell form factor, in the table's order
# What each column of hadrons.txt stands for.
_HADRONS: tuple[list[tuple[int, ...]], ...] = (
    [(211, -211)],
    [(211, -211, 111)],
    [(211, -211, 211, -211), (211, -211, 111, 111)],
    [(111, 22)],
    [(321, -321)],
    [(310, 130)],
    [(2, -2)],
)


@cache
def _hadrons() -> Array:
    return np.loadtxt(_HERE / "hadrons.txt", unpack=True, encoding="utf-8")


@lru_cache(maxsize=256)
def widths(mass: float) -> dict[tuple[int, ...], float]:
    """In GeV, for ε = 1."""
    found: dict[tuple[int, ...], float] = {}
    for lepton in (11, 13):
        if (ratio := (sm.LEPTON_MASSES[lepton] / mass) ** 2) < 1 / 4:
            found[lepton, -lepton] = _ALPHA * mass / 3 * math.sqrt(1 - 4 * ratio) * (1 + 2 * ratio)
    masses, *columns = _hadrons()
    for group, column in zip(_HADRONS, columns, strict=True):
        found |= dict.fromkeys(group, found[11, -11] * float(np.interp(mass, masses, column, left=0)) / len(group))
    return found


@cache
def _table() -> tuple[Array, Array]:
    """The masses, and 2500 + 50 ln(σ/pb) for ε = 1 by scale, mass, angle and momentum; 0 for an empty bin.

    These are FORESEE's spectra in the quasi-real approximation at 13.6 TeV (arXiv:2105.07077; see NOTICE). The file
    holds the steps from one mass to the next. The ρ, ω and φ peaks are in them.
    """
    with np.load(_HERE / "bremsstrahlung.npz") as file:
        return file["masses"], np.cumsum(file["steps"], axis=1, dtype=np.int16)


@lru_cache(maxsize=256)
def bremsstrahlung(mass: float, scale: float) -> Spectrum:
    """Between two tabulated masses, each bin is interpolated in the logarithm, or linearly if one of them is empty."""
    masses, codes = _table()
    above = max(int(np.searchsorted(masses, mass)), 1)
    share = (mass - masses[above - 1]) / (masses[above] - masses[above - 1])
    low, high = (np.where(codes[:, i] > 0, np.exp((codes[:, i] - 2500) / 50), 0.0) for i in (above - 1, above))
    grids = np.where(low * high > 0, low ** (1 - share) * high**share, low * (1 - share) + high * share)
    others = {f"form factor: {own:g} GeV": grid for own, grid in zip(_SCALES, grids, strict=True) if own != scale}
    log_theta, log_p = -7.475 + 0.05 * np.arange(grids.shape[1]), 0.675 + 0.05 * np.arange(grids.shape[2])
    return Spectrum(log_theta[:, None], log_p, grids[_SCALES.index(scale)], others)


class VectorPortal(Portal):
    coupling = "epsilon"
    couplings = (1e-9, 1e-2)

    m_a: Energy
    epsilon: Number = Field(gt=0, le=1)
    form_factor: Energy

    @model_validator(mode="after")
    def _in_the_tables(self) -> Self:
        if not _MASSES[0] <= self.m_a <= _MASSES[1]:
            raise InputError(
                f"m_a must be from {_MASSES[0]} to {_MASSES[1]} GeV, where the tables hold, not {self.m_a:g}."
            )
        if self.form_factor not in _SCALES:
            raise InputError(f"form_factor must be 1, 1.5 or 2 GeV, as in the tables, not {self.form_factor:g}.")
        return self

    @property
    def ctau_mm(self) -> float:
        return HBAR_C / sum(widths(self.m_a).values()) / self.epsilon / self.epsilon

    def particle(self) -> Particle:
        total = sum(widths(self.m_a).values())
        return Particle(
            9000001, "Aprime", self.m_a, 1, decays={to: w / total for to, w in widths(self.m_a).items() if w}
        )

    def production(self) -> Sequence[ParentDecay | Direct]:
        decays = [
            ParentDecay(meson, 2 * self.epsilon**2 * to_photons * (1 - (self.m_a / mass) ** 2) ** 3, others=(0,))
            for meson, (mass, to_photons) in _MESONS.items()
            if self.m_a < mass
        ]
        return [*decays, Direct("proton bremsstrahlung", bremsstrahlung(self.m_a, self.form_factor), self.epsilon**2)]

    def overlays(self) -> Sequence[Overlay]:
        return Overlay.read(_HERE / "bounds.yaml")

    def warnings(self) -> list[str]:
        alone = (
            "Above the η mass, only forward bremsstrahlung makes the dark photon here. Drell-Yan production and "
            "central vector mesons are left out, so the signal off the axis is too small."
        )
        return super().warnings() + [alone] * (self.m_a > 0.5)
