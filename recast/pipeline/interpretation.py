"""From efficiencies to each search's limit and outcome."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from recast.core.checks import Estimate
from recast.model.base import Model
from recast.model.offers import bounds_of
from recast.pipeline.evidence import accuracy_of, evidence_of
from recast.pipeline.limits import Limits, LimitSource, Signals
from recast.pipeline.measurement import Measurement
from recast.pipeline.outcomes import FEW_EFFECTIVE_EVENTS, Evidence, Judgement
from recast.pipeline.recoil import tail_of
from recast.pipeline.tally import edges_of
from recast.results.run import (
    CutflowRow,
    Errors,
    Histogram,
    Limit,
    RegionResult,
    SampleResult,
    SearchResult,
    StrengthLimit,
)
from recast.search.base import Constraint, Finding
from recast.search.metadata import Description
from recast.search.scope import Domain
from recast.stats.limits import FitError

NO_SENSITIVITY = "no sensitivity"
NOT_APPLICABLE = "not applicable"
OUT_OF_RANGE = "outside"  # starts the method of a search whose tables do not reach the point
BROKEN = "failed: the plug-in is broken"
_HOPELESS = 1e4


def _effective_events(measurement: Measurement, name: str, lifetime: int, relative_error: float) -> float:
    contributing = measurement.contributing_events(name, lifetime)
    return min(contributing, relative_error**-2) if relative_error else contributing


def _region(measurement: Measurement, name: str, signal: Estimate, lifetime: int) -> RegionResult:
    counts = measurement.search.info.regions.get(name)
    return RegionResult(
        efficiency=signal.value / measurement.produced_events,
        signal=signal.value,
        signal_error=signal.error,
        effective_events=_effective_events(measurement, name, lifetime, signal.relative_error) or None,
        observed=counts.observed if counts else None,
        background=counts.background if counts else None,
    )


def _strength_limit(
    measurement: Measurement, lifetime: int, limits: Limits, signals: Signals
) -> tuple[StrengthLimit, bool | None]:
    """The limit, and whether it excludes the point: None if the fit failed."""
    level = limits.search.info.level
    try:
        decided = limits.deciding(signals)
    except FitError as error:
        return StrengthLimit(observed=None, expected=None, method=f"failed: {error}", level=level), None
    if decided is None:
        return StrengthLimit(observed=None, expected=None, method=NO_SENSITIVITY, level=level), False
    region, limit = decided
    error_of_limit = limits.signal(region, signals)[1]
    return StrengthLimit(
        observed=limit.observed,
        expected=limit.median,
        method=limit.method,
        level=level,
        expected_band=limit.expected,
        region=region,
        effective_events=_effective_events(measurement, region, lifetime, error_of_limit),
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


def _judged(limit: StrengthLimit, evidence: Evidence, projected: bool = False) -> dict[str, Any]:
    """The fields of a search's result that say how sure its limit is."""
    errors = Errors(
        simulation=evidence.simulation,
        accuracy=evidence.accuracy,
        cross_section=evidence.theory_error,
        spread=evidence.spread,
    )
    limit = StrengthLimit.model_validate(dict(limit) | {"range": evidence.range, "errors": errors})
    return {"mu_limit": limit, "doubts": list(evidence.doubts), **evidence.judgement(projected)._asdict()}


def _judged_finding(info: Description, finding: Finding) -> dict[str, Any]:
    limit = StrengthLimit(
        observed=finding.mu_observed, expected=finding.mu_expected, method=finding.method, level=info.level
    )
    if limit.observed is not None and (limit.observed < 1) == finding.excluded:
        accuracy, error = finding.accuracy or accuracy_of(info, bool(finding.doubts)), finding.cross_section_error
        evidence = Evidence(
            limit.observed, limit.expected, cross_section=error, accuracy=accuracy, doubts=finding.doubts
        )
        return _judged(limit, evidence)
    if finding.excluded:
        judgement = Judgement("marginal", "; ".join(finding.doubts)) if finding.doubts else Judgement("excluded")
    else:
        judgement = Judgement("not-covered" if finding.method.startswith((NOT_APPLICABLE, OUT_OF_RANGE)) else "allowed")
    return {"mu_limit": limit, "doubts": list(finding.doubts), **judgement._asdict()}


def finding_result(search: Constraint, finding: Finding, model: Model | None = None) -> SearchResult:
    """The result of a search that looked at no events. `model` is held to its domain."""
    if model and search.info.domain != Domain():
        outside = search.info.domain.doubts(False, model.long_lived_mass, None, model.ctau_mm)
        finding = replace(finding, doubts=(*finding.doubts, *outside))
    return SearchResult(
        cutflow=[],
        regions={},
        excluded=finding.excluded,
        cross_section_pb=finding.cross_section_pb,
        warnings=list(finding.warnings),
        **_judged_finding(search.info, finding),
        **_described(search.info),
    )


def failed_result(reason: str) -> SearchResult:
    """The result of a search whose code or files are broken."""
    limit = StrengthLimit(observed=None, expected=None, method=BROKEN)
    judgement = Judgement("undecided", "the plug-in must be mended")._asdict()
    return SearchResult(cutflow=[], regions={}, mu_limit=limit, excluded=None, warnings=[reason], **judgement)


def search_result(
    measurement: Measurement, lifetime: int, source: LimitSource, doubts: tuple[str, ...] = ()
) -> SearchResult:
    """One search at one of the measured lifetimes. Only the first has distributions. `doubts` add to its own."""
    info, limits = measurement.search.info, Limits(measurement.search, source)
    signals = measurement.signals_and_sums(lifetime)
    mu_limit, excluded = _strength_limit(measurement, lifetime, limits, signals)
    judged: dict[str, Any] = {
        "mu_limit": mu_limit,
        "outcome": "undecided",
        "reason": "the fit failed; another seed may settle it",
    }
    if excluded is not None:
        judged = _judged(
            mu_limit, evidence_of(measurement, lifetime, limits, signals, mu_limit, doubts), limits.is_projection
        )
    outcomes = [(sample, *sample.process.source.outcome(sample.infos)) for sample in measurement.samples]
    tail = tail_of(measurement).note if mu_limit.region or judged["outcome"] == "undecided" else ""
    return SearchResult(
        cutflow=[
            CutflowRow(region=region, cut=label, efficiency=step.value, error=step.error)
            for region in measurement.layout
            for label, step in measurement.cutflow(region, lifetime).items()
        ],
        regions={name: _region(measurement, name, signals[name], lifetime) for name in measurement.layout},
        excluded=excluded,
        projected=limits.is_projection,
        **judged,
        **_described(info),
        cross_section_pb=measurement.cross_section_pb,
        luminosity_ifb=info.luminosity_ifb,
        samples=[
            SampleResult(
                process=sample.process.name,
                events=sample.tally.events,
                hard_events=sample.hard_events,
                cross_section_pb=sample.cross_section_pb,
                normalisation=sample.process.normalisation,
                source=sample.process.source.provenance() | facts,
            )
            for sample, facts, _ in outcomes
        ],
        warnings=[f"{sample.process.name}: {note}" for sample, _, notes in outcomes for note in notes]
        + [tail] * bool(tail),
        distributions=_distributions(measurement) if lifetime == 0 else {},
    )


def limits_of(model: Model, searches: Mapping[str, SearchResult]) -> dict[str, Limit]:
    """The limit of each search and of each of the model's bounds, in the model's own quantities."""

    def quantities(mu: float | None) -> dict[str, float | None]:
        return {"mu": mu} | model.limits_at(float("inf") if mu is None else mu)

    limits: dict[str, Mapping[str, object]] = {
        name: search.model_dump(include={"title", "excluded", "outcome", "reason"})
        | {"level": search.mu_limit.level, "range": search.mu_limit.range}
        | quantities(search.mu_limit.observed)
        | {"expected_band": [quantities(mu) for mu in search.mu_limit.expected_band]}
        for name, search in searches.items()
    }
    for name, bound in bounds_of(model).items():
        mu = bound.strength
        found = {"range": (mu, mu), "excluded": mu < 1, "outcome": "excluded" if mu < 1 else "allowed"}
        limits[name] = {"title": bound.title, "level": bound.level} | found | quantities(mu)
    return {name: Limit.model_validate(limit) for name, limit in limits.items()}


def is_hopeless(result: SearchResult) -> bool:
    """The whole range, which allows for what the sample could have missed, lies beyond any doubt."""
    ends = result.mu_limit.range
    return ends is not None and (ends[0] is None or ends[0] > _HOPELESS)


def starved(result: SearchResult) -> bool:
    """Whether the limit rests on too few effective events, and is not so weak that this cannot matter."""
    return not is_hopeless(result) and (result.mu_limit.effective_events or FEW_EFFECTIVE_EVENTS) < FEW_EFFECTIVE_EVENTS


def search_warnings(search: Constraint, result: SearchResult) -> list[str]:
    info = search.info
    warnings = [*result.warnings, *search.warnings]
    if result.mu_limit.method != NOT_APPLICABLE:
        warnings += info.caveats
        if info.validation.status != "validated":
            only = " only" * info.validation.status.startswith("checked")
            warnings.append(f"The search is {info.validation.status}{only}. {info.validation.note}".strip())
    if starved(result):
        limit = result.mu_limit
        warnings.append(
            f"The signal in {limit.region} rests on {limit.effective_events:.2g} effective events, "
            "so it and its error are unreliable. Use more --events."
        )
    return [f"{search.id}: {warning}" for warning in warnings]
