"""The outcome of a limit calculation."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from recast.core.arrays import Array
from recast.core.errors import RecastError

ALPHA = 0.05  # for 95% CL, the default
SIGMAS = (-2, -1, 0, 1, 2)


class FitError(RecastError):
    """No limit could be computed. The point is then neither allowed nor excluded."""


@dataclass(frozen=True)
class UpperLimit:
    """An upper limit, at the confidence level that was asked for.

    Attributes:
        observed: from the data.
        expected: without signal, at -2σ, -1σ, the median, +1σ and +2σ. Empty if it is not known.
        method: how it was computed, in words.
    """

    observed: float
    expected: tuple[float, ...]
    method: str

    @property
    def median(self) -> float | None:
        return self.expected[2] if self.expected else None

    def scaled(self, factor: float) -> "UpperLimit":
        return UpperLimit(self.observed * factor, tuple(limit * factor for limit in self.expected), self.method)


def excluded_spans(x: Iterable[float], strengths: Array) -> list[tuple[float, float]]:
    """The ranges of x in which the limit on the signal strength is below one, its logarithm taken as linear.

    An end is NaN if it lies beyond the points.
    """
    logs = np.log(np.minimum(strengths, 1e30)).tolist()
    crossings = [
        float(low + (high - low) * first / (first - second))
        for (low, first), (high, second) in pairwise(zip(x, logs, strict=True))
        if (first < 0) != (second < 0)
    ]
    before, after = ([math.nan for log in end if log < 0] for end in (logs[:1], logs[-1:]))
    ends = before + crossings + after
    return list(zip(ends[::2], ends[1::2], strict=True))
