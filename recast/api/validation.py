"""Finding and running the `validation.py` of searches, models and cards."""

import math
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from recast.api import closure
from recast.api.results import Result
from recast.core import catalog, units
from recast.core.accuracy import overclaims
from recast.core.checks import Check
from recast.core.closure import CLOSURE, criteria, points_of
from recast.core.errors import InputError, unknown
from recast.core.plugins import PluginError, guarded, import_file
from recast.core.schema import parse
from recast.events.source import Process
from recast.model.base import Model
from recast.pipeline.card import Card
from recast.pipeline.generation import with_files
from recast.pipeline.interpretation import search_result
from recast.pipeline.limits import Limits
from recast.pipeline.measurement import Measurement, measure
from recast.pipeline.plan import Plan, read_plan
from recast.pipeline.run import run_plan
from recast.pipeline.workers import Workers
from recast.search.loader import load_search
from recast.search.validation import Measured, Validation

_FILE = "validation.py"


@dataclass(frozen=True)
class Runner(Validation):
    _workers: Workers

    @classmethod
    def start(cls, folder: Path, workers: Workers, events: int | None = None, seed: int = 1) -> "Runner":
        return cls(folder, workers.cache, events, seed, None, workers)

    def _plan(self, card: str, parameters: Mapping[str, object] | None, **settings: object) -> Plan:
        searches = [self.folder] if self.folder.is_file() or (self.folder / "search.yaml").is_file() else None
        card = str(self.folder / card) if (self.folder / card).is_file() else card
        return read_plan(card, parameters, searches, seed=self._seed, search_options=self._options, **settings)

    def model(self, card: str, **parameters: object) -> Model:
        return with_files(self._plan(card, parameters), self._workers).model

    def run(
        self,
        card: str,
        parameters: Mapping[str, object] | None = None,
        *,
        events: int,
        lifetimes: Sequence[str] | None = (),
    ) -> Result:
        plan = self._plan(card, parameters, events=self._events or events)
        return Result(**dict(run_plan(plan, self._workers, lifetimes)))

    def measure(
        self, processes: Sequence[Process], lifetimes: Sequence[str] | None, events: int, model: Model | None = None
    ) -> Measurement:
        search = self._on_events(model)
        ctaus = None if lifetimes is None else [units.ctau_mm(ctau) for ctau in lifetimes]
        measured = measure({search: processes}, ctaus, self._events or events, self._seed, self._workers)[search.id]
        if measured.failure:
            raise PluginError(measured.failure)
        return measured

    def inside(self, measured: Measured, lifetime: int = 0) -> bool:
        if not isinstance(measured, Measurement):
            raise InputError("validation.inside takes what validation.measure returns.")
        return not search_result(measured, lifetime, "computed").doubts

    def event_limit(
        self, region: str, card: str | None = None, parameters: Mapping[str, object] | None = None
    ) -> tuple[float, float]:
        search = self._on_events(self.model(card, **parameters or {}) if card else None)
        if region not in search.info.regions:
            raise InputError(unknown("region", region, search.info.regions))
        limit = Limits(search).on_events(region)
        return float(limit.observed), float(limit.expected[2])


def _folder_of(search: Path) -> Path:
    """Where a search's validation is. That of the card `detector/ID.yaml` is in `analyses/ID`."""
    return search if search.is_dir() else search.parent.parent / "analyses" / search.stem


def suites(names: Sequence[str | os.PathLike[str]]) -> dict[str, Path]:
    """The folders for some ids or paths, or all that can be validated."""
    searches = {name: _folder_of(path) for name, path in catalog.index("search").items()}
    folders = [(folder.name, folder) for folder in searches.values()]
    folders += [(name, file.parent) for name, file in catalog.index("model").items() if file.name == "model.py"]
    folders += [(card.parent.name, card.parent) for card in catalog.index("card").values()]
    known = {name: folder for name, folder in folders if (folder / _FILE).is_file()}
    chosen = {}
    for name in map(str, names):
        folder = known.get(name) or searches.get(name) or Path(name).resolve()
        if name not in searches and not folder.is_dir():
            raise InputError(unknown("search or model", name, known))
        if not (folder / _FILE).is_file():
            raise InputError(f"{name}: {folder} has no {_FILE}, so there is nothing to validate.")
        chosen[name if name in known else folder.name] = folder
    return chosen or known


def _checks(validation: Validation) -> list[Check]:
    file = validation.folder / _FILE
    function = getattr(import_file(file), "validate", None)
    if not callable(function):
        raise PluginError(f"{file}: lacks the function validate(validation).")
    with guarded(validation.folder):
        checks = list(function(validation) or ())
    if not checks or not all(isinstance(check, Check) for check in checks):
        raise PluginError(f"{file}: validate() must yield one Check or more, and nothing else.")
    return checks


def _unproven(folder: Path, checks: Sequence[Check]) -> Iterator[Check]:
    """A failing row for each claim of a search that its rows do not bear out."""
    card = folder.parent.parent / "detector" / f"{folder.name}.yaml"
    if (folder / "search.yaml").is_file():
        stated = load_search(folder).info.validation
    elif card in catalog.index("search").values():
        stated = load_search(card).info.validation
    else:
        return
    kinds = {check.kind for check in checks}
    may_be_unlabelled = "unlabelled" in kinds and folder.parent.parent != catalog.BUILTIN
    if stated.status in ("validated", "partly validated") and "experiment" not in kinds and not may_be_unlabelled:
        source = f"validation.status is '{stated.status}', which needs a row of the kind 'experiment'"
        yield Check("comparisons with the experiment", 0, 0.0, 1, source, within=0.0)
    yield from overclaims(checks, stated.accuracy, inside=True)
    yield from overclaims(checks, stated.accuracy_outside or stated.accuracy, inside=False)


def _broken(fault: PluginError) -> Check:
    """As a row, so that the other suites still run."""
    return Check("the plug-in is broken", math.nan, 0.0, math.nan, str(fault), within=0.0)


def _run_suite(folder: Path, workers: Workers, events: int | None, seed: int) -> Iterator[Check]:
    try:
        checks = _checks(Runner.start(folder, workers, events, seed))
        yield from checks
        yield from _unproven(folder, checks)
    except PluginError as fault:
        yield _broken(fault)


def _closure_searches(names: Sequence[str]) -> list[Path]:
    """The searches that `closure` and `closure:ID` stand for."""
    found = [path for path in catalog.index("search").values() if (_folder_of(path) / closure.FILE).is_file()]
    named = [catalog.find("search", name.partition(":")[2]) for name in names if name != CLOSURE]
    for search in named:
        if not (_folder_of(search) / closure.FILE).is_file():
            raise InputError(f"{catalog.search_id(search)} has no {closure.FILE}, so it has no closure test.")
    return list(dict.fromkeys([*found, *named] if CLOSURE in names else named))


def _run_closure(
    searches: Sequence[Path], is_whole: bool, workers: Workers, events: int | None, seed: int
) -> list[Check]:
    checks: list[Check] = []
    for search in searches:
        try:
            checks += closure.closure_points(search, _folder_of(search) / closure.FILE, workers, events, seed)
        except PluginError as fault:
            checks.append(_broken(fault))
    return [*checks, *criteria(points, is_whole)] if (points := points_of(checks)) else checks


def validate_each(
    names: Sequence[str | os.PathLike[str]], events: int | None, seed: int | None, workers: Workers
) -> Iterator[tuple[str, list[Check]]]:
    """Each suite as it finishes. The closure test comes last, since it reuses their events."""
    given = {name: value for name, value in (("events", events), ("seed", seed)) if value is not None}
    settings = parse(Card, {"model": "", **given}, "validate")
    events = events and settings.events
    closures = [str(name) for name in names or [CLOSURE] if str(name).partition(":")[0] == CLOSURE]
    others = [name for name in names if str(name) not in closures]
    searches, folders = _closure_searches(closures), suites(others) if others or not names else {}
    for name, folder in folders.items():
        yield name, list(_run_suite(folder, workers, events, settings.seed))
    if searches:
        yield CLOSURE, _run_closure(searches, CLOSURE in closures, workers, events, settings.seed)


def validate(
    *names: str | os.PathLike[str],
    events: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    cache: bool = True,
    progress: bool = False,
) -> dict[str, list[Check]]:
    """Recompute the published numbers of the given searches and models, or of all. Options are as in `run`.

    The name `closure` stands for the closure test, and `closure:ID` for one search's part of it.
    """
    return dict(validate_each(names, events, seed, Workers.local(jobs, cache, progress)))
