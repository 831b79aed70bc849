"""What a search's comparisons with its experiment prove, and whether its `search.yaml` claims more."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from recast.core.checks import Check

_TAIL = 0.05  # of the rows, left out at each end
_ROUNDING = 1.05  # a stated factor that is narrower by less is not clearly so
_ERRORS = 2  # of a row, by which a fluctuation may have moved it


class MeasuredAccuracy(NamedTuple):
    """In 90% of `rows`, and in all of fewer than 20, the experiment's limit lies between these multiples of ours."""

    low: float
    high: float
    rows: int


def _factor(check: Check, errors: float) -> float:
    """The experiment's limit over ours, moved towards one by some of the row's errors."""
    if not (0 < check.value < math.inf and 0 < check.reference < math.inf):
        return 0.0  # no signal was found, so our limit is infinitely weak
    log = math.log(check.ratio) * (1 if check.measures == "signal" else -1)
    shift = errors * check.error / check.value if math.isfinite(check.error) else 0.0
    return math.exp(math.copysign(max(abs(log) - shift, 0.0), log))


def measured_accuracy(checks: Sequence[Check], inside: bool, errors: float = 0.0) -> MeasuredAccuracy | None:
    """From the experiment's rows on one side of the domain's edge. The range always includes one."""
    rows = [check for check in checks if check.kind == "experiment" and check.measures and check.inside == inside]
    if not rows:
        return None
    factors, tail = sorted(_factor(check, errors) for check in rows), int(_TAIL * len(rows))
    return MeasuredAccuracy(min(factors[tail], 1.0), max(factors[-1 - tail], 1.0), len(rows))


def overclaims(checks: Sequence[Check], stated: tuple[float, float] | None, inside: bool) -> Iterator[Check]:
    """A failing row for each stated factor that is clearly narrower than the measured one."""
    measured, certain = measured_accuracy(checks, inside), measured_accuracy(checks, inside, _ERRORS)
    if measured is None or certain is None:
        return
    low, high = stated or (1.0, 1.0)
    key = "accuracy" if inside else "accuracy_outside"
    source = (
        f"validation.{key} of search.yaml. Write [{measured.low:.2g}, {measured.high:.2g}] there, or mend the search"
    )
    if certain.low * _ROUNDING < low:
        yield Check(f"the stated {key} is too narrow: lower factor", measured.low, 0.0, low, source, within=0.0)
    if certain.high > high * _ROUNDING:
        yield Check(f"the stated {key} is too narrow: upper factor", measured.high, 0.0, high, source, within=0.0)
