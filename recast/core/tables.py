"""Published numbers on a grid: efficiencies, resolutions, limits."""

import itertools
import math
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from recast.core.arrays import Array, elementwise
from recast.core.errors import InputError
from recast.core.schema import Schema

Outside = Literal["hold", "zero", "error"]


class Axis(Schema):
    """One variable of a table: bins between `edges`, or linear interpolation between `points`.

    A bin holds its lower edge, and the last one its upper edge too. `below` and `above` replace the table's
    `outside` at one end of this axis.
    """

    name: str
    edges: tuple[float, ...] = ()
    points: tuple[float, ...] = ()
    below: Outside | None = None
    above: Outside | None = None

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if bool(self.edges) == bool(self.points):
            raise InputError(f"axis '{self.name}' needs either edges or points.")
        if len(self.nodes) < 2 or not np.all(np.diff(self.nodes) > 0):
            raise InputError(f"axis '{self.name}' needs two or more numbers, in rising order.")
        if not np.all(np.isfinite(self.points)):
            raise InputError(f"axis '{self.name}' cannot interpolate to an infinite point. Use 'outside: hold'.")
        return self

    @property
    def nodes(self) -> tuple[float, ...]:
        return self.edges or self.points

    @property
    def size(self) -> int:
        return len(self.points) or len(self.edges) - 1

    def neighbours(self, x: Array) -> list[tuple[Array, Array | float]]:
        """The entries that make up the value at `x`, each with its share. The end values hold outside."""
        nodes = np.array(self.nodes)
        below = np.clip(np.searchsorted(nodes, x, side="right") - 1, 0, len(nodes) - 2)
        if self.edges:
            return [(below, 1.0)]
        share = np.clip((x - nodes[below]) / (nodes[below + 1] - nodes[below]), 0.0, 1.0)
        return [(below, 1 - share), (below + 1, share)]


class Table(Schema):
    """A function of one or more variables, called with one array (NumPy or Awkward) for each axis.

    None gives None. NaN is beyond every range, and has no end value to hold, so there it gives NaN.

    Attributes:
        axes: the variables, outermost first.
        values: nested lists, one level for each axis.
        outside: beyond the axes' range, `hold` the end value, give `zero`, or stop with an `error`.
        source: whose numbers these are.
    """

    axes: tuple[Axis, ...] = Field(min_length=1)
    values: list[Any]
    outside: Outside
    source: str = ""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        expected = tuple(axis.size for axis in self.axes)
        try:
            grid = self.grid
        except (ValueError, TypeError):
            raise InputError(f"values must be numbers in nested lists of shape {expected}.") from None
        if grid.shape != expected:
            raise InputError(f"the axes ask for values of shape {expected}, not {grid.shape}.")
        if not np.all(np.isfinite(grid)):
            raise InputError("every value must be a finite number.")
        return self

    @cached_property
    def grid(self) -> Array:
        return np.array(self.values, dtype=float)

    def __call__(self, *variables: Any) -> Any:
        if len(variables) != len(self.axes):
            raise InputError(f"the table takes {', '.join(axis.name for axis in self.axes)}.")
        return elementwise(self._evaluate, *variables)

    def limit_at(self, *point: float) -> float | None:
        """Published limits, interpolated in the logarithms of its values and of its last axis, the lifetime.

        None if the point lies outside the table or next to an entry that was not published, which is stored as zero.
        """
        if not point[-1] > 0:
            return None
        lifetime = self.axes[-1]
        axes = (*self.axes[:-1], Axis(name=lifetime.name, points=tuple(np.log(lifetime.points))))
        # Converting between τ and cτ must not move a published point off its node.
        places = [
            next((node for node in axis.points if math.isclose(node, x, abs_tol=1e-9)), x)
            for axis, x in zip(axes, (*point[:-1], math.log(point[-1])), strict=True)
        ]
        if not all(axis.points[0] <= x <= axis.points[-1] for axis, x in zip(axes, places, strict=True)):
            return None
        missing = self.grid == 0
        gap, log_value = (
            float(Table(axes=axes, values=grid.tolist(), outside="hold")(*places))
            for grid in (missing.astype(float), np.log(self.grid + missing))
        )
        return None if gap > 0 else math.exp(log_value)

    def _evaluate(self, *variables: Array) -> Array:
        result = np.zeros(np.shape(variables[0]))
        for corner in itertools.product(*(a.neighbours(x) for a, x in zip(self.axes, variables, strict=True))):
            term = self.grid[tuple(index for index, _ in corner)]
            for _, share in corner:
                term = term * share
            result = result + term
        vanishes = np.zeros(np.shape(result), dtype=bool)
        for axis, x in zip(self.axes, variables, strict=True):
            low, high = axis.nodes[0], axis.nodes[-1]
            for rule, beyond in ((axis.below or self.outside, x < low), (axis.above or self.outside, ~(x <= high))):
                if rule == "error" and np.any(beyond):
                    first = np.asarray(x)[beyond].flat[0]
                    raise InputError(f"{axis.name} = {first:g} lies outside the table's range, {low:g} to {high:g}.")
                if rule == "zero":
                    vanishes |= beyond
            result = np.where(np.isnan(x), np.nan, result)
        return np.where(vanishes, 0.0, result)
