"""What a search's measurement says of how far its limit can be trusted."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from recast.pipeline.coverage import share_of
from recast.pipeline.limits import Limits, Signals
from recast.pipeline.measurement import Measurement, Sample
from recast.pipeline.outcomes import MORE_EVENTS, NO_EVENT, TOO_FEW_TO_EXCLUDE, UNMEASURED, Evidence
from recast.pipeline.recoil import needs_tail, tail_of
from recast.results.run import SearchResult, StrengthLimit
from recast.search.base import Constraint
from recast.search.far import FarDetector
from recast.search.metadata import Description
from recast.search.scope import Signature

_BLIND = 1e-3  # a search with a smaller efficiency for its own signature does not cover it
_IN_THE_TAIL = 0.01  # of light particles have the recoil that a search needs
_FEWEST_EVENTS = 100  # that fill a detector at which they are aimed, or show that a search is blind
_MORE_FILES = "files with {0} events, and --events {0}, should settle it"
_NO_RECOIL = "the sample lacks the hard recoil that the search needs, so generate it with hard jets and more events"


def signatures_of(measurement: Measurement) -> Sequence[Signature]:
    """A search that states none may look for anything."""
    if isinstance(measurement.search, FarDetector):
        return [Signature(charge="neutral", where=("outside",))]
    return measurement.search.info.signatures or [Signature()]


def accuracy_of(info: Description, is_outside: bool) -> tuple[float, float]:
    return (is_outside and info.validation.accuracy_outside) or info.validation.accuracy or UNMEASURED


def efficiency_of(measurement: Measurement, region: str | None, lifetime: int) -> float:
    """Of a region or a combination."""
    members = measurement.search.info.members(region) if region else ()
    return sum(measurement.efficiency(member, lifetime).value for member in members)


def _unnoticed(measurement: Measurement, lifetime: int, lacking: float) -> float:
    """The largest efficiency that the samples could miss. Only events with the search's signature can add to it.

    `lacking` is the share of events of a kind that they do not hold at all.
    """

    def one_event(sample: Sample) -> float:
        if sample.is_aimed:
            return 1.0 * (sample.tally.events < _FEWEST_EVENTS)
        share = share_of(signatures_of(measurement), sample.fates.kinds[:, lifetime] / sample.fates.weight)
        weight = sample.tally.bb[lifetime] / sample.tally.b[lifetime] ** 2
        return float(max(share, 0.0) * weight * sample.cross_section_pb / measurement.cross_section_pb)

    absent = lacking and lacking * share_of(signatures_of(measurement), measurement.fates.kinds[:, lifetime])
    return max(min(NO_EVENT * max(map(one_event, measurement.samples)), 1.0), absent)


def _doubts(measurement: Measurement, region: str | None, lifetime: int, efficiency: float) -> Iterator[str]:
    """`efficiency` is the largest that the samples leave possible."""
    info, fates = measurement.search.info, measurement.fates
    if (behind := measurement.fates_behind(region, lifetime)).traits[0] > 0:
        mass, gap, coloured = behind.traits[1:] / behind.traits[0]
        yield from info.domain.doubts(coloured > 0.5, mass, gap, behind.mean_ctau(lifetime, info.domain.ctau))
    if efficiency < (least := info.domain.least_efficiency(region)):
        yield f"it was checked for efficiencies from {least:.2g}, not {efficiency:.2g}"
    if region is None:
        return
    own = efficiency_of(measurement, region, lifetime)
    # An event may pass by one of its two or three particles.
    if info.signatures and share_of(info.signatures, fates.kinds[:, lifetime]) < own / 3:
        yield "its signal comes from other particles or decays than it was made for"
    for reason, doubted in measurement.doubted(region, lifetime).items():
        if doubted > own / 2:
            yield reason
    if rule := info.domain.doubtful_regions:
        names = [name for name in info.members(region) if name in rule.names]
        if (share := sum(efficiency_of(measurement, name, lifetime) for name in names) / own) > rule.max_share:
            yield f"it was checked with up to {rule.max_share:.0%} of the signal in {', '.join(names)}, not {share:.0%}"


def evidence_of(
    measurement: Measurement,
    lifetime: int,
    limits: Limits,
    signals: Signals,
    limit: StrengthLimit,
    doubts: tuple[str, ...],
) -> Evidence:
    info, region, effective = measurement.search.info, limit.region, limit.effective_events or 0.0
    efficiency, unnoticed = efficiency_of(measurement, region, lifetime), 0.0
    tail = tail_of(measurement)
    if effective < TOO_FEW_TO_EXCLUDE and (missed := _unnoticed(measurement, lifetime, tail.lacking)):
        regions = dict.fromkeys(member for name in info.contenders for member in info.members(name))
        fewest = min(regions, key=lambda name: info.regions[name].background)
        unnoticed = missed * measurement.produced_events / limits.on_events(fewest).observed
        efficiency += missed
    doubts += tuple(_doubts(measurement, region, lifetime, efficiency))
    errors = [sample.cross_section_error for sample in measurement.samples]
    (low, high), (lower, higher) = accuracy_of(info, bool(doubts)), tail.factors
    has_files = any("files" in sample.process.source.provenance() for sample in measurement.samples)
    return Evidence(
        math.inf if limit.observed is None else limit.observed,
        limit.expected,
        simulation=limits.signal(region, signals)[1] if region else 0.0,
        effective_events=effective,
        events=max(sample.hard_events for sample in measurement.samples),
        unnoticed=unnoticed,
        cross_section=float(np.average(errors, weights=measurement.process_weights(region, lifetime))),
        spread=measurement.spread(region, lifetime) if region else None,
        accuracy=(low * lower, high * higher),
        doubts=doubts,
        remedy=_NO_RECOIL if tail.lacking else _MORE_FILES if has_files else MORE_EVENTS,
    )


def seeing(
    searches: Sequence[Constraint],
    results: Mapping[str, SearchResult],
    measured: Mapping[str, Measurement],
    lifetime: int,
) -> dict[str, Sequence[Signature]]:
    """The signatures of those searches that have data, and are not blind to these events."""
    found: dict[str, Sequence[Signature]] = {}
    for search in searches:
        result = results[search.id]
        if result.projected or result.excluded is None or result.outcome == "not-covered":
            continue
        if not result.samples:
            found[search.id] = search.info.signatures
            continue
        own = measured[search.id]
        blind = _BLIND * (_IN_THE_TAIL if needs_tail(own) else 1.0)
        least = max(blind, search.info.domain.min_efficiency) * share_of(
            signatures_of(own), own.fates.kinds[:, lifetime]
        )
        region, events = result.mu_limit.region, max(sample.events for sample in result.samples)
        may_see = result.outcome == "undecided" and not result.doubts and (region or events < _FEWEST_EVENTS)
        ctau = own.fates.mean_ctau(lifetime, search.info.domain.ctau)
        in_reach = not any(search.info.domain.doubts(False, None, None, ctau))
        if in_reach and (may_see or efficiency_of(own, region, lifetime) > least):
            found[search.id] = signatures_of(own)
    return found
