"""The outcome of a limit calculation."""

from dataclasses import dataclass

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
