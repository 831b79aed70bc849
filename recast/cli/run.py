"""`recast run`."""

import sys

import typer

from recast.cli import options
from recast.cli.scan import scan
from recast.core import catalog
from recast.core.errors import InputError
from recast.report.painter import painter_ready


def run(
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
    out: options.Out = None,
    exports: options.Exports = None,
    as_json: options.Json = False,
    no_cache: options.NoCache = False,
    no_plots: options.NoPlots = False,
) -> None:
    """Test one model point: cutflows, yields, limits and the verdict."""
    given = dict(locals())
    arguments = options.run_arguments(given)
    if catalog.is_folder_of_points(card):
        if given.pop("exports"):
            raise InputError(f"--export: takes one point, but {card} is a folder. Name one of its files.")
        scan(**{name: value for name, value in given.items() if name != "no_plots"})
        return
    with painter_ready(not no_plots and jobs != 1):
        from recast.api import points
        from recast.pipeline.export import check_formats
        from recast.report.terminal import show_run

        formats = check_formats(exports or [])
        folder = options.result_folder(out, card)
        result = points.run(card, options.parameters_of(settings), **arguments)
        options.deliver(result, lambda: result.save(folder, plots=not no_plots), as_json, show_run)
    written = points.export(result, folder, *formats, jobs=jobs, cache=not no_cache)
    for name in formats:
        paths = ", ".join(str(path) for path in written if path.suffix == f".{name}")
        print(f"Exported {paths}" if paths else f"These searches give nothing to export as {name}.", file=sys.stderr)
    print(f"Results are in {folder}", file=sys.stderr)
    if any(search.excluded is None for search in result.searches.values()):
        raise typer.Exit(1)
