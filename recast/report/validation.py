"""The outcome of `recast validate` in the terminal, as JSON and as a page."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import get_args

from pydantic_core import to_json

from recast.core.accuracy import measured_accuracy
from recast.core.checks import Check, Kind, Status
from recast.core.storage import staged
from recast.report.console import console, table
from recast.report.tables import with_error

Suites = Mapping[str, Sequence[Check]]

_STATUS_STYLE = {"pass": "green", "FAIL": "bold red", "known disagreement": "yellow", "shown": "dim"}
_SIDES = {"inside": True, "outside": False}
_INTRODUCTION = """# Validation

This page is the `validation.md` that `recast validate --out DIR` writes; the command prints every row. The numbers are
model-computed. A row passes if it is within its stated tolerance of a published number or an independent calculation.
A known disagreement is a documented miss, and fails only if it moves. Other rows are shown for information.
"""


def _counts(checks: Sequence[Check]) -> dict[str, dict[str, int]]:
    """How many rows of each kind that occurs have each status."""
    statuses = {kind: [check.status for check in checks if check.kind == kind] for kind in get_args(Kind)}
    return {kind: {s: found.count(s) for s in get_args(Status)} for kind, found in statuses.items() if found}


def _accuracy(checks: Sequence[Check], inside: bool) -> str:
    measured = measured_accuracy(checks, inside)
    return f"{measured.low:.2f} to {measured.high:.2f} ({measured.rows} rows)" if measured else ""


def show_checks(name: str, checks: Sequence[Check]) -> None:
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
    for kind, counts in _counts(checks).items():
        output.print(f"  {kind}: " + ", ".join(f"{count} {status}" for status, count in counts.items() if count))
    for side, inside in _SIDES.items():
        if accuracy := _accuracy(checks, inside):
            output.print(f"  The experiment's limit over ours, {side} the domain: {accuracy}")
    output.print()


def validation_json(suites: Suites, passed: bool) -> str:
    rows = {name: [asdict(check) | {"status": check.status} for check in checks] for name, checks in suites.items()}
    accuracy = {
        name: {side: found._asdict() for side, inside in _SIDES.items() if (found := measured_accuracy(checks, inside))}
        for name, checks in suites.items()
    }
    kinds = {name: _counts(checks) for name, checks in suites.items()}
    content = {"format": 1, "passed": passed, "checks": rows, "kinds": kinds, "accuracy": accuracy}
    return json.dumps(json.loads(to_json(content, inf_nan_mode="null")), indent=1)


def _row(*cells: object) -> str:
    return "| " + " | ".join(str(cell).replace("|", r"\|") for cell in cells) + " |"


def _misses(checks: Sequence[Check]) -> list[str]:
    """A table for each cause, under the note that describes it."""
    by_note: dict[str, list[Check]] = {}
    for check in checks:
        if check.status in ("FAIL", "known disagreement"):
            by_note.setdefault("**These fail.**" if check.status == "FAIL" else check.note, []).append(check)
    lines = []
    for note, group in by_note.items():
        lines += ["", note, "", _row("Quantity", "Computed", "Reference", "Ratio"), "|---|---|---|---|"]
        lines += [_row(c.name, with_error(c.value, c.error), f"{c.reference:.4g}", f"{c.ratio:.2f}") for c in group]
    return lines


def validation_page(suites: Suites) -> str:
    statuses = get_args(Status)
    lines = [_INTRODUCTION, _row("Search or model", *(s.capitalize() for s in statuses)), "|---|---|---|---|---|"]
    for name, checks in suites.items():
        lines.append(_row(f"`{name}`", *(sum(check.status == status for check in checks) for status in statuses)))
    for name, checks in suites.items():
        if misses := _misses(checks):
            lines += ["", f"## {name}", *misses]
    return "\n".join(lines) + "\n"


def save_validation(suites: Suites, passed: bool, folder: Path) -> None:
    with staged(folder) as staging:
        (staging / "validation.json").write_text(validation_json(suites, passed), encoding="utf-8")
        (staging / "validation.md").write_text(validation_page(suites), encoding="utf-8")
