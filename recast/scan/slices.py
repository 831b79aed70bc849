"""A scan cut into planes: their fields, how precise their contours are, and where to compute next."""

import itertools
import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from recast.core.arrays import Array
from recast.results.quantities import kinds_of
from recast.results.scan import Place, Polyline, ScanPoint
from recast.scan.card import MAX_POINTS, Grid, Node, Refine
from recast.scan.evaluation import Evaluation, Seat
from recast.scan.mesh import CAP, Mesh, Position, crossed, largest_at_nodes, logarithm, with_neighbours

_BARELY = -1e-3  # for a verdict without a number, so that the region ends at the last excluded node
_MOST_EVENTS = 8  # times the card's, unless it says otherwise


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

    @cached_property
    def computed(self) -> Array:
        return self.mesh.mask(list(self.points))

    def near_contour(self, name: str) -> Array:
        return largest_at_nodes(crossed(self.fields[name]))

    def grid_errors(self, name: str) -> list[Array]:
        return self.mesh.grid_errors(self.fields[name], self.computed)

    def statistical_errors(self, name: str) -> Array:
        """For each node, how far the error of its signal may move the contour."""

        def error(point: ScanPoint | None) -> float:
            relative = point.errors.get(name) if point else None
            return relative / math.log(10) if relative else CAP if point and name in point.starved else 0.0

        values = self.fields[name]
        leverage = largest_at_nodes(np.where(crossed(values), 1 / self.mesh.slope(values), 0.0))
        errors = self.mesh.fill({position: error(point) for position, point in self.points.items()})
        return np.asarray(np.minimum(errors * leverage, 1.0) * self.computed)


@dataclass
class Planes:
    """Each slice's mesh, and the node at each of its positions that has been visited."""

    evaluation: Evaluation
    slices: list[Slice]
    meshes: list[Mesh] = field(init=False)
    visited: list[dict[Position, Node]] = field(init=False)

    def __post_init__(self) -> None:
        self.meshes = [Mesh([one.first_nodes]) for one in self.slices]
        positions = [list(itertools.product(*(x.tolist() for x in one.first_nodes))) for one in self.slices]
        self.visited = [dict(zip(p, s.nodes(p), strict=True)) for s, p in zip(self.slices, positions, strict=True)]

    def sheets(self) -> Iterator[tuple[int, Sheet]]:
        """With the position of their slice."""
        by_node: dict[Node, list[Seat]] = {}
        for seat in self.evaluation.points:
            by_node.setdefault(seat.node, []).append(seat)
        for i, visited in enumerate(self.visited):
            here = [(position, seat) for position, node in visited.items() for seat in by_node.get(node, [])]
            branches: list[str | None] = [*sorted({seat.branch for _, seat in here if seat.branch}, reverse=True)]
            for branch in branches or [None]:
                seats = {position: seat for position, seat in here if seat.branch == branch}
                points = {x: self.evaluation.points[seats[x]] if x in seats else None for x in visited}
                yield i, Sheet(self.slices[i], self.meshes[i], branch, seats, points)

    def _missing(self) -> list[dict[Position, Node]]:
        """Nodes at or next to a contour that are only interpolated. Those next to it give the curvature."""
        missing: list[dict[Position, Node]] = [{} for _ in self.slices]
        for i, sheet in self.sheets():
            for name in sheet.fields:
                positions = sheet.mesh.positions(with_neighbours(sheet.near_contour(name)) & ~sheet.computed)
                missing[i] |= dict(zip(positions, sheet.slice.nodes(positions), strict=True))
        return missing

    def _split(self, precision: float) -> bool:
        worst: dict[int, Array] = {}
        for i, sheet in self.sheets():
            for name in sheet.fields:
                coarse = np.array(sheet.grid_errors(name)) > precision
                coarse[[axis.name in sheet.slice.grid.listed for axis in sheet.slice.grid.plane]] = False
                worst[i] = worst.get(i, False) | coarse
        split = [self.meshes[i].split(list(cells)) for i, cells in worst.items()]
        return any(split)

    def _hungriest(self, precision: float, most: int) -> set[Hashable]:
        """The sources whose errors move a contour most, of those that may still grow."""
        errors: dict[Hashable, float] = {}
        for _, sheet in self.sheets():
            for name in sheet.fields:
                moved = sheet.statistical_errors(name)
                for position, error in zip(
                    sheet.mesh.positions(moved > precision), moved[moved > precision], strict=True
                ):
                    sources = self.evaluation.sources[sheet.seats[position]]
                    if self.evaluation.events_of(sources) < most:
                        errors[sources] = max(errors.get(sources, 0.0), error)
        return {sources for sources, error in errors.items() if error >= max(errors.values()) / 2}

    def _complete(self) -> bool:
        """Compute nodes until every contour runs between computed ones. False if that would be too many."""
        work = self.evaluation
        while any(missing := self._missing()):
            nodes = [node for some in missing for node in some.values() if work.scan.grid.keeps(node)]
            if len(work.points) + len(nodes) > MAX_POINTS:
                return False
            for visited, some in zip(self.visited, missing, strict=True):
                visited |= some
            work.judge(work.families(work.seats(nodes)))
        return True

    def refine(self, settings: Refine) -> dict[str, object]:
        """Add points and events until the contours are as precise as asked. Returns what was done."""
        work, before = self.evaluation, len(self.evaluation.points)
        most = settings.max_events or _MOST_EVENTS * work.scan.plan.events
        rounds, stopped = 0, f"the limit of {settings.rounds} rounds"
        while rounds < settings.rounds:
            hungry = self._hungriest(settings.precision, most)
            if not self._split(settings.precision) and not hungry:
                listed = [axis.name for axis in work.scan.grid.plane if axis.name in work.scan.grid.listed]
                stopped = f"max_events = {most}" + f" and the samples' values of {' and '.join(listed)}" * bool(listed)
                break
            rounds += 1
            work.events |= {sources: min(2 * work.events_of(sources), most) for sources in hungry}
            work.judge(work.families([seat for seat, sources in work.sources.items() if sources in hungry]))
            if not self._complete():
                stopped = f"the limit of {MAX_POINTS} points"
                break
        return {"rounds": rounds, "added_points": len(work.points) - before, "stopped_by": stopped}
