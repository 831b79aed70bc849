"""Where a scan with a precision spends its events. docs/scans.md has the rules."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace

from recast.pipeline.effort import Need
from recast.pipeline.precision import deciding, needs_of
from recast.results.scan import ScanPoint
from recast.scan.evaluation import Evaluation
from recast.scan.slices import Sheet

_LEVERAGE = 0.2  # a yield with an error of 5% need not be better once it moves its contour by under 1% of the plot
_WITHIN_REACH = 0.2  # the low end of a range, which a few times the events would lift above one
_WEAKER = 10  # than the best limit of its sample: the part of a curve that gets the whole budget


def _is_decidable(point: ScanPoint) -> bool:
    """Whether it is undecided, and by so little that a modest sample may settle it."""
    lows = (limit.range[0] for limit in point.limits.values() if limit.outcome == "undecided" and limit.range)
    return point.outcome == "undecided" and all(low and low > _WITHIN_REACH for low in lows)


def _for_points(work: Evaluation, in_plane: bool) -> Iterator[Need]:
    """Those on a curve, or whose verdict could change. In a plane, the contours ask for all but the undecided."""
    plan = work.scan.plan
    modest = replace(plan, max_events=min(plan.events, plan.max_events or 0))
    mus = {
        seat: min((work.points[seat].limits[name].mu or math.inf for name in own), default=math.inf)
        for seat, own in work.yields.items()
    }
    best: dict[Hashable, float] = {}
    for seat, mu in mus.items():
        best[work.sources[seat]] = min(mu, best.get(work.sources[seat], mu))
    for seat, yields in work.yields.items():
        point = work.points[seat]
        if work.scan.has_curves:
            is_near = mus[seat] <= _WEAKER * best[work.sources[seat]] < math.inf
            yield from needs_of(point, yields, plan if is_near else modest, (0.0, math.inf))
        elif not in_plane or _is_decidable(point):
            yield from needs_of(point, yields, modest if in_plane else plan, (1.0, 1.0))


def _for_contours(work: Evaluation, sheet: Sheet, precision: float, most: int) -> Iterator[Need]:
    for name, values in sheet.fields.items():
        moved = sheet.statistical_errors(name) * sheet.mesh.nearness(values)
        for position, shift in zip(sheet.mesh.positions(moved > 0), moved[moved > 0], strict=True):
            seat = sheet.seats[position]
            if (own := work.yields[seat].get(name)) is None:
                continue
            # A contour inside what another limit excludes decides nothing, and need only look right.
            others = (limit for other, limit in work.points[seat].limits.items() if other != name)
            ratio, decides = work.scan.precision / shift, not any(limit.outcome == "excluded" for limit in others)
            if decides:
                ratio = min(ratio, max(precision / max(own.error, 1e-9), _LEVERAGE * precision / shift))
            if ratio < 1:
                yield own.need(ratio, most if decides else min(most, work.scan.plan.events))


def sharpen(work: Evaluation, sheets: Callable[[], Iterable[Sheet]]) -> None:
    """Add events, and judge their points again, until the card's precision is reached or its budget is spent."""
    plan, refine = work.scan.plan, work.scan.sections.refine
    while work.effort and plan.precision and plan.max_events:
        most, now = (refine and refine.max_events) or plan.max_events, list(sheets())
        needs = [need for sheet in now for need in _for_contours(work, sheet, plan.precision, most)]
        if not (grown := work.effort.grow([*_for_points(work, bool(now)), *needs])):
            return
        work.judge(work.families([seat for seat, sources in work.sources.items() if grown.intersection(sources)]))


def rough_points(work: Evaluation) -> list[str]:
    """A warning if points of a curve are left short of the precision."""
    if not ((asked := work.scan.plan.precision) and work.scan.has_curves):
        return []
    errors = [
        max((own[name].error for name in deciding(work.points[seat], own)), default=0.0)
        for seat, own in work.yields.items()
    ]
    if not (rough := [error for error in errors if asked < error < math.inf]):
        return []
    words = f"At {len(rough)} of {len(errors)} points the limit's error is above the precision of {100 * asked:.3g}%"
    return [f"{words}, and up to {max(rough):.0%}. They are far weaker than the best, or the budget is spent."]
