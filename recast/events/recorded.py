"""Showered events from HepMC and Delphes files, as a source."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, replace
from typing import Any

import numpy as np

from recast.core import dice
from recast.core.arrays import Array, Columns
from recast.core.errors import InputError
from recast.events import delphes, hepmc, species
from recast.events.cache import digest
from recast.events.census import DISPLACED
from recast.events.record import DECAY, PRODUCTION, Events, build_events, concatenate
from recast.events.source import Chunk, Source
from recast.events.stream import Index, Span
from recast.events.survey import Kind

_FORMAT = 3  # raise it whenever the same file would give different events
# Text is parsed a span at a time, which bounds the memory. Several make a chunk, since each chunk has fixed costs.
_CHUNK_EVENTS, _CHUNK_SPANS = 500, 8


def read_trees(kind: Kind, index: Index, span: Span) -> tuple[Columns, Array, Array | None]:
    """A span's decay trees, all its weights, and its events' keys if they are stored."""
    if kind == "delphes":
        return delphes.read_trees(index, span)
    return hepmc.read_trees(index, span, 2 if kind == "hepmc2" else 3)


@dataclass(frozen=True)
class RecordedFile:
    """`column` is the position of the nominal `weight`, and `scale` gives that a mean of one."""

    kind: Kind
    index: Index
    weight: str | None
    column: int
    scale: float


@dataclass(frozen=True)
class Expected:
    """What was concluded from a sample of the events. Every event is held to it.

    Attributes:
        charges: pairs of a positive code and a charge, for the new particles that are known.
        invisible: as in `build_events`.
        must_decay: the particles whose decays are moved, and so must be there.
        closed: whether a long-lived particle that is not known is an error.
    """

    charges: tuple[tuple[int, float], ...] = ()
    invisible: tuple[int, ...] = ()
    must_decay: tuple[int, ...] = ()
    closed: bool = False

    def charge(self, pdg: int) -> float:
        known = dict(self.charges).get(abs(pdg))
        return species.standard_charge(pdg) or 0.0 if known is None else known * float(np.sign(pdg))

    def first_breach(self, events: Events) -> tuple[int, str] | None:
        """The first event that does not fit, and why."""
        new = events.columns[events.columns.new]
        flight = np.sqrt(sum((new.columns[b] - new.columns[a]) ** 2 for a, b in zip(PRODUCTION, DECAY, strict=True)))
        boost = np.sqrt(1 + (new.px**2.0 + new.py**2.0 + new.pz**2.0) / np.maximum(new.mass, 1e-6) ** 2.0)
        displaced = ~new.final & (flight > 100 * DISPLACED * boost)
        breaches = []
        for code in map(int, np.unique(np.abs(new.pdg))):
            own, owner = np.abs(new.pdg) == code, species.sparticle_in(code) or code
            fault, mask = "", np.zeros_like(own)
            if owner in self.must_decay:
                fault, mask = "does not decay, so its decay cannot be moved. Leave out ctau", own & new.final
            elif owner in dict(self.charges) or code in self.invisible:
                continue
            elif species.standard_charge(code) is None and np.any(own & new.final):
                fault, mask = (
                    f"is stable and of unknown charge. Declare it, as with --invisible {code}",
                    own & new.final,
                )
            elif self.closed:
                fault = "is long-lived, and too rare to have been found. Name all long-lived particles with --llp"
                mask = own & (displaced | (new.final & (new.charge != 0)))
            breaches += [(int(row), f"the new particle {code} {fault}.") for row in new.row[mask][:1]]
        return min(breaches, default=None)


@dataclass(frozen=True)
class RecordedChunk(Chunk):
    """`before` counts the process's events in earlier files."""

    file: RecordedFile
    spans: tuple[Span, ...]
    expected: Expected
    seed: int
    before: int
    size: int

    @property
    def key(self) -> str:
        read = (self.file.index.content, self.spans, self.file.column, self.file.scale)
        return digest("recorded", _FORMAT, read, astuple(self.expected), self.seed, self.before)

    def produce(self) -> Events:
        return concatenate([self._read(span) for span in self.spans], {})

    def _read(self, span: Span) -> Events:
        file, first = self.file, span.first
        tree, weights, keys = read_trees(file.kind, file.index, span)
        if keys is None:  # from the event's number alone, so that units, compression and weights change no draw
            keys = dice.derive(np.array([self.seed], dtype=np.uint64), self.before + first + np.arange(span.events))
        weight = weights[:, file.column] * file.scale
        events = build_events(tree, weight, keys, self.expected.charge, self.expected.invisible)
        if breach := self.expected.first_breach(events):
            raise InputError(f"{file.index.path}, event {first + breach[0] + 1}: {breach[1]}")
        return events


def _grouped(spans: Sequence[Span]) -> list[list[Span]]:
    groups: list[list[Span]] = []
    for span in spans:
        if (
            groups
            and len(groups[-1]) < _CHUNK_SPANS
            and span.first + span.events - groups[-1][0].first <= _CHUNK_EVENTS
        ):
            groups[-1].append(span)
        else:
            groups.append([span])
    return groups


@dataclass(frozen=True)
class RecordedSource(Source):
    """Files of one process. `label` sets its random numbers apart from those of another."""

    files: tuple[RecordedFile, ...]
    expected: Expected
    own_cross_section_pb: float
    label: str = ""

    def chunks(self, events: int, seed: int) -> Sequence[Chunk]:
        chunks, before, key = [], 0, dice.key_of(seed, "recorded", self.label)
        for file in self.files:
            light = replace(file, index=file.index.without_spans())
            for spans in _grouped(file.index.first_spans(events - before)):
                size = sum(span.events for span in spans)
                chunks.append(RecordedChunk(light, tuple(spans), self.expected, key, before, size))
            before += file.index.events
        return chunks

    def cross_section_pb(self, infos: Sequence[Mapping[str, Any]]) -> float:
        return self.own_cross_section_pb

    def provenance(self) -> dict[str, Any]:
        return {
            "files": [{"path": str(f.index.path), "sha256": f.index.sha256, "weight": f.weight} for f in self.files]
        }
