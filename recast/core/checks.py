"""A computed number with its error, and beside its reference."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from recast.core.errors import InputError, unknown

# Far too few to matter at any luminosity, and safe to divide by.
_NEGLIGIBLE_EVENTS = 1e-100

Status = Literal["pass", "FAIL", "known disagreement", "shown"]
Kind = Literal["experiment", "theory paper", "independent calculation", "calibration", "round trip", "unlabelled"]
Measures = Literal["signal", "limit"]

# How far a known disagreement may move, as a share of its tolerance and beyond three of its errors.
_DRIFT = 1 / 3


@dataclass(frozen=True)
class Estimate:
    """A Monte Carlo result with its statistical error."""

    value: float
    error: float

    @property
    def is_signal(self) -> bool:
        return self.value > _NEGLIGIBLE_EVENTS

    @property
    def relative_error(self) -> float:
        return self.error / self.value if self.is_signal else 0.0

    def scaled(self, factor: float) -> "Estimate":
        return Estimate(self.value * factor, self.error * abs(factor))


@dataclass(frozen=True)
class Check:
    """A recomputed number beside its reference.

    Attributes:
        name: what is compared, with its unit.
        value, error: the recomputed number and its statistical error.
        reference: the published number, or an independent calculation.
        source: where the reference comes from.
        tolerance: the largest allowed |value/reference - 1|.
        within: the largest allowed |value - reference|, in place of `tolerance`. With neither, the row is
            only shown.
        known_ratio: for a documented miss, the value/reference that was found. The row then fails only if
            it moves away from that.
        note: why a row is only shown, or what was ruled out as the cause of a miss.
        kind: what the row proves. "experiment" is only for our simulation or limit beside a number that the
            experiment published and that is no input. A point that a fit saw is a "calibration", and a number
            that comes back from a table in which it was entered is a "round trip".
        measures: that the row is the final "signal" (or efficiency), or the observed "limit" on the cross section.
            Such rows of the kind "experiment" give the search's accuracy.
        inside: whether the point lies inside the search's domain.
    """

    name: str
    value: float
    error: float
    reference: float
    source: str
    tolerance: float | None = None
    within: float | None = None
    known_ratio: float | None = None
    note: str = ""
    kind: Kind = "unlabelled"
    measures: Measures | None = None
    inside: bool = True

    def __post_init__(self) -> None:
        if self.kind not in get_args(Kind):
            raise InputError(f"the check '{self.name}': {unknown('kind', str(self.kind), get_args(Kind))}")
        if self.measures not in (None, *get_args(Measures)):
            raise InputError(f"the check '{self.name}' measures 'signal' or 'limit', not {self.measures!r}.")
        object.__setattr__(self, "inside", bool(self.inside))
        if self.tolerance is not None and self.within is not None:
            raise InputError(f"the check '{self.name}' takes tolerance or within, not both.")
        for name in ("value", "error", "reference", "tolerance", "within", "known_ratio"):
            if (number := getattr(self, name)) is not None:
                object.__setattr__(self, name, float(number))  # NumPy's own types do not go into JSON

    @property
    def ratio(self) -> float:
        return self.value / self.reference if self.reference else math.nan

    @property
    def status(self) -> Status:
        allowed = self.within if self.tolerance is None else self.tolerance * abs(self.reference)
        if allowed is None:
            return "shown"
        if abs(self.value - self.reference) <= allowed:
            return "pass"
        if self.known_ratio is not None:
            documented = self.known_ratio * self.reference
            if abs(self.value - documented) <= _DRIFT * allowed * self.known_ratio + 3 * self.error:
                return "known disagreement"
        return "FAIL"
