"""Yields Y = n/s of dark species that react with the bath and with each other, in kinetic equilibrium."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import k0e, k1e

from recast.core.arrays import Array
from recast.core.errors import InputError
from recast.cosmology.average import Feature, Rate, decay_rate, scattering_rate
from recast.cosmology.bath import Bath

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
        thermal: whether the yields were taken to start in equilibrium.
    """

    bath: Bath
    temperature: Array
    yields: Mapping[Species, Array]
    equilibrium: Mapping[Species, Array]
    forward: Mapping[str, float]
    backward: Mapping[str, float]
    reactions: Mapping[str, Reaction]
    flux: Mapping[str, tuple[Array, Array]]
    thermal: bool = False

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


def temperatures(first: float, last: float) -> Array:
    """Falling temperatures from `first` to at least `last`, which is taken between `COLDEST` and `first`/100."""
    steps = math.log(first / min(max(last, COLDEST), first / 100)) / _STEP
    count = np.arange(math.ceil(math.sqrt(steps * (steps + 2 * _GRADED))) + 1)
    return np.asarray(first * np.exp(-_STEP * (np.hypot(count, _GRADED) - _GRADED)))


class Boltzmann:
    """The equations of some dark species, built from the rates of their reactions. The reverse of each follows
    from detailed balance, and the bath's own particles are never listed.

        chi = Species(r"\\chi", mass=100, states=2)
        system = Boltzmann(bath, [chi], first=chi.mass, last=chi.mass / 1e4)
        system.scattering("annihilation", (chi, chi), reduced_cross_section_of_s)
        omega_h2(chi.mass, system.solve(thermal=True).total)

    `temperature` falls from `first` to `last` in GeV, and by a factor of 100 at least. Every `Rate` is given there.
    """

    def __init__(self, bath: Bath, species: Sequence[Species], first: float, last: float) -> None:
        if not 0 < first < math.inf or len(set(species)) < len(species):
            raise InputError("Boltzmann needs different species, and a finite first temperature above zero.")
        self.bath, self.species, self.temperature = bath, tuple(species), temperatures(first, last)
        self._reactions: dict[str, Reaction] = {}

    def add(self, name: str, before: Sequence[Species], after: Sequence[Species], rate: Rate) -> None:
        """The reaction `before` ↔ `after`."""
        if name in self._reactions or not {*before, *after} <= set(self.species):
            raise InputError(f"the reaction '{name}' needs a name of its own, and species that the system has.")
        if rate.log_scaled.shape != self.temperature.shape:
            raise InputError(f"the rate of '{name}' must be given at the system's temperatures.")
        if rate.threshold < (1 - 1e-9) * max(sum(one.mass for one in side) for side in (before, after)):
            raise InputError(f"the threshold of '{name}' lies below the mass of its particles.")
        self._reactions[name] = Reaction(tuple(before), tuple(after), rate)

    def scattering(
        self,
        name: str,
        made: Sequence[Species],
        reduced: Callable[[Array], Array],
        features: Sequence[Feature] = (),
        threshold: float = 0.0,
    ) -> None:
        """Bath ↔ `made`, as in `scattering_rate`. The threshold is at least their mass."""
        if isinstance(made, Species):
            raise InputError(f"the reaction '{name}' needs a tuple of the species that it makes, as in (chi, chi).")
        threshold = max(sum(one.mass for one in made), threshold)
        self.add(name, (), made, scattering_rate(reduced, threshold, self.temperature, features))

    def decay(self, parent: Species, products: Sequence[Species], width: float, name: str = "decay") -> None:
        """`parent` ↔ `products` and any particles of the bath, with that partial width in GeV."""
        self.add(name, (parent,), products, decay_rate(parent.mass, parent.states, width, self.temperature))

    def solve(self, initial: Sequence[float] | None = None, *, thermal: bool = False) -> History:
        """The yields start at `initial`, in equilibrium with `thermal`, and otherwise at zero."""
        if not self._reactions:
            raise InputError("Boltzmann: add a reaction before solving.")
        return _evolve(self.bath, self.temperature, self.species, dict(self._reactions), initial, thermal)

    def relax(self, log_rate: Array, equilibrium: Array) -> Array:
        """A quantity X that starts at zero and obeys -dX/d ln T = exp(`log_rate`) (`equilibrium` - X)."""
        terms = np.transpose([log_rate + np.log(equilibrium), log_rate])
        return _integrate(self.temperature, terms, [[0], [1]], [[1], [-1]], np.zeros(1))[:, 0]


def _integrate(temperature: Array, terms: Array, powers: list[list[int]], change: list[list[int]], y: Array) -> Array:
    from recast.cosmology.solver import integrate  # it needs Numba, which most runs from the cache do not

    return integrate(np.log(temperature[0] / temperature), terms, np.array(powers), np.array(change), y)


def _evolve(
    bath: Bath,
    temperature: Array,
    species: Sequence[Species],
    reactions: Mapping[str, Reaction],
    initial: Sequence[float] | None,
    thermal: bool,
) -> History:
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
    yields = _integrate(temperature, log_coefficients, powers, change, first)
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
        thermal,
    )
