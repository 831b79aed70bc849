"""One model point, from its plan to its result."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache, partial

from recast.core import units
from recast.core.errors import InputError, NotApplicableError
from recast.core.plugins import PluginError, guarded, place_of
from recast.core.versions import versions
from recast.events.source import doubts_of
from recast.model.base import RUN_2, Model
from recast.model.external.model import HELD_FIXED, External
from recast.model.spectrum.model import SpectrumFile
from recast.pipeline import interpretation, invisible
from recast.pipeline.cosmology import outcome_of, with_cosmology
from recast.pipeline.coverage import coverage_of, far_coverage
from recast.pipeline.edges import with_edges
from recast.pipeline.evidence import seeing
from recast.pipeline.generation import with_files
from recast.pipeline.measurement import Measurement
from recast.pipeline.plan import Plan
from recast.pipeline.precision import measure_point
from recast.pipeline.preparation import Setup, all_broken, prepare, require_decays, without_unfed
from recast.pipeline.verdict import Verdict
from recast.pipeline.workers import Workers
from recast.results.run import Channel, CurvePoint, Result, SearchResult
from recast.search.base import Finding, PointSearch, Search


def _finding(search: PointSearch, model: Model) -> Finding:
    try:
        with guarded(search.folder, NotApplicableError):
            finding = search.evaluate(model)
    except NotApplicableError as reason:
        return Finding(interpretation.NOT_APPLICABLE, False, warnings=(str(reason),))
    if not isinstance(finding, Finding):
        raise PluginError(f"{place_of(type(search), 'evaluate')}: evaluate() must return a Finding.")
    return finding


def _widest(setup: Setup, measurements: Mapping[str, Measurement]) -> Measurement | None:
    """The measurement whose samples best stand for all of the model's events."""
    usable = [m for m in measurements.values() if m.samples and not m.is_aimed]

    def merit(m: Measurement) -> tuple[bool, float]:
        # A sample that is weighted for a recoil has larger errors in the bulk, so a nearly equal one is better.
        return setup.energies[m.search.id] == RUN_2, m.cross_section_pb * (0.8 if m.search.info.needs_recoil else 1)

    return max(usable, key=merit, default=None)


def interpret(
    plan: Plan, model: Model, setup: Setup, measurements: Mapping[str, Measurement], lifetime: int = 0
) -> Result:
    """The result for a model point whose lifetime has the position `lifetime` in the measurements."""

    def judge(search: Search | PointSearch) -> SearchResult:
        if search.id in setup.unfit:
            refusal = Finding(interpretation.NOT_APPLICABLE, False, warnings=(setup.unfit[search.id],))
            return interpretation.finding_result(search, refusal)
        if isinstance(search, PointSearch):
            return interpretation.finding_result(search, _finding(search, model), model)
        if failure := measurements[search.id].failure:
            raise PluginError(failure)
        require_decays(search, model)  # the plan may have been made for a stable particle
        return interpretation.search_result(measurements[search.id], lifetime, plan.limit, setup.doubts(search))

    searches, broken = {}, dict(setup.broken)
    for search in setup.searches:
        try:
            searches[search.id] = judge(search)
        except PluginError as fault:
            broken[search.id] = str(fault)
    if broken and not searches:
        raise all_broken(broken)
    warnings = [f"{name} is broken: {fault}" for name, fault in broken.items()]
    # Of the searches that nobody named, those that do not apply are only clutter.
    left_out = setup.unfit.keys() & plan.automatic
    if left_out and not setup.wanted:
        warnings.append(f"No built-in search on events applies: {next(iter(setup.unfit.values()))}")
    for search in setup.searches:
        if search.id in searches.keys() - left_out:
            warnings += interpretation.search_warnings(search, searches[search.id])
    searches |= {name: interpretation.failed_result(fault) for name, fault in broken.items()}
    limits = interpretation.limits_of(model, searches)
    coverage, spectrum = [], model if isinstance(model, SpectrumFile) else None
    with_data = [m for name, m in measurements.items() if m.samples and not searches[name].projected]
    if widest := _widest(setup, measurements):
        if invisible.NAME not in limits:  # a model's own bound of that name stands
            limits |= invisible.invisible_higgs(model, widest, setup.energies[widest.search.id], lifetime)
        looking = seeing(setup.searches, searches, measurements, lifetime)
        looking |= (
            {invisible.NAME: invisible.SIGNATURES}
            if invisible.NAME in limits and widest.fates.higgs.sum() > 0.5
            else {}
        )
        typed = (sample.process for sample in widest.samples if not sample.process._stretches)
        absent = {abs(code) for process in typed for code in process.long_lived} - widest.fates.codes
        warnings += [
            f"The long-lived particle {code} is in none of these few events. Check its code." for code in absent
        ]
        coverage = coverage_of(
            widest.fates.kinds[:, lifetime], looking, searches, spectrum.unsimulated if spectrum else 0
        )
    elif with_data:  # and all are aimed
        coverage = far_coverage({m.search.id: m.early_share(lifetime) for m in with_data})
    shown = {name: search for name, search in searches.items() if name not in left_out}
    doubts = doubts_of(process for processes in setup.wanted.values() for process in processes)
    verdict = Verdict(shown, {name: limits[name] for name in limits if name not in left_out}, coverage, doubts)
    ctau = model.ctau_mm
    # Searches differ in their collision energy. Each records its own cross section; this is the first one's.
    cross_section = next((search.cross_section_pb for search in searches.values() if search.samples), None)
    return Result(
        model=plan.name,
        parameters=model.parameters(),
        derived={"ctau_m": None if ctau is None else ctau / 1000, "cross_section_pb": cross_section} | model.derived(),
        searches=searches,
        limits=limits,
        warnings=model.warnings() + warnings,
        excluded=verdict.excluded,
        outcome=verdict.outcome,
        verdict=" ".join([verdict.words, *(spectrum.remarks() if spectrum else ())]),
        coverage=coverage,
        production=[Channel(**one) for one in spectrum.production()] if spectrum else [],
        card=plan.record | {"parameters": model.parameters()},
        seed=plan.seed,
        versions=versions(),
    )


def _curve_point(result: Result) -> CurvePoint:
    regions = {name: search.regions for name, search in result.searches.items()}
    return CurvePoint(derived=result.derived, regions=regions, limits=result.limits, outcome=result.outcome)


@dataclass(frozen=True)
class _Neighbours:
    """The further points that a run covers with its events, each with its cτ in mm and its setup."""

    points: Sequence[tuple[Model, float, Setup]] = ()
    notes: Sequence[str] = ()


def _at_lifetimes(model: Model, setup: Setup, ctaus: Sequence[float], fit: Callable[[Model], Setup]) -> _Neighbours:
    models = [model.replace(ctau=units.format_ctau(ctau)) for ctau in ctaus]
    if model.ctau_mm is None and ctaus:
        raise InputError("a list of lifetimes needs a ctau for the point itself.")
    law = model.rate_law("ctau") if ctaus and isinstance(model, External) else None
    setups = [setup if law in (None, HELD_FIXED) else fit(one) for one in models]
    notes = [f"Along the lifetime curve, the cross section is {law}."] * bool(law)
    return _Neighbours(list(zip(models, ctaus, setups, strict=True)), notes)


def _at_couplings(
    model: Model, setup: Setup, name: str, values: Sequence[float], fit: Callable[[Model], Setup]
) -> _Neighbours:
    points = [(one, one.ctau_mm or 0.0, fit(one)) for one in (model.replace(**{name: value}) for value in values)]
    if any(there.sources != setup.sources for *_, there in points):
        note = f"{name} changes the events, and not only their rate and lifetime. Scan it to find its edges."
        return _Neighbours(notes=[note])
    return _Neighbours(points)


def run_plan(plan: Plan, workers: Workers, lifetimes: Sequence[object] | None = None) -> Result:
    """The result. `lifetimes` replaces the model's own lifetime curve."""
    loaded, model = plan.load_searches(), with_files(plan, workers).model

    def fit(point: Model) -> Setup:
        return without_unfed(prepare(plan, point, loaded), plan)

    setup, curve = fit(model), model.lifetime_curve()
    if coupling := curve.coupling if lifetimes is None else None:
        near = _at_couplings(model, setup, coupling, curve.couplings, fit)
    else:
        others = curve.ctaus_mm if lifetimes is None else [units.ctau_mm(ctau) for ctau in lifetimes]
        near = _at_lifetimes(model, setup, others, fit)
    ctaus = None if model.ctau_mm is None else [model.ctau_mm, *(ctau for _, ctau, _ in near.points)]

    def at(lifetime: int, point: Model, there: Setup) -> Result:
        wanted = {} if there is setup else there.wanted
        rebound = {s.id: measurements[s.id].rebound(s, processes) for s, processes in wanted.items()}
        return interpret(plan, point, there, measurements | rebound, lifetime)

    judge, cosmology = partial(interpret, plan, model, setup), cache(partial(outcome_of, model, plan.bath))
    workers = replace(workers, meanwhile=cosmology)
    measurements, _, precision, short = measure_point(plan, setup.wanted, ctaus, workers, judge)
    own = at(0, model, setup)
    rest = [at(i, point, there) for i, (point, _, there) in enumerate(near.points, 1)]
    own = own.model_copy(update={"warnings": [*short, *near.notes, *own.warnings], "precision": precision})
    if coupling and rest:
        own = with_edges(own, coupling, curve.couplings, rest)
    plots = {"caption": curve.caption, "panels": [asdict(p) | {"labels": list(p.labels)} for p in curve.panels]}
    own = with_cosmology(own, cosmology())
    return own.model_copy(update={"lifetime_curve": [_curve_point(result) for result in rest], "plots": plots})
