"""A scan cut into planes: their fields, and how precise their contours are."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from recast.core.arrays import Array
from recast.results.quantities import kinds_of, spread_of
from recast.results.scan import Place, Polyline, ScanPoint
from recast.scan.card import Grid, Node
from recast.scan.evaluation import Seat
from recast.scan.mesh import CAP, Mesh, Position, crossed, largest_at_nodes, logarithm
from recast.scan.valleys import Dip, dips

_BARELY = -1e-3  # for a verdict without a number, so that the region ends at the last excluded node


def observed(point: ScanPoint | None, name: str) -> float:
    """log₁₀ of the limit on the signal strength. Without one, only the verdict counts."""
    limit = point.limits.get(name) if point else None
    if limit is None or limit.excluded is None:
        return math.nan
    if limit.mu is None or (limit.mu < 1) != limit.excluded:
        return _BARELY if limit.excluded else CAP
    return logarithm(limit.mu)


def at_range_end(point: ScanPoint | None, name: str, end: int) -> float:
    """The same at the low end (0) or the high end (1) of its range. The latter is negative only if it is sure."""
    value = observed(point, name)
    if point is None or math.isnan(value):
        return value
    limit = point.limits[name]
    if limit.mu and limit.range and (limit.outcome != "undecided" or end):
        value = logarithm(limit.range[end] or math.inf)
    return -value if end and value < 0 and limit.outcome not in ("excluded", "projection") else value


def expected(point: ScanPoint | None, name: str, sigma: int) -> float:
    """The same for the expected limit; `sigma` counts from 0 for -2σ."""
    if point is None or math.isnan(observed(point, name)):
        return math.nan
    limit = point.searches[name].mu_limit
    mu = limit.expected_band[sigma] if limit.expected_band else limit.expected
    return CAP if mu is None else logarithm(mu)


@dataclass(frozen=True)
class Slice:
    """The scan's plane at one value of each other axis."""

    grid: Grid
    fixed: Mapping[str, float | str]

    @cached_property
    def first_nodes(self) -> list[Array]:
        return [axis.position(np.array(axis.drawn)) for axis in self.grid.plane]

    def nodes(self, positions: Sequence[Position]) -> list[Node]:
        columns = {name: [value] * len(positions) for name, value in self.fixed.items()}
        for i, (axis, first) in enumerate(zip(self.grid.plane, self.first_nodes, strict=True)):
            given, along = dict(zip(first.tolist(), axis.drawn, strict=True)), [position[i] for position in positions]
            columns[axis.name] = [
                given.get(x, y) for x, y in zip(along, axis.at(np.array(along)).tolist(), strict=True)
            ]
        return list(zip(*(columns[axis.name] for axis in self.grid.axes), strict=True))

    def polyline(self, positions: Array) -> Polyline:
        columns = [axis.at(x) for axis, x in zip(self.grid.plane, positions.T, strict=True)]
        return [[float(f"{value:.6g}") for value in vertex] for vertex in zip(*columns, strict=True)]

    def place(self, branch: str | None = None) -> Place:
        varied = {axis.name for axis in self.grid.axes if len(axis.values) > 1}
        place = {name: "inf" if value == math.inf else value for name, value in self.fixed.items() if name in varied}
        return place | ({"branch": branch} if branch else {})


def slices_of(grid: Grid) -> list[Slice]:
    others = [axis for axis in grid.axes if axis not in grid.plane]
    combinations = itertools.product(*(axis.values for axis in others)) if grid.plane else ()
    return [Slice(grid, {axis.name: v for axis, v in zip(others, values, strict=True)}) for values in combinations]


@dataclass(frozen=True)
class Sheet:
    """The points of one slice and one branch. A node that was left out or has no such branch holds None."""

    slice: Slice
    mesh: Mesh
    branch: str | None
    seats: Mapping[Position, Seat]
    points: Mapping[Position, ScanPoint | None]

    @cached_property
    def fields(self) -> dict[str, Array]:
        """The observed limits, by search or bound."""
        names = kinds_of(filter(None, self.points.values()))
        return {name: self.mesh.fill({x: observed(p, name) for x, p in self.points.items()}) for name in names}

    def range_fields(self, name: str) -> tuple[Array, Array]:
        """Negative where the search may exclude, and where it surely does."""
        low, high = ({x: at_range_end(point, name, end) for x, point in self.points.items()} for end in (0, 1))
        return self.mesh.fill(low), self.mesh.fill(high)

    def spread_fields(self, name: str) -> list[Array]:
        """The strongest and the weakest limit among hadronic generators and scales, if any point has them."""
        factors = {x: spread_of(point, name) for x, point in self.points.items()}
        if not any(factors.values()):
            return []
        ends = (self.mesh.fill({x: logarithm(f[end]) if f else 0.0 for x, f in factors.items()}) for end in (0, 1))
        return [self.fields[name] + shift for shift in ends]

    @cached_property
    def computed(self) -> Array:
        return self.mesh.mask(list(self.points))

    def near_contour(self, name: str) -> Array:
        return largest_at_nodes(crossed(self.fields[name]))

    def grid_errors(self, name: str) -> list[Array]:
        return self.mesh.grid_errors(self.fields[name], self.computed)

    def dips(self, name: str, precision: float) -> list[Dip]:
        """Where a region may hide between points, further than `precision` from the contour."""
        starved = self.mesh.mask([x for x, point in self.points.items() if point and name in point.starved])
        noise = np.where(starved, np.inf, self._noise(name))
        return dips(self.mesh, self.fields[name], self.computed, noise, precision)

    def _noise(self, name: str) -> Array:
        """The statistical error of the field."""

        def error(point: ScanPoint | None) -> float:
            relative = point.errors.get(name) if point else None
            return relative / math.log(10) if relative else CAP if point and name in point.starved else 0.0

        return self.mesh.fill({position: error(point) for position, point in self.points.items()})

    def statistical_errors(self, name: str) -> Array:
        """For each node, how far the error of its signal may move the contour."""
        values = self.fields[name]
        leverage = largest_at_nodes(np.where(crossed(values), 1 / self.mesh.slope(values), 0.0))
        return np.asarray(np.minimum(self._noise(name) * leverage, 1.0) * self.computed)
