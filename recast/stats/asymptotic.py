"""CLs limits from the test statistic q̃ and the asymptotic formulae of Cowan et al., arXiv:1007.1727.

It is the calculation of pyhf's `upper_limit`. Each fit also gives its slope in μ, so a few fits find each crossing.
"""

import math
from collections.abc import Callable
from functools import lru_cache

from scipy.special import log_ndtr, ndtr, ndtri

from recast.core.arrays import Array
from recast.stats.fit import Fit, Likelihood, background_fit
from recast.stats.histfactory import Background
from recast.stats.limits import ALPHA, SIGMAS, FitError, UpperLimit

_LAST_STEP = 0.01  # relative; Newton's method then leaves an error of about its square
_MOST_STEPS = 80

_fit_without_signal = lru_cache(maxsize=64)(background_fit)


class _Profile:
    """q̃ as a function of μ for one set of data."""

    def __init__(self, likelihood: Likelihood, best: Fit, least_cost: float) -> None:
        self._likelihood, self._last, self._least_cost = likelihood, best, least_cost
        self.best_mu = float(best.x[0])

    def __call__(self, mu: float) -> tuple[float, float]:
        """q̃ and its slope."""
        if mu <= self.best_mu:
            return 0.0, 0.0
        self._last = self._likelihood.fit(self._last.x, mu)
        if self._last.cost < self._least_cost - 0.01:
            raise FitError("the likelihood has several maxima, and the fit missed the highest.")
        return max(self._last.cost - self._least_cost, 0.0), self._last.slope


def _root(function: Callable[[float], tuple[float, float]], mu: float) -> float:
    """Where a rising function of μ > 0, which also returns its slope, is zero. No range is assumed."""
    below, above = 0.0, math.inf
    for _ in range(_MOST_STEPS):
        value, slope = function(mu)
        below, above = (mu, above) if value < 0 else (below, mu)
        better = mu - value / slope if slope > 0 else math.nan
        if abs(better - mu) < _LAST_STEP * mu:
            return better
        mu = better if below < better < min(above, 4 * mu) else min((below + above) / 2, 2 * mu)
    raise FitError("CLs does not cross its threshold for any signal strength.")


def _log_cls(q: float, q_asimov: float) -> float:
    width = math.sqrt(max(q_asimov, 1e-12))
    shift = math.sqrt(max(q, 0.0)) - width if q <= q_asimov else (q - q_asimov) / (2 * width)
    return float(log_ndtr(-shift - width) - log_ndtr(-shift))


def asymptotic_limit(background: Background, signal: Array, signal_error: float, alpha: float = ALPHA) -> UpperLimit:
    """The limit on the factor on `signal`, the events in each bin, with the nuisance parameters profiled."""
    null = _fit_without_signal(background)
    rates, total = background.rates(null.x[2:]), signal.sum()
    unit = 2 / math.sqrt((signal / total) ** 2 @ (1 / (rates + 2))) / total  # puts the limit near one

    likelihood = Likelihood(background, unit * signal, signal_error, background.observed, background.centre)
    best = likelihood.fit(null.x, None)
    data = _Profile(likelihood, best, best.cost)
    asimov = _Profile(Likelihood(background, unit * signal, signal_error, rates, null.x[2:]), null, 0.0)

    def expected_limit(significance: float, guess: float) -> float:
        def excess(mu: float) -> tuple[float, float]:
            q, slope = asimov(mu)
            return math.sqrt(q) - significance, slope / (2 * math.sqrt(max(q, 1e-12)))

        return _root(excess, guess)

    def exclusion(mu: float) -> tuple[float, float]:
        (q, slope), (q_asimov, slope_asimov), step = data(mu), asimov(mu), 1e-5 * mu
        here, ahead = _log_cls(q, q_asimov), _log_cls(q + step * slope, q_asimov + step * slope_asimov)
        return math.log(alpha) - here, (here - ahead) / step

    expected, per_sigma = [], 0.5
    for sigma in SIGMAS:
        significance = float(sigma - ndtri(alpha * ndtr(sigma)))
        expected.append(expected_limit(significance, 1.05 * per_sigma * significance))
        per_sigma = expected[-1] / significance
    observed = _root(exclusion, expected[2] + data.best_mu)
    return UpperLimit(observed, tuple(expected), "asymptotic CLs (pyhf model)").scaled(unit)
