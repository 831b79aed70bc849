"""How many events each source gives when a precision is asked for, and where further ones do most."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from recast.core import dice
from recast.events.source import Chunk, Process, Source
from recast.generators.replay import Replay, can_replay
from recast.pipeline.thinning import FIRST, FULL, SKETCH_COST, Rule, Thinned, best_rule
from recast.search.base import Search
from recast.search.far import FarDetector

Wanted = Mapping[Search, Sequence[Process]]

_MOST_REPLICAS = 3  # of each copy, shared among the guides


@dataclass(frozen=True)
class Batch:
    """Further hard events of a source. With a `rule` they are thinned, as the searches `guides` score them."""

    events: int
    rule: Rule | None = None
    guides: tuple[str, ...] = ()

    @property
    def replicas(self) -> dict[str, int]:
        """Placing an event's decays several times over costs less than another event."""
        return {guide: _MOST_REPLICAS // len(self.guides) or 1 for guide in self.guides}


@dataclass(frozen=True)
class Need:
    """The variance of a search's signal is to fall by `factor`, with at most `most` events of each source.

    `shares` says what each source adds to it.
    """

    search: str
    shares: Mapping[Source, float]
    factor: float
    most: int


def is_fixed(source: Source) -> bool:
    """Files are read as far as `events` says: stopping sooner would take only the first kinds of an ordered one."""
    return "files" in source.provenance()


@dataclass
class Effort:
    """The batches of each source so far. They depend on results alone, and never on a clock or on the workers.

    Attributes:
        events: of a source that is cheap, or cannot grow bit by bit.
        first: those with which any other source starts. Without it, all give `events` full ones.
        infos: of the chunks that each source has given.
    """

    events: int
    first: int | None = None
    batches: dict[Source, list[Batch]] = field(default_factory=dict)
    infos: dict[Source, Sequence[Mapping[str, Any]]] = field(default_factory=dict)

    def start(self, wanted: Wanted) -> None:
        """Give each new source its first batch."""
        users: dict[Source, list[Search]] = {}
        for search, processes in wanted.items():
            for source in dict.fromkeys(process.source for process in processes):
                users.setdefault(source, []).append(search)
        for source, searches in users.items():
            if source not in self.batches:
                self.batches[source] = [self._first(source, searches)]

    def _first(self, source: Source, searches: Sequence[Search]) -> Batch:
        if (few := self.first) is None:
            return Batch(self.events)
        if (recipe := source._recipe()) and can_replay(recipe.settings):
            return Batch(few, FIRST, tuple(sorted(search.id for search in searches)))
        is_aimed = any(isinstance(search, FarDetector) for search in searches)
        return Batch(self.events if is_aimed or is_fixed(source) or "madgraph" in source.provenance() else few)

    def size(self, source: Source) -> int:
        return sum(batch.events for batch in self.batches[source])

    def chunks(
        self, process: Process, ready: Source, searches: Sequence[tuple[Search, str]], seed: int
    ) -> list[tuple[Chunk, Mapping[str, int]]]:
        """Each with its `Batch.replicas`. `ready` is the process's source, and `searches` have their digests."""
        source, first = process.source, 0
        if self.batches[source][0].rule is None or (recipe := source._recipe()) is None:
            return [(chunk, {}) for chunk in ready.chunks(self.size(source), seed)]
        chunks: list[tuple[Chunk, Mapping[str, int]]] = []
        for batch in self.batches[source]:
            replay = Replay(
                recipe, dice.key_of(seed, recipe.settings, recipe.slha, recipe.identity, first), batch.events
            )
            guides = tuple(one for name in batch.guides for one in searches if one[0].id == name)
            chunks.append((Thinned(replay, process, guides, batch.rule or FULL, batch.events), batch.replicas))
            first += batch.events
        return chunks

    def _next(self, source: Source, guides: tuple[str, ...]) -> tuple[Batch, float]:
        """With the cost of one of its events."""
        if self.batches[source][0].rule is None:
            return Batch(0), 1.0
        rule = best_rule(self.infos.get(source, ()), guides)
        return Batch(rule.batch_events, rule, guides), min(max(rule.floor, rule.slope) + SKETCH_COST, 1.0)

    def widen(self, sources: Iterable[Source], most: int) -> bool:
        """For samples that lack a particle, until they hold about as many full events as a plain one would."""
        return bool(self.grow(Need("", {source: 1.0}, 4, min(3 * self.events, most)) for source in sources))

    def grow(self, needs: Iterable[Need]) -> set[Source]:
        """Add batches, each where it lowers a variance most for its cost (Neyman 1934). Returns the grown sources."""
        needs = list(needs)
        before = {source: self.size(source) for need in needs for source in need.shares if not is_fixed(source)}
        sizes, steps = dict(before), {}
        for source in before:
            guides = tuple(sorted({need.search for need in needs if need.shares.get(source)}))
            steps[source] = self._next(source, guides)

        def step(source: Source, most: int) -> int:
            """Those of a plain sample end where its chunks do."""
            plain = 500 if sizes[source] < 1000 else 1000 * math.ceil(sizes[source] / 10_000)
            plain -= sizes[source] % 500
            return min(steps[source][0].events or plain, most - sizes[source])

        def variance(need: Need, source: Source, more: int = 0) -> float:
            return need.shares[source] * (before[source] / (sizes[source] + more) if source in before else 1.0)

        for need in needs:
            while (total := sum(variance(need, source) for source in need.shares)) * need.factor > 1:
                gains = {
                    source: (variance(need, source) - variance(need, source, more)) / (more * steps[source][1])
                    for source in need.shares
                    if source in before and (more := step(source, need.most)) > 0
                }
                # Once the sources that matter have reached their budget, the others cannot make up for them.
                if sum(variance(need, source) for source in gains) < 0.1 * total:
                    break
                source = max(gains, key=gains.__getitem__)
                batch, more = steps[source][0], step(source, need.most)
                self.batches[source].append(Batch(more, batch.rule, batch.guides))
                sizes[source] += more
        return {source for source in before if sizes[source] > before[source]}
