"""Printing tables. It imports no record, so that `recast list` is quick."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table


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


def finish(output: Console, warnings: Iterable[str], verdict: str = "") -> None:
    for warning in warnings:
        output.print(f"Warning: {warning}", style="yellow")
    if verdict:
        output.print("\n" + verdict, style="bold")
