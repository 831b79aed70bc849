"""One model point, from its card to its result."""

import copy
import os
import platform
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from recast.errors import InputError
from recast.events.source import Process
from recast.generators.choice import as_generated
from recast.inputs import units
from recast.inputs.card import Card, LimitSource, load_card
from recast.models.base import Model
from recast.pipeline import interpretation
from recast.pipeline.cosmology import with_cosmology
from recast.pipeline.measurement import Measurement, measure
from recast.pipeline.workers import Workers
from recast.plugins import PluginError, guarded, place_of
from recast.result import CurvePoint, Result, SearchResult
from recast.search.base import Finding, NotApplicableError, PointSearch, Search
from recast.search.loader import load_searches
from recast.stats.counting import remembering_in
from recast.versions import version

Loaded = tuple[list[Search | PointSearch], dict[str, str]]  # what `load_searches` gives

_PACKAGES = ("llp-recast", "pythia8mc", "fastjet", "pyhf", "numpy", "scipy", "awkward", "pylhe", "pyhepmc", "uproot")


def versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {name: version(name) for name in _PACKAGES}


@dataclass(frozen=True)
class Plan:
    """A model point's searches, and the samples that they need.

    Attributes:
        searches: in the card's order, prepared for the point.
        wanted: the processes for each search on events.
        unfit: for each search that cannot judge the model, the reason.
        broken: for each plug-in that could not be loaded or prepared, the fault.
    """

    searches: list[Search | PointSearch]
    wanted: dict[Search, Sequence[Process]]
    unfit: dict[str, str]
    broken: dict[str, str]


def _all_broken(faults: Mapping[str, str]) -> PluginError:
    return PluginError("\n".join(f"search {name} is broken: {fault}" for name, fault in faults.items()))


def _finding(search: PointSearch, model: Model) -> Finding:
    try:
        with guarded(search.folder, NotApplicableError):
            finding = search.evaluate(model)
    except NotApplicableError as reason:
        return Finding(interpretation.NOT_APPLICABLE, False, warnings=(str(reason),))
    if not isinstance(finding, Finding):
        raise PluginError(f"{place_of(type(search), 'evaluate')}: evaluate() must return a Finding.")
    return finding


def _require_decays(search: Search, model: Model) -> None:
    """Without its decay products, a particle would give no signal and seem allowed."""
    if search.info.decays.needs_products and (reason := model.missing_decays):
        raise NotApplicableError(f"it needs decay products. {reason}")


def plan(card: Card, model: Model, loaded: Loaded | None = None) -> Plan:
    """Everything that can be checked before any work. `loaded` spares a scan reading the searches at each point."""
    searches, broken = copy.deepcopy(loaded) or load_searches(card.searches, card.search_options)
    wanted, unfit = {}, {}
    for search in searches:
        try:
            with guarded(search.folder, InputError):
                search.prepare(model)
            if isinstance(search, Search):
                processes = search._processes(model)
                _require_decays(search, model)
                wanted[search] = as_generated(processes, card, model)
        except NotApplicableError as reason:
            unfit[search.id] = str(reason)
        except PluginError as fault:
            broken[search.id] = str(fault)
    searches = [search for search in searches if search.id not in broken]
    if broken and len(unfit) == len(searches):
        raise _all_broken(broken)
    if searches and len(unfit) == len(searches):
        raise InputError(" ".join(f"{name} does not apply: {reason}" for name, reason in unfit.items()))
    return Plan(searches, wanted, unfit, broken)


def interpret(
    card: Card, model: Model, planned: Plan, measurements: Mapping[str, Measurement], lifetime: int = 0
) -> Result:
    """The result for a model point whose lifetime has the position `lifetime` in the measurements."""

    def judge(search: Search | PointSearch) -> SearchResult:
        if search.id in planned.unfit:
            refusal = Finding(interpretation.NOT_APPLICABLE, False, warnings=(planned.unfit[search.id],))
            return interpretation.finding_result(search, refusal)
        if isinstance(search, PointSearch):
            return interpretation.finding_result(search, _finding(search, model))
        if failure := measurements[search.id].failure:
            raise PluginError(failure)
        _require_decays(search, model)  # the plan may have been made for a stable particle
        return interpretation.search_result(measurements[search.id], lifetime, card.limit)

    searches, broken = {}, dict(planned.broken)
    for search in planned.searches:
        try:
            searches[search.id] = judge(search)
        except PluginError as fault:
            broken[search.id] = str(fault)
    if broken and not searches:
        raise _all_broken(broken)
    warnings = [f"{name} is broken: {fault}" for name, fault in broken.items()]
    for search in planned.searches:
        warnings += interpretation.search_warnings(search, searches[search.id]) if search.id in searches else []
    searches |= {name: interpretation.failed_result(fault) for name, fault in broken.items()}
    limits = interpretation.limits_of(model, searches)
    excluded, verdict = interpretation.verdict_of(searches, limits)
    ctau = model.ctau_mm
    # Searches differ in their collision energy. Each records its own cross section; this is the first one's.
    cross_section = next((search.cross_section_pb for search in searches.values() if search.samples), None)
    return Result(
        model=card.model,
        parameters=model.parameters(),
        derived={"ctau_m": None if ctau is None else ctau / 1000, "cross_section_pb": cross_section} | model.derived(),
        searches=searches,
        limits=limits,
        warnings=model.warnings() + warnings,
        excluded=excluded,
        verdict=verdict,
        card=card.model_dump(mode="json") | {"parameters": model.parameters()},
        seed=card.seed,
        versions=versions(),
    )


def _curve_point(result: Result) -> CurvePoint:
    regions = {name: search.regions for name, search in result.searches.items()}
    return CurvePoint(derived=result.derived, regions=regions, limits=result.limits)


def run_card(card: Card, model: Model, workers: Workers, lifetimes: Sequence[object] | None = None) -> Result:
    """The result for a checked card. `lifetimes` replaces the model's own lifetime curve."""
    planned = plan(card, model)
    curve = model.lifetime_curve()
    others = curve.ctaus_mm if lifetimes is None else [units.ctau_mm(ctau) for ctau in lifetimes]
    neighbours = [model.replace(ctau=units.format_ctau(ctau)) for ctau in others]
    if model.ctau_mm is None and others:
        raise InputError("a list of lifetimes needs a ctau for the point itself.")
    ctaus = None if model.ctau_mm is None else [model.ctau_mm, *others]

    measurements = measure(planned.wanted, ctaus, card.events, card.seed, workers)
    with remembering_in(workers.cache):
        own, *rest = (interpret(card, point, planned, measurements, i) for i, point in enumerate([model, *neighbours]))
    plots = {"caption": curve.caption, "panels": [asdict(p) | {"labels": list(p.labels)} for p in curve.panels]}
    own = with_cosmology(own, model, card.bath)
    return own.model_copy(update={"lifetime_curve": [_curve_point(result) for result in rest], "plots": plots})


def run(
    card: str | os.PathLike[str] | Mapping[str, Any],
    parameters: Mapping[str, object] | None = None,
    *,
    searches: Sequence[str | os.PathLike[str]] | None = None,
    input: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | Mapping[str, object] | None = None,
    lifetimes: Sequence[str] | None = None,
    events: int | None = None,
    seed: int | None = None,
    limit: LimitSource | None = None,
    jobs: int | None = None,
    cache: bool = True,
    progress: bool = False,
) -> Result:
    """Test one model point. Nothing is written but the cache; `Result.save` writes the result folder.

    Args:
        card: a built-in card's name, a YAML file, or a mapping with the same keys.
        parameters: values that replace the card's, such as `{"m_phi": 30, "ctau": "2 m"}`.
        searches: ids or folders, in place of the card's.
        input: event files for the model `external`, or keys of a card's `input` section.
        lifetimes: further lifetimes, such as `["10 cm", "3 ns"]`, for `Result.lifetime_curve`.
        events: how many to generate for each process.
        seed: the same card and seed give the same numbers.
        limit: "published" takes a search's published limit on events where it has one.
        jobs: worker processes; by default one for each core.
        cache: whether to read and write the cache.
        progress: whether to draw a progress bar on standard error.

    Raises:
        InputError: before any work starts, if the card or an argument is wrong.
    """
    checked, model = load_card(
        card, parameters, searches, input=input, cache=cache, jobs=jobs, events=events, seed=seed, limit=limit
    )
    return run_card(checked, model, Workers.local(jobs, cache, progress), lifetimes)
