"""Exact CLs for several bins at low counts.

The test statistic is the count weighted by each bin's log-likelihood ratio (Junk, arXiv:hep-ex/9902006). With
whole-number weights its distribution follows from the generating function by a Fourier transform, with no toys.
The weights do not depend on the data, so rounding them costs a little power and no coverage.
"""

from functools import cache

import numpy as np
import scipy
from scipy.special import ndtr, ndtri

from recast.core.arrays import Array
from recast.stats.bins import Bins
from recast.stats.counting import background_nodes, signal_nodes
from recast.stats.limits import ALPHA, SIGMAS, FitError, UpperLimit

_LEVELS = 12  # the weight of the best bin
_ALIASING = 1e-12  # the most that probabilities beyond the transform's range add to those within
_DRAWS = 512


def _weights(bins: Bins, signal: Array) -> Array:
    importance = bins.importance(signal)
    weights = np.rint(_LEVELS * importance / importance.max()).astype(int)
    # A bin with hardly any background costs nothing to keep, however little signal it has.
    weights = np.maximum(weights, (signal > 0) & (bins.variance < 1))
    return np.asarray(weights // np.gcd.reduce(weights))


@cache
def _correlated_backgrounds(bins: Bins) -> Array:
    """Evenly spread draws of all backgrounds, cut at zero. They are the same in every run."""
    from scipy.stats import qmc

    draws = bins.background + ndtri(qmc.Sobol(len(bins.counts), seed=1).random(_DRAWS)) @ bins.shifts.T
    physical = draws[np.all(draws >= -1e-9, axis=1)]
    if len(physical) < _DRAWS / 8:
        raise FitError("the covariance makes most backgrounds negative. Merge the emptiest regions.")
    return np.asarray(physical)


def _background_function(bins: Bins, steps: Array) -> Array:
    """The generating function without signal. `steps` holds z^weight - 1 for each bin and each z."""
    if bins.covariance:
        draws = _correlated_backgrounds(bins)
        return np.asarray(sum(np.exp(rates @ steps) for rates in draws) / len(draws))
    nodes = map(background_nodes, bins.counts)
    factors = [share @ np.exp(np.outer(rate, step)) for (rate, share), step in zip(nodes, steps, strict=True)]
    return np.asarray(np.prod(factors, axis=0))


def weighted_limit(bins: Bins, signal: Array, signal_error: float, alpha: float = ALPHA) -> UpperLimit:
    """The limit on the factor on `signal`, with the errors marginalised. With none seen it allows -ln α events."""
    weights = _weights(bins, signal)
    seen = int(weights @ bins.observed)
    spread = np.sqrt(weights**2 @ bins.variance + (weights @ bins.covariance @ weights if bins.covariance else 0))
    highest = max(seen, int(weights @ bins.background + 7 * spread) + 1)  # past the +2σ quantile, by Chebyshev
    size = 2 ** (4 * highest).bit_length()
    radius = _ALIASING ** (1 / size)
    steps = (radius * np.exp(-2j * np.pi * np.arange(size // 2 + 1) / size)) ** weights[:, None] - 1
    undamp = radius ** -np.arange(highest + 1)
    background, exponent = _background_function(bins, steps), signal @ steps
    factor, share = signal_nodes(signal_error)

    def at_most(mu: float) -> Array:
        function = background * (share @ np.exp(np.outer(mu * factor, exponent)))
        return np.asarray(np.cumsum(np.fft.irfft(function, size)[: highest + 1] * undamp))

    without = at_most(0.0)
    if without[seen] < 1e4 * _ALIASING:
        raise FitError("the observed counts are far below the background. Check both.")

    @cache
    def limit(x: int) -> float:
        target, high = alpha * without[x], 2 * bins.rough_limit(signal)
        while at_most(high)[x] > target:
            high *= 2
        return high * float(scipy.optimize.brentq(lambda part: at_most(part * high)[x] - target, 0.0, 1.0, rtol=1e-5))

    expected = sorted(limit(int(np.argmax(without >= ndtr(sigma)))) for sigma in SIGMAS)
    return UpperLimit(limit(seen), tuple(expected), "exact Poisson CLs, errors marginalised")
