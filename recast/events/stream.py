"""Event files as streams of bytes: compression, cutting at event boundaries, and the limits on size."""

import bz2
import gzip
import hashlib
import lzma
import re
import stat
import threading
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa

from recast.core.errors import InputError

# Each is ten times or more what real files reach.
MAX_LINE_BYTES = 2_000_000
MAX_HEADER_BYTES = 32_000_000
MAX_EVENT_BYTES = 64_000_000
MAX_PARTICLES = 200_000

_BLOCK_BYTES = 1 << 18
_SPAN_BYTES = 12_000_000  # bounds a worker's memory
_LONGEST_MARKER = 16

_DECOMPRESSORS: dict[bytes, Callable[[Path], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\0": lzma.open,
    b"\x28\xb5\x2f\xfd": lambda path: pa.input_stream(str(path), compression="zstd"),
}


class FormatError(InputError):
    """A fault in a file's content, whose message does not yet name the file and the event."""


class CutOffError(FormatError):
    """The file ends too early."""


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
        if isinstance(error, EOFError) or "Truncated" in str(error):
            raise CutOffError("the compressed data are cut off.") from None
        if reason := getattr(error, "strerror", None):
            raise InputError(f"{path}: cannot be read: {reason}.") from None
        raise FormatError(f"the compressed data are damaged ({error}).") from None


def stamp_of(path: Path) -> tuple[int, ...]:
    """What changes whenever the file does."""
    with _reading(path):
        status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise InputError(f"{path}: is a {'folder' if path.is_dir() else 'pipe or device'}, not a file.")
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino


def decompressor(path: Path) -> Callable[[Path], Any] | None:
    """What opens the file, judged by its first bytes, or None if it is not compressed."""
    with _reading(path), path.open("rb") as file:
        start = file.read(8)
    return next((opener for magic, opener in _DECOMPRESSORS.items() if start.startswith(magic)), None)


def blocks(path: Path) -> Iterator[bytes]:
    """The decompressed content. A file that is cut off gives what it has before it raises."""
    opener = decompressor(path)
    with _reading(path), opener(path) if opener else path.open("rb") as file:
        while block := file.read1(_BLOCK_BYTES):
            yield block


def checksum(path: Path) -> str:
    with _reading(path), path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class Span(NamedTuple):
    """Consecutive events: their range in the decompressed bytes, how many come before, and how many they are."""

    start: int
    end: int
    first: int
    events: int


@dataclass(frozen=True)
class Index:
    """Where a file's events are.

    Attributes:
        sha256, content: the checksums of the file as stored and after decompression.
        fault: why the rest of the file is left out, if the user allowed that.
    """

    path: Path
    stamp: tuple[int, ...]
    sha256: str
    content: str
    events: int
    spans: tuple[Span, ...] = field(compare=False, repr=False)
    fault: str = ""

    def check_unchanged(self) -> None:
        if stamp_of(self.path) != self.stamp:
            raise InputError(f"{self.path}: changed while it was being read. Run again once it is complete.")

    def first_spans(self, events: int, fewest: int = 1) -> list[Span]:
        """Spans for the first `events` events, of which none is shorter than `fewest` unless all are."""
        spans = [s._replace(events=min(s.events, events - s.first)) for s in self.spans if s.first < events]
        if len(spans) > 1 and spans[-1].events < fewest:
            tail = spans.pop()
            spans[-1] = spans[-1]._replace(end=tail.end, events=spans[-1].events + tail.events)
        return spans

    def without_spans(self) -> "Index":
        """Small enough to send with every chunk."""
        return replace(self, spans=())


class Scan:
    """One pass over a text file, which cuts it wherever `marker` ends and builds its index.

    The marker matches a few bytes, and its group 1 starts where an event does.
    """

    def __init__(self, path: Path, marker: re.Pattern[bytes], span_events: int) -> None:
        self.path, self._marker, self._span_events = path, marker, span_events
        self._stamp = stamp_of(path)
        self._content = hashlib.sha256()
        self._spans: list[Span] = []
        self._piece = (0, 0)
        self.in_header = True
        self.events = 0

    def pieces(self) -> Iterator[tuple[bytes, bool]]:
        """The text before the first marker, then that from each marker to the next; and whether it is the last."""
        pending, line = bytearray(), 0
        try:
            for block in blocks(self.path):
                self._content.update(block)
                first, last = block.find(b"\n"), block.rfind(b"\n")
                if line + (len(block) if first < 0 else first) > MAX_LINE_BYTES:
                    raise FormatError(f"a line is longer than the limit of {MAX_LINE_BYTES / 1e6:g} MB.")
                line = line + len(block) if last < 0 else len(block) - last - 1
                resume = max(len(pending) - _LONGEST_MARKER, 0)
                pending += block
                done = 0
                for start in [match.start(1) for match in self._marker.finditer(pending, resume)]:
                    if start > done:
                        yield self._cut(pending[done:start]), False
                        done = start
                del pending[:done]
                self._check_size(len(pending))
        except CutOffError:
            yield self._cut(pending), True
            raise
        yield self._cut(pending), True

    def _check_size(self, size: int) -> None:
        if self.in_header and self._piece[1] + size > MAX_HEADER_BYTES:
            raise FormatError(f"the header is larger than the limit of {MAX_HEADER_BYTES / 1e6:g} MB.")
        if size > MAX_EVENT_BYTES:
            raise FormatError(f"the event is larger than the limit of {MAX_EVENT_BYTES / 1e6:g} MB.")

    def _cut(self, piece: bytearray) -> bytes:
        self._piece = (self._piece[1], self._piece[1] + len(piece))
        return bytes(piece)

    def accept(self) -> None:
        """Count the latest piece as a sound event."""
        start, end = self._piece
        last = self._spans[-1] if self._spans else None
        if last and last.events < self._span_events and end - last.start <= _SPAN_BYTES:
            self._spans[-1] = Span(last.start, end, last.first, last.events + 1)
        else:
            self._spans.append(Span(start, end, self.events, 1))
        self.events += 1

    def index(self, fault: FormatError | None, allow_partial: bool) -> Index:
        """The index of the accepted events. Raises for the `fault` that ended the pass, unless it is allowed."""
        if fault and self.in_header:
            raise InputError(f"{self.path}: {fault} No event can be read.")
        if fault and not (allow_partial and self.events):
            raise broken(self.path, self.events, fault)
        if not self.events:
            raise InputError(f"{self.path}: holds no events.")
        content = self._content.hexdigest()
        sha256 = checksum(self.path) if fault or decompressor(self.path) else content
        reason = f"event {self.events + 1}: {fault}" if fault else ""
        return Index(self.path.absolute(), self._stamp, sha256, content, self.events, tuple(self._spans), reason)


def broken(path: object, good: int, fault: object) -> InputError:
    """The error for a fault in the event that follows `good` sound ones."""
    advice = f"Make the file again, or use the {good} good events before it with --allow-partial."
    return InputError(f"{path}, event {good + 1}: {fault} {advice if good else 'There are 0 good events before it.'}")


class _Cursor(threading.local):
    """The compressed file that was read last. Chunks come in order, so a worker decompresses it only once."""

    index: Index | None = None
    blocks: Iterator[bytes]
    offset: int  # of the first byte of `held`
    held: bytes

    def read(self, index: Index, start: int, end: int) -> bytes:
        if self.index != index or start < self.offset:
            self.blocks, self.offset, self.held = blocks(index.path), 0, b""
        self.index, parts = None, []  # an interrupted read must not be resumed
        while True:
            parts.append(self.held[max(start - self.offset, 0) : end - self.offset])
            if self.offset + len(self.held) >= end:
                self.index = index
                return b"".join(parts)
            self.offset, self.held = self.offset + len(self.held), next(self.blocks)


_cursor = _Cursor()


def read_span(index: Index, span: Span, marker: re.Pattern[bytes]) -> list[bytes]:
    """The text of each event of a span."""
    index.check_unchanged()
    path = index.path
    if decompressor(path):
        text = _cursor.read(index, span.start, span.end)
    else:
        with _reading(path), path.open("rb") as file:
            file.seek(span.start)
            text = file.read(span.end - span.start)
    cuts = [0, *(match.start(1) for match in marker.finditer(text, 1)), len(text)]
    return [text[cuts[i] : cuts[i + 1]] for i in range(span.events)]


def shown(text: bytes) -> str:
    """A piece of a file, fit for a message."""
    return ascii(" ".join(text[:200].decode(errors="replace").split())[:60])
