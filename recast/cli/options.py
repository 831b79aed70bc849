"""The arguments that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from recast.errors import InputError

if TYPE_CHECKING:
    from recast.relic_result import RelicResult
    from recast.result import Result

_Stored = TypeVar("_Stored", "Result", "RelicResult")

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
NoPlots = Annotated[bool, typer.Option("--no-plots", help="Leave the plots and the page to 'recast report'.")]
GeneratorName = Annotated[
    str | None, typer.Option("--generator", metavar="pythia|madgraph", help="What makes the hard process.")
]
LimitSource = Annotated[
    str | None,
    typer.Option("--limit", metavar="computed|published", help="Take a search's own limit on events, if published."),
]
Inputs = Annotated[
    list[str] | None,
    typer.Option("--input", metavar="FILE", help="Events or an SLHA file, for the model 'external'. May repeat."),
]
LongLived = Annotated[
    list[str] | None, typer.Option("--llp", metavar="PDG", help="A long-lived particle of --input. May repeat.")
]
CrossSection = Annotated[
    str | None, typer.Option("--cross-section", metavar="'0.4 fb'", help="Replace the cross section of --input.")
]
Weight = Annotated[str | None, typer.Option("--weight", metavar="NAME", help="The nominal weight of the events.")]
Invisible = Annotated[
    list[str] | None, typer.Option("--invisible", metavar="PDG", help="A particle that leaves no signal. May repeat.")
]
AllowPartial = Annotated[bool, typer.Option("--allow-partial", help="Use the good events of a broken file.")]
Exports = Annotated[
    list[str] | None,
    typer.Option("--export", metavar="hepmc3|root|parquet", help="Write the events, or the searches' variables."),
]


def input_of(
    files: list[str] | None,
    llp: list[str] | None,
    cross_section: str | None,
    weight: str | None,
    invisible: list[str] | None,
    allow_partial: bool,
) -> dict[str, object]:
    """The keys of a card's `input` section that the options set."""
    codes = {"llp": llp, "invisible": invisible}
    given: dict[str, object] = {key: ",".join(values).split(",") for key, values in codes.items() if values}
    others = {"files": files or None, "cross_section": cross_section, "weight": weight}
    given |= {key: value for key, value in others.items() if value is not None}
    return given | ({"allow_partial": True} if allow_partial else {})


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


def deliver(result: _Stored, save: Callable[[], object], as_json: bool, show: Callable[[_Stored], None]) -> None:
    """Store a result and print it. A full disk must not cost the numbers."""
    try:
        save()
    finally:
        if as_json:
            print(result.to_json())
        else:
            show(result)
