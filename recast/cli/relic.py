"""`recast relic`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from recast.cli import options

Solve = Annotated[
    str | None, typer.Option("--solve", metavar="NAME", help="Find every value of a parameter that gives the target.")
]
Target = Annotated[
    str | None, typer.Option("--target", metavar="VALUE", help="For --solve. [default: Ωh² = 0.12, or ΔN_eff = 0.06]")
]
BathName = Annotated[
    str | None, typer.Option("--bath", metavar="NAME", help="The table of g*. [default: saikawa-shirai]")
]
Out = Annotated[
    Path | None, typer.Option("--out", metavar="DIR", help="The result folder. [default: results/CARD-relic]")
]


def relic(
    card: options.CardName,
    settings: options.Settings = None,
    solve: Solve = None,
    target: Target = None,
    bath: BathName = None,
    out: Out = None,
    as_json: options.Json = False,
    # The options that all commands share are accepted, though nothing here is random, cached or run in parallel.
    seed: Annotated[int | None, typer.Option("--seed", hidden=True)] = None,
    events: Annotated[int | None, typer.Option("--events", hidden=True)] = None,
    jobs: Annotated[int | None, typer.Option("--jobs", hidden=True)] = None,
    no_cache: Annotated[bool, typer.Option("--no-cache", hidden=True)] = False,
) -> None:
    """Cosmology alone: the relic density or ΔN_eff, its bounds, and a plot of the yields."""
    from recast.api import points
    from recast.report.relic import show_relic

    folder = options.result_folder(out or Path("results", f"{Path(card).absolute().stem}-relic"), card)
    result = points.relic(card, options.parameters_of(settings), solve=solve, target=target, bath=bath, seed=seed)
    options.deliver(result, lambda: result.save(folder), as_json, show_relic)
    print(f"Results are in {folder}", file=sys.stderr)
