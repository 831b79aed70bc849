"""From efficiencies to limits and a verdict."""

from collections.abc import Mapping, Sequence
from typing import Any

from recast.core.checks import Estimate
from recast.model.base import Model
from recast.pipeline.limits import Limits, LimitSource
from recast.pipeline.measurement import Measurement
from recast.pipeline.tally import edges_of
from recast.results.run import (
    PROJECTED,
    CutflowRow,
    Histogram,
    Limit,
    RegionResult,
    SampleResult,
    SearchResult,
    StrengthLimit,
)
from recast.search.base import Constraint, Finding
from recast.search.metadata import Description
from recast.stats.limits import FitError

NO_SENSITIVITY = "no sensitivity"
NOT_APPLICABLE = "not applicable"
OUT_OF_RANGE = "outside"  # starts the method of a search whose tables do not reach the point
BROKEN = "failed: the plug-in is broken"
FEW_EFFECTIVE_EVENTS = 25  # an error of 20%


def _effective_events(measurement: Measurement, regions: Sequence[str], lifetime: int, relative_error: float) -> float:
    contributing = sum(measurement.contributing_events(region, lifetime) for region in regions)
    return min(contributing, relative_error**-2) if relative_error else contributing


def _region(measurement: Measurement, name: str, signal: Estimate, lifetime: int) -> RegionResult:
    counts = measurement.search.info.regions.get(name)
    return RegionResult(
        efficiency=signal.value / measurement.produced_events,
        signal=signal.value,
        signal_error=signal.error,
        effective_events=_effective_events(measurement, [name], lifetime, signal.relative_error) or None,
        observed=counts.observed if counts else None,
        background=counts.background if counts else None,
    )


def _strength_limit(measurement: Measurement, lifetime: int, source: LimitSource) -> tuple[StrengthLimit, bool | None]:
    """The limit, and whether it excludes the point: None if the fit failed."""
    limits, signals = Limits(measurement.search, source), measurement.signals(lifetime)
    try:
        decided = limits.deciding(signals)
    except FitError as error:
        return StrengthLimit(observed=None, expected=None, method=f"failed: {error}"), None
    if decided is None:
        return StrengthLimit(observed=None, expected=None, method=NO_SENSITIVITY), False
    region, limit = decided
    error_of_limit = limits.signal(region, signals)[1]
    return StrengthLimit(
        observed=limit.observed,
        expected=limit.median,
        method=limit.method,
        expected_band=limit.expected,
        region=region,
        effective_events=_effective_events(
            measurement, measurement.search.info.members(region), lifetime, error_of_limit
        ),
    ), limit.observed < 1


def _distributions(measurement: Measurement) -> dict[str, Histogram]:
    return {
        name: Histogram(
            title=d.title,
            axes=[{"label": a.label, "edges": edges_of(a).tolist(), "cuts": list(a.cuts)} for a in (d.x, d.y)],
            events=measurement.histogram(name).tolist(),
        )
        for name, d in measurement.search.info.distributions.items()
    }


def _described(info: Description) -> dict[str, Any]:
    references = [reference.model_dump() for reference in info.references]
    return {"title": info.title, "validation": info.validation.status, "references": references}


def finding_result(search: Constraint, finding: Finding) -> SearchResult:
    """The result of a search that looked at no events."""
    return SearchResult(
        cutflow=[],
        regions={},
        mu_limit=StrengthLimit(observed=finding.mu_observed, expected=finding.mu_expected, method=finding.method),
        excluded=finding.excluded,
        cross_section_pb=finding.cross_section_pb,
        warnings=list(finding.warnings),
        **_described(search.info),
    )


def failed_result(reason: str) -> SearchResult:
    """The result of a search whose code or files are broken."""
    limit = StrengthLimit(observed=None, expected=None, method=BROKEN)
    return SearchResult(cutflow=[], regions={}, mu_limit=limit, excluded=None, warnings=[reason])


def search_result(measurement: Measurement, lifetime: int, source: LimitSource) -> SearchResult:
    """One search at one of the measured lifetimes. Only the first has distributions."""
    info = measurement.search.info
    mu_limit, excluded = _strength_limit(measurement, lifetime, source)
    outcomes = [(sample, *sample.process.source.outcome(sample.infos)) for sample in measurement.samples]
    return SearchResult(
        cutflow=[
            CutflowRow(region=region, cut=label, efficiency=step.value, error=step.error)
            for region in measurement.layout
            for label, step in measurement.cutflow(region, lifetime).items()
        ],
        regions={name: _region(measurement, name, s, lifetime) for name, s in measurement.signals(lifetime).items()},
        mu_limit=mu_limit,
        excluded=excluded,
        **_described(info),
        cross_section_pb=measurement.cross_section_pb,
        luminosity_ifb=info.luminosity_ifb,
        samples=[
            SampleResult(
                process=sample.process.name,
                events=sample.tally.events,
                cross_section_pb=sample.cross_section_pb,
                normalisation=sample.process.normalisation,
                source=sample.process.source.provenance() | facts,
            )
            for sample, facts, _ in outcomes
        ],
        warnings=[f"{sample.process.name}: {note}" for sample, _, notes in outcomes for note in notes],
        distributions=_distributions(measurement) if lifetime == 0 else {},
    )


def limits_of(model: Model, searches: Mapping[str, SearchResult]) -> dict[str, Limit]:
    """The limit of each search and of each of the model's bounds, in the model's own quantities."""

    def quantities(mu: float | None) -> dict[str, float | None]:
        return {"mu": mu} | model.limits_at(float("inf") if mu is None else mu)

    limits: dict[str, Mapping[str, object]] = {
        name: {"title": search.title, "excluded": search.excluded}
        | quantities(search.mu_limit.observed)
        | {"expected_band": [quantities(mu) for mu in search.mu_limit.expected_band]}
        for name, search in searches.items()
    }
    for name, bound in model.bounds().items():
        limits[name] = {"title": bound.title, "level": bound.level, "excluded": bound.strength < 1} | quantities(
            bound.strength
        )
    return {name: Limit.model_validate(limit) for name, limit in limits.items()}


def verdict_of(searches: Mapping[str, SearchResult], limits: Mapping[str, Limit]) -> tuple[bool | None, str]:
    """Whether the point is excluded (None if a failure leaves that open), and the same in words."""

    def named(name: str) -> str:
        if name not in searches:
            return f"the bound on {limits[name].title}"
        region = searches[name].mu_limit.region
        return f"{name} (region {region})" if region else name

    def allowing(name: str) -> str:
        mu = limits[name].mu
        return named(name) if mu is None else f"{named(name)}, which allows at most {mu:.3g} times this signal"

    ranked = sorted((name for name in limits if limits[name].mu is not None), key=lambda n: limits[n].mu or 0.0)
    excluding = [name for name in dict.fromkeys([*ranked, *limits]) if limits[name].excluded]
    # A detector that has taken no data excludes nothing.
    projected = [name for name, search in searches.items() if search.mu_limit.method.startswith(PROJECTED)]
    reaching = [name for name in excluding if name in projected]
    ranked, excluding = ([name for name in names if name not in projected] for names in (ranked, excluding))
    failed = [name for name, limit in limits.items() if limit.excluded is None]
    blind = [name for name, search in searches.items() if search.mu_limit.method == NO_SENSITIVITY]
    unfit = [name for name, search in searches.items() if search.mu_limit.method == NOT_APPLICABLE]
    outside = [name for name, search in searches.items() if search.mu_limit.method.startswith(OUT_OF_RANGE)]

    if excluding:
        sentences = [f"Excluded at {limits[excluding[0]].level} by {allowing(excluding[0])}."]
        if excluding[1:]:
            sentences.append(f"Also excluded by {', '.join(map(named, excluding[1:]))}.")
    elif not ranked and searches and len(unfit + outside) == len(searches):
        sentences = ["Not tested."]
    else:
        sentences = ["Undecided." if failed else "Not excluded at 95% CL."]
        if ranked:
            sentences.append(f"Closest is {allowing(ranked[0])}.")
    remarks = {
        "Within the projected reach of {}.": reaching,
        "Beyond the projected reach of {}.": [name for name in projected if name not in reaching],
        "No limit could be set with {}.": failed,
        "There is no sensitivity in {}: no simulated event passes.": blind,
        "Outside the published range of {}.": outside,
        "Not applicable: {}.": unfit,
    }
    sentences += [remark.format(", ".join(names)) for remark, names in remarks.items() if names]
    return bool(excluding) or (None if failed else False), " ".join(sentences)


def starved(result: SearchResult) -> bool:
    """Whether the limit rests on too few effective events."""
    return (result.mu_limit.effective_events or FEW_EFFECTIVE_EVENTS) < FEW_EFFECTIVE_EVENTS


def search_warnings(search: Constraint, result: SearchResult) -> list[str]:
    info = search.info
    warnings = [*result.warnings, *search.warnings]
    if result.mu_limit.method != NOT_APPLICABLE:
        warnings += info.caveats
        if info.validation.status != "validated":
            warnings.append(f"The search is {info.validation.status}. {info.validation.note}".strip())
    if starved(result):
        limit = result.mu_limit
        warnings.append(
            f"The signal in {limit.region} rests on {limit.effective_events:.2g} effective events, "
            "so it and its error are unreliable. Use more --events."
        )
    return [f"{search.id}: {warning}" for warning in warnings]
