"""`recast inspect`."""

import sys
from typing import Annotated

import typer

from recast.cli import options

File = Annotated[str, typer.Argument(metavar="FILE", help="An LHE, HepMC or Delphes file, plain or compressed.")]


def inspect(
    file: File,
    weight: options.Weight = None,
    allow_partial: options.AllowPartial = False,
    jobs: options.Jobs = None,
    as_json: options.Json = False,
    no_cache: options.NoCache = False,
) -> None:
    """Show what an event file holds, and how it would be normalised."""
    from recast.api import inspection
    from recast.report.terminal import show_inspection

    found = inspection.inspect(
        file, weight=weight, allow_partial=allow_partial, jobs=jobs, cache=not no_cache, progress=sys.stderr.isatty()
    )
    if as_json:
        print(found.to_json())
    else:
        show_inspection(found)
