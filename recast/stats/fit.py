"""Maximum-likelihood fits of a signal on a background, by Newton's method."""

from dataclasses import dataclass

import numpy as np

from recast.core.arrays import Array
from recast.stats.histfactory import Background
from recast.stats.limits import FitError

_CONVERGED = 1e-7  # the decrease of -2 ln L that a further step promises
_MOST_STEPS = 300
_EMPTY = 1e-5  # stands for a count of zero, and keeps that bin's rate positive
_SIGNAL_PULL = 5.0  # pyhf's range


@dataclass(frozen=True)
class Fit:
    """The best parameters, -2 ln L there up to a constant, its slope in μ, and the curvature of -ln L."""

    x: Array
    cost: float
    slope: float
    curvature: Array


class Likelihood:
    """The rates μ·(1 + error)^α·signal + background(θ), with the parameters x = (μ, α, θ), and data.

    Args:
        background: gives the other rates, and the widths of the constraints.
        signal, signal_error: the events in each bin at μ = 1, and their relative error.
        counts, centre: the data: in each bin, and for the constraints on θ.
        ignored: bins that are left out.
    """

    def __init__(
        self,
        background: Background,
        signal: Array,
        signal_error: float,
        counts: Array,
        centre: Array,
        ignored: tuple[int, ...] = (),
    ) -> None:
        self._background, self._signal, self._log_error = background, signal, float(np.log1p(signal_error))
        self._used = np.delete(np.arange(len(counts)), list(ignored))
        self._counts = np.maximum(counts, _EMPTY)[self._used]
        self._centre = np.concatenate([[0.0, 0.0], centre])
        self._precision = np.concatenate([[0.0, 1.0], background.precision])
        self._low = np.concatenate([[0.0, -_SIGNAL_PULL], background.low])
        self._high = np.concatenate([[np.inf, _SIGNAL_PULL], background.high])

    def _cost(self, x: Array) -> tuple[float, Array]:
        rates = (x[0] * np.exp(x[1] * self._log_error) * self._signal + self._background.rates(x[2:]))[self._used]
        if not np.all(rates > 0):
            return np.inf, rates
        poisson = np.sum(rates - self._counts - self._counts * np.log(rates / self._counts))
        return float(2 * poisson + self._precision @ (x - self._centre) ** 2), rates

    def _expansion(self, x: Array, rates: Array) -> tuple[Array, Array]:
        """The gradient of -ln L, and a curvature that is never negative."""
        first, second = self._background.derivatives(x[2:])
        signal = np.exp(x[1] * self._log_error) * self._signal
        jacobian = np.column_stack([signal, x[0] * self._log_error * signal, first])[self._used]
        residual = 1 - self._counts / rates
        bend = np.concatenate([[0.0, self._log_error * residual @ jacobian[:, 1]], residual @ second[self._used]])
        curvature = (jacobian.T * (self._counts / rates**2)) @ jacobian
        curvature.flat[:: len(x) + 1] += np.maximum(self._precision + bend, self._precision / 4) + 1e-10
        return residual @ jacobian + self._precision * (x - self._centre), curvature

    def fit(self, start: Array, mu: float | None) -> Fit:
        """The best fit with the signal strength fixed at `mu`, or free if that is None."""
        low, high = self._low.copy(), self._high.copy()
        if mu is not None:
            low[0] = high[0] = mu
        x = np.clip(start, low, high)
        cost, rates = self._cost(x)
        if not np.isfinite(cost):  # a start that suited another μ
            x = np.clip(np.concatenate([[x[0], 0.0], self._background.start]), low, high)
            cost, rates = self._cost(x)
        if not np.isfinite(cost):
            raise FitError("the expected count in a bin is not positive.")

        for _ in range(_MOST_STEPS):
            gradient, curvature = self._expansion(x, rates)
            step = _newton_step(gradient, curvature, x <= low, x >= high)
            promised = -gradient @ step
            if promised < _CONVERGED:
                return Fit(x, cost, 2 * float(gradient[0]), curvature)
            # Going no further than the first bound keeps the direction, and puts that parameter on its bound.
            bound = np.where(step > 0, high, low)
            room = np.divide(bound - x, step, out=np.full(len(x), np.inf), where=step != 0)
            for length in min(1.0, room.min()) * 0.5 ** np.arange(40):
                trial = np.where(room <= length, bound, x + length * step)
                trial_cost, trial_rates = self._cost(trial)
                if trial_cost <= cost - 0.2 * length * promised + 1e-12:
                    break
            else:
                break
            x, cost, rates = trial, trial_cost, trial_rates
        raise FitError("the fit did not converge.")


def _newton_step(gradient: Array, curvature: Array, at_low: Array, at_high: Array) -> Array:
    """The step in the parameters that no bound holds back."""
    held = (at_low & (gradient >= 0)) | (at_high & (gradient <= 0))
    while True:
        step, free = np.zeros(len(gradient)), np.flatnonzero(~held)
        try:
            step[free] = np.linalg.solve(curvature[free][:, free], -gradient[free])
        except np.linalg.LinAlgError:
            raise FitError("the data do not determine the fit's parameters.") from None
        outward = (at_low & (step < 0)) | (at_high & (step > 0))
        if not outward.any():
            return step
        held |= outward


def background_fit(background: Background, ignored: tuple[int, ...] = ()) -> Fit:
    """The fit to the observed data without signal."""
    nothing = np.zeros(len(background.observed))
    likelihood = Likelihood(background, nothing, 0.0, background.observed, background.centre, ignored)
    return likelihood.fit(np.concatenate([[0.0, 0.0], background.start]), 0.0)
