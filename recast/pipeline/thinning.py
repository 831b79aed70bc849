"""Two levels: many sketches of hard events, of which a weighted few are simulated in full. docs/method.md has the idea.

The result is a sample of full events. Each is kept with a known chance and weighted by its inverse, so every sum is
unbiased whatever the sketches get wrong (Horvitz and Thompson 1952). They only decide how small the error is.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass, replace
from typing import Any

import numpy as np

from recast.core import dice
from recast.core.arrays import Array
from recast.core.errors import RecastError
from recast.events.cache import Cache, digest
from recast.events.record import Events
from recast.events.source import Chunk, Process
from recast.generators.replay import Replay
from recast.pipeline.analysis import CHANCES, PASSED, cascade_of, passing, select_slices
from recast.search.base import Search

SKETCHED = "only sketched"  # in a chunk's info, the number of such events
SKETCH_COST = 0.1  # with its selection, over that of a full event. It is fixed, so that no number depends on a clock.
_FEWEST_LESSONS = 30  # effective events, from which another rule is chosen
_CLEARLY = 1.15  # how much better that rule must be


@dataclass(frozen=True)
class Rule:
    """An event's chance is `slope` times the root of its score, but at least `floor`. The scores average to one."""

    slope: float
    floor: float

    def chances(self, scores: Array) -> Array:
        return np.clip(self.slope * np.sqrt(scores), self.floor, 1.0)

    @property
    def batch_events(self) -> int:
        return 500 if self.floor > 0.1 else 2000


FIRST, FULL = Rule(0.35, 0.15), Rule(0.0, 1.0)
_RULES = (FIRST, Rule(0.2, 0.15), Rule(0.25, 0.05), Rule(0.1, 0.02), FULL)


def _score(search: Search, sketches: Events, process: Process) -> Array:
    """How much each event promises, at any lifetime. Earlier steps count too, since a shower may tip a near miss."""
    slices = [passing(search, one) for one in select_slices(search, cascade_of(sketches, process), True)]
    steps = np.concatenate(slices, axis=1) * np.abs(sketches.weight)
    shares = [step / step.mean() for step in steps if step.any()]
    return (np.mean(shares, axis=0) + shares[-1]) / 2 if shares else np.ones(len(sketches))


def systematic(chances: Array, offset: float) -> Array:
    """The positions at which the summed chances pass `offset` plus a whole number (Madow 1949)."""
    return np.flatnonzero(np.diff(np.floor(np.cumsum(np.append(1 - offset, chances)))))


@dataclass(frozen=True)
class Thinned(Chunk):
    """The `guides` are the searches that score the sketches, each with its `search_digest`.

    The events come by rising score. Taking them at even steps along it leaves, of the scatter between events, only what
    the score does not foresee.
    """

    replay: Replay
    process: Process
    guides: tuple[tuple[Search, str], ...]
    rule: Rule
    size: int

    @property
    def key(self) -> str:
        own = (self.process.long_lived, self.process.isotropic, repr(self.process._stretches), astuple(self.rule))
        return digest("thinned", self.replay.key, *own, [(search.id, key) for search, key in self.guides])

    def _scores(self) -> Array | None:
        """None if no search can make anything of the sketches."""
        found = []
        with suppress(RecastError):
            sketches = replace(self.replay, is_sketch=True).produce()
            for search, _ in self.guides:
                with suppress(RecastError):  # a true fault shows on the full events too
                    found.append(_score(search, sketches, self.process))
        if not found:
            return None
        scores = np.ones(self.size)
        scores[self._numbers(sketches)] = np.nan_to_num(np.abs(np.mean(found, axis=0)), nan=1.0)
        return scores

    def _numbers(self, events: Events) -> Array:
        order = np.argsort(keys := self.replay.keys)
        return np.asarray(order[np.searchsorted(keys[order], events.key)])

    def produce(self) -> Events:
        return self.events(Cache(None))

    def events(self, cache: Cache) -> Events:
        if (stored := cache.load("selections", self.key)) is None:
            cache.store("selections", self.key, stored := [None if self.rule == FULL else self._scores()])
        if (scores := stored[0]) is None:
            return self.replay.events(cache)
        chances, order = self.rule.chances(scores), np.argsort(scores, kind="stable")
        kept = order[systematic(chances[order], dice.uniform(self.replay.keys[:1], "thinning")[0])]
        if len(kept) < 2:  # of very few events
            return self.replay.events(cache)
        events = replace(self.replay, numbers=tuple(sorted(kept.tolist()))).events(cache)
        events = events.take(np.argsort(scores[self._numbers(events)], kind="stable"))
        own = self._numbers(events)
        info = {CHANCES: chances[own], "scores": scores[own], "guides": [search.id for search, _ in self.guides]}
        return replace(events, weight=events.weight / chances[own], info=info | {SKETCHED: self.size - len(kept)})


def best_rule(infos: Sequence[Mapping[str, Any]], guides: Sequence[str]) -> Rule:
    """The one that the earlier chunks of a process show to give the least variance for its cost."""
    lessons = [info for info in infos if info.get("guides") == list(guides) and info[PASSED].keys() >= set(guides)]
    if not lessons:
        return FIRST
    scores, chances = (np.concatenate([info[name] for info in lessons]) for name in ("scores", CHANCES))
    order = np.argsort(scores, kind="stable")
    scores, chances, merits = scores[order], chances[order], np.zeros(len(_RULES))
    stands_for = 1 / chances / np.sum(1 / chances)
    for guide in guides:
        passed = np.concatenate([info[PASSED][guide] for info in lessons])[order] * chances
        if np.sum(passed / chances) ** 2 <= _FEWEST_LESSONS * np.sum((passed / chances) ** 2):
            return FIRST
        passed = passed / (stands_for @ passed)
        variance = stands_for @ (passed - 1) ** 2
        unforeseen = stands_for * np.diff(passed, prepend=passed[0]) ** 2 / 2
        # As if one more signal event had the lowest score, so that a floor sinks only as the evidence grows.
        unforeseen[0] += stands_for[0] * (variance + 1) ** 2
        for i, rule in enumerate(_RULES):
            own = rule.chances(scores)
            merits[i] += (variance + unforeseen @ (1 / own - 1)) * (stands_for @ own + SKETCH_COST * (rule != FULL))
    return _RULES[merits.argmin()] if _CLEARLY * merits.min() < merits[0] else FIRST
