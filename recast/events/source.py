"""Where events come from: a process has a source, and a source is cut into chunks."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from recast.arrays import Array
from recast.events.record import Events

if TYPE_CHECKING:
    from recast.events.cache import Cache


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


class Source(ABC):
    """A generator set-up or a set of files. Equal sources share their events within a run."""

    def ready(self, events: int, seed: int, cache: "Cache", jobs: int) -> "Source":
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

    def outcome(self, infos: Sequence[Mapping[str, Any]]) -> tuple[dict[str, Any], list[str]]:
        """What only the finished chunks tell: entries to add to the provenance, and notes for the user."""
        return {}, []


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
    """

    name: str
    source: Source
    long_lived: tuple[int, ...]
    cross_section_pb: float | None = None
    normalisation: str = "the generator"
    generator_cut: Callable[[Events], Array] | None = None
    isotropic: bool = False
