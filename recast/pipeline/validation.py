"""Finding and running the `validation.py` of searches and of models' cards."""

import math
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from recast import catalog
from recast.errors import InputError, unknown
from recast.inputs.card import Card
from recast.inputs.schema import parse
from recast.pipeline.workers import Workers
from recast.plugins import PluginError, guarded
from recast.search.validation import Check, Validation

_FILE = "validation.py"


def _folder_of(search: Path) -> Path:
    """Where a search's validation is. That of the card `detector/ID.yaml` is in `analyses/ID`."""
    return search if search.is_dir() else search.parent.parent / "analyses" / search.stem


def suites(names: Sequence[str | os.PathLike[str]]) -> dict[str, Path]:
    """The folders for some ids or paths, or all that can be validated."""
    searches = {name: _folder_of(path) for name, path in catalog.index("search").items()}
    folders = [*searches.values(), *(card.parent for card in catalog.index("card").values())]
    known = {folder.name: folder for folder in folders if (folder / _FILE).is_file()}
    chosen = {}
    for name in map(str, names):
        folder = known.get(name) or searches.get(name) or Path(name).resolve()
        if name not in searches and not folder.is_dir():
            raise InputError(unknown("search or model", name, known))
        if not (folder / _FILE).is_file():
            raise InputError(f"{name}: {folder} has no {_FILE}, so there is nothing to validate.")
        chosen[folder.name] = folder
    return chosen or known


def _checks(validation: Validation) -> list[Check]:
    file = validation.folder / _FILE
    function = getattr(catalog.load_module(file), "validate", None)
    if not callable(function):
        raise PluginError(f"{file}: lacks the function validate(validation).")
    with guarded(validation.folder):
        checks = list(function(validation) or ())
    if not checks or not all(isinstance(check, Check) for check in checks):
        raise PluginError(f"{file}: validate() must yield one Check or more, and nothing else.")
    return checks


def run_suite(folder: Path, workers: Workers, events: int | None, seed: int | None) -> Iterator[Check]:
    given = {name: value for name, value in (("events", events), ("seed", seed)) if value is not None}
    settings = parse(Card, {"model": "", **given}, "validate")
    try:
        yield from _checks(Validation(folder, workers, events and settings.events, settings.seed))
    except PluginError as fault:  # as a row, so that the other suites still run
        yield Check("the plug-in is broken", math.nan, 0.0, math.nan, str(fault), within=0.0)


def validate(
    *names: str | os.PathLike[str],
    events: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    cache: bool = True,
    progress: bool = False,
) -> dict[str, list[Check]]:
    """Recompute the published numbers of the given searches and models, or of all. Options are as in `run`."""
    workers = Workers.local(jobs, cache, progress)
    return {name: list(run_suite(folder, workers, events, seed)) for name, folder in suites(names).items()}
