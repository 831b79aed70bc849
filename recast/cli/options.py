"""The arguments that several commands share."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from recast.core.errors import InputError

if TYPE_CHECKING:
    from recast.results.record import Record

_Stored = TypeVar("_Stored", bound="Record")

CardName = Annotated[
    str,
    typer.Argument(
        metavar="CARD", help="A YAML card, a name from 'recast list', or a spectrum file or a folder of them."
    ),
]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Change a parameter. May repeat.")
]
Searches = Annotated[
    list[str] | None, typer.Option("--search", metavar="ID|PATH|auto", help="Replace the card's searches. May repeat.")
]
Events = Annotated[int | None, typer.Option("--events", metavar="N", help="Events to generate for each process.")]
Precision = Annotated[
    str | None,
    typer.Option(
        "--precision", metavar="5%", help="Generate until the deciding yield has this error; --events at most."
    ),
]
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

_PLAIN = ("searches", "events", "precision", "seed", "limit", "generator", "jobs")


def run_arguments(given: Mapping[str, Any], *others: str) -> dict[str, Any]:
    """The keyword arguments of `run` and `run_scan`, from the options that the two commands share."""
    files = {key: ",".join(given[key]).split(",") for key in ("llp", "invisible") if given[key]}
    files |= {key: given[key] for key in ("cross_section", "weight") if given[key] is not None}
    files |= {
        key: value for key, value in (("files", given["inputs"]), ("allow_partial", given["allow_partial"])) if value
    }
    plain = {key: given[key] for key in (*_PLAIN, *others)}
    return plain | {"input": files, "cache": not given["no_cache"], "progress": True}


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
    from recast.core.storage import check_writable

    path = Path(card).absolute()
    is_own_scan = path.name == "scan.yaml" and path.with_name("model.py").is_file()  # every new model has one
    folder = out or Path("results", f"{path.parent.name}-scan" if is_own_scan else path.stem)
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
