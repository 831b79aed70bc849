"""Generating until the yield that decides a verdict is precise, or the verdict cannot change."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from recast.core.arrays import Array
from recast.events.source import Process, Source
from recast.pipeline import invisible
from recast.pipeline.analysis import ChunkResult, ChunkTask
from recast.pipeline.effort import Effort, Need, Wanted, is_fixed
from recast.pipeline.measurement import AbsentError, Measurement, add_up, chunk_tasks, run_tasks
from recast.pipeline.outcomes import FEW_EFFECTIVE_EVENTS, round_up
from recast.pipeline.plan import Plan
from recast.pipeline.workers import Workers
from recast.results.run import Precision, Result

# A run's verdict is settled once the whole range of the deciding limit lies outside these. Nearer limits get quoted.
_FAR = (0.01, 10.0)
_STARVED = 4.0  # the factor on a sample whose error is itself unsure
_PRIOR_EVENTS = 10  # effective ones, below which a signal is taken to come from all processes alike
_FIRST_EVENTS = 500
_RANKS = {"excluded": 0, "marginal": 1, "allowed": 2}


@dataclass(frozen=True)
class Yield:
    """The signal behind one limit. `error` is relative, and `shares` are as in `Need`."""

    name: str
    error: float
    is_starved: bool
    search: str
    shares: Mapping[Source, float]

    def need(self, ratio: float, most: int) -> Need:
        """For `ratio` times the error. A large step rests on a rough estimate, so it is not taken in full."""
        factor = 1.02 / max(ratio, 0.01) ** 2
        factor = _STARVED if self.is_starved else min(factor, 1.5 + factor * 0.6, 20)
        return Need(self.search, self.shares, factor, most)


def _yield(
    name: str, measured: Measurement, processes: Sequence[Process], variances: Array, error: float, effective: float
) -> Yield:
    alike = np.array([sample.cross_section_pb**2 / sample.hard_events for sample in measured.samples])
    trust = effective / (effective + _PRIOR_EVENTS) if variances.sum() > 0 else 0.0
    mixed = trust * variances / (variances.sum() or 1) + (1 - trust) * alike / alike.sum()
    shares = dict.fromkeys((process.source for process in processes), 0.0)
    for process, share in zip(processes, mixed.tolist(), strict=True):
        shares[process.source] += share
    is_starved = effective < FEW_EFFECTIVE_EVENTS
    error = max(error, effective**-0.5 if effective else math.inf) if is_starved else error
    return Yield(name, error, is_starved, measured.search.id, shares)


def yields_of(
    result: Result, wanted: Wanted, measurements: Mapping[str, Measurement], lifetime: int
) -> dict[str, Yield]:
    """By limit, for those that rest on simulated events."""
    found = {}
    for search, processes in wanted.items():
        own, measured = result.searches[search.id], measurements[search.id]
        if own.samples and (limit := own.mu_limit).errors:
            sizes = measured.variances(limit.region, lifetime), limit.errors.simulation, limit.effective_events or 0.0
            found[search.id] = _yield(search.id, measured, processes, *sizes)
        if (bound := result.limits.get(invisible.NAME)) and bound.events_of == search.id:
            variances = invisible.variances(measured, lifetime)
            effective = 1 / variances.sum() if variances.any() else 0.0
            sizes = variances, math.sqrt(variances.sum()), effective
            found[invisible.NAME] = _yield(invisible.NAME, measured, processes, *sizes)
    return found


def deciding(result: Result, yields: Mapping[str, Yield]) -> list[str]:
    """The strongest limit from data, and then each projection, which is an answer of its own."""

    def rank(name: str) -> tuple[int, bool, float]:
        limit, search = result.limits[name], result.searches.get(name)
        is_doubted = limit.outcome == "marginal" and bool(search and search.doubts)  # so no events can settle it
        return _RANKS.get(limit.outcome or "", len(_RANKS)), is_doubted, limit.mu or math.inf

    future = [name for name in yields if name in result.searches and result.searches[name].projected]
    return [*sorted(yields.keys() - future, key=lambda name: (rank(name), name))[:1], *future]


def is_settled(result: Result, name: str, far: tuple[float, float] = _FAR) -> bool:
    limit = result.limits[name]
    low, high = (end or math.inf for end in limit.range or (None, None))
    return limit.outcome != "undecided" and (high < far[0] or low > far[1])


def needs_of(result: Result, yields: Mapping[str, Yield], plan: Plan, far: tuple[float, float] = _FAR) -> list[Need]:
    """What a point's verdict still asks for."""
    assert plan.precision and plan.max_events
    most, needs = dict.fromkeys(deciding(result, yields), plan.max_events), []
    most = {name: size for name, size in most.items() if not is_settled(result, name, far)}
    for name, own in yields.items():
        is_undecided = result.limits[name].outcome == "undecided"
        is_inside = name not in result.searches or not result.searches[name].doubts
        if result.limits[name].outcome == result.outcome in ("undecided", "marginal") and is_inside:
            most[name] = plan.max_events
        # In a small sample, a search that sees little would seem to see nothing.
        elif own.is_starved and (result.outcome == "not-covered" or (is_undecided and result.outcome != "excluded")):
            most.setdefault(name, min(plan.events, plan.max_events))
    for name, size in most.items():
        if yields[name].is_starved or yields[name].error > plan.precision:
            needs.append(yields[name].need(plan.precision / (yields[name].error or 1), size))
    return needs


def _shortfall(own: Yield, plan: Plan) -> str:
    assert plan.precision and plan.max_events
    words = f"{own.name}: The precision of {100 * plan.precision:.3g}% was not reached within the budget"
    error = f" The error is {own.error:.1%}" if math.isfinite(own.error) else " No event passes"
    if all(map(is_fixed, own.shares)):
        return f"{words}, the events of the files.{error}."
    needed = round_up(plan.max_events * float(np.clip((own.error / plan.precision) ** 2, 1.1, 1e9)))
    advice = f"; 'max_events: {needed}' should reach it" * math.isfinite(own.error)
    return f"{words}, {plan.max_events} events a process.{error}{advice}."


def _record(result: Result, yields: Mapping[str, Yield], plan: Plan) -> tuple[Precision | None, list[str]]:
    """How the generating ended, and a warning for each yield that it left short."""
    assert plan.precision
    names = deciding(result, yields)
    if not names:
        return None, []
    rough = [name for name in names if yields[name].is_starved or yields[name].error > plan.precision]
    short = [name for name in rough if not is_settled(result, name)]
    own, warnings = yields[(short or rough or names)[0]], [_shortfall(yields[name], plan) for name in short]
    ending = {"limit": own.name, "stopped_by": "budget" if short else "verdict" if rough else "precision"}
    return Precision.model_validate({"asked": plan.precision, "error": own.error} | ending), warnings


class Measured(NamedTuple):
    measurements: dict[str, Measurement]
    tasks: Sequence[ChunkTask]
    precision: Precision | None = None
    warnings: Sequence[str] = ()


def measure_point(
    plan: Plan,
    wanted: Wanted,
    ctaus: Sequence[float] | None,
    workers: Workers,
    judge: Callable[[Mapping[str, Measurement]], Result],
) -> Measured:
    """As `measure`, with as many events as the plan asks for. `judge` gives the result at the first lifetime."""
    if (effort := plan.effort(_FIRST_EVENTS)) is None:
        ready, tasks = chunk_tasks(wanted, ctaus, plan.events, plan.seed, workers)
        return Measured(add_up(ready, tasks, run_tasks(tasks, workers)), tasks)
    done: dict[tuple[Process, str], ChunkResult] = {}
    while True:
        ready, tasks = chunk_tasks(wanted, ctaus, effort, plan.seed, workers)
        keys = [(task.process, task.chunk.key) for task in tasks]
        new = {key: task for key, task in zip(keys, tasks, strict=True) if key not in done}
        done |= zip(new, run_tasks(list(new.values()), workers), strict=True)
        try:
            measurements = add_up(ready, tasks, (done[key] for key in keys))
        except AbsentError:
            if effort.widen(list(effort.batches), plan.max_events or 0):
                continue
            raise
        result = judge(measurements)
        yields = yields_of(result, wanted, measurements, 0)
        learn(effort, wanted, measurements)
        if not effort.grow(needs_of(result, yields, plan)):
            return Measured(measurements, tasks, *_record(result, yields, plan))


def learn(effort: Effort, wanted: Wanted, measurements: Mapping[str, Measurement]) -> None:
    for search, processes in wanted.items():
        samples = measurements[search.id].samples  # none if the search failed
        effort.infos |= {process.source: sample.infos for process, sample in zip(processes, samples, strict=False)}
