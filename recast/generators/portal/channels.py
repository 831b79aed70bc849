"""The ways in which a light particle is made. Each is reduced to a `Feed`, from which the source draws."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from recast.core import kinematics, sm
from recast.core.arrays import Array
from recast.core.errors import InputError
from recast.events.species import PHOTON
from recast.generators.portal.products import standard_mass
from recast.generators.portal.spectra import HEAVY, LIGHT, Spectrum, spectrum_of

# What stops a particle from the collision point, in mm and rad (Kling and Trojanowski, arXiv:2105.07077).
_TAS, _TAN, _TAS_OPENING, _BEAM_PIPE = 20_000.0, 140_000.0, 0.85e-3, 50.0
_BARREL, _END_CAP, _END_CAP_OPENING = 1500.0, 4000.0, 0.015  # the calorimeter's radius and z
_CTAU = {211: 7804.5, 321: 3711.0, 130: 15340.0, 310: 26.844}  # mm
_QUANTILES = 64  # energies that stand for a three-body decay

_Z, _A = 26, 55.845  # iron
_PHOTON_IN_IRON = 7 / 9 * _A / (6.022e23 * 13.84) / 0.3894e-27  # GeV⁻², from the radiation length of 13.84 g/cm²


def _is_amount(value: object) -> bool:
    return isinstance(value, float | int | np.floating | np.integer) and bool(0 <= value < math.inf)


@dataclass(frozen=True)
class Feed:
    """A channel of unit strength.

    Attributes:
        origin: the parent's code, or the particle's own spectrum.
        energies: the equally likely energies in the parent's rest frame. Without any it takes the whole momentum.
        variations: factors on the strength, by label.
    """

    name: str
    origin: int | Spectrum
    energies: tuple[float, ...] = ()
    variations: tuple[tuple[str, float], ...] = ()

    def spectrum(self, forward_at: float | None) -> Spectrum:
        return self.origin if isinstance(self.origin, Spectrum) else spectrum_of(self.origin, forward_at)

    @property
    def parent_mass(self) -> float:
        return standard_mass(self.origin) if self.energies else 0.0

    def flight(self, theta: Array, p: Array) -> tuple[Array, Array]:
        """In mm: how far the parent can go before it meets matter, and its mean decay length. Zero if it is prompt."""
        if isinstance(self.origin, Spectrum) or self.origin not in (PHOTON, *_CTAU):
            return np.zeros(len(p)), np.zeros(len(p))
        along = np.where((theta < _TAS_OPENING) & (self.origin not in (211, 321)), _TAN, _TAS)
        if self.origin == PHOTON:
            along = np.where(theta > _END_CAP_OPENING, _END_CAP / np.abs(np.cos(theta)), along)
            return np.minimum(along, _BARREL / np.sin(theta)), np.zeros(len(p))
        return np.minimum(along, _BEAM_PIPE / np.sin(theta)), _CTAU[self.origin] * p / self.parent_mass

    def rates(self, spectrum: Spectrum, mass: float) -> Array:
        """For each bin, the chance that a parent converts, or decays in time."""
        p = 10**spectrum.log_p
        if self.origin == PHOTON:
            return np.where(p / 10 ** (spectrum.widths[1] / 2) > mass, conversion(mass, p), 0.0)
        room, length = self.flight(10**spectrum.log_theta, p)
        return -np.expm1(-room / length) if length.any() else np.ones(len(p))


class Share(NamedTuple):
    feed: Feed
    strength: float


@cache
def _coherent() -> tuple[Array, Array]:
    """ln t₀, and the logarithm of ∫ dt (t - t₀) F²/t², with the atomic and nuclear form factors of Tsai."""
    electron = sm.LEPTON_MASSES[11]
    screening, nucleus = (111 * _Z ** (-1 / 3) / electron) ** 2, 0.164 * _A ** (-2 / 3)
    least, above = np.linspace(-60, 6, 331), np.linspace(0, 70, 1401)
    t = np.exp(least[:, None] + above)
    form = np.where(t < 7.39 * electron**2, screening * t / (1 + screening * t), 1 / (1 + t / nucleus))
    return least, np.log(np.trapezoid(-np.expm1(-above) * form**2, above))


def conversion(mass: float, energy: Array) -> Array:
    """The chance that a photon turns into the particle in iron, for g = 1/GeV (Feng et al., arXiv:1806.02348)."""
    momentum = np.sqrt(np.maximum(energy**2 - mass**2, 0.0))
    integral = np.exp(np.interp(2 * np.log(mass**2 / (energy + momentum)), *_coherent()))
    return np.asarray(_Z**2 / 137.036 / 8 * momentum / energy * integral / _PHOTON_IN_IRON)


@lru_cache(maxsize=1024)
def _rest_energies(parent: float, mass: float, others: tuple[float, ...]) -> tuple[float, ...]:
    highest = (parent**2 + mass**2 - sum(others) ** 2) / (2 * parent)
    if len(others) == 1:
        return (highest,)
    edges = np.linspace(mass, highest, 401)
    energy = (edges[1:] + edges[:-1]) / 2
    s = parent**2 + mass**2 - 2 * parent * energy
    density = np.sqrt((energy**2 - mass**2) * kinematics.kallen(s, *others)) / s
    return tuple(kinematics.quantile(edges, density, (np.arange(_QUANTILES) + 0.5) / _QUANTILES).tolist())


@dataclass(frozen=True)
class ParentDecay:
    """The decay of a meson, a baryon or a τ lepton, and of its antiparticle, to the light particle.

    Attributes:
        parent: its PDG code.
        br: the branching ratio.
        others: the masses of the other one or two products, in GeV. Three bodies follow phase space.
        energies: in place of `others`, equally likely energies of the particle in the parent's rest frame.
        variations: other values of `br`, by label. They give the theory error, and equal labels move together.
    """

    parent: int
    br: float
    others: Sequence[float] = ()
    energies: Sequence[float] = ()
    variations: Mapping[str, float] = field(default_factory=dict)

    def _share(self, mass: float) -> Share | None:
        if self.parent not in (known := LIGHT[1:] + HEAVY):
            raise InputError(
                f"there is no spectrum of the parent {self.parent}. Choose from {', '.join(map(str, known))}."
            )
        where, parent = f"the decay of {self.parent}", standard_mass(self.parent)
        if not (isinstance(self.others, tuple | list) and len(self.others) in ((0,) if len(self.energies) else (1, 2))):
            raise InputError(f"{where} needs either energies, or the masses of one or two others, as in others=(0,).")
        if not all(map(_is_amount, self.others)) or any(other > 10 for other in self.others):
            raise InputError(f"{where} needs the masses of the others in GeV, and not {self.others}.")
        if mass + sum(self.others) >= parent or self.br == 0:  # a formula may give anything below the threshold
            return None
        if not all(map(_is_amount, (self.br, *self.variations.values()))):
            raise InputError(f"{where} needs branching ratios of zero or more, and not {self.br}.")
        highest = (parent**2 + mass**2) / (2 * parent)
        if not all(0.98 * mass <= energy <= 1.02 * highest for energy in self.energies):
            raise InputError(f"{where} needs energies from {mass:g} to {highest:g} GeV, and not {list(self.energies)}.")
        energies = tuple(float(max(energy, mass)) for energy in self.energies)
        factors = tuple((f"branching ratio: {label}", rounded(br / self.br)) for label, br in self.variations.items())
        energies = energies or _rest_energies(parent, mass, tuple(self.others))
        return Share(Feed(f"decays of {self.parent}", self.parent, energies, factors), self.br)


@dataclass(frozen=True)
class Primakoff:
    """The conversion of photons in the first matter that they meet, by the coupling (g/4) a F F̃, with g in 1/GeV."""

    g: float

    def _share(self, mass: float) -> Share | None:
        if not _is_amount(self.g):
            raise InputError(f"Primakoff needs a coupling of zero or more, and not {self.g}.")
        return Share(Feed("Primakoff conversion", PHOTON), self.g**2) if self.g else None


@dataclass(frozen=True)
class Direct:
    """The particle's own spectrum at this mass, times `scale`, as for bremsstrahlung."""

    name: str
    spectrum: Spectrum
    scale: float = 1.0

    def _share(self, mass: float) -> Share | None:
        if not isinstance(self.spectrum, Spectrum) or not _is_amount(self.scale):
            raise InputError("Direct needs a name, a Spectrum and a scale of zero or more.")
        return Share(Feed(self.name, self.spectrum), self.scale) if self.scale else None


Channel = ParentDecay | Primakoff | Direct


def rounded(ratio: float) -> float:
    """So that a ratio from which the coupling cancels is the same for all its values, and they share their events."""
    return float(f"{ratio:.7g}")
