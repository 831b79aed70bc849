"""Limits from any pyhf model with the asymptotic formulae of Cowan et al., arXiv:1007.1727."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyhf
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

from recast.arrays import Array
from recast.stats.limits import ALPHA, UpperLimit
from recast.stats.limits import FitError as FitError

_STEP = 1.6
_MOST_STEPS = 60


def _log_cls(model: Any, data: Sequence[float], mu: float) -> Array:
    """log(CLs/α) at `mu`: observed, then the five expected."""
    start, bounds = model.config.suggested_init(), model.config.suggested_bounds()
    start[model.config.poi_index], bounds[model.config.poi_index] = mu / 2, (0.0, 10 * mu + 100)
    try:
        observed, expected = pyhf.infer.hypotest(
            mu, data, model, start, bounds, test_stat="qtilde", return_expected_set=True
        )
    except pyhf.exceptions.FailedMinimization as error:
        raise FitError(f"the fit failed: {error}") from error
    cls = np.array([observed, *expected], dtype=float)
    if not np.all(np.isfinite(cls)):
        raise FitError("the fit gave no finite CLs.")
    return np.asarray(np.log(np.maximum(cls, 1e-300) / ALPHA))


def asymptotic_limit(model: Any, data: Sequence[float]) -> UpperLimit:
    """The limit on the parameter of interest.

    The range widens until all six CLs curves cross 5%, so a bound is never taken for the limit. Fits are most
    reliable when the signal is scaled to put the limit near one.
    """
    curve = {1.0: _log_cls(model, data, 1.0)}
    while np.any(curve[max(curve)] > 0) or np.any(curve[min(curve)] < 0):
        if len(curve) > _MOST_STEPS:
            raise FitError("CLs does not cross 5% for any signal strength.")
        mu = max(curve) * _STEP if np.any(curve[max(curve)] > 0) else min(curve) / _STEP
        curve[mu] = _log_cls(model, data, mu)

    def crossing(which: int) -> float:
        points = sorted(curve)
        spline = PchipInterpolator(points, [curve[mu][which] for mu in points])
        return float(brentq(spline, points[0], points[-1]))

    for which in (0, 3):  # one more fit at each of the two crossings that are quoted
        mu = crossing(which)
        curve[mu] = _log_cls(model, data, mu)
    observed, *expected = (crossing(which) for which in range(6))
    return UpperLimit(observed, tuple(expected), "asymptotic CLs (pyhf)")
