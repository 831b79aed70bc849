"""From the nodes of a scan to its points. Points with equal sources share their events, and fail one by one."""

import itertools
import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

from recast.core.errors import InputError, RecastError
from recast.core.versions import versions
from recast.events.cache import Cache
from recast.events.source import Process, Source
from recast.model.base import Model
from recast.pipeline.analysis import ChunkResult, ChunkTask, search_digest
from recast.pipeline.cosmology import cosmology_of, outcome_of, solve, with_cosmology
from recast.pipeline.effort import Effort
from recast.pipeline.interpretation import NO_SENSITIVITY, is_hopeless
from recast.pipeline.measurement import AbsentError, Measurement, add_up, chunk_tasks
from recast.pipeline.outcomes import FEW_EFFECTIVE_EVENTS
from recast.pipeline.precision import Yield, is_settled, learn, yields_of
from recast.pipeline.preparation import Setup, prepare
from recast.pipeline.run import interpret
from recast.pipeline.workers import Call, Failure, Workers, attempt
from recast.results.quantities import featured_regions
from recast.results.run import SearchResult
from recast.results.scan import Place, ScanPoint
from recast.scan.card import Node, Scan
from recast.scan.checks import solved_range
from recast.search.base import Search
from recast.search.loader import Loaded

_LIFETIMES_AT_ONCE = 200  # bounds a worker's memory
_POINTS_PER_TASK = 25
_FIRST_EVENTS = 250  # of a source under a precision; most are far from a contour, and get no more


@dataclass(frozen=True)
class Seat:
    """A point that is yet to be judged: a node and, if a parameter is solved for, one solution."""

    node: Node
    branch: str | None = None
    solution: float | None = None

    def model(self, scan: Scan) -> Model:
        return scan.model_at(self.node, {scan.solved: self.solution} if scan.solved and self.branch else None)

    def coordinates(self, scan: Scan) -> Place:
        values = {axis.name: "inf" if v == math.inf else v for axis, v in zip(scan.grid.axes, self.node, strict=True)}
        return values | ({scan.solved: self.solution} if scan.solved and self.solution is not None else {})


def _blank(scan: Scan, seat: Seat, failure: str | None) -> ScanPoint:
    """A point that has no result: it failed, or has no solution."""
    parameters = {name: value for name, value in scan.stored()["parameters"].items() if name != scan.solved}
    parameters |= {name: "inf" if v == math.inf else v for name, v in scan.grid.settings(seat.node).items()}
    return ScanPoint(
        model=scan.plan.name,
        parameters=parameters,
        derived={"ctau_m": None, "cross_section_pb": None},
        searches={},
        limits={},
        warnings=[failure] if failure else [],
        excluded=None,
        outcome="undecided" if failure else None,
        verdict=f"Failed: {failure}" if failure else f"No value of {scan.solved} gives the density.",
        card={},
        seed=scan.plan.seed,
        versions=versions(),
        coordinates=seat.coordinates(scan),
        status="failed" if failure else "unsolved",
        failure=failure,
        branch=seat.branch,
    )


def solutions(scan: Scan, node: Node, target: float) -> list[Seat]:
    relic, name = scan.sections.relic, scan.solved
    assert relic and name
    model, bath = scan.start_at(node), scan.plan.bath

    def density(value: float) -> float:
        return cosmology_of(model.replace(**{name: value}), bath).value

    seats, seen = [], []
    for value in solve(model, name, target, bath, solved_range(scan, model)).values:
        # Counting solutions would mix two thermal histories wherever one of them ends.
        seen.append("rising" if density(value * (1 - 1e-3)) < density(value) else "falling")
        if relic.branch in ("all", seen[-1]):
            count = seen.count(seen[-1])
            seats.append(Seat(node, seen[-1] + f" {count}" * (count > 1), value))
    return seats


def _error(measured: Measurement, result: SearchResult) -> float | None:
    """The relative error of the signal that sets the limit; infinite if none passed where one event would count."""
    simulated = sum(sample.hard_events for sample in measured.samples)
    if measured.is_aimed and is_hopeless(result):  # at short lifetimes the one fastest particle is all that arrives
        return None
    if not result.mu_limit.region:
        return math.inf if result.mu_limit.method == NO_SENSITIVITY and measured.produced_events > simulated else None
    # A handful of events that all pass would claim no error at all.
    effective = result.mu_limit.effective_events or math.inf
    return 1 / math.sqrt(min(effective, simulated) if simulated < FEW_EFFECTIVE_EVENTS else effective)


def _slim(result: SearchResult) -> SearchResult:
    shown = featured_regions(result)
    cutflow = [row for row in result.cutflow if row.region in shown]
    return result.model_copy(update={"cutflow": cutflow, "distributions": {}})


@dataclass(frozen=True)
class JudgeTask:
    """Limits and cosmology for some points, each with the position of its lifetime in `measured`."""

    scan: Scan
    loaded: Loaded
    events: int
    measured: Mapping[str, Measurement]
    seats: Sequence[tuple[Seat, int]]

    @property
    def size(self) -> int:
        return len(self.seats)

    def __call__(self) -> list[tuple[ScanPoint, dict[str, Yield]] | Failure]:
        return [attempt(partial(self._point, seat, lifetime)) for seat, lifetime in self.seats]

    def _point(self, seat: Seat, lifetime: int) -> tuple[ScanPoint, dict[str, Yield]]:
        plan, model = self.scan.plan.with_events(self.events), seat.model(self.scan)
        setup = prepare(plan, model, self.loaded, checked=True)
        own = {s.id: self.measured[s.id].rebound(s, processes) for s, processes in setup.wanted.items()}
        result = with_cosmology(interpret(plan, model, setup, own, lifetime), outcome_of(model, plan.bath))
        errors = {name: _error(m, result.searches[name]) for name, m in own.items() if m.samples}
        starved = [name for name, error in errors.items() if error and error**-2 < FEW_EFFECTIVE_EVENTS]
        if plan.precision and not self.scan.has_curves:  # few events are then on purpose, where more could not matter
            starved = [name for name in starved if not is_settled(result, name, (0.5, 2.0))]
        faults = [
            f"{name}: {' '.join([search.mu_limit.method + '.', *search.warnings])}"
            for name, search in result.searches.items()
            if search.excluded is None
        ]
        point = ScanPoint(
            **dict(result.model_copy(update={"searches": {name: _slim(s) for name, s in result.searches.items()}})),
            coordinates=seat.coordinates(self.scan),
            status="failed" if faults else "starved" if starved else "ok",
            failure=" ".join(faults) or None,
            branch=seat.branch,
            errors=errors,
            starved=starved,
        )
        return point, yields_of(result, setup.wanted, own, lifetime) if plan.precision else {}


@dataclass(frozen=True)
class _LenientCache(Cache):
    """A full disk costs the chance to resume, and not the scan."""

    faults: list[str] = field(default_factory=list, compare=False)

    def store(self, kind: str, key: str, entry: object) -> None:
        try:
            super().store(kind, key, entry)
        except RecastError as error:
            self.faults.append(str(error))


def _leniently(task: ChunkTask) -> tuple[ChunkResult, list[str]]:
    cache = _LenientCache(task.cache.folder)
    return replace(task, cache=cache)(), cache.faults


class _Absence(Failure):
    """Of a long-lived particle, which more events may hold."""


def _added_up(*parts: Any) -> dict[str, Measurement] | _Absence:
    try:
        return add_up(*parts)
    except AbsentError as error:
        return _Absence(str(error))


@dataclass
class Family:
    """Points that differ in nothing that a search's selection sees. `sources` names their events."""

    wanted: Mapping[Search, Sequence[Process]]
    sources: tuple[Source, ...]
    by_lifetime: dict[float | None, list[Seat]] = field(default_factory=dict)


def _kinship(setup: Setup, model: Model) -> Hashable:
    def unscaled(processes: Sequence[Process]) -> tuple[Any, ...]:
        return tuple(
            (replace(p, cross_section_pb=None, normalisation="", scale=1.0, doubts=()), p.cross_section_pb is None)
            for p in processes
        )

    return model.ctau_mm is None, *((s.id, search_digest(s), unscaled(ps)) for s, ps in setup.wanted.items())


@dataclass
class Evaluation:
    """The points so far.

    Attributes:
        target: the density, if a parameter is solved for.
        events: for each set of sources whose number was raised, the events per process.
        effort: in place of that, if the card gives a precision. `yields` are then those of each point.
        cache_fault: why the cache could not be written, if that happened.
    """

    scan: Scan
    loaded: Loaded
    workers: Workers
    target: float | None
    points: dict[Seat, ScanPoint] = field(default_factory=dict)
    sources: dict[Seat, tuple[Source, ...]] = field(default_factory=dict)
    yields: dict[Seat, dict[str, Yield]] = field(default_factory=dict)
    events: dict[Hashable, int] = field(default_factory=dict)
    cache_fault: str | None = None

    @cached_property
    def effort(self) -> Effort | None:
        return self.scan.plan.effort(_FIRST_EVENTS)

    def seats(self, nodes: Sequence[Node]) -> list[Seat]:
        """What to judge at new nodes."""
        if self.target is None:
            return [Seat(node) for node in nodes]
        seats = []
        tasks = [Call(partial(solutions, self.scan, node, self.target)) for node in nodes]
        for found, node in zip(self.workers.attempt(tasks, "Solutions"), nodes, strict=True):
            if isinstance(found, Failure) or not found:
                self.points[Seat(node)] = _blank(self.scan, Seat(node), getattr(found, "message", None))
            else:
                seats += found
        return seats

    def families(self, seats: Sequence[Seat]) -> list[Family]:
        """The seats by what they share. Those that the model or all searches refuse are recorded as failed."""
        families: dict[Hashable, Family] = {}

        def join(seat: Seat) -> None:
            model = seat.model(self.scan)
            setup = prepare(self.scan.plan, model, self.loaded)
            sources = setup.sources
            family = families.setdefault(_kinship(setup, model), Family(setup.wanted, sources))
            family.by_lifetime.setdefault(model.ctau_mm if sources else None, []).append(seat)
            self.sources[seat] = sources

        for seat in seats:
            if isinstance(failure := attempt(partial(join, seat)), Failure):
                self._fail([seat], failure)
        if not families and not self.scan.solved and all(p.status == "failed" for p in self.points.values()):
            raise InputError(f"{self.scan.where}: no point can be run: {next(iter(self.points.values())).failure}")
        return list(families.values())

    def events_of(self, sources: Hashable) -> int:
        return self.events.get(sources, self.scan.plan.events)

    def judge(self, families: Sequence[Family]) -> None:
        """Generate, select and set limits. The results replace any earlier ones of these seats."""
        tasks: list[JudgeTask] = []
        lacking: dict[int, Family] = {}
        # A family's later lifetimes wait for its first, which fill the cache.
        for first in range(0, max((len(f.by_lifetime) for f in families), default=0), _LIFETIMES_AT_ONCE):
            batches = [(family, list(family.by_lifetime)[first : first + _LIFETIMES_AT_ONCE]) for family in families]
            batches = [(family, ctaus) for family, ctaus in batches if ctaus]
            for measured, (family, ctaus) in zip(self._measure(batches), batches, strict=True):
                seats = [(seat, i) for i, ctau in enumerate(ctaus) for seat in family.by_lifetime[ctau]]
                if isinstance(measured, _Absence):
                    lacking[id(family)] = family
                if isinstance(measured, Failure):
                    self._fail([seat for seat, _ in seats], measured)
                    continue
                if self.effort:
                    learn(self.effort, family.wanted, measured)
                shared = (self.scan, self.loaded, self.events_of(family.sources), measured)
                tasks += [
                    JudgeTask(*shared, seats[i : i + _POINTS_PER_TASK]) for i in range(0, len(seats), _POINTS_PER_TASK)
                ]
        for points, task in zip(self.workers.attempt(tasks, "Points"), tasks, strict=True):
            for i, (seat, _) in enumerate(task.seats):
                point = points if isinstance(points, Failure) else points[i]
                if isinstance(point, Failure):
                    self._fail([seat], point)
                else:
                    self.points[seat], self.yields[seat] = point
        sources = [source for family in lacking.values() for source in family.sources]
        if self.effort and self.effort.widen(sources, self.scan.plan.max_events or 0):
            self.judge(list(lacking.values()))

    def _fail(self, seats: Sequence[Seat], failure: Failure) -> None:
        self.yields |= {seat: {} for seat in seats}
        self.points |= {seat: _blank(self.scan, seat, failure.message) for seat in seats}

    def _measure(
        self, batches: Sequence[tuple[Family, list[float | None]]]
    ) -> Iterator[dict[str, Measurement] | Failure]:
        """All families' chunks are handed out together, so that a cluster has work for every core."""
        work = []
        for family, ctaus in batches:
            lifetimes = [ctau for ctau in ctaus if ctau is not None] or None
            events, seed = self.effort or self.events_of(family.sources), self.scan.plan.seed
            work.append(attempt(partial(chunk_tasks, family.wanted, lifetimes, events, seed, self.workers)))
        tasks = (task for entry in work if not isinstance(entry, Failure) for task in entry[1])
        finished = self.workers.attempt([Call(partial(_leniently, task), task.size) for task in tasks], "Events")
        for entry in work:
            if isinstance(entry, Failure):
                yield entry
                continue
            parts = list(itertools.islice(finished, len(entry[1])))
            results = [part for part in parts if not isinstance(part, Failure)]
            self.cache_fault = self.cache_fault or next((fault for _, faults in results for fault in faults), None)
            failure = next((part for part in parts if isinstance(part, Failure)), None)
            yield failure or attempt(partial(_added_up, *entry, [result for result, _ in results]))
        next(finished, None)  # closes the progress bar
