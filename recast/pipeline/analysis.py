"""The unit of work: one chunk of events through every search that wants it."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from pydantic_core import to_json

from recast import catalog
from recast.errors import InputError, RecastError
from recast.events.cache import Cache, digest
from recast.events.record import Events
from recast.events.source import Chunk, Process
from recast.geometry.decays import Cascade, split_cascade
from recast.search.base import Search
from recast.search.cutflow import Cutflow
from recast.search.selection import Selection
from recast.search.tally import Tally, tally

_SLICE_EVENTS = 250  # analysed at a time, which bounds the memory of their copies


def _content_digest(files: Iterable[Path]) -> str:
    summary = hashlib.sha256()
    for path in sorted(files):
        if path.is_file() and "__pycache__" not in path.parts:
            summary.update(path.name.encode() + path.read_bytes())
    return summary.hexdigest()


@cache
def _engine_digest() -> str:
    code = [path for path in catalog.PACKAGE.rglob("*.py") if "_builtin" not in path.parts]
    return digest(_content_digest(code), [version(name) for name in ("numpy", "awkward", "fastjet", "vector")])


def search_digest(search: Search) -> str:
    """Changes whenever the search's selection could: with its files, its attributes or the engine."""
    attributes = {name: value for name, value in vars(search).items() if name != "warnings"}
    return digest(_engine_digest(), _content_digest(search._files()), to_json(attributes, fallback=repr).decode())


def select(search: Search, cascade: Cascade, reweight: bool) -> Selection:
    """Place the decays, or keep them, and apply the search."""
    decays = search._place(cascade) if reweight else search._keep(cascade)
    try:
        regions = search.select(decays)
    except Exception as error:
        raise InputError(f"search {search.id}: {catalog.describe_failure(error, search.folder)}") from error
    if not isinstance(regions, Mapping) or not all(isinstance(f, Cutflow) and f._steps for f in regions.values()):
        raise InputError(f"search {search.id}: select() must return a cutflow of one step or more for each region.")
    if missing := [name for name in search.info.regions if name not in regions]:
        raise InputError(f"search {search.id}: select() returns no cutflow for the region '{missing[0]}'.")
    return Selection.of(decays, regions)


@dataclass(frozen=True)
class ChunkResult:
    tallies: tuple[Tally, ...]  # one for each search
    info: Mapping[str, Any]
    produced: bool  # whether events were generated or read, rather than found in the cache


@dataclass(frozen=True)
class ChunkTask:
    """`searches` pairs each search with its `search_digest`. With `ctaus` None the decays stay as they are."""

    process: Process
    chunk: Chunk
    searches: tuple[tuple[Search, str], ...]
    ctaus: tuple[float, ...] | None
    cache: Cache

    @property
    def size(self) -> int:
        return self.chunk.size

    def __call__(self) -> ChunkResult:
        selections, info, produced = self.selections()
        ctaus = np.array(self.ctaus or (1.0,))
        tallies = []
        for (search, _), slices in zip(self.searches, selections, strict=True):
            first, *rest = (tally(selection, ctaus, search.info.distributions) for selection in slices)
            tallies.append(sum(rest, first))
        return ChunkResult(tuple(tallies), info, produced)

    def selections(self) -> tuple[list[list[Selection]], Mapping[str, Any], bool]:
        """Each search's selection, slice by slice; the chunk's info; and whether it had to be produced.

        Selections are cached too, so a new lifetime reads no events.
        """
        # A generator cut is code, which has no digest.
        store = Cache(None) if self.process.generator_cut else self.cache
        keys = [digest(self.chunk.key, self.process.long_lived, self.ctaus is None, d) for _, d in self.searches]
        stored = [_load(store, key) for key in keys]
        found = [entry for entry in stored if entry is not None]
        if len(found) == len(keys):
            return [slices for slices, _ in found], found[0][1], False

        events, produced = self.cache.events(self.chunk)
        cascades = list(self._cascades(events))
        selections = []
        for (search, _), key, entry in zip(self.searches, keys, stored, strict=True):
            slices = entry[0] if entry else [select(search, c, self.ctaus is not None) for c in cascades]
            if entry is None:
                _store(store, key, slices, events.info)
            selections.append(slices)
        return selections, events.info, produced

    def _cascades(self, events: Events) -> Iterator[Cascade]:
        if self.process.generator_cut:
            events = replace(events, weight=events.weight * self.process.generator_cut(events))
        if len(events) == 0:
            raise RecastError(f"process {self.process.name}: a chunk holds no events.")
        for index in np.array_split(np.arange(len(events)), -(-len(events) // _SLICE_EVENTS)):
            yield split_cascade(events.take(index), self.process.long_lived)


def _store(store: Cache, key: str, slices: list[Selection], info: Mapping[str, Any]) -> None:
    parts = [selection.to_cache() for selection in slices]
    arrays = {f"{i}:{name}": array for i, (columns, _) in enumerate(parts) for name, array in columns.items()}
    store.store("selections", key, arrays, {"slices": [header for _, header in parts], "info": dict(info)})


def _load(store: Cache, key: str) -> tuple[list[Selection], Mapping[str, Any]] | None:
    if (entry := store.load("selections", key)) is None:
        return None
    arrays, header = entry
    slices = [
        Selection.from_cache({n.split(":", 1)[1]: a for n, a in arrays.items() if n.startswith(f"{i}:")}, part)
        for i, part in enumerate(header["slices"])
    ]
    return slices, header["info"]
