"""The Standard Model's side of a new neutral current that couples to hypercharge, through the photon and the Z."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import ClassVar, Literal

import numpy as np
from scipy.special import log_expit

from recast.core.arrays import Array
from recast.core.kinematics import kallen
from recast.core.schema import parse
from recast.core.sm import (
    CHARGED_LEPTONS,
    COS2_THETA_W,
    GAMMA_Z,
    M_HIGGS,
    M_Z,
    NEUTRINOS,
    QUARKS,
    SIN2_THETA_W,
    Fermion,
)
from recast.core.tables import Table
from recast.core.text import read_yaml
from recast.cosmology.average import Feature, Rate, scattering_rate

Hadrons = Literal["quarks", "r-ratio"]

FREE_QUARKS_FROM = 12.0  # GeV; above it the measured R holds Z exchange, and quarks are good to a few percent
M_W = M_Z * math.sqrt(COS2_THETA_W)  # at tree level, so that photon and Z cancel at high energy as they must

_CROSSOVER, _CROSSOVER_WIDTH = 0.155, 0.05  # GeV and in ln T: hadrons below, and free quarks above

# The narrow quarkonia that the table of R leaves out, by mass and width to e⁺e⁻ (recalled from the Particle Data
# Group). Only a peak's area matters in a thermal average, so all get one width that the integration resolves cheaply.
_QUARKONIA = ((3.0969, 5.53e-6), (3.6861, 2.33e-6), (9.4603, 1.34e-6), (10.0233, 0.612e-6), (10.3552, 0.443e-6))
_PEAK_WIDTH = 0.002  # GeV
_ALPHA_AT_QUARKONIA = 1 / 133.5  # those widths include the vacuum polarisation


def _opening(*energies: float) -> list[Feature]:
    return [(energy, energy / 15) for energy in energies]


_COMMON = [(M_Z, GAMMA_Z / 2), *_opening(2 * M_W, M_Z + M_HIGGS, *(2 * f.mass for f in (*CHARGED_LEPTONS, QUARKS[-1])))]
_FEATURES: dict[Hadrons, list[Feature]] = {
    "quarks": [*_COMMON, *_opening(*(2 * quark.mass for quark in QUARKS[2:-1]))],
    "r-ratio": [
        *_COMMON,
        *_opening(0.2791, 4.0, FREE_QUARKS_FROM),  # pions and open charm
        (0.782, 0.004),  # ω, on top of ρ
        (1.0195, 0.002),  # φ
        *((mass, 1.5 * _PEAK_WIDTH) for mass, _ in _QUARKONIA),
    ],
}


@cache
def r_ratio() -> Table:
    """The measured σ(e⁺e⁻ → hadrons)/(4πα²/3s) by √s, up to `FREE_QUARKS_FROM` and without the narrow quarkonia."""
    path = Path(__file__).with_name("r_ratio.yaml")
    return parse(Table, read_yaml(path), path)


@dataclass(frozen=True)
class HyperchargeCurrent:
    """W(s), the squared couplings summed over final states. A unit coupling gives the width W √s/(12π).

    Every method takes s in GeV², as a number or an array. Hadrons are free `quarks`, or the measured `r-ratio`.

    Attributes:
        alpha: the fine-structure constant; by default at the weak scale.
        photon_only: whether it couples to the photon field instead, with neither a Z nor a factor cos θ_W.
    """

    FEATURES: ClassVar[Sequence[Feature]] = _FEATURES["quarks"]  # the poles and thresholds of `total`

    alpha: float = 1 / 128
    photon_only: bool = False

    @property
    def _per_r(self) -> float:
        return 4 * math.pi * self.alpha * (1 if self.photon_only else COS2_THETA_W)

    def couplings(self, s: Array | float, fermion: Fermion) -> tuple[Array, Array]:
        """The complex vector and axial couplings V_f and A_f."""
        e, s = math.sqrt(4 * math.pi * self.alpha), np.asarray(s, dtype=float)
        if self.photon_only:
            return np.full(s.shape, e * fermion.charge, dtype=complex), np.zeros(s.shape, dtype=complex)
        cos_w = math.sqrt(COS2_THETA_W)
        z = e / cos_w * s / (s - M_Z**2 + 1j * M_Z * GAMMA_Z)
        vector = e * cos_w * fermion.charge - (fermion.isospin / 2 - fermion.charge * SIN2_THETA_W) * z
        return np.asarray(vector), np.asarray(fermion.isospin / 2 * z)

    def fermion(self, s: Array | float, fermion: Fermion) -> Array:
        """One fermion's term: N_c β [|V|² (1 + 2m²/s) + |A|² β²], and zero below its threshold."""
        vector, axial = self.couplings(s, fermion)
        beta2 = np.maximum(1 - 4 * fermion.mass**2 / np.maximum(s, 1e-100), 0.0)
        spins = np.abs(vector) ** 2 * (3 - beta2) / 2 + np.abs(axial) ** 2 * beta2
        return np.asarray(fermion.colours * np.sqrt(beta2) * spins)

    def hadrons(self, s: Array | float, hadrons: Hadrons = "quarks") -> Array:
        """Their term. Where R is used, the Z's share, at most 2%, is neglected."""
        free = np.asarray(sum(self.fermion(s, quark) for quark in QUARKS))
        if hadrons == "quarks":
            return free
        return np.where(np.asarray(s) < FREE_QUARKS_FROM**2, self._per_r * np.asarray(r_ratio()(np.sqrt(s))), free)

    def fermions(self, s: Array | float, hadrons: Hadrons = "quarks") -> Array:
        """Leptons and hadrons. It tends to e² cos²θ_W Σ N_c Q² far below the Z, and to 5 g′² far above the top."""
        leptons = sum(self.fermion(s, lepton) for lepton in (*CHARGED_LEPTONS, *NEUTRINOS))
        return np.asarray(leptons + self.hadrons(s, hadrons))

    def _bosons(self, s: Array) -> Array:
        """W⁺W⁻ and Zh. Together they tend to g′²/8; without the Z, the first grows as s²."""
        e2, r = 4 * math.pi * self.alpha, M_W**2 / s
        ww = e2 * np.maximum(1 - 4 * r, 0.0) ** 1.5 * (1 + 20 * r + 12 * r**2) / (16 * r**2)
        if self.photon_only:
            return np.asarray(ww)
        open_share = kallen(s, M_Z, M_HIGGS) / s**2
        zh = e2 / COS2_THETA_W * np.sqrt(open_share) * (open_share + 12 * M_Z**2 / s) / 16
        return np.asarray((COS2_THETA_W * M_Z**4 * ww + s**2 * zh) / ((s - M_Z**2) ** 2 + (M_Z * GAMMA_Z) ** 2))

    def _quarkonia(self, s: Array) -> Array:
        """Each peak has the area ∫R d√s = 9π Γ_ee/(2α²)."""
        peaks = sum(width * np.exp(-(((np.sqrt(s) - mass) / _PEAK_WIDTH) ** 2)) for mass, width in _QUARKONIA)
        r = 9 * math.pi / (2 * _ALPHA_AT_QUARKONIA**2) * peaks / (math.sqrt(math.pi) * _PEAK_WIDTH)
        return np.asarray(self._per_r * r)

    def total(self, s: Array, hadrons: Hadrons = "quarks") -> Array:
        """With W⁺W⁻ and Zh, and with the narrow quarkonia where R is used."""
        peaks = self._quarkonia(s) if hadrons == "r-ratio" else 0.0
        return np.asarray(self.fermions(s, hadrons) + peaks + self._bosons(s))

    def annihilation(
        self, dark: Callable[[Array], Array], threshold: float, temperature: Array, poles: Sequence[Feature] = ()
    ) -> Rate:
        """The rate for σ̂(s) = dark(s) W(s): into free quarks above the QCD crossover, and into hadrons below it."""
        threshold = max(threshold, 2 * CHARGED_LEPTONS[0].mass)

        def into(hadrons: Hadrons) -> Array:
            features = [*poles, *_FEATURES[hadrons]]
            return scattering_rate(
                lambda s: dark(s) * self.total(s, hadrons), threshold, temperature, features
            ).log_scaled

        if threshold > FREE_QUARKS_FROM:
            return Rate(threshold, into("quarks"))
        heat = np.log(temperature / _CROSSOVER) / _CROSSOVER_WIDTH
        return Rate(threshold, np.logaddexp(into("quarks") + log_expit(heat), into("r-ratio") + log_expit(-heat)))

    @staticmethod
    def recalled_inputs(threshold: float, temperature: float) -> dict[str, str]:
        """An entry for `Cosmology.details` that says so, if a quarkonium matters to `annihilation` there."""
        near = temperature < 1.5 * _CROSSOVER and any(0 < m - threshold < 12 * temperature for m, _ in _QUARKONIA)
        return {"recalled_inputs": "the quarkonia's widths to e⁺e⁻"} if near else {}
