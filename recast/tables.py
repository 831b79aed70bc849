"""Published numbers on a grid: efficiencies, resolutions, limits."""

import itertools
from functools import cached_property
from typing import Any, Literal, Self

import awkward as ak
import numpy as np
from pydantic import model_validator

from recast.arrays import Array
from recast.errors import InputError
from recast.inputs.schema import Schema


class Axis(Schema):
    """One variable of a table: bins between `edges`, or linear interpolation between `points`."""

    name: str
    edges: tuple[float, ...] = ()
    points: tuple[float, ...] = ()

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if bool(self.edges) == bool(self.points):
            raise InputError(f"axis '{self.name}' needs either edges or points.")
        if len(self.nodes) < 2 or not np.all(np.diff(self.nodes) > 0):
            raise InputError(f"axis '{self.name}' needs two or more numbers, in rising order.")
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

    Attributes:
        axes: the variables, outermost first.
        values: nested lists, one level for each axis.
        outside: beyond the axes' range, `hold` the end value, give `zero`, or stop with an `error`.
        source: whose numbers these are.
    """

    axes: tuple[Axis, ...]
    values: list[Any]
    outside: Literal["hold", "zero", "error"]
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
        if any(isinstance(variable, ak.Array) for variable in variables):
            return ak.transform(self._on_layouts, *variables, return_value="simplified")
        return self._evaluate(*np.broadcast_arrays(*variables))

    def _on_layouts(self, layouts: Any, **_: object) -> Any:
        layouts = layouts if isinstance(layouts, list) else [layouts]
        if all(layout.is_numpy for layout in layouts):
            return ak.contents.NumpyArray(self._evaluate(*(layout.data for layout in layouts)))
        return None

    def _evaluate(self, *variables: Array) -> Array:
        result = np.zeros(np.shape(variables[0]))
        for corner in itertools.product(*(a.neighbours(x) for a, x in zip(self.axes, variables, strict=True))):
            term = self.grid[tuple(index for index, _ in corner)]
            for _, share in corner:
                term = term * share
            result = result + term
        if self.outside == "hold":
            return result
        for axis, x in zip(self.axes, variables, strict=True):
            beyond = ~((x >= axis.nodes[0]) & (x <= axis.nodes[-1]))
            if self.outside == "error" and np.any(beyond):
                raise InputError(
                    f"{axis.name} = {x[beyond].flat[0]:g} lies outside the table's range, "
                    f"{axis.nodes[0]:g} to {axis.nodes[-1]:g}."
                )
            result = np.where(beyond, 0.0, result)
        return result
