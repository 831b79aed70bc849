"""Reaction rates in equilibrium, with Maxwell-Boltzmann statistics (Gondolo and Gelmini, Nucl. Phys. B 360, 145).

A process is given by its reduced cross section σ̂(s) = S/(8πs) ∫dt Σ|M|², summed over the states of all four
particles, with S = ½ for each identical pair. It is the same in both directions.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import k1e

from recast.core.arrays import Array, kernel
from recast.core.errors import InputError, RecastError
from recast.core.kinematics import kallen

Feature = tuple[float, float]  # the energy of a pole or a threshold, and the distance on which σ̂ changes there

_PANEL = 2.5  # the ratio between successive distances from the threshold or from a feature
_COLDEST = 1e-7  # T over the threshold; below it rounding spoils s - s₀, and the rate is continued as a power of T
_RESOLVED = 0.7  # of a peak's height, at the nodes beside it
_CLOSER_LOOKS = 11  # each is 16 times finer
_LOG_X_FIRST, _LOG_X_STEP = -20.0, 0.005
_X = np.exp(np.arange(_LOG_X_FIRST, 30.0, _LOG_X_STEP))
_BESSEL = _X * k1e(_X)


def _unit_rule(points: int) -> tuple[Array, Array]:
    nodes, weights = np.polynomial.legendre.leggauss(points)
    return (nodes + 1) / 2, weights / 2


_ENERGY_RULE, _ANGLE_RULE = _unit_rule(5), _unit_rule(16)


@dataclass(frozen=True)
class Rate:
    """Reactions per volume and time at each temperature: γ = exp(`log_scaled` - `threshold`/T), in GeV⁴.

    The Boltzmann factor is kept apart, so that it cancels exactly against those of the densities.
    """

    threshold: float
    log_scaled: Array

    def power(self, temperature: Array) -> Array:
        """d `log_scaled`/d ln T. A reaction's mean energy is `threshold` plus this many T."""
        return np.asarray(np.gradient(self.log_scaled, np.log(temperature)))


def reduced_cross_section(
    amplitude: Callable[[Array, Array, Array], Array],
    s: Array,
    masses: tuple[float, float, float, float],
    *,
    identical_pairs: int = 0,
    exchanged: float | None = None,
) -> Array:
    """σ̂(s) for 1 2 → 3 4 from Σ|M|²(s, t, u), with t = (p₁ - p₃)².

    `exchanged` is the mass in a t-channel propagator whose forward peak dominates, and puts the nodes there.
    """
    m1, m2, m3, m4 = (mass**2 for mass in masses)
    s = s[:, None]
    span = np.sqrt(kallen(s, *masses[:2]) * kallen(s, *masses[2:])) / s
    backward = m1 + m3 - (s + m1 - m2) * (s + m3 - m4) / (2 * s) - span / 2
    # Far above the masses the forward end is a small difference, so it comes from the product of the two ends.
    product = (m1 - m3) * (m2 - m4) + (m1 + m4 - m2 - m3) * (m1 * m4 - m2 * m3) / s
    forward = np.divide(product, backward, out=backward + span, where=s > 1e4 * (m1 + m2 + m3 + m4))
    copies = 2 if identical_pairs else 1  # the other half of the angles mirrors the first
    nodes, weights = _ANGLE_RULE
    if exchanged is None:
        t, dt = forward - span / copies * nodes, span / copies * weights
    else:
        gap = np.where(span > 0, exchanged**2 - forward, 1.0)
        e_folds = np.log1p(span / copies / gap)
        distance = gap * np.expm1(e_folds * nodes)
        t, dt = forward - distance, (gap + distance) * e_folds * weights
    integral = copies * np.sum(amplitude(s, t, m1 + m2 + m3 + m4 - s - t) * dt, axis=1)
    return np.asarray(np.maximum(integral, 0.0) / (2**identical_pairs * 8 * math.pi * s[:, 0]))


def _ladder(first: float, last: float) -> Array:
    return np.asarray(first * _PANEL ** np.arange(max(math.ceil(math.log(last / first, _PANEL)), 0) + 1))


def _nodes(threshold: float, lowest: float, highest: float, features: Sequence[Feature]) -> tuple[Array, Array]:
    """Energies above the threshold and their weights, in panels that narrow towards it and towards each feature."""
    edges = [np.zeros(1), _ladder(lowest, highest)]
    for energy, width in features:
        if 0 < (excess := energy - threshold) < highest:
            around = _ladder(width, excess / 3)
            edges += [np.array([excess]), excess - around, excess + around]
    ordered = np.unique(np.maximum(np.concatenate(edges), 0.0))
    widths = np.diff(ordered)[:, None]
    nodes, weights = _ENERGY_RULE
    excesses, steps = ordered[:-1, None] + widths * nodes, widths * weights
    # σ̂ starts as a power of the velocity, which is smooth in the root of the excess.
    excesses[0], steps[0] = widths[0] * nodes**2, 2 * widths[0] * nodes * weights
    return excesses.ravel(), steps.ravel()


def _unresolved_peaks(reduced: Callable[[Array], Array], energy: Array, values: Array) -> list[Feature]:
    """Poles that were not given. Their tails make a node stand out, and closer looks around it find them."""
    lower, higher = np.minimum(values[:-2], values[2:]), np.maximum(values[:-2], values[2:])
    found = []
    for peak in 1 + np.flatnonzero((values[1:-1] > higher) & (lower > 0) & (lower < _RESOLVED * values[1:-1])):
        around = energy[peak - 1 : peak + 2]
        for _ in range(_CLOSER_LOOKS):
            grid = np.linspace(around[0], around[-1], 33)
            heights = reduced(grid**2)
            top = 1 + int(np.argmax(heights[1:-1]))
            around = grid[top - 1 : top + 2]
            if heights[top - 1 : top + 2].min() > _RESOLVED * heights[top]:
                break
        found.append((float(around[1]), max(float(around[2] - around[1]), 1e-15 * float(around[1]))))
    return found


@kernel
def _thermal_sums(
    temperature: Array, excess: Array, log_energy: Array, weight: Array, bessel: Array, sums: Array
) -> None:
    """Σ weight x K₁(x) exp(threshold/T) at each temperature, with x = energy/T."""
    for i in range(len(temperature)):
        shift, beta = math.log(temperature[i]) + _LOG_X_FIRST, 1 / temperature[i]
        for j in range(len(excess)):
            if excess[j] * beta > 300:
                break
            place = min(max((log_energy[j] - shift) / _LOG_X_STEP, 0.0), len(bessel) - 2.0)
            k = int(place)
            scaled = bessel[k] + (place - k) * (bessel[k + 1] - bessel[k])
            sums[i] += weight[j] * scaled * math.exp(-excess[j] * beta)


def scattering_rate(
    reduced: Callable[[Array], Array], threshold: float, temperature: Array, features: Sequence[Feature] = ()
) -> Rate:
    """γ(T) = T/(64π⁴) ∫ds √s σ̂(s) K₁(√s/T) at falling temperatures. σ̂ is evaluated once for all of them.

    Args:
        reduced: σ̂(s).
        threshold: the smallest √s.
        temperature: where the rate is wanted.
        features: the poles and further thresholds of σ̂. A pole holds its on-shell decay. One that is left out
            is found if its tails stand above the rest of σ̂.
    """
    if not all(np.shape(feature) == (2,) and feature[1] > 0 for feature in features):
        raise InputError("features must be pairs of an energy and a width above zero, as in [(125, 0.004)].")
    resolved = temperature[temperature > _COLDEST * threshold]
    if len(resolved) < 2:
        resolved = _COLDEST * threshold * np.array([1.1, 1.0])

    def sampled(*peaks: Feature) -> tuple[Array, Array, Array]:
        excess, step = _nodes(threshold, 0.02 * resolved[-1], 80 * resolved[0], [*features, *peaks])
        return excess, step, np.broadcast_to(reduced((threshold + excess) ** 2), excess.shape)

    excess, step, values = sampled()
    if peaks := _unresolved_peaks(reduced, threshold + excess, values):
        excess, step, values = sampled(*peaks)
    energy = threshold + excess
    if not np.all(np.isfinite(values)):
        raise RecastError(
            f"a reduced cross section is not finite at √s = {energy[~np.isfinite(values)][0]:.6g} GeV. Give its "
            "threshold, and keep what is under a square root at zero or more."
        )
    _thermal_sums(
        resolved, excess, np.log(energy), 2 * energy * step * values, _BESSEL, sums := np.zeros(len(resolved))
    )
    if np.any(sums < 0):
        raise InputError("a reduced cross section is negative.")
    log_t, wanted = np.log(resolved), np.log(temperature)
    log_rate = np.log(np.maximum(sums, 1e-300)) + 2 * log_t - math.log(64 * math.pi**4)
    power = (log_rate[-2] - log_rate[-1]) / (log_t[-2] - log_t[-1])
    return Rate(threshold, np.interp(-wanted, -log_t, log_rate) + power * np.minimum(wanted - log_t[-1], 0.0))


def decay_rate(mass: float, states: float, width: float, temperature: Array) -> Rate:
    """γ(T) = n Γ K₁/K₂: the average above for a σ̂ that is one narrow pole."""
    if width < 0:
        raise InputError(f"a width must not be negative, as {width:g} GeV is.")
    scaled = states * mass**2 * temperature * k1e(mass / temperature) / (2 * math.pi**2)
    return Rate(mass, np.log(scaled) + math.log(max(width, 1e-300)))
