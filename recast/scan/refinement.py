"""Where a scan computes next, until its contours are as precise as asked."""

import itertools
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

import numpy as np

from recast.core.arrays import Array
from recast.scan.card import MAX_POINTS, Node, Refine
from recast.scan.evaluation import Evaluation, Seat
from recast.scan.mesh import Mesh, Position, crossed, largest_at_nodes, with_neighbours
from recast.scan.slices import Sheet, Slice
from recast.scan.spending import sharpen

_MOST_EVENTS = 8  # times the card's, unless it says otherwise


def _traced(sheet: Sheet, name: str) -> list[Array]:
    """The fields whose zeros are followed: the limit, and the two edges of its band."""
    return [sheet.fields[name], *sheet.spread_fields(name)]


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

    def _missing(self, precision: float) -> list[dict[Position, Node]]:
        """Nodes that are only interpolated: in a dip, or at or next to a contour. The latter give its curvature."""
        missing: list[dict[Position, Node]] = [{} for _ in self.slices]
        for i, sheet in self.sheets():
            for name in sheet.fields:
                edges = np.any([crossed(values) for values in _traced(sheet, name)], axis=0)
                wanted = with_neighbours(largest_at_nodes(edges))
                for dip in sheet.dips(name, precision):
                    wanted[dip.middle] = True
                positions = sheet.mesh.positions(wanted & ~sheet.computed)
                missing[i] |= dict(zip(positions, sheet.slice.nodes(positions), strict=True))
        return missing

    def _split(self, precision: float) -> bool:
        worst: dict[int, Array] = {}
        for i, sheet in self.sheets():
            for name in sheet.fields:
                errors = [sheet.mesh.grid_errors(values, sheet.computed) for values in _traced(sheet, name)]
                coarse = np.max(errors, axis=0) > precision
                for dip in sheet.dips(name, precision):
                    coarse[dip.axis][dip.cell(coarse.shape[1:])] = True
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

    def sharpen(self) -> None:
        sharpen(self.evaluation, lambda: (sheet for _, sheet in self.sheets()))

    def _complete(self, precision: float) -> bool:
        """Compute nodes until every contour runs between computed ones. False if that would be too many."""
        work = self.evaluation
        while any(missing := self._missing(precision)):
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
        most = settings.max_events or work.scan.plan.max_events or _MOST_EVENTS * work.scan.plan.events
        rounds, stopped = 0, f"the limit of {settings.rounds} rounds"
        while rounds < settings.rounds:
            hungry = set() if work.effort else self._hungriest(settings.precision, most)
            if not self._split(settings.precision) and not hungry:
                listed = [axis.name for axis in work.scan.grid.plane if axis.name in work.scan.grid.listed]
                stopped = f"max_events = {most}" + f" and the samples' values of {' and '.join(listed)}" * bool(listed)
                break
            rounds += 1
            work.events |= {sources: min(2 * work.events_of(sources), most) for sources in hungry}
            work.judge(work.families([seat for seat, sources in work.sources.items() if sources in hungry]))
            if not self._complete(settings.precision):
                stopped = f"the limit of {MAX_POINTS} points"
                break
            self.sharpen()
        return {"rounds": rounds, "added_points": len(work.points) - before, "stopped_by": stopped}
