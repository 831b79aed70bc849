"""`recast run`."""

import sys

import typer

from recast.cli import options


def run(
    card: options.CardName,
    settings: options.Settings = None,
    searches: options.Searches = None,
    events: options.Events = None,
    seed: options.Seed = None,
    limit: options.LimitSource = None,
    jobs: options.Jobs = None,
    out: options.Out = None,
    as_json: options.Json = False,
    no_cache: options.NoCache = False,
) -> None:
    """Test one model point: cutflows, yields, limits and the verdict."""
    from recast.inputs.card import load_card
    from recast.pipeline.run import run_card
    from recast.pipeline.workers import Workers
    from recast.report.terminal import show_run

    checked, model = load_card(card, options.parameters_of(settings), searches, events=events, seed=seed, limit=limit)
    folder = options.result_folder(out, card)
    result = run_card(checked, model, Workers.local(jobs, not no_cache, progress=True))
    try:
        result.save(folder)
    finally:  # a full disk must not cost the numbers
        if as_json:
            print(result.to_json())
        else:
            show_run(result)
    print(f"Results are in {folder}", file=sys.stderr)
    if any(search.excluded is None for search in result.searches.values()):
        raise typer.Exit(1)
