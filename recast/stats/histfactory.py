"""A background-only pyhf model with the derivatives of its rates, which pyhf's NumPy backend lacks.

pyhf lays out the parameters, constraints and data. The rates are rebuilt here with its default interpolations
(codes 4p and 4), and compared with its own before any use.
"""

import numpy as np

from recast.core.arrays import Array
from recast.stats.limits import FitError
from recast.stats.workspace import Place, Workspace

_POWERS = np.arange(1, 7)
_SMALLEST_FACTOR = 1e-10


def _normsys_polynomials(log_high: Array, log_low: Array) -> Array:
    """The coefficients of α to α⁶ that meet high^α and low^-α at α = ±1, up to the second derivative."""
    rows, values = [], []
    for end, slope in ((1.0, log_high), (-1.0, -log_low)):
        value = np.exp(end * slope)
        rows += [end**_POWERS, _POWERS * end ** (_POWERS - 1), _POWERS * (_POWERS - 1) * end**_POWERS]
        values += [value - 1, slope * value, slope**2 * value]
    return np.asarray(np.linalg.solve(np.array(rows), np.array(values)).T)


class Background:
    """The Poisson rates of a workspace as functions of its parameters θ, and the Gaussian constraints on θ.

    A Poisson constraint counts as one more bin, after those of the channels.

    Attributes:
        observed: the count in each bin.
        centre, precision: of each parameter's Gaussian constraint; the precision is zero where there is none.
        start, low, high: each parameter's first value and range. A fixed one has no range.
    """

    def __init__(self, workspace: Workspace) -> None:
        import pyhf

        parameters = workspace["measurements"][0]["config"]["parameters"]
        model = pyhf.Model({"channels": workspace["channels"], "parameters": parameters}, poi_name=None, validate=False)
        config = model.config
        self._slices = config.channel_slices
        self.start = np.array(config.suggested_init(), dtype=float)
        self.low, self.high = np.where(config.suggested_fixed(), self.start, np.transpose(config.suggested_bounds()))
        self.centre, self.precision = np.zeros((2, config.npars))
        counts = {observation["name"]: observation["data"] for observation in workspace["observations"]}
        observed = [count for name in config.channels for count in counts[name]]

        # A term is one sample in one bin. The lists of modifiers start with the term and the parameter.
        terms: list[tuple[int, float]] = []
        shapes, norms, factors = [], [], []
        for channel in workspace["channels"]:
            for sample in channel["samples"]:
                for i, nominal in enumerate(sample["data"]):
                    for modifier in sample["modifiers"]:
                        span, data = config.par_slice(modifier["name"]), modifier["data"]
                        pair = (len(terms), span.start + i * (span.stop - span.start > 1))
                        if modifier["type"] == "histosys":
                            shapes.append((*pair, data["hi_data"][i] - nominal, nominal - data["lo_data"][i]))
                        elif modifier["type"] == "normsys":
                            norms.append((*pair, np.log(data["hi"]), np.log(data["lo"])))
                        else:
                            factors.append(pair)
                    terms.append((self.index((channel["name"], i)), nominal))
        for name in config.auxdata_order:
            span, constraint = config.par_slice(name), config.param_set(name)
            if constraint.pdf_type == "normal":
                self.centre[span], self.precision[span] = constraint.auxdata, np.array(constraint.width()) ** -2.0
            else:
                for i, (count, rate) in enumerate(zip(constraint.auxdata, constraint.factors, strict=True)):
                    factors.append((len(terms), span.start + i))
                    terms.append((len(observed), rate))
                    observed.append(count)

        self.observed = np.array(observed, dtype=float)
        self._bin, self._nominal = (np.array(column) for column in zip(*terms, strict=True))
        self._member = np.arange(len(observed))[:, None] == self._bin
        self._odd, self._even = np.zeros((2, len(terms), config.npars))
        for term, parameter, up, down in shapes:
            self._odd[term, parameter], self._even[term, parameter] = (up + down) / 2, (up - down) / 2
        self._term, self._parameter = np.array([row[:2] for row in (*factors, *norms)], dtype=int).reshape(-1, 2).T
        self._log_ends = np.array([row[2:] for row in norms]).reshape(-1, 2).T
        self._polynomials = _normsys_polynomials(*self._log_ends)
        self._plain = len(factors)
        plain = self._parameter[: self._plain]
        self.low[plain], self.high[plain] = np.maximum([self.low[plain], self.high[plain]], _SMALLEST_FACTOR)

        trial = np.clip(self.start + 1.5 * np.sin(1 + np.arange(config.npars)), self.low, self.high)
        theirs = model.expected_actualdata(trial)
        if not np.allclose(self.rates(trial)[: len(theirs)], theirs, rtol=1e-6, atol=1e-9):
            raise FitError("the workspace uses its modifiers in a way that the fit does not support.")

    def index(self, place: Place) -> int:
        """The position of a channel's bin among all bins."""
        return int(self._slices[place[0]].start + place[1])

    def _factors(self, theta: Array) -> tuple[Array, Array]:
        """The product of each term's factors, and each factor's logarithmic derivative."""
        if len(self._term) == 0:
            return np.ones(len(self._bin)), np.zeros(0)
        plain, alpha = np.split(theta[self._parameter], [self._plain])
        exponent = np.where(alpha > 0, self._log_ends[0], -self._log_ends[1])
        inner = self._polynomials * alpha[:, None] ** (_POWERS - 1)
        norm = np.where(np.abs(alpha) < 1, 1 + alpha * inner.sum(axis=1), np.exp(alpha * exponent))
        slope = np.where(np.abs(alpha) < 1, inner @ _POWERS / norm, exponent)
        logs = np.log(np.maximum(np.concatenate([plain, norm]), _SMALLEST_FACTOR))
        return np.exp(np.bincount(self._term, logs, len(self._bin))), np.concatenate([1 / plain, slope])

    def _terms(self, theta: Array) -> tuple[Array, Array, Array]:
        square = theta**2
        magnitude = np.where(square < 1, square * (15 - square * (10 - 3 * square)) / 8, np.abs(theta))
        factor, slope = self._factors(theta)
        return (self._nominal + self._odd @ theta + self._even @ magnitude) * factor, factor, slope

    def rates(self, theta: Array) -> Array:
        return np.bincount(self._bin, self._terms(theta)[0], len(self.observed))

    def derivatives(self, theta: Array) -> tuple[Array, Array]:
        """∂ν/∂θ, and the part of ∂²ν/∂θ² that comes from lopsided errors. Both have shape (bins, parameters)."""
        terms, factor, slope = self._terms(theta)
        scaled, inner = self._member * factor, np.clip(theta, -1, 1)
        even, square = scaled @ self._even, inner**2
        first = scaled @ self._odd + even * (inner * (15 - square * (20 - 9 * square)) / 4)
        cell = self._bin[self._term] * len(theta) + self._parameter
        first += np.bincount(cell, terms[self._term] * slope, first.size).reshape(first.shape)
        return first, even * (15 / 4 * (1 - square) * (1 - 3 * square))
