"""Yields Y = n/s of dark species that react with the bath and with each other, in kinetic equilibrium."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import k0e, k1e

from recast.arrays import Array
from recast.cosmology.average import Rate
from recast.cosmology.bath import Bath
from recast.cosmology.solver import integrate

COLDEST = 1e-9  # GeV; matter dominates soon after

_STEP = 0.05  # in ln T
_GRADED = 20  # steps over which that spacing is reached: Boltzmann-suppressed production ends within the first few
# A reaction that turns the dark sector over this often in one e-fold is in equilibrium. It is not let go faster,
# or its rounding errors would drown the slow reactions that set the result.
_FASTEST = 1e8
_FROZEN_OUT = 2.5  # Y/Y_eq


@dataclass(frozen=True)
class Species:
    """A dark particle.

    Attributes:
        label: its symbol in Matplotlib's notation, without the dollar signs.
        mass, states: `states` counts spins and antiparticles.
        excited: the masses of heavier states, as many each, that stay in chemical equilibrium with it and are
            counted in its yield.
    """

    label: str
    mass: float
    states: float
    excited: tuple[float, ...] = ()

    def log_scaled_density(self, temperature: Array) -> Array:
        """ln n_eq + m/T."""
        total = np.zeros_like(temperature)
        for mass in (self.mass, *self.excited):
            x = np.maximum(mass / temperature, 1e-30)
            total += x * (x * k0e(x) + 2 * k1e(x)) * np.exp((self.mass - mass) / temperature)
        return np.asarray(np.log(self.states * temperature**3 * total / (2 * math.pi**2)))


@dataclass(frozen=True)
class Reaction:
    """`before` ↔ `after`, which list the dark particles alone. The reverse follows from detailed balance."""

    before: tuple[Species, ...]
    after: tuple[Species, ...]
    rate: Rate


@dataclass(frozen=True)
class History:
    """A solution, at falling temperatures.

    Attributes:
        yields, equilibrium: by species.
        forward, backward: by reaction, how many took place in all, over the entropy.
        reactions: by name.
        flux: by reaction, how many take place per e-fold of T, forward and backward, over the entropy.
    """

    bath: Bath
    temperature: Array
    yields: Mapping[Species, Array]
    equilibrium: Mapping[Species, Array]
    forward: Mapping[str, float]
    backward: Mapping[str, float]
    reactions: Mapping[str, Reaction]
    flux: Mapping[str, tuple[Array, Array]]

    @property
    def total(self) -> float:
        """The final number of all species, which is that of the lightest once the others have decayed."""
        return float(sum(values[-1] for values in self.yields.values()))

    def reversed_share(self, *reactions: str) -> float:
        """The share of these reactions that was undone: near 0 in freeze-in and near 1 after equilibrium."""
        forward = sum(self.forward[name] for name in reactions)
        return min(sum(self.backward[name] for name in reactions) / forward, 1.0) if forward else 0.0

    def thermalised(self, *reactions: str) -> bool:
        return self.reversed_share(*reactions) > 0.5

    def freeze_out(self, species: Species) -> float:
        """The temperature at which a species that began in equilibrium first exceeds it 2.5 times."""
        ratio = self.yields[species] / np.maximum(self.equilibrium[species], 1e-300)
        departure = np.maximum.accumulate(np.log(np.maximum(ratio, 1.0)))
        return float(np.interp(math.log(_FROZEN_OUT), departure, self.temperature))

    def curves(self) -> dict[str, tuple[Array, Array]]:
        """Each species' yield and its equilibrium value, by the label for a plot."""
        return {f"${species.label}$": (values, self.equilibrium[species]) for species, values in self.yields.items()}


def temperatures(first: float, last: float) -> Array:
    """Falling temperatures from `first` to at least `last`, which is taken between `COLDEST` and `first`/100."""
    steps = math.log(first / min(max(last, COLDEST), first / 100)) / _STEP
    count = np.arange(math.ceil(math.sqrt(steps * (steps + 2 * _GRADED))) + 1)
    return np.asarray(first * np.exp(-_STEP * (np.hypot(count, _GRADED) - _GRADED)))


def evolve(
    bath: Bath,
    temperature: Array,
    species: Sequence[Species],
    reactions: Mapping[str, Reaction],
    initial: Sequence[float] | None = None,
    *,
    thermal: bool = False,
) -> History:
    """Solve the Boltzmann equations.

    Args:
        bath: the plasma.
        temperature: from `temperatures`; the reactions' rates are given there.
        species: those that the reactions name.
        reactions: by name.
        initial: the first yields. They are zero by default, or in equilibrium with `thermal`.
    """
    u, log_entropy = np.log(temperature[0] / temperature), np.log(bath.entropy(temperature))
    log_cooling = np.log(bath.cooling_rate(temperature))
    scaled = {one: one.log_scaled_density(temperature) - log_entropy for one in species}
    log_equilibrium = np.array([scaled[one] - one.mass / temperature for one in species])
    log_sector = np.logaddexp.reduce(log_equilibrium)

    columns, powers, change = [], [], []
    for reaction in reactions.values():
        log_rate, threshold = reaction.rate.log_scaled - log_entropy - log_cooling, reaction.rate.threshold
        log_rate -= np.logaddexp(0.0, log_rate - threshold / temperature - log_sector - math.log(_FASTEST))
        for used, made in ((reaction.before, reaction.after), (reaction.after, reaction.before)):
            barrier = max(threshold - sum(one.mass for one in used), 0.0)
            columns.append(log_rate - barrier / temperature - sum(scaled[one] for one in used))
            powers.append([used.count(one) for one in species])
            change.append([made.count(one) - used.count(one) for one in species])

    equilibrium, log_coefficients = np.exp(log_equilibrium), np.transpose(columns)
    first = equilibrium[:, 0] if thermal else np.array(initial or [0.0] * len(species))
    yields = integrate(u, log_coefficients, np.array(powers), np.array(change), first)
    flux = (np.exp(log_coefficients) * np.prod(yields[:, None] ** np.array(powers), axis=2)).T
    counts = np.trapezoid(flux, u)
    return History(
        bath,
        temperature,
        dict(zip(species, yields.T, strict=True)),
        dict(zip(species, equilibrium, strict=True)),
        dict(zip(reactions, counts[::2].tolist(), strict=True)),
        dict(zip(reactions, counts[1::2].tolist(), strict=True)),
        reactions,
        {name: (flux[2 * i], flux[2 * i + 1]) for i, name in enumerate(reactions)},
    )
