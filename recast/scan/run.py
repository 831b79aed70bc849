"""A scan, from its card to its result."""

import json
import math
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Any

from recast.core.errors import InputError
from recast.core.versions import versions
from recast.cosmology.outcome import Cosmology
from recast.model.external.model import External
from recast.pipeline.workers import Failure, Workers
from recast.results.quantities import LIMIT, SIGNAL, kinds_of
from recast.results.scan import AxisRecord, Contour, Kind, Plot, RelicLine, ScanPoint, ScanResult
from recast.scan import checks, external, intersection, wording
from recast.scan.card import Scan
from recast.scan.contours import contour_of, contours_of
from recast.scan.curves import curves_left_out
from recast.scan.evaluation import Evaluation, Family
from recast.scan.overlays import overlays_of
from recast.scan.refinement import Planes
from recast.scan.relic_lines import LineTask
from recast.scan.slices import Sheet, slices_of
from recast.scan.spending import rough_points
from recast.search.loader import Loaded

MAX_SCAN_EVENTS = 2_000_000_000

_CONTOUR_KINDS = {"bound": "cosmology", "projection": "projection"}


@dataclass(frozen=True)
class Prepared:
    """A scan that has passed every check. `cosmology` is that of any one of its points."""

    scan: Scan
    loaded: Loaded
    cosmology: Cosmology | None
    plots: Sequence[Plot]

    @classmethod
    def of(cls, scan: Scan, workers: Workers) -> "Prepared":
        loaded, scan = scan.plan.load_searches(), external.supplied(scan, workers)
        found = checks.any_cosmology(scan)
        checks.check_relic(scan, found)
        plots = checks.checked_plots(scan, loaded, found)
        return cls(
            replace(scan, has_curves=any(plot.y.startswith((LIMIT, SIGNAL)) for plot in plots)), loaded, found, plots
        )

    @property
    def levels(self) -> Sequence[float]:
        relic = self.scan.sections.relic
        return checks.levels_of(relic, self.cosmology) if relic and self.cosmology else ()

    def evaluation(self, workers: Workers) -> Evaluation:
        return Evaluation(self.scan, self.loaded, workers, self.levels[0] if self.scan.solved else None)

    def line_tasks(self) -> list[LineTask]:
        relic = self.scan.sections.relic
        if relic is None or relic.solve or not self.levels:
            return []
        # The borders of the cosmological bounds are those of the whole plane only if it has one cosmology.
        shared = (self.levels, relic.points, not relic.lines)
        return [
            LineTask(self.scan, s, line, *shared) for s in slices_of(self.scan.grid) for line in relic.lines or [{}]
        ]

    def check_events(self, families: Sequence[Family]) -> None:
        samples = len({p.source for family in families for processes in family.wanted.values() for p in processes})
        if (total := samples * self.scan.plan.events) > MAX_SCAN_EVENTS:
            raise InputError(
                f"{self.scan.where}: {samples} samples of {self.scan.plan.events} events make {total}, more than the "
                f"limit of {MAX_SCAN_EVENTS}. Use fewer --events, and 'refine' to add them where they count."
            )


def _relic(
    prepared: Prepared, sheets: Sequence[Sheet], kinds: Mapping[str, Kind], workers: Workers
) -> tuple[list[RelicLine], list[tuple[str, Contour]], list[str]]:
    """The relic lines, the regions that cosmology rules out, and what failed."""
    scan, name = prepared.scan, prepared.cosmology.quantity if prepared.cosmology else ""
    if scan.solved:
        along = sheets if len(scan.grid.plane) == 1 else ()
        return [intersection.solved_line(scan, sheet, kinds, name, prepared.levels[0]) for sheet in along], [], []
    lines, regions, failures, tasks = [], [], [], prepared.line_tasks()
    by_slice = {tuple(sheet.slice.fixed.values()): sheet for sheet in sheets}
    for traced, task in zip(workers.attempt(tasks, "Relic lines"), tasks, strict=True):
        title = f"The relic line {wording.place_text({**task.slice.place(), **task.changes}, ())}".strip()
        if isinstance(traced, Failure):
            failures.append(f"{title} is missing: {traced.message}")
            continue
        if traced.faults:
            failures.append(f"{title} may have gaps: {len(traced.faults)} of its nodes failed, as {traced.faults[0]}")
        sheet = by_slice[tuple(task.slice.fixed.values())]
        lines += [intersection.traced_line(task, traced, x, name, sheet, kinds, prepared.loaded) for x in task.levels]
        for key, field in traced.constraints.items():
            if task.borders and key[0] in _CONTOUR_KINDS:
                kind = _CONTOUR_KINDS[key[0]]
                regions.append((key[1], contour_of(task.slice, field, title=traced.titles[key], kind=kind)))
    return lines, regions, failures


def _with_shared_samples(points: Sequence[ScanPoint]) -> tuple[list[ScanPoint], list[dict[str, Any]]]:
    """Each generator's settings once, and not at every point."""
    known: dict[str, int] = {}

    def referring(search: Any) -> Any:
        numbers = [known.setdefault(json.dumps(sample.source, default=str), len(known)) for sample in search.samples]
        samples = [s.model_copy(update={"source": {"sample": n}}) for s, n in zip(search.samples, numbers, strict=True)]
        return search.model_copy(update={"samples": samples})

    slim = [p.model_copy(update={"searches": {name: referring(s) for name, s in p.searches.items()}}) for p in points]
    return slim, [json.loads(text) for text in known]


def _precision(scan: Scan, contours: Mapping[str, list[Contour]], done: Mapping[str, object]) -> tuple[Any, list[str]]:
    """The record of the refinement, and a warning if the contours are rough."""
    every = [contour for some in contours.values() for contour in some]
    errors = {
        key: max((getattr(c, key) or 0.0 for c in every), default=0.0) for key in ("grid_error", "statistical_error")
    }
    asked = scan.sections.refine.precision if scan.sections.refine else None
    reached = None if asked is None else max(errors.values()) <= asked and not any(c.unresolved for c in every)
    record = {"precision": asked, "reached": reached, **errors, **done} | ({"stopped_by": None} if reached else {})
    words = (
        f"A contour may be off by {errors['grid_error']:.1%} of the plot from the grid's spacing, and by "
        f"{errors['statistical_error']:.1%} from the number of events."
    )
    if asked is None:
        is_spent = scan.plan.precision and errors["statistical_error"] > scan.precision
        advice = (
            f"The budget is 'max_events: {scan.plan.max_events}'. " * bool(is_spent) + "Add 'refine: true' to the card."
        )
        return record, [f"{words} {advice}"] * (max(errors.values()) > scan.precision)
    return record, [f"The precision of {asked:.1%} was not reached within {done['stopped_by']}. {words}"] * (
        not reached
    )


def scan_card(prepared: Prepared, workers: Workers) -> ScanResult:
    """The result for a checked card."""
    scan, grid, refine = prepared.scan, prepared.scan.grid, prepared.scan.sections.refine
    nodes = list(dict.fromkeys(grid.nodes()))
    if isinstance(scan.model, External) and not scan.model.point:
        _ = scan.model.supplied  # all points share these events, so their failure is the scan's
    # Without a cache, each round of refinement would generate its events again. A cluster cannot share a temporary one.
    has_rounds = (refine or scan.plan.precision) and type(workers) is Workers
    with workers.cache.or_temporary() if has_rounds else nullcontext(workers.cache) as cache:
        work = prepared.evaluation(replace(workers, cache=cache))
        families = work.families(work.seats(nodes))
        prepared.check_events(families)
        work.judge(families)
        planes = Planes(work, slices_of(grid))
        planes.sharpen()
        done = planes.refine(refine) if refine else {}

    order = {node: i for i, node in enumerate(nodes)}
    seats = sorted(work.points, key=lambda seat: (order.get(seat.node, len(order)), seat.node, seat.solution or 0.0))
    points, samples = _with_shared_samples([work.points[seat] for seat in seats])
    kinds, sheets, numbers = kinds_of(points), [s for _, s in planes.sheets()], {s: i for i, s in enumerate(seats)}
    lines, regions, failures = _relic(prepared, sheets, kinds, workers)
    contours: dict[str, list[Contour]] = {}
    own = (item for sheet in sheets for item in contours_of(sheet, kinds, numbers, scan.precision).items())
    for name, contour in [*own, *regions]:
        contours.setdefault(name, []).append(contour)

    axes = [
        AxisRecord.model_validate(vars(axis) | {"values": ["inf" if v == math.inf else v for v in axis.values]})
        for axis in grid.axes
    ]
    refinement, warnings = _precision(scan, contours, done)
    overlays, faults = overlays_of(scan, sheets)
    plane = [axis.name for axis in grid.plane]
    warnings += [*wording.unresolved(contours, plane, axes), *faults]
    if work.cache_fault:
        warnings.append(f"The numbers are complete, but a new run must repeat some of the work: {work.cache_fault}")
    warnings += [
        f"{axis.name} has values that a plot cannot show, such as zero or infinity. They are among the points."
        for axis in grid.plane
        if len(axis.drawn) < len(axis.values)
    ]
    warnings += [f"{wording.line_title(line, axes)}: {note}" for line in lines for note in line.notes]
    warnings += [*scan.notes, *curves_left_out(scan), *rough_points(work)]
    rate = external.rate_law(scan)
    edges = wording.edges(contours, grid.plane[0], axes) if len(plane) == 1 else []
    judged = [point for point in points if point.limits or point.cosmology]
    varied = [axis.name for axis in grid.axes if len(axis.values) > 1]
    return ScanResult(
        model=scan.plan.name,
        verdict=" ".join(
            [wording.verdict(points, lines, axes), *edges, *[f"The cross section is {rate}."] * bool(rate)]
        ),
        cross_section=rate,
        axes=axes,
        plane=plane,
        solved=scan.solved,
        cuts=intersection.point_cuts(points, kinds, [*varied, *filter(None, [scan.solved])]),
        relic=lines,
        refinement=refinement,
        failures=wording.grouped(((p, p.failure) for p in points if p.failure), 0, axes) + failures,
        warnings=warnings + wording.grouped(((p, text) for p in judged for text in p.warnings), len(judged), axes),
        plots=[plot.model_dump(mode="json") for plot in prepared.plots],
        card=scan.stored(),
        seed=scan.plan.seed,
        versions=versions(),
        samples=samples,
        contours=contours,
        overlays=overlays,
        points=points,
    )
