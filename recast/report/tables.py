"""Results as tables, for the terminal and for the page."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from recast.results.quantities import closest_points, contour_levels, level_text, levels_of, points_of
from recast.results.run import Result, SearchResult
from recast.results.scan import ScanPoint, ScanResult, Segment
from recast.scan.wording import line_title, place_text, ranges_text

_MOST_CHANNELS = 15


class Rows(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


def number(value: float | None) -> str:
    return "–" if value is None else f"{value:.3g}"


def with_error(value: float | None, error: float | None) -> str:
    """A value to the second digit of its error."""
    if value is None or not error or not math.isfinite(value + error):
        return "–" if value is None else f"{value:.4g}"
    decimals = 1 - math.floor(math.log10(error))
    if -6 <= decimals <= 6:
        return f"{value:.{max(decimals, 0)}f} ± {error:.{max(decimals, 0)}f}"
    return f"{value:.3g} ± {error:.2g}"


def search_tables(search: SearchResult, regions: Sequence[str]) -> tuple[Rows, Rows]:
    """The cutflows of some regions, and the yields of all."""
    steps, last = [], None
    for row in search.cutflow:
        if row.region in regions:
            steps.append(
                (row.region * (row.region != last), row.cut, with_error(100 * row.efficiency, 100 * row.error))
            )
            last = row.region
    yields = [
        (name, with_error(r.signal, r.signal_error), number(r.background), number(r.observed))
        for name, r in search.regions.items()
    ]
    cutflow = Rows("Cutflow", ("Region", "Cut", "Efficiency [%]"), steps)
    return cutflow, Rows("Yields", ("Region", "Signal events", "Background", "Observed"), yields)


def upper_limits(result: Result | ScanResult) -> str:
    """A heading that names the confidence levels."""
    level = level_text(levels_of(points_of(result)))
    return "Upper limits" + f" at {level}" * bool(level)


def limit_table(result: Result) -> Rows:
    quantities = [q for q in ("br", "lambda_hs") if any(getattr(limit, q) for limit in result.limits.values())]
    rows = []
    for name, limit in result.limits.items():
        expected, method = "", f"{limit.title}, at {limit.level}"
        if search := result.searches.get(name):
            band, method = search.mu_limit.expected_band, search.mu_limit.method
            expected = f"{number(band[2])} ({number(band[1])} to {number(band[3])})" if band else ""
        method = limit.reason if limit.outcome == "undecided" and limit.excluded is not None else method
        observed = number(limit.mu)
        if limit.mu and limit.range and limit.range[0] != limit.range[1]:
            observed += f" ({number(limit.range[0])} to {number(limit.range[1])})"
        outcome = f"projection: {limit.reason}" if limit.outcome == "projection" else limit.outcome or "unknown"
        rows.append((name, observed, expected, *(number(getattr(limit, q)) for q in quantities), outcome, method))
    header = ("Limit", "μ observed (range)", "μ expected (1σ)", *quantities, "Outcome", "Method")
    return Rows(f"{upper_limits(result)}; μ multiplies this point's signal", header, rows)


def coverage_table(result: Result) -> Rows:
    """Without the rarest signatures. Other searches are named only where this run has none."""
    rows = [
        (
            one.signature,
            f"{one.share:.0%}",
            ", ".join(one.searches) or "none",
            "; ".join(() if one.searches else one.elsewhere),
        )
        for one in result.coverage
        if one.share >= 0.01
    ]
    return Rows("Coverage", ("Signature", "Share", "Seen by", "Elsewhere"), rows)


def production_table(result: Result) -> Rows:
    """The channels of a spectrum file, without the rarest."""
    total = sum(one.cross_section_pb for one in result.production)
    shown = [one for one in result.production if one.cross_section_pb >= 0.005 * total][:_MOST_CHANNELS]
    rows = [
        (
            *(
                one.channel,
                number(1000 * one.cross_section_pb),
                one.origin,
                f"{one.long_lived:.0%}" * (one.left_out < 1),
            ),
            f"{one.left_out:.0%}: {one.reason}" * (one.left_out >= 0.005),
        )
        for one in shown
    ]
    if rest := result.production[len(shown) :]:
        rows.append((f"{len(rest)} more", number(1000 * sum(one.cross_section_pb for one in rest)), "", "", ""))
    return Rows("Production at 13 TeV", ("Channel", "σ [fb]", "From", "With a long-lived particle", "Left out"), rows)


def _files(result: ScanResult) -> Iterator[Sequence[str]]:
    """One row for each point of a scan over spectrum files."""
    for point in result.points if any(axis.name == "file" for axis in result.axes) and not result.plane else ():
        limits = {name: limit for name, limit in point.limits.items() if limit.mu}
        deciding = [name for name, limit in limits.items() if limit.outcome == point.outcome] or limits
        best = min(deciding, key=lambda name: limits[name].mu or 0.0, default="")
        place = place_text(point.coordinates, result.axes).removeprefix("file = ")
        facts = (number(point.derived.get(name)) for name in ("llp_mass", "ctau_m", "cross_section_pb"))
        yield (
            place,
            *facts,
            "failed" if point.failure else str(point.outcome),
            number((best and limits[best].mu) or None),
            best,
        )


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
    levels = contour_levels(result)
    for name, contours in result.contours.items():
        for contour in contours:
            # In one dimension each interval has its own row.
            for vertices in contour.excluded if len(result.plane) == 1 else [sum(contour.excluded, [])]:  # noqa: RUF017
                if vertices:
                    columns = zip(result.plane, zip(*vertices, strict=True), strict=True)
                    ranges = ranges_text({axis: (min(x), max(x)) for axis, x in columns}, result.axes)
                    yield name, contour.kind, place_text(contour.at, result.axes), ranges, levels.get(name, "")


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
        Rows("Files", ("File", "Mass [GeV]", "cτ [m]", "σ [pb]", "Outcome", "μ", "By"), list(_files(result))),
        Rows("Extent of each region", ("Constraint", "Kind", "Slice", "Within", "Level"), list(_regions(result))),
        Rows("Points that each constraint covers", ("Constraint", "Share", "Within"), [] if result.plane else cuts),
        Rows("Along the relic lines", ("Line", "Branch", "Share", "Range", "Verdict"), segments),
    ]
    return [one for one in tables if one.rows]


def featured(result: Result | ScanResult) -> dict[str, tuple[str, Result]]:
    """For each search, the point whose cutflow a report shows, and where that is in a scan."""
    if isinstance(result, Result):
        return dict.fromkeys(result.searches, ("", result))
    chosen: dict[str, ScanPoint] = {}
    for name in dict.fromkeys(name for point in result.points for name in point.searches):
        anywhere = next(i for i, point in enumerate(result.points) if name in point.searches)
        chosen[name] = result.points[[*closest_points(result.points, name), anywhere][0]]
    return {name: (place_text(point.coordinates, result.axes), point) for name, point in chosen.items()}
