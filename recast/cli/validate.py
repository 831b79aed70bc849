"""`recast validate`."""

import json
from typing import Annotated

import typer

from recast.cli import options

Names = Annotated[list[str] | None, typer.Argument(metavar="[ID]...", help="Searches or models. [default: all]")]
Strict = Annotated[bool, typer.Option("--strict", help="Count known disagreements as failures.")]


def validate(
    names: Names = None,
    events: options.Events = None,
    seed: options.Seed = None,
    jobs: options.Jobs = None,
    strict: Strict = False,
    as_json: options.Json = False,
    no_cache: options.NoCache = False,
) -> None:
    """Recompute published numbers. Exits with 1 if one misses its tolerance and is no known disagreement."""
    from dataclasses import asdict

    from pydantic_core import to_json

    from recast.pipeline.validation import run_suite, suites
    from recast.pipeline.workers import Workers
    from recast.report.terminal import show_checks

    workers = Workers.local(jobs, not no_cache, progress=True)
    rows = {}
    for name, folder in suites(names or []).items():
        checks = list(run_suite(folder, workers, events, seed))
        rows[name] = [asdict(check) | {"status": check.status} for check in checks]
        if not as_json:
            show_checks(name, checks)
    failing = {"FAIL", "known disagreement"} if strict else {"FAIL"}
    passed = not any(row["status"] in failing for checks in rows.values() for row in checks)
    if as_json:
        summary = to_json({"format": 1, "passed": passed, "checks": rows}, inf_nan_mode="null")
        print(json.dumps(json.loads(summary), indent=1))
    if not passed:
        raise typer.Exit(1)
