"""Where events come from: a process has a source, and a source is cut into chunks."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from recast.core import dice
from recast.core.arrays import Array
from recast.core.errors import InputError
from recast.events.cache import Cache, digest
from recast.events.record import RECORD_VERSION, Events

# Set in `Events.info` of an aimed sample. Its weights average to the share of all events that it stands for, so an
# efficiency is a sum of weights over the number of events, and not over the sum of all weights.
AIMED = "aimed"


@dataclass(frozen=True)
class Aim:
    """What a long-lived particle from the collision point needs in order to count.

    Attributes:
        angles: the range of its angle to the nearer beam, in radians.
        visible_energy: the least that its decay must give, in GeV. Softer ones may be made rare, but not left out.
        radii, ends: the volume's range across and along the beam in mm, for particles that are made in flight.
    """

    angles: tuple[float, float]
    visible_energy: float
    radii: tuple[float, float] = (0.0, math.inf)
    ends: tuple[float, float] = (-math.inf, math.inf)

    @property
    def is_forward(self) -> bool:
        """Whether it is so close to the beam that a plain sample of usual size has few particles there."""
        return self.angles[1] < 0.01


class Chunk(ABC):
    """A recipe for a bounded batch of events. It is sent to a worker, so it is small and picklable."""

    size: int  # events expected, for the progress bar

    @property
    @abstractmethod
    def key(self) -> str:
        """A digest of everything that decides the content (`cache.digest`)."""

    @abstractmethod
    def produce(self) -> Events:
        """Generate or read the events: the same ones every time."""

    def is_cached(self, cache: Cache) -> bool:
        return cache.has("events", digest(RECORD_VERSION, self.key))

    def events(self, cache: Cache) -> Events:
        """From the cache, if they are there."""
        key = digest(RECORD_VERSION, self.key)
        if entry := cache.load("events", key):
            return Events.from_arrays(*entry)
        events = self.produce()
        cache.store("events", key, (events.to_arrays(), dict(events.info)))
        return events


@dataclass(frozen=True)
class CallChunk(Chunk):
    """The events that a picklable function gives. `content` is all that decides them."""

    function: Callable[[], Events]
    content: tuple[object, ...]
    size: int

    @property
    def key(self) -> str:
        return digest(*self.content, self.size)

    def produce(self) -> Events:
        return self.function()


def keyed_chunks(
    generate: Callable[[int, int], Events], content: tuple[object, ...], events: int, most: int, *labels: object
) -> list[Chunk]:
    """For a function of a size and a key. Only the `labels` set the keys, so neighbouring masses can share their
    random numbers, which keeps a contour smooth."""
    parts = ((min(most, events - first), dice.key_of(*labels, first)) for first in range(0, events, most))
    return [CallChunk(partial(generate, size, key), (*content, key), size) for size, key in parts]


@dataclass(frozen=True)
class Recipe:
    """How Pythia makes a source's events one by one; see `generators.replay`.

    Attributes:
        identity: all that decides the hard events, beyond the settings and the spectrum `slha`.
        les_houches: for a number and a seed, the hard events as `mixed_lhe` writes them, unless Pythia makes its own.
        decaying: the positive codes of the particles that must not be left in the final state.
    """

    settings: tuple[str, ...]
    slha: str = ""
    identity: str = ""
    les_houches: Callable[[int, int], str] | None = field(default=None, compare=False)
    decaying: tuple[int, ...] = ()


class Source(ABC):
    """A generator set-up or a set of files. Equal sources share their events within a run."""

    def ready(self, events: int, seed: int, cache: Cache, jobs: int) -> "Source":
        """The source to take the chunks from, after any work that they all depend on, such as a MadGraph run."""
        return self

    @abstractmethod
    def chunks(self, events: int, seed: int) -> Sequence[Chunk]:
        """The chunks of a sample of `events` events. Asking for more keeps the earlier full chunks."""

    @abstractmethod
    def cross_section_pb(self, infos: Sequence[Mapping[str, Any]]) -> float:
        """The source's own cross section, from the `Events.info` of all its chunks."""

    @abstractmethod
    def provenance(self) -> dict[str, Any]:
        """What a result records of this source: programs, settings, checksums."""

    @property
    def cross_section_error(self) -> float:
        """Of its own cross section, relative. The order is unknown."""
        return 0.2

    def outcome(self, infos: Sequence[Mapping[str, Any]]) -> tuple[dict[str, Any], list[str]]:
        """What only the finished chunks tell: entries to add to the provenance, and notes for the user."""
        return {}, []

    def aimed(self, aim: Aim) -> "Source | None":
        """The same process with the same cross section, as an `AIMED` sample; None if the source cannot aim."""
        return None

    def recoiling(self, recoil: float) -> "Source | None":
        """The same process, weighted so that new particles with this pT in GeV are common; None if it cannot be."""
        return None

    def with_settings(self, settings: tuple[str, ...]) -> "Source":
        """The same with further settings for Pythia."""
        raise InputError("these events take no further settings for Pythia.")

    def _recipe(self) -> Recipe | None:
        return None


@dataclass(frozen=True)
class Process:
    """One sample of a model.

    Attributes:
        name: a label such as "Wh".
        source: where its events come from.
        long_lived: PDG codes of the particles whose lifetime is the model's cτ.
        cross_section_pb: including all branching ratios that the sample forces. None takes the source's own.
        normalisation: in words, where the cross section comes from.
        generator_cut: a mask of the events that count as generated, for comparing with filtered samples.
        isotropic: true if the long-lived particles have no spin, so that their decays may be given new directions.
        cross_section_error: relative. By default none for a given cross section, and 20% for the source's own.
        scale: a factor on the cross section, also on the source's own.
        doubts: why its rate or lifetime may be wrong. The run is then neither excluded nor allowed.
    """

    name: str
    source: Source
    long_lived: tuple[int, ...]
    cross_section_pb: float | None = None
    normalisation: str = "the generator"
    generator_cut: Callable[[Events], Array] | None = None
    isotropic: bool = False
    cross_section_error: float | None = None
    scale: float = 1.0
    doubts: tuple[str, ...] = ()
    # For a spectrum: each long-lived code, with its cτ over the model's. It is infinite for a stable one.
    _stretches: tuple[tuple[int, float], ...] = field(default=(), kw_only=True)

    def with_settings(self, *settings: str) -> "Process":
        """The same process and cross section, with further settings for Pythia."""
        return replace(self, source=self.source.with_settings(settings))


def doubts_of(processes: Iterable[Process]) -> tuple[str, ...]:
    """Each once."""
    return tuple(dict.fromkeys(doubt for process in processes for doubt in process.doubts))
