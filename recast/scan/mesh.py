"""A grid in one or two dimensions that grows finer near the zeros of a field.

Positions run from 0 to 1 on each axis. A field is negative where a point is excluded, and NaN where that is unknown.
"""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

import contourpy
import numpy as np
import scipy

from recast.core.arrays import Array

Position = tuple[float, ...]

# A field at ±CAP is known by its sign alone.
CAP = 30.0
_SMOOTH_STEPS = 64


def logarithm(ratio: float) -> float:
    """The field for a ratio that is below one where a point is excluded."""
    return min(max(math.log10(ratio), -CAP), CAP) if ratio > 0 else -CAP


def _resample(values: Array, old: Sequence[Array], new: Sequence[Array]) -> Array:
    """Linear interpolation, in which a NaN spoils its own cells and no node beyond them."""
    for axis, (before, after) in enumerate(zip(old, new, strict=True)):
        left = np.clip(np.searchsorted(before, after, side="right") - 1, 0, len(before) - 2)
        t = ((after - before[left]) / np.diff(before)[left]).reshape(-1, *[1] * (values.ndim - axis - 1))
        low, high = values.take(left, axis), values.take(left + 1, axis)
        values = np.where(t == 0, low, np.where(t == 1, high, low + t * (high - low)))
    return values


def _corners(values: Array, skip: int | None = None) -> list[Array]:
    """For each corner of a cell, its value in every cell. Along `skip`, the values are already those of cells."""
    sides = [[slice(None)] if axis == skip else [slice(None, -1), slice(1, None)] for axis in range(values.ndim)]
    return [values[corner] for corner in itertools.product(*sides)]


def _over(combine: Callable[[Array, Array], Array], values: Array, skip: int | None = None) -> Array:
    return reduce(combine, _corners(values, skip))


def crossed(values: Array) -> Array:
    """The cells through which the zero runs."""
    return np.asarray((_over(np.minimum, values) < 0) & (_over(np.maximum, values) >= 0))


def bordering(values: Array) -> Array:
    """The cells in which the field ceases to be known."""
    return np.asarray(_over(np.logical_or, np.isnan(values)) & ~_over(np.logical_and, np.isnan(values)))


def largest_at_nodes(cells: Array) -> Array:
    """For each node, the largest value among the cells around it."""
    return _over(np.maximum, np.pad(cells, 1))


def with_neighbours(nodes: Array) -> Array:
    """A mask of nodes, widened by one along each axis."""
    padded, inner = np.pad(nodes, 1), (slice(1, -1),) * nodes.ndim
    shifted = [np.roll(padded, step, axis)[inner] for axis in range(nodes.ndim) for step in (-1, 0, 1)]
    return np.asarray(np.any(shifted, axis=0))


@dataclass
class Mesh:
    """`history` holds the nodes of each axis, first as given and then after each split.

    A split adds whole lines, but only nodes near a zero need be computed: the others are interpolated.
    """

    history: list[list[Array]]

    @property
    def nodes(self) -> list[Array]:
        return self.history[-1]

    def _step(self, axis: int) -> Array:
        return np.diff(self.nodes[axis]).reshape(-1, *[1] * (len(self.nodes) - axis - 1))

    def positions(self, mask: Array) -> list[Position]:
        return [
            tuple(float(nodes[i]) for nodes, i in zip(self.nodes, index, strict=True)) for index in np.argwhere(mask)
        ]

    def fill(self, known: Mapping[Position, float]) -> Array:
        """The field at every node."""
        where, given = np.array(list(known)).reshape(-1, len(self.nodes)).T, np.array(list(known.values()))
        values = np.full([len(nodes) for nodes in self.history[0]], np.nan)
        for before, after in itertools.pairwise([self.history[0], *self.history]):
            values = _resample(values, before, after)
            here = np.all([np.isin(x, nodes) for x, nodes in zip(where, after, strict=True)], axis=0)
            values[tuple(np.searchsorted(nodes, x[here]) for x, nodes in zip(where, after, strict=True))] = given[here]
        return values

    def mask(self, positions: Sequence[Position]) -> Array:
        marked = np.zeros([len(nodes) for nodes in self.nodes], dtype=bool)
        where = np.array(positions).reshape(-1, len(self.nodes)).T
        marked[tuple(np.searchsorted(nodes, x) for x, nodes in zip(where, self.nodes, strict=True))] = True
        return marked

    def split(self, cells: Sequence[Array]) -> bool:
        """Halve, along each axis, the cells that its mask marks. Returns whether there were any."""
        finer = []
        for axis, (nodes, marked) in enumerate(zip(self.nodes, cells, strict=True)):
            intervals = marked.any(axis=tuple(other for other in range(marked.ndim) if other != axis))
            finer.append(np.union1d(nodes, ((nodes[:-1] + nodes[1:]) / 2)[intervals]))
        if changed := any(marked.any() for marked in cells):
            self.history.append(finer)
        return changed

    def slope(self, values: Array) -> Array:
        """The size of the gradient in each cell, from its steepest edges."""
        parts = [_over(np.maximum, np.abs(np.diff(values, axis=a)), a) / self._step(a) for a in range(values.ndim)]
        return np.asarray(np.maximum(np.linalg.norm(parts, axis=0), 1e-12))

    def nearness(self, values: Array) -> Array:
        """For each node, its share in placing the zero: one on it, and none if that is at the far end of a cell."""
        span = largest_at_nodes(np.where(crossed(values), _over(np.maximum, values) - _over(np.minimum, values), 0.0))
        return np.asarray(np.clip(1 - np.nan_to_num(np.abs(values), nan=np.inf) / np.maximum(span, 1e-12), 0, 1))

    def grid_errors(self, values: Array, computed: Array) -> list[Array]:
        """For each axis and cell, how far interpolating along that axis may have moved the zero.

        A curvature f'' costs h² f''/8 in the field. Where none is known, the zero may be anywhere in the cell.
        Next to a node that has only a sign, it is drawn at the other node and may be off by the whole cell.
        """
        smooth, errors = np.abs(values) < CAP, []
        for axis in range(values.ndim):
            step = self._step(axis)
            slopes = np.diff(np.where(smooth & computed, values, np.nan), axis=axis) / step
            curvature = 2 * np.abs(np.diff(slopes, axis=axis)) / (step[:-1] + step[1:])
            ends = [(int(other == axis),) * 2 for other in range(values.ndim)]
            curvature = _over(np.fmax, np.pad(curvature, ends, constant_values=np.nan))
            estimate = np.fmin(step**2 * curvature / 8 / self.slope(values), step / 2)
            lopsided = np.diff(smooth, axis=axis)
            jumps = _over(np.maximum, np.diff(values < 0, axis=axis) * np.where(lopsided, 1.0, 0.5), axis)
            errors.append(crossed(values) * np.where(_over(np.logical_and, smooth), estimate, jumps * step))
        return errors

    def smoothed(self, values: Array) -> "Field":
        """On nodes so close that the union of two fields keeps a gap that lies within one cell."""
        fine = [
            np.unique([x for a, b in itertools.pairwise(nodes) for x in np.linspace(a, b, _steps(b - a))])
            for nodes in self.nodes
        ]
        return Field(fine, _resample(values, self.nodes, fine))


def _steps(width: float) -> int:
    return max(3, 1 + int(np.ceil(width * _SMOOTH_STEPS)))


@dataclass(frozen=True)
class Field:
    nodes: list[Array]
    values: Array

    def __call__(self, positions: Array) -> Array:
        """Interpolated at rows of positions. The edge of a cell is known if its own nodes are."""
        layers = np.stack([np.nan_to_num(self.values), np.isnan(self.values)], axis=-1)
        values, unknown = scipy.interpolate.RegularGridInterpolator(self.nodes, layers)(np.clip(positions, 0, 1)).T
        return np.where(unknown > 1e-9, np.nan, values)

    def _generator(self) -> contourpy.ContourGenerator:
        (x, y), z = self.nodes, np.ma.masked_invalid(self.values.T)
        return contourpy.contour_generator(x, y, z, line_type="Separate", fill_type="OuterOffset")

    def _zeros(self) -> Array:
        (x,), f, i = self.nodes, self.values, np.flatnonzero(crossed(self.values))
        return np.asarray(x[i] + (x[i + 1] - x[i]) * f[i] / (f[i] - f[i + 1]))

    def lines(self) -> list[Array]:
        """Every branch of the zero, as rows of positions. In one dimension each is a single point."""
        if len(self.nodes) == 1:
            return list(self._zeros().reshape(-1, 1, 1))
        return [np.asarray(line) for line in self._generator().lines(-1e-12)]

    def region(self) -> list[Array]:
        """The rings around where the field is negative, holes included. In one dimension, intervals."""
        if len(self.nodes) == 1:
            edges = np.union1d(self.nodes[0], self._zeros())
            inside = np.pad(self((edges[:-1, None] + edges[1:, None]) / 2) < 0, 1)
            return list(edges[np.diff(inside)].reshape(-1, 2, 1))
        shapes: tuple[list[Array], list[Array]] = self._generator().filled(-np.inf, -1e-12)  # type: ignore[assignment]
        return [ring for points, offsets in zip(*shapes, strict=True) for ring in np.split(points, offsets[1:-1])]
