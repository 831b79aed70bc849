"""A stiff solver for a few coupled yields: dYᵢ/du = Σₜ changeₜᵢ kₜ(u) Πⱼ Yⱼ^powerₜⱼ.

The method is the L-stable Rosenbrock scheme RODAS3 (Sandu et al., Atmos. Environ. 31, 3459), with the exact
Jacobian. SciPy's stiff methods call Python at every stage, which costs a hundred times more for two unknowns.
"""

import math

import numpy as np
from scipy.interpolate import CubicSpline

from recast.core.arrays import Array, compiled
from recast.core.errors import RecastError

TOLERANCE = 1e-4  # of each step's error estimate; the result is better, since that estimate is of lower order
NEGLIGIBLE = 1e-7  # a yield below this share of the sum is followed only as closely as one of that size
MAX_STEPS = 200_000

# By stage: the earlier stages' shares in its argument and in its right-hand side, and the weight of ∂f/∂u.
_ARGUMENT = np.array([[0.0, 0, 0], [0, 0, 0], [2, 0, 0], [2, 0, 1]])
_COUPLING = np.array([[0.0, 0, 0], [4, 0, 0], [1, -1, 0], [1, -1, -8 / 3]])
_DRIFT = np.array([0.5, 1.5, 0.0, 0.0])


@compiled
def _monomial(powers: Array, term: int, y: Array, derivative: int) -> float:
    """A term's product of yields, differentiated by the yield `derivative` if there is such a one."""
    product = 1.0 if derivative == len(y) else float(powers[term, derivative])
    for j in range(len(y)):
        for _ in range(powers[term, j] - (j == derivative)):
            product *= y[j]
    return product


@compiled
def _invert(matrix: Array) -> None:
    """In place, by Gauss-Jordan elimination. Losses make the diagonal positive, so no pivot is searched."""
    size = len(matrix)
    for i in range(size):
        pivot, matrix[i, i] = matrix[i, i], 1.0
        for j in range(size):
            matrix[i, j] /= pivot if pivot else 1e-300
        for row in range(size):
            if row != i:
                factor, matrix[row, i] = matrix[row, i], 0.0
                for j in range(size):
                    matrix[row, j] -= factor * matrix[i, j]


@compiled
def _advance(u: Array, spline: Array, powers: Array, change: Array, yields: Array, work: tuple[Array, ...]) -> bool:
    """Fill `yields` from its first row. False on failure."""
    terms, size = powers.shape
    y, point, right, drift, stages, matrix, k = work
    wanted, steps, none = 1e-6, 0, size  # a constant for `none` would have `_monomial` compiled twice
    for node in range(len(u) - 1):
        t, length = 0.0, u[node + 1] - u[node]  # t starts from zero, so that very short first steps count
        while t < length:
            steps += 1
            last = wanted >= length - t
            h = length - t if last else wanted
            if steps > MAX_STEPS or h < 1e-250:
                return False
            for i in range(size):
                drift[i] = 0.0
                for j in range(size):
                    matrix[i, j] = 2 / h if i == j else 0.0
            for stage in range(4):
                if stage == 0 or stage == 2:
                    at = t + h * stage / 2
                    for term in range(terms):
                        c = spline[node, term]
                        k[term] = math.exp(((c[0] * at + c[1]) * at + c[2]) * at + c[3])
                if stage == 0:
                    for term in range(terms):
                        c = spline[node, term]
                        growth = ((3 * c[0] * t + 2 * c[1]) * t + c[2]) * k[term] * _monomial(powers, term, y, none)
                        for j in range(size):
                            drift[j] += change[term, j] * growth
                            slope = k[term] * _monomial(powers, term, y, j)
                            for i in range(size):
                                matrix[i, j] -= change[term, i] * slope
                    _invert(matrix)
                for i in range(size):
                    point[i], right[i] = y[i], h * _DRIFT[stage] * drift[i]
                    for earlier in range(stage):
                        point[i] += _ARGUMENT[stage, earlier] * stages[earlier, i]
                        right[i] += _COUPLING[stage, earlier] / h * stages[earlier, i]
                for term in range(terms):
                    flux = k[term] * _monomial(powers, term, point, none)
                    for i in range(size):
                        right[i] += change[term, i] * flux
                for i in range(size):
                    stages[stage, i] = 0.0
                    for j in range(size):
                        stages[stage, i] += matrix[i, j] * right[j]
            total, error = 0.0, 1e-9
            for i in range(size):
                point[i] += stages[3, i]  # the last stage is both the final correction and the error estimate
                total += max(y[i], point[i])
            for i in range(size):
                allowed = TOLERANCE * (max(y[i], point[i]) + NEGLIGIBLE * total) + 1e-280
                miss = max(abs(stages[3, i]), -point[i]) / allowed
                error = max(error, miss) if math.isfinite(miss + point[i]) else 1e9
            if error <= 1:
                t = length if last else t + h
                for i in range(size):
                    y[i] = max(point[i], 0.0)
            if error > 1 or not last:
                wanted = h * min(6.0, max(0.05, 0.85 * error ** (-1 / 3)))
        for i in range(size):
            yields[node + 1, i] = y[i]
    return True


def integrate(u: Array, log_coefficients: Array, powers: Array, change: Array, initial: Array) -> Array:
    """The yields at each `u`, one column for each species.

    Args:
        u: the rising times, close enough for a cubic spline through `log_coefficients`.
        log_coefficients: ln k, one row for each time and one column for each term.
        powers, change: one row for each term and one column for each species.
        initial: the yields at the first time.
    """
    if not np.all(np.isfinite(log_coefficients)):
        raise RecastError("a reaction rate is not finite.")
    spline = np.ascontiguousarray(CubicSpline(u, log_coefficients).c.transpose(1, 2, 0))
    yields = np.zeros((len(u), len(initial)))
    yields[0] = initial
    size = len(initial)
    work = yields[0].copy(), *np.zeros((3, size)), np.zeros((4, size)), np.zeros((size, size)), np.zeros(len(powers))
    if not _advance(u, spline, powers.astype(np.int64), change.astype(float), yields, work):
        raise RecastError("the Boltzmann equations did not converge.")
    return yields
