"""Which part of a relic line is excluded, and by what."""

import itertools
import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from recast.core.arrays import Array
from recast.pipeline.preparation import prepare
from recast.pipeline.workers import Failure, attempt
from recast.results.quantities import quantity
from recast.results.scan import Cut, Kind, RelicLine, ScanPoint, Segment
from recast.scan.card import Node, Scan
from recast.scan.mesh import Field, logarithm
from recast.scan.relic_lines import Constraint, LineTask, Traced
from recast.scan.slices import Sheet, at_range_end, observed
from recast.search.loader import Loaded

# The key of a segment in which a broken constraint is listed, by its kind.
_LISTS = {"laboratory": "excluded_by", "bound": "ruled_out_by", "projection": "in_reach_of", "assumption": "outside"}
_ENDS = ("low", "high")  # the kinds of the fields for the two ends of a search's range
_ALIKE = 0.02  # in lifetime and cross section, for a line to be judged with the limits of other parameters

Branch = tuple[Array, Array, Mapping[Constraint, Array]]  # positions, the same in the axes' units, and fields


def _kind(kind: Kind) -> str:
    return "projection" if kind == "projection" else "laboratory"


def _ranges(axes: Sequence[str], vertices: Array) -> dict[str, tuple[float, float]]:
    return {name: (float(column.min()), float(column.max())) for name, column in zip(axes, vertices.T, strict=True)}


def _segments(branch: Branch, axes: Sequence[str], logs: Sequence[bool], total: float) -> list[Segment]:
    """Cut a branch wherever a field changes its sign. `total` is the length of all branches, or else their number."""
    positions, vertices, fields = branch
    steps = np.arange(len(positions), dtype=float)
    zeros = [i + f[i] / (f[i] - f[i + 1]) for f in fields.values() for i in np.flatnonzero(f[:-1] * f[1:] < 0)]
    marks = np.union1d(steps, zeros)
    lengths = np.interp(marks, steps, np.append(0, np.cumsum(np.linalg.norm(np.diff(positions, axis=0), axis=1))))
    columns = [
        np.exp(np.interp(marks, steps, np.log(x))) if log else np.interp(marks, steps, x)
        for x, log in zip(vertices.T, logs, strict=True)
    ]
    rounded = np.array([[float(f"{value:.5g}") for value in column] for column in columns]).T
    middles = (marks[:-1] + marks[1:]) / 2 if len(marks) > 1 else marks
    values = {key: np.interp(middles, steps, field) for key, field in fields.items()}

    def verdict(i: int) -> dict[str, Any]:
        broken = {
            key: [name for (k, name), f in values.items() if k == kind and f[i] < 0] for kind, key in _LISTS.items()
        }
        unknown = [name for (kind, name), f in values.items() if kind == "laboratory" and math.isnan(f[i])]
        return broken | {"undecided": unknown}

    segments = []
    for lists, group in itertools.groupby(range(len(middles)), verdict):
        stretch = list(group)
        part = slice(stretch[0], stretch[-1] + 2)
        share = (np.ptp(lengths[part]) if total > 0 else 1.0) / abs(total)
        points = rounded[part]
        segments.append(Segment(share=share, ranges=_ranges(axes, points), points=points.tolist(), **lists))
    return segments


def _marginal(fields: Mapping[Constraint, Array], size: int) -> dict[Constraint, Array]:
    """One field, which is negative where a search may exclude and nothing surely does."""
    ranged = {name for kind, name in fields if kind == "high"}
    sure = [
        f
        for (kind, name), f in fields.items()
        if kind in ("high", "bound") or (kind == "laboratory" and name not in ranged)
    ]
    possible = [f for (kind, _), f in fields.items() if kind == "low"]
    low, high = (np.fmin.reduce([np.ones(size), *some]) for some in (possible, sure))
    return {("laboratory", "marginal"): np.maximum(low, -high)}


def _line(branches: Sequence[Branch], axes: Sequence[str], logs: Sequence[bool], **rest: Any) -> RelicLine:
    length = sum(float(np.linalg.norm(np.diff(positions, axis=0), axis=1).sum()) for positions, *_ in branches)
    total = length or -len(branches)
    cut = [
        _segments((x, at, {k: f for k, f in fields.items() if k[0] in _LISTS}), axes, logs, total)
        for x, at, fields in branches
    ]
    unsure = (_segments((x, at, _marginal(fields, len(x))), axes, logs, total) for x, at, fields in branches)
    rest["marginal_share"] = sum(s.share for s in itertools.chain(*unsure) if s.excluded_by) if cut else None
    covered: dict[str, list[Segment]] = {}
    for segment in itertools.chain(*cut):
        for name in (*segment.excluded_by, *segment.ruled_out_by, *segment.in_reach_of):
            covered.setdefault(name, []).append(segment)
    cuts = {
        name: Cut(share=sum(s.share for s in some), ranges=_ranges(axes, np.concatenate([s.points for s in some])))
        for name, some in covered.items()
    }
    share = sum(s.share for s in itertools.chain(*cut) if s.excluded_by or s.ruled_out_by) if cut else None
    return RelicLine(axes=list(axes), branches=cut, excluded_share=share, cuts=cuts, **rest)


def _likeness(task: LineTask, loaded: Loaded, node: Node) -> int:
    """2 if the line's parameters give the scan's own signal, 1 if nearly its lifetime and cross sections, else 0."""
    scan = task.scan
    models = scan.model_at(node), scan.model_at(node, task.changes)
    first, second = ([p for ps in prepare(scan.plan, model, loaded).wanted.values() for p in ps] for model in models)
    numbers = [
        [model.ctau_mm or 0.0, model.long_lived_mass or 0.0, *(p.cross_section_pb or 0.0 for p in processes)]
        for model, processes in zip(models, (first, second), strict=True)
    ]
    if len(first) != len(second) or not np.allclose(numbers[0], numbers[1], rtol=_ALIKE, atol=0):
        return 0
    return 2 if first == second and numbers[0] == numbers[1] else 1


def _applicability(task: LineTask, loaded: Loaded, lines: Sequence[Array]) -> int:
    """The least likeness, at the ends and the middle of each branch."""
    positions = [tuple(line[i]) for line in lines for i in (0, len(line) // 2, -1)] if task.changes else []
    trials = (attempt(partial(_likeness, task, loaded, node)) for node in task.slice.nodes(positions))
    return min((0 if isinstance(trial, Failure) else trial for trial in trials), default=2)


def _with_derived(segment: Segment, task: LineTask) -> Segment:
    """A line with parameters of its own may have another lifetime than the scan at the same coupling."""
    scan = task.scan
    names = {name for plot in scan.sections.plots for name in (plot.x, plot.y)} & {"ctau_m", *scan.model.derived()}
    names -= set(scan.sections.scan)

    def derived(vertex: list[float]) -> dict[str, float | None]:
        place = {**task.slice.fixed, **{axis.name: x for axis, x in zip(scan.grid.plane, vertex, strict=True)}}
        model = scan.model_at(tuple(place[axis.name] for axis in scan.grid.axes), task.changes)
        return {"ctau_m": model.ctau_mm and model.ctau_mm / 1000} | model.derived()

    values = [attempt(partial(derived, vertex)) for vertex in segment.points] if names else []
    columns = {name: [None if isinstance(v, Failure) else v[name] for v in values] for name in sorted(names)}
    return segment.model_copy(update={"derived": columns})


def traced_line(
    task: LineTask, traced: Traced, level: float, name: str, sheet: Sheet, kinds: Mapping[str, Kind], loaded: Loaded
) -> RelicLine:
    """A line of the density `name`, against its own bounds and the searches of the plane that it is drawn on."""
    lines, plane = traced.lines(level), task.scan.grid.plane
    # A bound that the model states is computed along the line. One that needs events is known only on the plane.
    searches = {
        key: kind for key, kind in kinds.items() if kind != "bound" or ("laboratory", key) not in traced.constraints
    }
    likeness = _applicability(task, loaded, lines) if searches else 2
    unknown = np.full(sheet.computed.shape, np.nan)
    fields = traced.constraints | {
        (_kind(kind), key): Field(sheet.mesh.nodes, sheet.fields.get(key, unknown) if likeness else unknown)
        for key, kind in searches.items()
    }
    for key in (key for key, kind in searches.items() if kind == "search" and likeness and key in sheet.fields):
        fields |= {
            (end, key): Field(sheet.mesh.nodes, f) for end, f in zip(_ENDS, sheet.range_fields(key), strict=True)
        }
    notes = {
        0: ["Its parameters change the signal, so the scan's searches do not judge it. Make them axes of the scan."],
        1: ["It is judged with the scan's events: its lifetime and cross sections agree with theirs within 2%."],
    }
    line = _line(
        [(x, np.array(task.slice.polyline(x)), {key: field(x) for key, field in fields.items()}) for x in lines],
        [axis.name for axis in plane],
        [axis.log for axis in plane],
        at=task.slice.place(),
        parameters=dict(task.changes),
        quantity=name,
        level=level,
        notes=notes.get(likeness, []),
    )
    return line.model_copy(update={"branches": [[_with_derived(s, task) for s in branch] for branch in line.branches]})


def _constraints(point: ScanPoint, kinds: Mapping[str, Kind]) -> dict[Constraint, float]:
    """The fields of everything that bears on a point."""
    values = {(_kind(kind), name): observed(point, name) for name, kind in kinds.items()}
    for name, bound in point.cosmology.get("bounds", {}).items():
        values[bound["kind"], name] = -logarithm(math.inf if bound["ratio"] is None else bound["ratio"])
    return values


def solved_line(scan: Scan, sheet: Sheet, kinds: Mapping[str, Kind], name: str, level: float) -> RelicLine:
    """The line through the solutions along a single axis. It breaks where a node has none."""
    axes, branches = [scan.grid.plane[0].name, str(scan.solved)], []
    ordered = sorted(sheet.points.items(), key=lambda item: item[0])
    for solved, group in itertools.groupby(ordered, lambda item: item[1] is not None and item[1].branch is not None):
        if solved:
            stretch = [(position, point) for position, point in group if point]
            ends = [(i, end, key) for i, end in enumerate(_ENDS) for key, kind in kinds.items() if kind == "search"]
            values = [
                _constraints(point, kinds) | {(end, key): at_range_end(point, key, i) for i, end, key in ends}
                for _, point in stretch
            ]
            fields = {key: np.array([v.get(key, 1.0) for v in values]) for key in itertools.chain(*values)}
            vertices = np.array([[quantity(point, axis) for axis in axes] for _, point in stretch])
            branches.append((np.array([position for position, _ in stretch]), vertices, fields))
    place = sheet.slice.place(sheet.branch)
    return _line(branches, axes, [scan.grid.plane[0].log, True], at=place, parameters={}, quantity=name, level=level)


def point_cuts(points: Sequence[ScanPoint], kinds: Mapping[str, Kind], axes: Sequence[str]) -> dict[str, Cut]:
    """For each search and bound, its share of the points that have a result, and their ranges."""
    judged = [point for point in points if point.limits or point.cosmology]
    covered: dict[str, list[ScanPoint]] = {}
    for point in judged:
        for (kind, name), value in _constraints(point, kinds).items():
            if value < 0 and kind != "assumption":
                covered.setdefault(name, []).append(point)

    def ranges(some: Sequence[ScanPoint]) -> dict[str, tuple[float, float]]:
        columns = {axis: [v for point in some if (v := quantity(point, axis)) is not None] for axis in axes}
        return {axis: (min(values), max(values)) for axis, values in columns.items() if values}

    return {name: Cut(share=len(some) / len(judged), ranges=ranges(some)) for name, some in covered.items()}
