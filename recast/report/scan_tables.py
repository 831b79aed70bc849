"""A scan's findings as tables, for the terminal and for the page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from recast.report.terminal import console, number, table
from recast.result import Result
from recast.scan.result import ScanPoint, ScanResult, Segment
from recast.scan.wording import line_title, place_text, ranges_text

if TYPE_CHECKING:
    from recast.scan.estimate import Estimate

_TERMINAL_ROWS = 40


@dataclass(frozen=True)
class Rows:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


def _status(segment: Segment) -> str:
    lists = {
        "excluded by": segment.excluded_by,
        "ruled out by": segment.ruled_out_by,
        "in reach of": segment.in_reach_of,
        "no result from": segment.undecided,
        "outside the assumption": segment.outside,
    }
    is_open = not (segment.excluded_by or segment.ruled_out_by or segment.undecided)
    return "; ".join(["allowed"] * is_open + [f"{words} {', '.join(names)}" for words, names in lists.items() if names])


def _regions(result: ScanResult) -> Iterator[Sequence[str]]:
    for name, contours in result.contours.items():
        for contour in contours:
            # In one dimension each interval has its own row.
            for vertices in contour.excluded if len(result.plane) == 1 else [sum(contour.excluded, [])]:  # noqa: RUF017
                if vertices:
                    columns = zip(result.plane, zip(*vertices, strict=True), strict=True)
                    ranges = ranges_text({axis: (min(x), max(x)) for axis, x in columns}, result.axes)
                    yield name, contour.kind, place_text(contour.at, result.axes), ranges


def findings(result: ScanResult) -> list[Rows]:
    """The tables that have any rows."""
    cuts = [(name, f"{cut.share:.1%}", ranges_text(cut.ranges, result.axes)) for name, cut in result.cuts.items()]
    segments = [
        (line_title(line, result.axes), str(i), f"{s.share:.1%}", ranges_text(s.ranges, result.axes), _status(s))
        for line in result.relic
        for i, branch in enumerate(line.branches, 1)
        for s in branch
    ]
    tables = [
        Rows("Extent of each region", ("Constraint", "Kind", "Slice", "Within"), list(_regions(result))),
        Rows("Points that each constraint covers", ("Constraint", "Share", "Within"), [] if result.plane else cuts),
        Rows("Along the relic lines", ("Line", "Branch", "Share", "Range", "Verdict"), segments),
    ]
    return [one for one in tables if one.rows]


def closest_points(points: Sequence[Result], name: str) -> list[int]:
    """The positions of the points at which a search sets a limit, from the one that is nearest to that limit."""
    limits = {i: p.searches[name].mu_limit.observed for i, p in enumerate(points) if name in p.searches}
    distance = {i: max(mu, 1 / mu) for i, mu in limits.items() if mu}
    starved = {i for i in distance if name in getattr(points[i], "starved", ())}
    return sorted(distance, key=lambda i: (i in starved, distance[i]))


def featured(result: Result | ScanResult) -> dict[str, tuple[str, Result]]:
    """For each search, the point whose cutflow a report shows, and where that is in a scan."""
    if isinstance(result, Result):
        return dict.fromkeys(result.searches, ("", result))
    chosen: dict[str, ScanPoint] = {}
    for name in dict.fromkeys(name for point in result.points for name in point.searches):
        anywhere = next(i for i, point in enumerate(result.points) if name in point.searches)
        chosen[name] = result.points[[*closest_points(result.points, name), anywhere][0]]
    return {name: (place_text(point.coordinates, result.axes), point) for name, point in chosen.items()}


def show_scan(result: ScanResult) -> None:
    output = console()
    axes = " × ".join(f"{axis.name} ({len(axis.values)}{' random' * axis.random})" for axis in result.axes)
    added = result.refinement.get("added_points")
    output.print(f"{result.model}: {axes}" + f", and {added} points near the contours" * bool(added) + "\n")
    for one in findings(result):
        output.print(table(one.title, one.header, one.rows[:_TERMINAL_ROWS]))
        if len(one.rows) > _TERMINAL_ROWS:
            output.print(f"  and {len(one.rows) - _TERMINAL_ROWS} more rows in the report\n")
    for warning in result.warnings:
        output.print(f"Warning: {warning}", style="yellow")
    output.print("\n" + result.verdict, style="bold")


def _duration(seconds: float) -> str:
    size, unit = (3600, "h") if seconds >= 5400 else (60, "min") if seconds >= 90 else (1, "s")
    return f"{number(float(f'{seconds / size:.2g}'))} {unit}"


def show_estimate(cost: "Estimate", workers: int | None) -> None:
    output = console()
    output.print(f"{cost.points} points" + f", of which {cost.refused} would fail" * bool(cost.refused))
    output.print(f"{cost.samples} samples with {cost.events} events in all, of which {cost.cached_events} are cached")
    output.print(f"{cost.relic_lines} relic line{'s' * (cost.relic_lines != 1)}")
    if cost.cpu_seconds is not None:
        shared = f", or {_duration(cost.cpu_seconds / workers)} on {workers} cores" if workers and workers > 1 else ""
        output.print(f"Estimated cost from an empty cache: {_duration(cost.cpu_seconds)} of CPU time{shared}")
    for note in cost.notes:
        output.print(note)
    if cost.job_script:
        print(f"\nThe job script:\n\n{cost.job_script}")
