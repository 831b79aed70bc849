"""Every point at which a positive function of a positive variable takes a given value."""

import bisect
import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import scipy

_PER_DECADE, _FEWEST = 3, 24
_PRECISION = 1e-5  # in the logarithm of the variable
_JUMP = 0.01  # a sign change that leaves more than this is a step in the function, and no root
_FLAT = 1e-3  # a turning point that is no deeper is the solver's noise


@dataclass(frozen=True)
class Roots:
    """The solutions in rising order, and the smallest and largest value that the function was seen to take."""

    values: list[float]
    lowest: float
    highest: float


def all_roots(function: Callable[[float], float], target: float, landmarks: Sequence[float]) -> Roots:
    """Solve function(x) = target between the first and the last of `landmarks`.

    The function is sampled evenly in ln x and at the landmarks, which should mark any narrow feature. Each turning
    point that approaches the target is then followed to its end, since it may hide two roots between two samples.
    """
    seen: dict[float, float] = {}

    def miss(log_x: float) -> float:
        if log_x not in seen:
            seen[log_x] = function(min(max(math.exp(log_x), landmarks[0]), landmarks[-1]))
        return math.log(max(seen[log_x], 1e-300) / target)

    first, last = math.log(landmarks[0]), math.log(landmarks[-1])
    even = np.linspace(first, last, max(_FEWEST, math.ceil(_PER_DECADE * (last - first) / math.log(10))) + 1)
    samples = sorted({*even.tolist(), *(x for x in map(math.log, landmarks) if first < x < last)})
    turns = []
    for left, middle, right in zip(samples, samples[1:], samples[2:], strict=False):
        side = math.copysign(1.0, miss(middle))
        rises = side * (miss(left) - miss(middle)), side * (miss(right) - miss(middle))
        if min(rises) >= 0 and max(rises) > max(_FLAT, abs(miss(middle)) / 10):
            found = scipy.optimize.minimize_scalar(
                lambda x, s: s * miss(x), bounds=(left, right), args=side, options={"xatol": 1e-3}
            )
            turns.append(float(found.x))
    roots = [
        scipy.optimize.brentq(miss, left, right, xtol=_PRECISION)
        for left, right in itertools.pairwise(sorted({*samples, *turns}))
        if (miss(left) < 0) != (miss(right) < 0)
    ]
    # On a plateau at the target, noise makes many crossings. Their ends remain, or one if the plateau is crossed.
    away = sorted(x for x in seen if abs(miss(x)) > _FLAT)
    kept = []
    for _, group in itertools.groupby((x for x in roots if abs(miss(x)) < _JUMP), lambda x: bisect.bisect(away, x)):
        run = list(group)
        kept += run[:1] if len(run) % 2 else [run[0], run[-1]]
    return Roots([math.exp(root) for root in kept], min(seen.values()), max(seen.values()))
