"""What a scan would cost, from timing a few of its events and points. Nothing is written."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from recast.events.cache import Cache
from recast.events.source import Process, Source
from recast.pipeline.cosmology import cosmology_of
from recast.pipeline.measurement import Measurement, measure
from recast.pipeline.workers import Failure, Workers, attempt
from recast.results.scan import Cost
from recast.scan import external
from recast.scan.evaluation import Family, JudgeTask, Seat, solutions
from recast.scan.relic_lines import DEPTH
from recast.scan.run import Prepared

_FEW_EVENTS = 4
_LONG_ENOUGH = 0.5  # seconds of events, beyond the generator's start


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    attempt(work)
    return time.process_time() - start


def _is_direct(source: Source) -> bool:
    """Whether it makes chunks without a longer run first."""
    return type(source).ready is Source.ready


def _time_events(prepared: Prepared, family: Family) -> tuple[float, dict[str, Measurement]] | None:
    """The seconds for one family's events, and a small measurement of it."""
    plan, processes = prepared.scan.plan, {p for processes in family.wanted.values() for p in processes}
    ctaus = [ctau for ctau in family.by_lifetime if ctau is not None][:200] or None
    sizes = [[chunk.size for chunk in p.source.chunks(plan.events, plan.seed)] for p in processes]
    run = partial(measure, family.wanted, ctaus, seed=plan.seed, workers=Workers(1, Cache(None)))
    if any(sum(chunk.size for chunk in p.source.chunks(_FEW_EVENTS, plan.seed)) > _FEW_EVENTS for p in processes):
        return None  # files, which are read in full
    if isinstance(measured := attempt(partial(run, events=_FEW_EVENTS)), Failure):  # this also compiles and imports
        return None
    start, events, extra = _seconds(partial(run, events=_FEW_EVENTS)), _FEW_EVENTS, 0.0
    largest = max(map(max, sizes))
    while extra < _LONG_ENOUGH and events < largest:
        events = min(8 * events, largest)
        extra = max(_seconds(partial(run, events=events)) - start, 0.0)
    chunks, total = (sum(map(count, sizes)) / len(sizes) for count in (len, sum))
    return chunks * start + total * extra / max(events - _FEW_EVENTS, 1), measured


def _cosmology_seconds(prepared: Prepared, seats: Sequence[Seat]) -> float:
    """Of the solutions or the relic lines."""
    scan, tasks = prepared.scan, prepared.line_tasks()
    middle = seats[len(seats) // 2]
    if scan.solved:
        return len(seats) * _seconds(partial(solutions, scan, middle.node, prepared.levels[0]))
    # One line across the plane doubles its nodes with each halving.
    dimensions = len(scan.grid.plane)
    nodes = sum(t.points**dimensions + len(t.levels) * t.points * 2 ** (DEPTH[2] + dimensions) for t in tasks)
    return nodes * _seconds(lambda: cosmology_of(middle.model(scan), scan.plan.bath)) if tasks else 0.0


def estimate(prepared: Prepared, workers: Workers) -> Cost:
    if counted := external.madgraph_cost(prepared.scan):
        return counted
    scan, work = prepared.scan, replace(prepared.evaluation(workers), target=None)
    seats = work.seats(list(dict.fromkeys(scan.grid.nodes())))
    notes = ["Refinement adds points and events near the contours, which are not counted."] * bool(scan.sections.refine)
    if scan.plan.precision:
        notes.append(
            f"These figures are for --events {scan.plan.events}. With the card's precision, samples far from a contour "
            f"take a tenth of that time, and those on it have a budget of {scan.plan.max_events} events."
        )
    if scan.solved:  # any solution stands for all, so that none need be found
        notes.append(f"Each point is counted with one solution for {scan.solved}, which may need events of its own.")
        marks = scan.model.solvable()[scan.solved]
        seats = [_stand_in(prepared, seat, marks) for seat in seats]
    start = time.process_time()
    families = work.families(seats)
    seconds, refused = time.process_time() - start, len(work.points)
    prepared.check_events(families)
    processes: dict[Source, Process] = {p.source: p for f in families for some in f.wanted.values() for p in some}
    direct = [source for source in processes if _is_direct(source)]
    events = cached = 0
    for source in direct:
        chunks = source.chunks(scan.plan.events, scan.plan.seed)
        events += sum(chunk.size for chunk in chunks)
        cached += sum(chunk.size for chunk in chunks if chunk.is_cached(workers.cache))
    timed: tuple[float, dict[str, Measurement]] | None = (0.0, {})
    if processes:
        family = max(families, key=lambda family: len(family.wanted))
        timed = _time_events(prepared, family) if len(direct) == len(processes) else None
    if timed and families:
        family = max(families, key=lambda family: len(family.wanted))
        first = next(iter(family.by_lifetime.values()))[0]
        judge = JudgeTask(scan, prepared.loaded, scan.plan.events, timed[1], [(first, 0)])
        own = len({p.source for some in family.wanted.values() for p in some})
        seconds += timed[0] * len(processes) / max(own, 1) + _cosmology_seconds(prepared, seats)
        seconds += min(_seconds(judge), _seconds(judge)) * (len(seats) - refused)
    else:
        notes.append("The events come from files or from a separate generator run, and were not timed.")
    return Cost(
        points=len(seats),
        refused=refused,
        samples=len(processes),
        events=events + (len(processes) - len(direct)) * scan.plan.events,
        cached_events=cached,
        relic_lines=len(prepared.line_tasks()) * len(prepared.levels),
        cpu_seconds=float(f"{seconds:.2g}") if timed else None,
        notes=notes,
    )


def _stand_in(prepared: Prepared, seat: Seat, marks: Sequence[float]) -> Seat:
    """The seat with a value of the solved parameter that the model allows there."""
    scan = prepared.scan
    model = attempt(partial(scan.start_at, seat.node))
    marks = marks if isinstance(model, Failure) else model.solvable()[str(scan.solved)]
    return Seat(seat.node, "any", math.sqrt(marks[0] * marks[-1]))
