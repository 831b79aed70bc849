"""`recast validate`."""

from pathlib import Path
from typing import Annotated

import typer

from recast.cli import options

_NAMES = "Searches, models, closure, or closure:ID for one search's part of that test. [default: all]"
Names = Annotated[list[str] | None, typer.Argument(metavar="[ID]...", help=_NAMES)]
Out = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="Also write JSON and a summary page there.")]
Strict = Annotated[bool, typer.Option("--strict", help="Count known disagreements as failures.")]


def validate(
    names: Names = None,
    events: options.Events = None,
    seed: options.Seed = None,
    jobs: options.Jobs = None,
    out: Out = None,
    strict: Strict = False,
    as_json: options.Json = False,
    no_cache: options.NoCache = False,
) -> None:
    """Recompute published numbers. Exits with 1 if one misses its tolerance and is no known disagreement."""
    from recast.api.validation import validate_each
    from recast.core.storage import check_writable
    from recast.pipeline.workers import Workers
    from recast.report.validation import save_validation, show_checks, validation_json

    if out:
        check_writable(out)
    found = {}
    for name, checks in validate_each(names or [], events, seed, Workers.local(jobs, not no_cache, progress=True)):
        found[name] = checks
        if not as_json:
            show_checks(name, found[name])
    failing = {"FAIL", "known disagreement"} if strict else {"FAIL"}
    passed = not any(check.status in failing for checks in found.values() for check in checks)
    if as_json:
        print(validation_json(found, passed))
    if out:
        save_validation(found, passed, out)
    if not passed:
        raise typer.Exit(1)
