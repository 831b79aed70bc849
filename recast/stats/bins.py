"""What an experiment counted: in one region, or in several that share no event."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from recast.core.arrays import Array

PULL_RANGE = 6.0  # of a nuisance parameter, in σ


@dataclass(frozen=True)
class Counts:
    """The events observed in a region, and the background with its errors below and above."""

    observed: int
    background: float
    error_down: float
    error_up: float

    @property
    def lowest_pull(self) -> float:
        """The nuisance parameter's lower end, in σ: where the background reaches zero, if that is in range."""
        return -min(PULL_RANGE, self.background / self.error_down) if self.error_down > 0 else -PULL_RANGE


@dataclass(frozen=True)
class Bins:
    """The counts of disjoint regions. A `covariance` of the backgrounds, in events², replaces their own errors."""

    counts: tuple[Counts, ...]
    covariance: tuple[tuple[float, ...], ...] | None = None

    @cached_property
    def observed(self) -> Array:
        return np.array([counts.observed for counts in self.counts])

    @cached_property
    def background(self) -> Array:
        return np.array([counts.background for counts in self.counts], dtype=float)

    @cached_property
    def variance(self) -> Array:
        """Of each bin's count without signal, from chance and from the background's error."""
        errors = np.diag(self.covariance) if self.covariance else np.square([c.error_up for c in self.counts])
        return np.asarray(self.background + errors)

    @cached_property
    def shifts(self) -> Array:
        """What independent unit Gaussians (columns) add to the backgrounds (rows) to give the covariance."""
        assert self.covariance is not None
        values, vectors = np.linalg.eigh(self.covariance)
        # The symmetric root is unique, whereas eigenvectors differ in sign between machines.
        return np.asarray((vectors * np.sqrt(np.maximum(values, 0.0))) @ vectors.T)

    def rough_limit(self, signal: Array) -> float:
        """The expected limit on the signal strength to within a factor of about two."""
        total = signal.sum()
        return float(2 / np.sqrt(np.sum((signal / total) ** 2 / (self.variance + 2))) / total)

    def importance(self, signal: Array) -> Array:
        """What an event in each bin adds to the logarithm of the likelihood ratio, near the limit."""
        return np.asarray(np.log1p(self.rough_limit(signal) * signal / (self.variance + 1e-3)))

    def effective_background(self, signal: Array) -> float:
        """The mean of the Poisson count that is as skewed as the count weighted by importance."""
        weight = self.importance(signal)
        second, third = weight**2 @ self.background, weight**3 @ self.background
        return float(second * (second / third) ** 2)
