"""Pythia events that each have their own seed, so that any of them can be made twice: as a sketch, and in full.

A sketch is the hard process with its decays and no shower. It costs a fiftieth of the full event. It also follows
the full event more closely than a shower without multiple interactions does, whose recoil is another.
"""

import re
import tempfile
import weakref
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import awkward as ak
import numpy as np

from recast.core import dice
from recast.core.arrays import Array
from recast.core.console import captured_output
from recast.core.versions import version
from recast.events.cache import digest
from recast.events.record import Events, concatenate
from recast.events.source import Chunk, Recipe
from recast.generators import susy
from recast.generators.pythia import BATCH_EVENTS, NO_HADRONS, events_of, failure, require_decayed, seed_of, started

_VERSION = 1  # raise it whenever the same seed would give different events
_SKETCH = (*(f"PartonLevel:{part} = off" for part in ("MPI", "ISR", "FSR")), "Check:event = off")
_TOLERATED_FAILURES = 0.05  # of a chunk's events, or ten; dropping more could bias the sample
_PROBE_EVENTS = 50
# For three heavy particles, such as t t̄ h, Pythia keeps one trial in hundreds. With this many times more, the rare
# ones above its bound come with a weight, which adds a few percent to the variance.
_LENIENCY = 2.5


def can_replay(settings: Sequence[str]) -> bool:
    """Not if the events are cheap already, have no hard process, or depend on those before them."""
    return not re.search(
        r"partonlevel:(mpi|all)|hadronlevel:(hadronize|all)|softqcd|increasemax", str(settings).lower()
    )


class _Generator:
    """A running Pythia whose events depend on their keys alone, so that one start serves every chunk."""

    def __init__(self, settings: tuple[str, ...], slha: str, lhe: str) -> None:
        import pythia8mc

        self.keys: list[int] = []
        self.taus: dict[int, int] = {}
        self.key, are_slow = 0, set()
        own = weakref.proxy(self)  # Pythia holds the hooks where Python cannot see a circle, and would never be freed

        class Hook(pythia8mc.UserHooks):  # type: ignore[misc]
            def onBeginEvent(self) -> None:
                own.key, own.taus = own.keys.pop(), {}
                own.pythia.rndm.init(seed_of(own.key))

            def canModifySigma(self) -> bool:
                return not lhe

            def multiplySigmaBy(self, process: Any, _: Any, in_event: bool) -> float:
                if not in_event:
                    are_slow.add(process.nFinal() == 3 and process.id4Mass() != 0)
                return _LENIENCY if in_event and are_slow == {True} else 1.0

        class Taus(pythia8mc.DecayHandler):  # type: ignore[misc]
            """Leaves the decay to Pythia, with random numbers that do not depend on the shower before it."""

            def decay(self, codes: list[int], *_: Any) -> bool:
                own.taus[codes[0]] = own.taus.get(codes[0], 0) + 1
                own.pythia.rndm.init(seed_of(dice.key_of(own.key, codes[0], own.taus[codes[0]])))
                return False

        self.hooks = Hook(), Taus()
        with started(settings, 0, slha, lhe, *self.hooks) as (pythia, _):
            self.pythia = pythia

    def events(self, keys: Array, numbers: Array, lhe: str, settings: tuple[str, ...]) -> Events:
        """Those of the `numbers` on which Pythia does not fail."""
        self.keys, batches = keys[numbers][::-1].tolist(), []
        with tempfile.TemporaryDirectory(prefix="recast-") as folder, captured_output() as log:
            if lhe:
                Path(folder, "events.lhe").write_text(lhe, encoding="utf-8")
                self.pythia.settings.word("Beams:LHEF", str(Path(folder, "events.lhe")))
                if not (self.pythia.readString("Beams:newLHEFsameInit = on") and self.pythia.init()):
                    raise failure("could not read its hard events.", log())
            for first in range(0, len(numbers), BATCH_EVENTS):
                own = numbers[first : first + BATCH_EVENTS]
                batch = self.pythia.nextBatch(len(own), "none")
                if (made := ~ak.to_numpy(ak.is_none(batch))).any():
                    batch = batch if made.all() else ak.drop_none(batch, axis=0)
                    weight = ak.to_numpy(batch.info.weights[:, 0])
                    # Pythia may skip an event of a file, so there the weight tells which one this is.
                    own, weight = (np.rint(weight).astype(int) - 1, np.ones(len(batch))) if lhe else (own[made], weight)
                    batches.append(events_of(batch, weight, keys[own], self.pythia, settings))
            failed = len(numbers) - sum(map(len, batches))
            if not batches or failed > max(10, _TOLERATED_FAILURES * len(numbers)):
                raise failure(f"failed on {failed} of {len(numbers)} events.", log())
        return concatenate(batches, {})


_running = lru_cache(maxsize=12)(_Generator)


def _only(lhe: str, numbers: Array) -> str:
    """Some events of a text from `mixed_lhe`, each with its number as its weight."""
    start, *events = lhe.removesuffix("</LesHouchesEvents>\n").split("<event>")
    kept = ("<event>" + events[i].replace(" 1 1 ", f" 1 {i + 1} ", 1) for i in numbers.tolist())
    return f"{start.replace(' 0 3 1', ' 0 4 1', 1)}{''.join(kept)}</LesHouchesEvents>\n"


@dataclass(frozen=True)
class Replay(Chunk):
    """`size` hard events. `numbers` picks some of them, in rising order."""

    recipe: Recipe
    seed: int
    size: int
    is_sketch: bool = False
    numbers: tuple[int, ...] | None = None

    @property
    def key(self) -> str:
        own = (self.recipe.identity, self.seed, self.size, self.is_sketch, self.numbers)
        return digest("replay", _VERSION, version("pythia8mc"), self.recipe.settings, self.recipe.slha, *own)

    @property
    def keys(self) -> Array:
        """Of all the hard events."""
        return dice.derive(np.array([self.seed], dtype=np.uint64), np.arange(self.size))

    def _with(self, *settings: str) -> Events:
        recipe, numbers = self.recipe, np.arange(self.size) if self.numbers is None else np.array(self.numbers)
        settings = (*recipe.settings, *settings)
        hard = recipe.les_houches
        first, lhe = (_only(hard(1, 0), np.arange(1)), _only(hard(self.size, self.seed), numbers)) if hard else ("", "")
        generator = _running(settings, susy.completed(recipe.slha, recipe.settings), first)
        return generator.events(self.keys, numbers, lhe, settings)

    def produce(self) -> Events:
        if self.is_sketch:
            return self._with(*_SKETCH) if _needs_hadrons(self.recipe) else self._with(*_SKETCH, NO_HADRONS)
        return require_decayed(self._with(), self.recipe.decaying)


@lru_cache(maxsize=256)
def _needs_hadrons(recipe: Recipe) -> bool:
    """Whether new particles are hadrons or give some. Those of the beams and of other jets only cost time."""
    if "rhadrons:allow" in str(recipe.settings).lower():
        return True
    events = Replay(recipe, 0, _PROBE_EVENTS)._with(*_SKETCH, NO_HADRONS)
    every = events.columns
    is_parton = (np.abs(every.pdg) <= 5) | (every.pdg == 21)
    return bool(np.any(every.final & is_parton & (events.ancestor(every.new) >= 0)))
