"""Limits on the signal events in one counting region."""

from functools import cache

import numpy as np
from scipy.special import ndtr, pdtr, roots_hermitenorm, roots_legendre

from recast.core.arrays import Array
from recast.stats.asymptotic import asymptotic_limit
from recast.stats.bins import PULL_RANGE, Bins, Counts
from recast.stats.histfactory import Background
from recast.stats.limits import ALPHA, SIGMAS, FitError, UpperLimit
from recast.stats.workspace import background_workspace

# Below this many events, observed or expected, the asymptotic formulae give limits that are too strong.
ASYMPTOTIC_FROM = 10

_NODES = 32


@cache
def background_model(bins: Bins) -> tuple[Background, Array]:
    """The model for published counts, and the position of each region among its bins."""
    names = [str(i) for i in range(len(bins.counts))]
    background = Background(background_workspace(bins, names))
    return background, np.array([background.index((name, 0)) for name in names])


@cache
def background_nodes(counts: Counts) -> tuple[Array, Array]:
    """Quadrature over the background's nuisance parameter: the rates of the pyhf model (its `code0`), and weights."""
    if not (counts.error_down or counts.error_up):
        return np.array([counts.background]), np.ones(1)
    x, w = roots_legendre(_NODES)
    pull = counts.lowest_pull + (x + 1) / 2 * (PULL_RANGE - counts.lowest_pull)
    weights = w * np.exp(-(pull**2) / 2)
    # Two straight pieces keep an asymmetric background positive down to `lowest_pull`.
    rates = counts.background + pull * np.where(pull > 0, counts.error_up, counts.error_down)
    return np.maximum(rates, 0.0), weights / weights.sum()


_hermite_nodes = cache(roots_hermitenorm)


def signal_nodes(signal_error: float) -> tuple[Array, Array]:
    """Quadrature over the log-normal signal error: factors on the signal, and their weights."""
    pull, weights = _hermite_nodes(1 if signal_error == 0 else 12 if signal_error < 0.25 else _NODES)
    return (1 + signal_error) ** pull, weights / weights.sum()


def exact_limit(counts: Counts, signal_error: float, alpha: float = ALPHA) -> UpperLimit:
    """CLs from the Poisson sum over all counts, averaged over the nuisance parameters (Cousins and Highland).

    It is what infinitely many toys of that kind would give, and is -ln α events when nothing is observed.
    """
    (background, background_weight), (factor, signal_weight) = background_nodes(counts), signal_nodes(signal_error)

    def at_most(n: int, signal: float) -> float:
        return float(background_weight @ pdtr(n, background[:, None] + signal * factor) @ signal_weight)

    @cache
    def limit(n: int) -> float:
        target, high = alpha * at_most(n, 0.0), n + 4.0
        if target == 0:
            raise FitError("the observed count is far below the background. Check both.")
        while at_most(n, high) > target:
            high *= 2
        # Plain bisection, since importing SciPy's solvers would add a fifth to a run from the cache.
        low = 0.0
        while high - low > 1e-6 * high:
            middle = (low + high) / 2
            low, high = (middle, high) if at_most(n, middle) > target else (low, middle)
        return (low + high) / 2

    def quantile(level: float) -> int:
        n = 0
        while background_weight @ pdtr(n, background) < level:
            n += 1
        return n

    expected = tuple(limit(quantile(ndtr(sigma))) for sigma in SIGMAS)
    return UpperLimit(limit(counts.observed), expected, "exact Poisson CLs, errors marginalised (pyhf model)")


@cache
def _limit(counts: Counts, signal_error: float, alpha: float) -> UpperLimit:
    if min(counts.observed, counts.background) < ASYMPTOTIC_FROM:
        return exact_limit(counts, signal_error, alpha)
    return asymptotic_limit(background_model(Bins((counts,)))[0], np.ones(1), signal_error, alpha)


def event_limit(counts: Counts, signal_error: float = 0.0, alpha: float = ALPHA) -> UpperLimit:
    """The limit on signal events, given the relative error of the signal.

    It does not depend on the size of the signal, so one calculation serves any number of decades. The error
    is rounded to a percent, which moves the limit by under 1% and lets a scan reuse it.
    """
    return _limit(counts, round(signal_error, 2), alpha)
