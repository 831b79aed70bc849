"""ATLAS's bound on invisible decays of the Higgs boson (arXiv:2301.10731), for any model's events."""

import math

import numpy as np

from recast.core.arrays import Array
from recast.events.source import doubts_of
from recast.model.base import Model
from recast.model.higgs import RATES_PB
from recast.pipeline.higgs_modes import standard_rate_pb
from recast.pipeline.measurement import Measurement
from recast.pipeline.outcomes import NO_EVENT, Evidence
from recast.results.run import Limit
from recast.search.scope import Signature

NAME = "higgs-invisible"
SIGNATURES = [Signature(charge="neutral", where=("outside",), gives=("nothing",))]
MAX_BRANCHING_RATIO = 0.107
_RATE_ERROR = 0.07  # of gluon fusion, against which a model's cross section gives its branching ratio


def variances(measured: Measurement, lifetime: int) -> Array:
    """What each process adds to the relative variance of the invisible rate."""
    scales = np.array([sample.cross_section_pb / sample.fates.weight for sample in measured.samples])
    unseen, squares = np.array([sample.fates.unseen[:, lifetime] for sample in measured.samples]).T
    return np.asarray(scales**2 * squares / (scales @ unseen) ** 2) if scales @ unseen > 1e-100 else 0 * scales


def invisible_higgs(model: Model, measured: Measurement, sqrt_s: float, lifetime: int) -> dict[str, Limit]:
    """Nothing unless the events come from the Higgs boson. All that it decays to must leave the detector unseen."""
    samples = [sample for sample in measured.samples if sample.fates.higgs.any()]
    if not samples or sqrt_s not in RATES_PB:
        return {}
    standard = standard_rate_pb([sample.fates.higgs for sample in samples], sqrt_s)
    scaled = [(sample.cross_section_pb / standard / sample.fates.weight, sample) for sample in samples]
    exotic = sum(scale * sample.fates.higgs.sum() for scale, sample in scaled)
    unseen = sum(scale * sample.fates.unseen[0, lifetime] for scale, sample in scaled)
    mu = float(MAX_BRANCHING_RATIO / unseen) if unseen > 1e-100 else math.inf
    effective = 1 / variance if (variance := float(variances(measured, lifetime).sum())) else 0.0
    one_event = max(scale * sample.fates.weight / sample.tally.events for scale, sample in scaled)
    events = max(sample.hard_events for sample in samples)
    evidence = Evidence(
        mu,
        simulation=effective**-0.5 if effective else 0.0,
        effective_events=effective,
        events=events,
        unnoticed=NO_EVENT * one_event / MAX_BRANCHING_RATIO,
        cross_section=_RATE_ERROR,
        doubts=doubts_of(sample.process for sample in samples),
    )
    quantities = {"br": mu * exotic if mu * exotic < 1 else None} | model.limits_at(mu)
    fields = {"title": "invisible Higgs decays", "mu": mu, "excluded": mu < 1, "range": evidence.range}
    fields["events_of"] = measured.search.id
    return {NAME: Limit.model_validate(fields | quantities | evidence.judgement()._asdict())}
