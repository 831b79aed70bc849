"""`recast scan`, and `recast report`, which draws a stored result again."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from recast.cli import options

Scheduler = Annotated[str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler.")]
ClusterFile = Annotated[
    Path | None, typer.Option("--cluster", metavar="FILE", help="Start the Slurm or HTCondor jobs that it describes.")
]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Only count the samples and estimate the cost.")]
Stored = Annotated[Path, typer.Argument(metavar="RESULT", help="The folder or result.json of a run or a scan.")]
Elsewhere = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="[default: the result's own folder]")]


def scan(
    card: options.CardName,
    settings: options.Settings = None,
    searches: options.Searches = None,
    inputs: options.Inputs = None,
    llp: options.LongLived = None,
    cross_section: options.CrossSection = None,
    weight: options.Weight = None,
    invisible: options.Invisible = None,
    allow_partial: options.AllowPartial = False,
    events: options.Events = None,
    precision: options.Precision = None,
    seed: options.Seed = None,
    generator: options.GeneratorName = None,
    limit: options.LimitSource = None,
    jobs: options.Jobs = None,
    scheduler: Scheduler = None,
    cluster: ClusterFile = None,
    dry_run: DryRun = False,
    out: options.Out = None,
    as_json: options.Json = False,
    no_cache: options.NoCache = False,
) -> None:
    """Scan a model: contours, relic lines and a report. Exits with 1 if a point fails."""
    arguments = options.run_arguments(locals(), "scheduler", "cluster")
    from recast.api.scans import run_scan, scan_cost
    from recast.report.terminal import show_estimate, show_scan

    folder, parameters = options.result_folder(out, card), options.parameters_of(settings)
    if dry_run:
        cost, workers = scan_cost(card, parameters, **arguments)
        if as_json:
            print(cost.to_json())
        else:
            show_estimate(cost, workers)
        return

    result = run_scan(card, parameters, **arguments)
    saved = False
    try:
        saved = bool(result.save(folder))
    finally:  # a full disk must not cost the numbers
        if as_json or not saved:
            print(result.to_json())
        else:
            show_scan(result)
    for failure in result.failures:
        print(f"recast: {failure}", file=sys.stderr)
    print(f"Results are in {folder}; open {folder / 'report.html'}", file=sys.stderr)
    if result.failures:
        raise typer.Exit(1)


def report(result: Stored, out: Elsewhere = None) -> None:
    """Draw the plots, the page and the exports of a stored result again. Nothing is computed."""
    from recast.api.results import redraw

    print(f"Open {redraw(result, out) / 'report.html'}", file=sys.stderr)
