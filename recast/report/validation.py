"""The outcome of `recast validate` in the terminal, as JSON and as a page."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import get_args

from pydantic_core import to_json

from recast.core.accuracy import measured_accuracy
from recast.core.checks import Check, Kind, Status
from recast.core.closure import CLOSURE, OUTCOMES, ClosurePoint, points_of
from recast.core.storage import staged
from recast.report.console import console, table
from recast.report.tables import with_error

Suites = Mapping[str, Sequence[Check]]

_STATUS_STYLE = {"pass": "green", "FAIL": "bold red", "known disagreement": "yellow", "shown": "dim"}
_SIDES = {"inside": True, "outside": False}
_POINT_HEADER = ("Point", "Experiment", "Our μ", "Range", "Outcome")
_INTRODUCTION = """# Validation

This page is the `validation.md` that `recast validate --out DIR` writes; the command prints every row. The numbers are
model-computed. A row passes if it is within its stated tolerance. A known disagreement is a documented miss, and fails
only if it moves. A row without a tolerance is only shown.

## What the rows prove

Only a row of the kind *experiment* compares our simulation or limit with a number that the experiment published and
that is no input. *Calibration* rows were used in a fit, and a *round trip* gives back a number from a looked-up table.
"""
_ACCURACY = """
## Measured accuracy

The experiment's limit over ours, in 90% of the experiment's rows on the final signal or the observed limit, or in all
of fewer than 20. Above one, our limit is too strong. A search fails if its `search.yaml` states a narrower range.
"""
_CLOSURE = """
## Closure test

Each search's outcome at published points on both sides of its contour, chosen by
[a fixed rule](writing-a-search.md#the-closure-test). A miss is a point that is `excluded` though the experiment allows
it, or `allowed` or `not-covered` though the experiment excludes it. Many of the points also measure the accuracy that
sets the range, so the test is not blind. For a search that looks up published limits it tests only their use.
"""


def _counts(checks: Iterable[Check]) -> dict[str, dict[str, int]]:
    """How many rows of each kind that occurs have each status."""
    pairs = [(check.kind, check.status) for check in checks]
    counts = {kind: {status: pairs.count((kind, status)) for status in get_args(Status)} for kind in get_args(Kind)}
    return {kind: own for kind, own in counts.items() if any(own.values())}


def _accuracy(checks: Sequence[Check], inside: bool) -> str:
    measured = measured_accuracy(checks, inside)
    return f"{measured.low:.2f} to {measured.high:.2f} ({measured.rows} rows)" if measured else ""


def _closure_counts(points: Sequence[ClosurePoint]) -> dict[str, dict[str, int]]:
    """For each search, and for all."""
    groups = {name: [p for p in points if p.search == name] for name in dict.fromkeys(p.search for p in points)}
    return {
        name: {"points": len(own), "excluded by the experiment": sum(p.published == "excluded" for p in own)}
        | {outcome: sum(p.outcome == outcome for p in own) for outcome in OUTCOMES}
        | {"wrongly excluded": sum(p.is_miss and p.published == "allowed" for p in own)}
        | {"wrongly allowed": sum(p.is_miss and p.outcome == "allowed" for p in own)}
        | {"wrongly not covered": sum(p.is_miss and p.outcome == "not-covered" for p in own)}
        for name, own in (groups | {"all": list(points)}).items()
    }


def _closure_summary(points: Sequence[ClosurePoint]) -> tuple[list[str], list[list[str]]]:
    counts = _closure_counts(points)
    header = ["Search", *(key.capitalize() for key in counts["all"])]
    return header, [[name, *map(str, own.values())] for name, own in counts.items()]


def _point_cells(point: ClosurePoint) -> tuple[str, ...]:
    theirs = point.published + (f", μ = {point.reference:.3g}" if point.reference > 0 else "")
    span = " to ".join(f"{math.inf if end is None else end:.3g}" for end in point.range or ())
    outcome = point.outcome + ("" if point.inside else ", outside the domain")
    return point.name, theirs, f"{point.value:.3g}" if point.value > 0 else "", span, outcome


def _show_closure(checks: Sequence[Check]) -> None:
    output, points = console(), points_of(checks)
    for search in dict.fromkeys(point.search for point in points):
        own = [point for point in points if point.search == search]
        grid = table(f"{CLOSURE}: {search}", (*_POINT_HEADER, "Status"), ())
        for point in own:
            grid.add_row(*_point_cells(point), point.status, style=_STATUS_STYLE[point.status])
        output.print(grid)
        for text in dict.fromkeys([own[0].source, *(point.note for point in own if point.is_miss and point.note)]):
            output.print(f"  {text}")
        output.print()
    output.print(table(CLOSURE, *_closure_summary(points)))
    for line in _criteria(checks):
        output.print(f"  {line}")
    output.print()


def _criteria(checks: Sequence[Check]) -> list[str]:
    others = [check for check in checks if not isinstance(check, ClosurePoint)]
    return [f"{check.name}: {check.value:.2g} ({check.source}): {check.status}" for check in others]


def show_checks(name: str, checks: Sequence[Check]) -> None:
    if points_of(checks):
        _show_closure(checks)
        return
    output = console()
    footnotes = list(dict.fromkeys(text for check in checks for text in (check.source, check.note) if text))
    grid = table(name, ("Quantity", "Computed", "Reference", "Ratio", "Allowed", "Status", "Kind", "See"), ())
    for check in checks:
        allowed = (
            f"{check.tolerance:.0%}" if check.tolerance else "" if check.within is None else f"±{check.within:.2g}"
        )
        marks = ", ".join(str(footnotes.index(text) + 1) for text in (check.source, check.note) if text)
        numbers = (with_error(check.value, check.error), f"{check.reference:.4g}", f"{check.ratio:.2f}", allowed)
        kind = check.kind + ("" if check.inside else ", outside the domain")
        grid.add_row(check.name, *numbers, check.status, kind, marks, style=_STATUS_STYLE[check.status])
    output.print(grid)
    for mark, text in enumerate(footnotes, 1):
        output.print(f"  {mark}. {text}")
    statuses: list[str] = [check.status for check in checks]
    output.print(f"\n{name}: " + ", ".join(f"{statuses.count(s)} {s}" for s in _STATUS_STYLE), style="bold")
    for label, counts in _counts(checks).items():
        output.print(f"  {label}: " + ", ".join(f"{count} {status}" for status, count in counts.items() if count))
    for side, inside in _SIDES.items():
        if accuracy := _accuracy(checks, inside):
            output.print(f"  The experiment's limit over ours, {side} the domain: {accuracy}")
    output.print()


def _apart(suites: Suites) -> tuple[Suites, list[ClosurePoint]]:
    """The closure test's points are counted apart from the other rows."""
    others = {name: checks for name, checks in suites.items() if not points_of(checks)}
    return others, points_of(suites.get(CLOSURE, ()))


def validation_json(suites: Suites, passed: bool) -> str:
    rows = {name: [asdict(check) | {"status": check.status} for check in checks] for name, checks in suites.items()}
    others, points = _apart(suites)
    accuracy = {
        name: {side: found._asdict() for side, inside in _SIDES.items() if (found := measured_accuracy(checks, inside))}
        for name, checks in others.items()
    }
    kinds = {name: _counts(checks) for name, checks in others.items()}
    content = {"format": 1, "passed": passed, "checks": rows, "kinds": kinds, "accuracy": accuracy}
    content[CLOSURE] = _closure_counts(points) if points else {}
    return json.dumps(json.loads(to_json(content, inf_nan_mode="null")), indent=1)


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> list[str]:
    def line(cells: Sequence[object]) -> str:
        return "| " + " | ".join(str(cell).replace("|", r"\|") for cell in cells) + " |"

    return [line(header), "|---" * len(header) + "|", *map(line, rows)]


def _misses(checks: Sequence[Check]) -> list[str]:
    """A table for each cause, under the note that describes it."""
    by_note: dict[str, list[Check]] = {}
    for check in checks:
        if check.status in ("FAIL", "known disagreement"):
            by_note.setdefault("**These fail.**" if check.status == "FAIL" else check.note, []).append(check)
    lines = []
    for note, group in by_note.items():
        rows = [(c.name, with_error(c.value, c.error), f"{c.reference:.4g}", f"{c.ratio:.2f}") for c in group]
        lines += ["", note, "", *_table(("Quantity", "Computed", "Reference", "Ratio"), rows)]
    return lines


def _kinds_section(suites: Suites) -> list[str]:
    total = _counts(check for checks in suites.values() for check in checks)
    statuses = [status.capitalize() for status in get_args(Status)]
    lines = _table(("Kind", *statuses), ((kind, *own.values()) for kind, own in total.items()))
    counted = {name: _counts(checks) for name, checks in suites.items()}
    rows = [
        (f"`{name}`", *(" / ".join(map(str, counts.get(kind, {}).values())) for kind in total))
        for name, counts in counted.items()
    ]
    legend = "For each suite, the same four counts in that order:"
    return [*lines, "", legend, "", *_table(("Search or model", *map(str.capitalize, total)), rows)]


def _closure_section(checks: Sequence[Check]) -> list[str]:
    def listed(chosen: Sequence[ClosurePoint]) -> list[str]:
        rows = [(f"`{point.search}`", *_point_cells(point)) for point in chosen]
        return _table(("Search", *_POINT_HEADER), rows) if rows else ["There are none."]

    points = points_of(checks)
    misses = [point for point in points if point.is_miss]
    lines = [_CLOSURE, *_table(*_closure_summary(points)), "", *(f"- {line}" for line in _criteria(checks))]
    lines += ["", "### Misses", "", *listed(misses)]
    for text in dict.fromkeys(f"`{point.search}`: {point.note or '**This fails.**'}" for point in misses):
        lines += ["", text]
    words = (
        "The experiment allows these points, but our central limit is below one, so the result has `excluded: true`.\n"
        "Each stands for the points around it."
    )
    return [
        *lines,
        "",
        "### Known false exclusions",
        "",
        words,
        "",
        *listed([p for p in points if p.is_false_exclusion]),
    ]


def validation_page(suites: Suites) -> str:
    others, points = _apart(suites)
    lines = [_INTRODUCTION, *(_kinds_section(others) if others else ["Only the closure test was run."])]
    measured = [(f"`{name}`", _accuracy(checks, True), _accuracy(checks, False)) for name, checks in others.items()]
    if measured := [row for row in measured if any(row[1:])]:
        lines += [_ACCURACY, *_table(("Search", "Inside the domain", "Outside"), measured)]
    if points:
        lines += _closure_section(suites[CLOSURE])
    for name, checks in others.items():
        if misses := _misses(checks):
            lines += ["", f"## {name}", *misses]
    return "\n".join(lines) + "\n"


def save_validation(suites: Suites, passed: bool, folder: Path) -> None:
    with staged(folder) as staging:
        (staging / "validation.json").write_text(validation_json(suites, passed), encoding="utf-8")
        (staging / "validation.md").write_text(validation_page(suites), encoding="utf-8")
