"""The unit of work: one chunk of events through every search that wants it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np
from pydantic_core import to_json

from recast.core import catalog
from recast.core.arrays import Array
from recast.core.errors import RecastError
from recast.core.plugins import PluginError, guarded, place_of
from recast.core.versions import version
from recast.events.cache import Cache, content_digest, digest
from recast.events.record import Events
from recast.events.source import Chunk, Process
from recast.geometry.decays import Cascade, split_cascade
from recast.pipeline.fates import Fates, Flights, fates_of, flights_of
from recast.pipeline.selection import Selection
from recast.pipeline.tally import Tally, tally
from recast.search.base import Search
from recast.search.cutflow import Cutflow

# Analysed at a time, which bounds the memory: events, and decay products counted once for each copy.
_SLICE_EVENTS = 500
_SLICE_PRODUCTS = 600_000
_CHEAP_PRODUCTS = 700  # in all the copies of an event, which then cost a small part of generating it

# In the info of a thinned chunk: the chance with which each event was kept and, by search, the last row of `passing`.
CHANCES, PASSED = "chances", "passed"

# Changes to these parts of the package leave cached selections valid.
_OUTSIDE_SELECTION = ("_builtin", "api", "cli", "cosmology", "report", "results", "scan", "stats")


@cache
def _engine_digest() -> str:
    code = [
        path
        for path in catalog.PACKAGE.rglob("*.py")
        if path.relative_to(catalog.PACKAGE).parts[0] not in _OUTSIDE_SELECTION
    ]
    return digest(content_digest(code), [version(name) for name in ("numpy", "awkward", "fastjet", "vector")])


def search_digest(search: Search) -> str:
    """Changes whenever the search's selection could: with its files, its attributes or the engine."""
    attributes = {name: value for name, value in vars(search).items() if name != "warnings"}
    return digest(_engine_digest(), content_digest(search._files()), to_json(attributes, fallback=repr).decode())


def select(search: Search, cascade: Cascade, reweight: bool, replicas: int = 1) -> Selection:
    """Place the decays, or keep them, and apply the search."""
    decays = search._place(cascade, replicas) if reweight else search._keep(cascade)
    with guarded(search.folder):
        regions = search.select(decays)
    place = place_of(type(search), "select")
    if not isinstance(regions, Mapping) or not all(isinstance(f, Cutflow) and f._steps for f in regions.values()):
        raise PluginError(f"{place}: select() must return a dict of regions, each a Cutflow of one step or more.")
    if missing := [name for name in search.info.regions if name not in regions]:
        raise PluginError(f"{place}: select() returns no cutflow for the region '{missing[0]}' of search.yaml.")
    for name, combination in search.info.combinations.items():
        flows = [regions[member] for member in combination.regions if not regions[member]._is_scaled]
        # An event that counts twice would make the limit too strong. Scaled regions are disjoint only on average.
        if np.any(sum(np.bincount(flow._copy, flow.passed, len(decays)) for flow in flows) > 1 + 1e-6):
            fault = f"combinations.{name}: its regions share events. Only disjoint ones can be combined."
            raise PluginError(f"{search.folder}: {fault}")
    return Selection.of(decays, regions)


def select_slices(search: Search, cascade: Cascade, reweight: bool, most_replicas: int = 1) -> Iterator[Selection]:
    """Each search gets its own slices, so that it can neither alter nor depend on what another one sees."""
    events = len(cascade.events)
    copies = len(search._place(cascade.take(np.arange(1)))) if reweight else 1
    products = copies * int(np.count_nonzero(cascade.finals.llp >= 0))
    replicas = int(np.clip(_CHEAP_PRODUCTS * events / max(products, 1), 1, most_replicas))
    slices = min(
        events, math.ceil(max(events * max(replicas / 2, 1) / _SLICE_EVENTS, replicas * products / _SLICE_PRODUCTS))
    )
    for index in np.array_split(np.arange(events), slices):
        yield select(search, cascade.take(index), reweight, replicas)


def passing(search: Search, selection: Selection) -> Array:
    """The share of each event's copies after each step that leads to a limit, and last in those regions together."""
    regions = dict.fromkeys(member for name in search.info.contenders for member in search.info.members(name))
    passed, events = selection.passed, len(selection.event_weight)
    shares = np.zeros((1 + max(step for steps in selection.layout.values() for _, step in steps), events))
    np.add.at(shares, (passed["step"], selection.event[passed["copy"]]), passed["probability"])
    steps = sorted({step for region in regions for _, step in selection.layout[region]})
    scale = events / len(selection.event)
    last = sum(shares[selection.layout[region][-1][1]] for region in regions)
    return np.vstack([shares[steps] * scale, last * scale])


def cascade_of(events: Events, process: Process) -> Cascade:
    if process.generator_cut:
        events = replace(events, weight=events.weight * process.generator_cut(events))
    if len(events) == 0:
        raise RecastError(f"process {process.name}: a chunk holds no events.")
    return split_cascade(events, process.long_lived, process.isotropic, process._stretches)


def _total(search: Search, slices: list[Selection], ctaus: Array, chances: Array | None) -> Tally | PluginError:
    ends = np.cumsum([len(one.event_weight) for one in slices])
    parts = zip(slices, [None] * len(slices) if chances is None else np.split(chances, ends[:-1]), strict=True)
    try:
        with guarded(search.folder, MemoryError):
            sums = [combination.regions for combination in search.info.combinations.values()]
            first, *rest = (tally(one, ctaus, search.info.distributions, sums, own) for one, own in parts)
            return sum(rest, first)
    except PluginError as failure:
        return PluginError(str(failure))


@dataclass(frozen=True)
class ChunkResult:
    tallies: tuple[Tally | PluginError, ...]  # for each search its sums, or why it failed
    info: Mapping[str, Any]
    fates: Fates


@dataclass(frozen=True)
class ChunkTask:
    """`searches` pairs each search with its `search_digest`. With `ctaus` None the decays stay as they are.

    `replicas` says, by id, how often a search may repeat each copy.
    """

    process: Process
    chunk: Chunk
    searches: tuple[tuple[Search, str], ...]
    ctaus: tuple[float, ...] | None
    cache: Cache
    replicas: Mapping[str, int] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return self.chunk.size

    def __call__(self) -> ChunkResult:
        selections, flights, info = self.selections()
        ctaus = np.array(self.ctaus or (1.0,))
        tallies = [
            slices if isinstance(slices, PluginError) else _total(search, slices, ctaus, info.get(CHANCES))
            for (search, _), slices in zip(self.searches, selections, strict=True)
        ]
        if CHANCES in info:
            passed = {
                search.id: np.concatenate([passing(search, one)[-1] * one.event_weight for one in slices])
                for (search, _), slices in zip(self.searches, selections, strict=True)
                if search.id in self.replicas and not isinstance(slices, PluginError)
            }
            info = {**info, PASSED: passed}
        return ChunkResult(tuple(tallies), info, fates_of(flights, self.ctaus))

    @property
    def _selection_keys(self) -> list[str]:
        """For each search, and last for the flights."""
        process = self.process
        sample = (self.chunk.key, process.long_lived, process.isotropic, repr(process._stretches), self.ctaus is None)
        keys = [digest(*sample, own, self.replicas.get(search.id, 1)) for search, own in self.searches]
        return [*keys, digest(*sample, _engine_digest())]

    @property
    def _store(self) -> Cache:
        return Cache(None) if self.process.generator_cut else self.cache  # a cut is code, which has no digest

    @property
    def is_selected(self) -> bool:
        """Whether the cache holds every selection, so that only the weighting is left."""
        return all(self._store.has("selections", key) for key in self._selection_keys)

    def selections(self) -> tuple[list[list[Selection] | PluginError], Flights, Mapping[str, Any]]:
        """Each search's selection, slice by slice, or its failure; the particles' flights; and the chunk's info.

        Selections are cached too, so a new lifetime reads no events.
        """
        store, (*keys, flights_key) = self._store, self._selection_keys
        entries = (store.load("selections", key) for key in keys)
        stored = [entry and (list(map(Selection.from_cache, entry[0])), entry[1]) for entry in entries]
        flights = store.load("selections", flights_key)
        if all(stored) and flights:
            return [slices for slices, _ in stored], flights, stored[0][1]

        events = self.chunk.events(self.cache)
        cascade, reweight = cascade_of(events, self.process), self.ctaus is not None
        selections: list[list[Selection] | PluginError] = []
        for (search, _), key, entry in zip(self.searches, keys, stored, strict=True):
            try:
                slices = (
                    entry[0] if entry else [*select_slices(search, cascade, reweight, self.replicas.get(search.id, 1))]
                )
            except PluginError as failure:
                selections.append(PluginError(str(failure)))  # without its traceback, which holds the events
                continue
            if entry is None:
                store.store("selections", key, ([one.to_cache() for one in slices], dict(events.info)))
            selections.append(slices)
        if flights is None:
            store.store("selections", flights_key, flights := flights_of(cascade, self.process.long_lived))
        return selections, flights, events.info
