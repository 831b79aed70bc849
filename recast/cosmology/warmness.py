"""How fast the dark matter is at matter-radiation equality, and how fast structure formation lets it be."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from scipy.special import k0e, k1e

from recast.core.arrays import Array
from recast.cosmology.bath import Bath
from recast.cosmology.boltzmann import History, Reaction, Species
from recast.cosmology.outcome import OBSERVED_OMEGA_H2, Condition, omega_h2

EQUALITY = 0.8e-9  # GeV, the temperature at matter-radiation equality
LIGHTEST_THERMAL_RELIC = 4.09e-6  # GeV, at 95% CL from the Lyman-α forest; Baur et al., arXiv:1512.01981

_FERMION_NUMBER, _FERMION_RMS = 0.18269, 3.597  # n/T³ of two relativistic states, and their rms momentum over T


@dataclass(frozen=True)
class Population:
    """A part of the dark matter, with its typical velocity at equality."""

    omega_h2: float
    velocity: float


def velocity(momentum: float, mass: float) -> float:
    return momentum / math.hypot(momentum, mass) if momentum else 0.0


def thermal_relic_velocity(bath: Bath, mass: float) -> float:
    """The rms velocity at equality of the warm dark matter for which Lyman-α limits are quoted."""
    density = OBSERVED_OMEGA_H2 / omega_h2(mass, 1.0) * float(bath.entropy(EQUALITY))
    return velocity(_FERMION_RMS * (density / _FERMION_NUMBER) ** (1 / 3), mass)


def _momentum_at_birth(reaction: Reaction, dark: Species, temperature: Array) -> Array:
    if reaction.before:  # the rms over the directions of a decay and the parent's thermal motion
        parent = reaction.before[0].mass
        x, at_rest = parent / temperature, (parent**2 - dark.mass**2) / (2 * parent)
        boost = 3 / x * (k1e(x) / (k0e(x) + 2 * k1e(x) / x) + 4 / x)  # ⟨γ² - 1⟩
        return np.asarray(np.sqrt(at_rest**2 + boost * (4 / 3 * at_rest**2 + dark.mass**2)))
    # A pair shares the mean energy of the reaction.
    masses = sum(one.mass for one in reaction.after)
    excess = np.maximum(reaction.rate.threshold - masses + reaction.rate.power(temperature) * temperature, temperature)
    kinetic = excess * (excess + 2 * (masses - dark.mass)) / (2 * (masses + excess))
    return np.asarray(np.sqrt(kinetic * (kinetic + 2 * dark.mass)))


def momentum_quantiles(history: History, dark: Species, shares: Sequence[float]) -> list[float]:
    """The momenta at equality that these shares of `dark` stay below, without any dilution by entropy.

    Each particle that no reverse reaction removes has the typical momentum of the reaction and time that made it,
    and streams freely from then on. Those that are there at the start have a kinetic energy of 3T.
    """
    temperature, present = history.temperature, history.yields[dark]
    u = np.log(temperature[0] / temperature)
    sources = {name: one for name, one in history.reactions.items() if dark in one.after}
    removed = sum((one.after.count(dark) * history.flux[name][1] for name, one in sources.items()), np.zeros_like(u))
    loss = np.minimum(removed, 1e4 * present) / np.maximum(present, 1e-300)
    survival = np.exp(scipy.integrate.cumulative_trapezoid(loss[::-1], u[::-1], initial=0)[::-1])
    redshift = np.cbrt(history.bath.entropy(EQUALITY) / history.bath.entropy(temperature))

    numbers = [present[:1] * survival[:1]]
    momenta = [np.sqrt(3 * temperature[:1] * (3 * temperature[:1] + 2 * dark.mass)) * redshift[:1]]
    for name, one in sources.items():
        numbers.append(one.after.count(dark) * history.flux[name][0] * np.gradient(u) * survival)
        momenta.append(_momentum_at_birth(one, dark, temperature) * redshift)
        if one.before:  # the parents that are left at the end
            numbers.append(history.yields[one.before[0]][-1:])
            momenta.append(momenta[-1][-1:])
    order = np.argsort(momentum := np.concatenate(momenta))
    number, momentum = np.concatenate(numbers)[order], momentum[order]
    if not number.sum() > 1e-250:
        return [0.0] * len(shares)
    below = (np.cumsum(number) - number / 2) / number.sum()
    return [float(np.interp(share, below[number > 0], momentum[number > 0])) for share in shares]


def speed_limit(title: str, populations: Sequence[Population], limit: float, spared: float) -> Condition:
    """The dark matter must be slower than `limit`, but for the share `spared` of the observed density."""
    ordered, faster = sorted(populations, key=lambda one: -one.velocity), 0.0
    for one in ordered:
        faster += one.omega_h2
        if faster > spared * OBSERVED_OMEGA_H2:
            return Condition(title, one.velocity, limit)
    return Condition(title, max(ordered, key=lambda one: one.omega_h2).velocity, math.inf)
