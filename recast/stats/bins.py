"""Regions that share no event, as one measurement."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from recast.arrays import Array
from recast.stats.counting import Counts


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
        return np.asarray(vectors * np.sqrt(np.maximum(values, 0.0)))

    def rough_limit(self, signal: Array) -> float:
        """The expected limit on the signal strength to within a factor of about two."""
        total = signal.sum()
        return float(2 / np.sqrt(np.sum((signal / total) ** 2 / (self.variance + 2))) / total)

    def importance(self, signal: Array) -> Array:
        """What an event in each bin adds to the logarithm of the likelihood ratio, near the limit."""
        return np.asarray(np.log1p(self.rough_limit(signal) * signal / (self.variance + 1e-3)))
