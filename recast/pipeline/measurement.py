"""Efficiencies of searches on a model's processes, for a list of lifetimes."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from recast.core.arrays import Array
from recast.core.checks import Estimate
from recast.core.errors import InputError
from recast.core.plugins import PluginError
from recast.events.source import AIMED, Process
from recast.pipeline.analysis import ChunkResult, ChunkTask, search_digest
from recast.pipeline.effort import Effort, Wanted
from recast.pipeline.fates import Fates
from recast.pipeline.limits import Limits, Signals
from recast.pipeline.outcomes import FEW_EFFECTIVE_EVENTS
from recast.pipeline.selection import DOUBTS, Layout
from recast.pipeline.tally import SAME_STEPS, Tally
from recast.pipeline.thinning import SKETCHED
from recast.pipeline.workers import Workers
from recast.search.base import Search
from recast.search.validation import Strength

MAX_LIFETIMES = 2000
_EVERY_CODE_FROM = 200  # events; fewer may lack one of several long-lived particles by chance

# So many cached selections of an event are weighted, for a few lifetimes, in the time that workers take to start.
_QUICK_WEIGHTING = 50_000


@dataclass(frozen=True)
class Sample:
    """What one search made of one process."""

    process: Process
    cross_section_pb: float
    tally: Tally
    fates: Fates
    infos: Sequence[Mapping[str, Any]] = ()  # of its chunks

    @property
    def cross_section_error(self) -> float:
        stated = self.process.cross_section_error
        return (
            self.process.source.cross_section_error * (self.process.cross_section_pb is None)
            if stated is None
            else stated
        )

    @property
    def hard_events(self) -> int:
        """With those that were only sketched."""
        return self.tally.events + sum(info.get(SKETCHED, 0) for info in self.infos)

    @property
    def is_aimed(self) -> bool:
        return any(info.get(AIMED) for info in self.infos)


@dataclass(frozen=True)
class Measurement:
    """One search on all of a model's processes. Each counts in proportion to its cross section.

    The argument `lifetime` is a position in the list of lifetimes that was measured. A search whose code
    failed has the reason as `failure`, and no samples.
    """

    search: Search
    samples: tuple[Sample, ...]
    failure: str | None = None

    @property
    def cross_section_pb(self) -> float:
        return sum(sample.cross_section_pb for sample in self.samples)

    @property
    def is_aimed(self) -> bool:
        return any(sample.is_aimed for sample in self.samples)

    def rebound(self, search: Search, processes: Sequence[Process]) -> "Measurement":
        """The same events with another point's cross sections."""

        def at(sample: Sample, process: Process) -> Sample:
            given, own = process.cross_section_pb, sample.cross_section_pb / sample.process.scale
            size = (own if given is None else given) * process.scale
            return replace(sample, process=replace(process, source=sample.process.source), cross_section_pb=size)

        return Measurement(search, tuple(map(at, self.samples, processes)), self.failure)

    @property
    def produced_events(self) -> float:
        """The number of events that the search's luminosity holds."""
        return self.cross_section_pb * 1000 * self.search.info.luminosity_ifb

    @cached_property
    def layout(self) -> Layout:
        return {name: steps for name, steps in self.samples[0].tally.layout.items() if not name.endswith(DOUBTS)}

    def _mixed(self, weights: Sequence[float]) -> Fates:
        scaled = zip(self.samples, np.divide(weights, sum(weights)), strict=True)
        first, *rest = (s.fates.scaled(share / (s.fates.weight or 1)) for s, share in scaled if share)
        return sum(rest, first)

    @cached_property
    def fates(self) -> Fates:
        """Of all processes, for a total weight of one."""
        return self._mixed([sample.cross_section_pb for sample in self.samples])

    def fates_behind(self, region: str | None, lifetime: int) -> Fates:
        """The same with each process in proportion to its signal, so that its particles are those of the limit."""
        return self._mixed(self.process_weights(region, lifetime).tolist())

    def process_weights(self, region: str | None, lifetime: int = 0) -> Array:
        """What each process adds to the signal of a region or a combination or, without any, its cross section."""
        steps = [self.layout[name][-1][1] for name in self.search.info.members(region)] if region else []
        sizes = np.array([sample.cross_section_pb for sample in self.samples])
        signals = sizes * np.abs([s.tally.a[steps, lifetime].sum() / s.tally.b[lifetime] for s in self.samples])
        return signals if signals.any() else sizes

    @cached_property
    def _efficiencies(self) -> tuple[Array, Array]:
        shares = [sample.cross_section_pb / self.cross_section_pb for sample in self.samples]
        values, variances = zip(*(sample.tally.efficiency() for sample in self.samples), strict=True)
        if len(shares) == 1:
            return values[0], np.sqrt(variances[0])
        return np.tensordot(shares, values, 1), np.sqrt(np.tensordot(np.square(shares), variances, 1))

    def cutflow(self, region: str, lifetime: int = 0) -> dict[str, Estimate]:
        """The fraction of generated events left after each step."""
        value, error = self._efficiencies
        return {
            label: Estimate(float(value[step, lifetime]), float(error[step, lifetime]))
            for label, step in self.layout[region]
        }

    def efficiency(self, region: str, lifetime: int = 0) -> Estimate:
        return self.cutflow(region, lifetime)[self.layout[region][-1][0]]

    def doubted(self, name: str, lifetime: int) -> dict[str, float]:
        """For each reason, the efficiency of the events in doubt in a region or a combination."""
        found: dict[str, float] = {}
        for region in self.search.info.members(name):
            for reason, step in self.samples[0].tally.layout.get(region + DOUBTS, ()):
                found[reason] = found.get(reason, 0.0) + float(self._efficiencies[0][step, lifetime])
        return found

    def _last_step(self, name: str) -> int:
        """Of a region, or of the sum of a combination's regions."""
        names = list(self.search.info.combinations)
        return names.index(name) - len(names) if name in names else self.layout[name][-1][1]

    def contributing_events(self, region: str, lifetime: int = 0) -> float:
        """Kish's (Σw)²/Σw² over generated events. Unlike the error, it stays small when all of a few events pass.

        Once enough full events are behind it, the sketches of a thinned sample count too.
        """
        step = self._last_step(region)
        scales = [sample.cross_section_pb / sample.tally.b[lifetime] for sample in self.samples]
        total = np.dot(scales, [sample.tally.a[step, lifetime] for sample in self.samples])
        own = [(sample.tally.aa[step, lifetime], sample.tally.scatter[0, step, lifetime]) for sample in self.samples]
        squares, scatter = np.dot(np.square(scales), own)
        squares = min(squares, scatter) if total**2 >= FEW_EFFECTIVE_EVENTS * squares else squares
        return float(total**2 / squares) if squares > 0 else 0.0

    def variances(self, name: str | None, lifetime: int) -> Array:
        """What each process adds to the variance of the signal that sets a limit, on any scale."""
        if name is None:
            return np.zeros(len(self.samples))
        info = self.search.info
        steps = [self._last_step(member) for member in info.members(name)]
        signal = np.maximum(self._efficiencies[0][steps, lifetime], 0.0) * self.produced_events
        counts = info.bins(name).importance(signal) ** 2 if len(steps) > 1 else np.ones(1)
        return np.array(
            [s.cross_section_pb**2 * counts @ s.tally.efficiency()[1][steps, lifetime] for s in self.samples]
        )

    def early_share(self, lifetime: int) -> float | None:
        """Of the particles that a far detector would count, those that decay early; None if it would count none."""
        (steps,) = self.layout.values()
        own = [(s.cross_section_pb / s.tally.b[lifetime], s.tally) for s in self.samples]
        bound = sum(scale * tally.bound[steps[-1][1]] for scale, tally in own)
        return (
            float(sum(scale * tally.early[steps[-1][1], lifetime] for scale, tally in own) / bound) if bound else None
        )

    def spread(self, name: str, lifetime: int) -> tuple[float, float] | None:
        """The factors on the limit from the variations: the envelope of each kind, and the kinds in quadrature."""
        step, kinds = self._last_step(name), dict[str, list[float]]()

        def signal(label: str | None) -> float:
            own = ((s, s.tally.varied.get(label or "", s.tally.a)) for s in self.samples)
            return float(sum(s.cross_section_pb * a[step, lifetime] / s.tally.b[lifetime] for s, a in own))

        nominal = signal(None)
        for label in dict.fromkeys(label for sample in self.samples for label in sample.tally.varied if nominal > 0):
            kinds.setdefault(label.partition(": ")[0], [0.0]).append(math.log(max(signal(label) / nominal, 1e-6)))
        up, down = (math.hypot(*map(end, kinds.values())) for end in (max, min))
        return (math.exp(-up), math.exp(down)) if kinds else None

    def signals(self, lifetime: int = 0) -> dict[str, Estimate]:
        """The expected signal events in each region."""
        return {name: self.efficiency(name, lifetime).scaled(self.produced_events) for name in self.layout}

    def signals_and_sums(self, lifetime: int = 0) -> dict[str, Estimate]:
        """Also the sum for each combination, whose error knows that the copies of one event fill several regions."""
        sums = {
            name: Estimate(*(float(values[self._last_step(name), lifetime]) for values in self._efficiencies))
            for name in self.search.info.combinations
        }
        return self.signals(lifetime) | {name: one.scaled(self.produced_events) for name, one in sums.items()}

    def limit(self, lifetime: int = 0, signals: Signals | None = None) -> Strength:
        """As computed from the counts, for the measured signal or for `signals`."""
        limits, signals = Limits(self.search), signals or self.signals_and_sums(lifetime)
        if (decided := limits.deciding(signals)) is None:
            return Strength(np.inf, np.inf, 0.0)
        return Strength(decided[1].observed, decided[1].expected[2], limits.signal(decided[0], signals)[1])

    def histogram(self, name: str) -> Array:
        """The expected signal events in each bin of a distribution, at the first lifetime."""
        per_pb = sum(s.cross_section_pb * s.tally.histograms[name] / s.tally.b[0] for s in self.samples)
        return np.asarray(per_pb * 1000 * self.search.info.luminosity_ifb)


def chunk_tasks(
    wanted: Wanted, ctaus: Sequence[float] | None, events: int | Effort, seed: int, workers: Workers
) -> tuple[Wanted, list[ChunkTask]]:
    """The first half of `measure`: the processes with their sources ready, and the work on them."""
    if ctaus is not None and len(ctaus) > MAX_LIFETIMES:
        raise InputError(f"{len(ctaus)} lifetimes are more than the limit of {MAX_LIFETIMES}.")
    effort = events if isinstance(events, Effort) else Effort(events)
    effort.start(wanted)
    users: dict[Process, list[tuple[Search, str]]] = {}
    for search, processes in wanted.items():
        own = search_digest(search)
        for process in processes:
            users.setdefault(process, []).append((search, own))
    ready = {
        p: replace(p, source=p.source.ready(effort.size(p.source), seed, workers.cache, workers.jobs)) for p in users
    }
    lifetimes = None if ctaus is None else tuple(ctaus)
    tasks = [
        ChunkTask(ready[process], chunk, tuple(searches), lifetimes, workers.cache, replicas)
        for process, searches in users.items()
        for chunk, replicas in effort.chunks(process, ready[process].source, searches, seed)
    ]
    return {search: [ready[process] for process in processes] for search, processes in wanted.items()}, tasks


def run_tasks(tasks: Sequence[ChunkTask], workers: Workers) -> Iterator[ChunkResult]:
    weighting = sum(task.size * len(task.searches) * (1 + len(task.ctaus or ()) / 50) for task in tasks)
    if weighting < _QUICK_WEIGHTING and all(task.is_selected for task in tasks):
        workers = Workers(1, workers.cache, workers.progress)
    return workers.run(tasks)


class AbsentError(InputError):
    """A long-lived particle is in none of the events."""


def _require_long_lived(fates: Mapping[Process, Fates], events: int) -> None:
    """With a wrong code nothing would be displaced, and the point would seem allowed."""
    named = {abs(code) for process in fates for code in process.long_lived if not process._stretches}
    seen = {code for own in fates.values() for code in own.codes}
    if (missing := named - seen) and (missing == named or events >= _EVERY_CODE_FROM * len(fates)):
        names = ", ".join(process.name for process in fates if min(missing) in map(abs, process.long_lived))
        raise AbsentError(
            f"process {names}: the long-lived particle {min(missing)} never appears in the events, whose new particles "
            f"are {', '.join(map(str, sorted(seen))) or 'none'}. Correct its code or, if it is rare, use more events."
        )


def add_up(wanted: Wanted, tasks: Sequence[ChunkTask], results: Iterable[ChunkResult]) -> dict[str, Measurement]:
    """The second half of `measure`. A scan runs the tasks of many points between the two."""
    users = {task.process: [search for search, _ in task.searches] for task in tasks}
    # Adding in the tasks' order, not as they finish, makes the sums the same for any number of workers.
    totals: dict[tuple[Process, Search], Tally] = {}
    infos: dict[Process, list[Mapping[str, Any]]] = {process: [] for process in users}
    fates: dict[Process, Fates] = {}
    layouts: dict[Search, Layout] = {}
    failures: dict[Search, str] = {}
    for result, task in zip(results, tasks, strict=True):
        infos[task.process].append(result.info)
        fates[task.process] = fates[task.process] + result.fates if task.process in fates else result.fates
        for search, part in zip(users[task.process], result.tallies, strict=True):
            pair = (task.process, search)
            if isinstance(part, PluginError):
                failures.setdefault(search, str(part))
            elif part.layout != layouts.setdefault(search, part.layout):
                failures.setdefault(search, f"{search.folder}: {SAME_STEPS}")
            else:
                totals[pair] = totals[pair] + part if pair in totals else part
        if len(failures) == len(wanted):
            break
    else:
        _require_long_lived(fates, sum({p: total.events for (p, _), total in totals.items()}.values()))

    def sample(process: Process, search: Search) -> Sample:
        total = totals[process, search]
        if not np.all(total.b > 0):
            raise InputError(f"process {process.name}: its weights add up to zero or less. Use more events.")
        given = process.cross_section_pb
        cross_section = process.source.cross_section_pb(infos[process]) if given is None else given
        return Sample(process, cross_section * process.scale, total, fates[process], infos[process])

    return {
        s.id: Measurement(s, (), failures[s])
        if s in failures
        else Measurement(s, tuple(sample(p, s) for p in processes))
        for s, processes in wanted.items()
    }


def measure(
    wanted: Wanted, ctaus: Sequence[float] | None, events: int, seed: int, workers: Workers
) -> dict[str, Measurement]:
    """Run each search on its processes. Searches that want the same process share its events.

    Args:
        wanted: the processes for each search.
        ctaus: the lifetimes in mm, or None to keep the decays that the events have.
        events: how many to generate for each process.
        seed: of the generator.
        workers: where the chunks run.
    """
    wanted, tasks = chunk_tasks(wanted, ctaus, events, seed, workers)
    return add_up(wanted, tasks, run_tasks(tasks, workers))
