"""Results as tables in the terminal."""

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.table import Table

if TYPE_CHECKING:
    from recast.result import Result, SearchResult
    from recast.search.validation import Check

_MOST_CUTFLOWS = 4  # a search with more regions shows only the deciding one; the folder has them all
_STATUS_STYLE = {"pass": "green", "FAIL": "bold red", "known disagreement": "yellow", "shown": "dim"}


def console() -> Console:
    """Standard output, with users' text taken literally and no wrapping when it goes to a file."""
    output = Console(markup=False, highlight=False, emoji=False)
    if not output.is_terminal:
        output.width = 200
    return output


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    grid = Table(box=box.SIMPLE_HEAD, title=title, title_justify="left", title_style="bold", min_width=len(title))
    for name in header:
        grid.add_column(name, overflow="fold")
    for row in rows:
        grid.add_row(*row)
    return grid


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


def _search_tables(name: str, search: "SearchResult") -> Iterable[Table]:
    shown = list(search.regions)
    if len(shown) > _MOST_CUTFLOWS:
        shown = [search.mu_limit.region] if search.mu_limit.region in shown else shown[:1]
    rows, last = [], None
    for row in search.cutflow:
        if row.region in shown:
            rows.append((row.region * (row.region != last), row.cut, with_error(100 * row.efficiency, 100 * row.error)))
            last = row.region
    if rows:
        yield table(f"{name}: {search.title}", ("Region", "Cut", "Efficiency [%]"), rows)
    if search.regions:
        yield table(
            "",
            ("Region", "Signal events", "Background", "Observed"),
            (
                (region, with_error(r.signal, r.signal_error), number(r.background), number(r.observed))
                for region, r in search.regions.items()
            ),
        )


def _limit_table(result: "Result") -> Table:
    quantities = [q for q in ("br", "lambda_hs") if any(getattr(limit, q) for limit in result.limits.values())]
    rows = []
    for name, limit in result.limits.items():
        expected, method = "", f"{limit.title}, at {limit.level}"
        if search := result.searches.get(name):
            band, method = search.mu_limit.expected_band, search.mu_limit.method
            expected = f"{number(band[2])} ({number(band[1])} to {number(band[3])})" if band else ""
        excluded = {True: "yes", False: "no", None: "unknown"}[limit.excluded]
        rows.append(
            (name, number(limit.mu), expected, *(number(getattr(limit, q)) for q in quantities), excluded, method)
        )
    header = ("Limit", "μ observed", "μ expected (1σ)", *quantities, "Excluded", "Method")
    return table("Upper limits, at 95% CL unless stated; μ multiplies this point's signal", header, rows)


def show_run(result: "Result") -> None:
    output = console()
    output.print(f"{result.model}: " + ", ".join(f"{name} = {value}" for name, value in result.parameters.items()))
    derived = (f"{name} = {value:.4g}" for name, value in result.derived.items() if value is not None)
    output.print("gives " + ", ".join(derived) + "\n")
    for name, search in result.searches.items():
        for grid in _search_tables(name, search):
            output.print(grid)
    output.print(_limit_table(result))
    for warning in result.warnings:
        output.print(f"Warning: {warning}", style="yellow")
    output.print("\n" + result.verdict, style="bold")


def show_checks(name: str, checks: Sequence["Check"]) -> None:
    output = console()
    footnotes = list(dict.fromkeys(text for check in checks for text in (check.source, check.note) if text))
    grid = table(name, ("Quantity", "Computed", "Reference", "Ratio", "Allowed", "Status", "See"), ())
    for check in checks:
        allowed = (
            f"{check.tolerance:.0%}" if check.tolerance else "" if check.within is None else f"±{check.within:.2g}"
        )
        marks = ", ".join(str(footnotes.index(text) + 1) for text in (check.source, check.note) if text)
        numbers = (with_error(check.value, check.error), f"{check.reference:.4g}", f"{check.ratio:.2f}", allowed)
        grid.add_row(check.name, *numbers, check.status, marks, style=_STATUS_STYLE[check.status])
    output.print(grid)
    for mark, text in enumerate(footnotes, 1):
        output.print(f"  {mark}. {text}")
    statuses: list[str] = [check.status for check in checks]
    output.print(f"\n{name}: " + ", ".join(f"{statuses.count(s)} {s}" for s in _STATUS_STYLE) + "\n", style="bold")
