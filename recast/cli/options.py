"""The arguments that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from recast.errors import InputError

CardName = Annotated[str, typer.Argument(metavar="CARD", help="A YAML file or a built-in name; see 'recast list'.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Change a parameter. May repeat.")
]
Searches = Annotated[
    list[str] | None, typer.Option("--search", metavar="ID|PATH", help="Replace the card's searches. May repeat.")
]
Events = Annotated[int | None, typer.Option("--events", metavar="N", help="Events to generate for each process.")]
Seed = Annotated[int | None, typer.Option("--seed", metavar="S", help="The same seed gives the same numbers.")]
Jobs = Annotated[int | None, typer.Option("--jobs", metavar="J", help="Worker processes. [default: all cores]")]
Out = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="The result folder. [default: results/CARD]")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else, on standard output.")]
NoCache = Annotated[bool, typer.Option("--no-cache", help="Neither read nor write the cache.")]
LimitSource = Annotated[
    str | None,
    typer.Option("--limit", metavar="computed|published", help="Take a search's own limit on events, if published."),
]


def parameters_of(settings: list[str] | None) -> dict[str, str]:
    """The values of `--set`. The last one of a name counts."""
    parameters = {}
    for setting in settings or []:
        name, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"--set {setting}: write NAME=VALUE, as in --set ctau=2m.")
        parameters[name.strip()] = value.strip()
    return parameters


def result_folder(out: Path | None, card: str) -> Path:
    """Where the results go, checked before any work."""
    from recast.report.folder import check_writable

    folder = out or Path("results", Path(card).stem)
    check_writable(folder)
    return folder
