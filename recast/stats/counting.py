"""Limits on the signal events in one counting region."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pyhf
from scipy.optimize import brentq
from scipy.special import ndtr, pdtr, roots_hermitenorm, roots_legendre

from recast.arrays import Array
from recast.stats.asymptotic import asymptotic_limit
from recast.stats.limits import ALPHA, SIGMAS, UpperLimit

# Below this many events, observed or expected, the asymptotic formulae give limits that are too strong.
ASYMPTOTIC_FROM = 10

_NODES = 32
_RANGE = 6.0  # of a nuisance parameter, in σ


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
        return -min(_RANGE, self.background / self.error_down) if self.error_down > 0 else -_RANGE


def likelihood(counts: Counts, signal: float, signal_error: float, name: str = "region") -> dict[str, Any]:
    """The pyhf specification: a Gaussian background error, cut at zero, and a log-normal relative signal error."""
    shift = {"lo_data": [counts.background - counts.error_down], "hi_data": [counts.background + counts.error_up]}
    scale = {"lo": 1 / (1 + signal_error), "hi": 1 + signal_error}
    samples = [
        {
            "name": "signal",
            "data": [signal],
            "modifiers": [
                {"name": "mu", "type": "normfactor", "data": None},
                {"name": "signal_error", "type": "normsys", "data": scale},
            ],
        },
        {
            "name": "background",
            "data": [counts.background],
            "modifiers": [{"name": "background_error", "type": "histosys", "data": shift}],
        },
    ]
    # Just inside the end, so that a fit never takes the logarithm of an empty bin.
    bounds = [{"name": "background_error", "bounds": [[0.999 * counts.lowest_pull, _RANGE]]}]
    return {"channels": [{"name": name, "samples": samples}], "parameters": bounds}


def _model(counts: Counts, signal: float, signal_error: float, batch_size: int | None = None) -> Any:
    # Piecewise interpolation keeps an asymmetric background positive down to `lowest_pull`.
    settings = {"normsys": {"interpcode": "code1"}, "histosys": {"interpcode": "code0"}}
    specification = likelihood(counts, signal, signal_error)
    return pyhf.Model(specification, batch_size=batch_size, poi_name="mu", modifier_settings=settings, validate=False)


@cache
def background_nodes(counts: Counts) -> tuple[Array, Array]:
    """Quadrature over the background's nuisance parameter: the pyhf model's rates, and their weights."""
    x, w = roots_legendre(_NODES)
    pull = counts.lowest_pull + (x + 1) / 2 * (_RANGE - counts.lowest_pull)
    weights = w * np.exp(-(pull**2) / 2)
    model = _model(counts, 0.0, 0.0, batch_size=_NODES)
    parameters = np.column_stack([pull * (name == "background_error") for name in model.config.par_order])
    return np.maximum(model.expected_actualdata(parameters)[:, 0], 0.0), weights / weights.sum()


@cache
def signal_nodes(signal_error: float) -> tuple[Array, Array]:
    """Quadrature over the log-normal signal error: factors on the signal, and their weights."""
    pull, weights = roots_hermitenorm(1 if signal_error == 0 else 8 if signal_error < 0.2 else _NODES)
    return (1 + signal_error) ** pull, weights / weights.sum()


def exact_limit(counts: Counts, signal_error: float) -> UpperLimit:
    """CLs from the Poisson sum over all counts, averaged over the nuisance parameters (Cousins and Highland).

    It is what infinitely many toys of that kind would give, and is 3.0 events when nothing is observed.
    """
    (background, background_weight), (factor, signal_weight) = background_nodes(counts), signal_nodes(signal_error)

    def at_most(n: int, signal: float) -> float:
        return float(background_weight @ pdtr(n, background[:, None] + signal * factor) @ signal_weight)

    @cache
    def limit(n: int) -> float:
        target, high = ALPHA * at_most(n, 0.0), n + 4.0
        while at_most(n, high) > target:
            high *= 2
        return float(brentq(lambda signal: at_most(n, signal) - target, 0.0, high, rtol=1e-6))

    def quantile(level: float) -> int:
        n = 0
        while at_most(n, 0.0) < level:
            n += 1
        return n

    expected = tuple(limit(quantile(ndtr(sigma))) for sigma in SIGMAS)
    return UpperLimit(limit(counts.observed), expected, "exact Poisson CLs, errors marginalised (pyhf model)")


@cache
def _limit(counts: Counts, signal_error: float) -> UpperLimit:
    if min(counts.observed, counts.background) < ASYMPTOTIC_FROM:
        return exact_limit(counts, signal_error)
    scale = 2 * math.sqrt(counts.background + counts.error_up**2)  # about the expected limit
    model = _model(counts, scale, signal_error)
    return asymptotic_limit(model, [counts.observed, *model.config.auxdata]).scaled(scale)


def event_limit(counts: Counts, signal_error: float = 0.0) -> UpperLimit:
    """The limit on signal events, given the relative error of the signal.

    It does not depend on the size of the signal, so one calculation serves any number of decades. The error
    is rounded to a percent, which moves the limit by under 1% and lets a scan reuse it.
    """
    return _limit(counts, round(signal_error, 2))
