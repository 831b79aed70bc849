"""`recast run`."""

import sys

import typer

from recast.cli import options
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
    with painter_ready(not no_plots and jobs != 1):
        from recast.inputs.card import load_card
        from recast.pipeline.export import check_formats, export_run
        from recast.pipeline.run import run_card
        from recast.pipeline.workers import Workers
        from recast.report.folder import save_run
        from recast.report.terminal import show_run

        formats = check_formats(exports or [])
        folder = options.result_folder(out, card)
        checked, model = load_card(
            card,
            options.parameters_of(settings),
            searches,
            input=options.input_of(inputs, llp, cross_section, weight, invisible, allow_partial),
            generator=generator,
            cache=not no_cache,
            jobs=jobs,
            events=events,
            seed=seed,
            limit=limit,
        )
        workers = Workers.local(jobs, not no_cache, progress=True)
        result = run_card(checked, model, workers)
        options.deliver(result, lambda: save_run(result, folder, plots=not no_plots), as_json, show_run)
    written = export_run(checked, model, workers, formats, folder)
    for name in formats:
        paths = ", ".join(str(path) for path in written if path.suffix == f".{name}")
        print(f"Exported {paths}" if paths else f"These searches give nothing to export as {name}.", file=sys.stderr)
    print(f"Results are in {folder}", file=sys.stderr)
    if any(search.excluded is None for search in result.searches.values()):
        raise typer.Exit(1)
