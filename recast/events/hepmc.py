"""HepMC text files of versions 2 and 3. pyhepmc reads the particles and vertices of each event."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from recast.core.arrays import Array, Columns, offsets_of
from recast.core.console import captured_output
from recast.events import species
from recast.events.census import proper_lengths, take_census
from recast.events.hepmc_syntax import checked_lines
from recast.events.record import PRODUCTION, under_loop
from recast.events.stream import CutOffError, FormatError, Index, Scan, Span, broken, read_span, shown
from recast.events.survey import Kind, RecordWatch, Survey, WeightSums
from recast.events.trees import beams_of, settle

KEY_ATTRIBUTE = "recast_key"
SPAN_EVENTS = 1000

_EVENT = re.compile(rb"\n(E) ")
_FIRST_PARTICLE = re.compile(rb"\n[PV] ")
_LISTING = {2: b"HepMC::IO_GenEvent", 3: b"HepMC::Asciiv3"}
_UNITS = {b"GEV": 1.0, b"MEV": 1e-3}, {b"MM": 1.0, b"CM": 10.0}
_SAMPLE_EVENTS, _SAMPLE_BYTES = 2000, 16_000_000  # what the census sees of a file


@dataclass(frozen=True)
class _Head:
    """An event's lines before its particles. `gev` and `mm` are the sizes of its units."""

    vertices: int
    particles: int
    origin: tuple[float, ...]
    gev: float
    mm: float
    weights: list[float]
    names: bytes
    cross_section: tuple[float, float] | None
    key: int | None


def _line(text: bytes, start: bytes, end: int) -> bytes | None:
    """What follows `start` on the first line that begins with it."""
    if (found := text.find(b"\n" + start, 0, end)) < 0:
        return None
    return text[found + 1 + len(start) : text.index(b"\n", found + 1)].strip()


def _head(text: bytes, version: int) -> _Head:
    if not (first := _FIRST_PARTICLE.search(text)):
        raise FormatError("it has no particles.")
    end, line = first.start(), text[: text.index(b"\n")]
    words = line.split()
    origin: tuple[float, ...]
    try:
        if version == 2:
            vertices, particles, origin = int(words[8]), 0, (0.0,) * 4
            count, *values = words[12 + int(words[11]) :]
            if len(values) != int(count):
                raise ValueError(count)
        else:
            vertices, particles, origin = int(words[2]), int(words[3]), tuple(map(float, words[5:])) or (0.0,) * 4
            values = (_line(text, b"W ", end) or b"").split()
        weights = list(map(float, values))
        estimate = _line(text, b"C " if version == 2 else b"A 0 GenCrossSection ", end)
        cross_section = (float(estimate.split()[0]), float(estimate.split()[1])) if estimate else None
        key = _line(text, f"A 0 {KEY_ATTRIBUTE} ".encode(), end)
        if min(vertices, particles) < 0 or len(origin) != 4 or (key and not 0 <= int(key) < 2**64):
            raise ValueError(line)
    except (ValueError, IndexError):
        raise FormatError(f"the line {shown(line)}, its weights or its cross section are malformed.") from None
    units = (_line(text, b"U ", end) or b"GEV MM").upper().split()
    if len(units) != 2 or any(unit not in known for unit, known in zip(units, _UNITS, strict=True)):
        raise FormatError(f"its units {shown(b' '.join(units))} are not GEV or MEV, and MM or CM.")
    gev, mm = _UNITS[0][units[0]], _UNITS[1][units[1]]
    names = _line(text, b"N ", end) or b""
    return _Head(vertices, particles, origin, gev, mm, weights, names, cross_section, int(key) if key else None)


def _split_trailer(text: bytes) -> tuple[bytes, bytes]:
    """An event, and the end of the listing after it, if any. Particles have no colon, and that is found fastest."""
    end = text.find(b"\nHepMC::") if b":" in text else -1
    return (text, b"") if end < 0 else (text[: end + 1], text[end:])


def _run_weight_names(preamble: bytes) -> tuple[str, ...]:
    line = _line(preamble + b"\n", b"W ", len(preamble)) or b""
    return tuple(name.decode(errors="replace") for name in (line.split(b"\\|") if b"\\|" in line else line.split()))


class _Arrays(NamedTuple):
    """One event in its own units. Links count particles from 1 and vertices from -1."""

    particles: Array
    vertices: Array
    link_from: Array
    link_to: Array


def _read_with_pyhepmc(text: bytes, head: _Head, version: int) -> _Arrays:
    from pyhepmc import GenEvent, GenEventData, Setup
    from pyhepmc.io import ReaderAscii, ReaderAsciiHepMC2, pyiostream

    body = _split_trailer(text)[0].partition(b"\n")[2]
    lines, vertices, particles = checked_lines(body, version, head.vertices, head.particles)
    counts = b"-1 0 0 0 0 0 %d 0 0 0 1 1" % vertices if version == 2 else b"%d %d" % (vertices, particles)
    listing = _LISTING[version]
    tidy = b"%b-START_EVENT_LISTING\nE 0 %b\nU GEV MM\n%b%b-END_EVENT_LISTING\n" % (listing, counts, lines, listing)
    Setup.print_errors = Setup.print_warnings = False  # a failure is raised below
    stream = pyiostream(io.BytesIO(tidy), 1 << 16)
    event, data = GenEvent(), GenEventData()
    if (ReaderAsciiHepMC2 if version == 2 else ReaderAscii)(stream).read_event(event):
        event.write_data(data)
    if len(data.particles) != particles:
        raise FormatError("its particles and vertices do not form an event.")
    # The library lists the vertices in the file's order, but links them by their numbers.
    numbers = -event.numpy.vertices.id
    if np.any(numbers <= 0):
        raise FormatError("its vertices cannot be told apart.")
    by_number = np.zeros(numbers.max(initial=0), dtype=data.vertices.dtype)
    by_number[numbers - 1] = data.vertices
    links = (np.array(link, dtype=np.int64) for link in (data.links1, data.links2))
    return _Arrays(np.array(data.particles), by_number, *links)


def _mothers(pdg: Array, start: Array, end: Array, vertices: int) -> Array:
    """One mother for each particle, from the vertices at which particles start and end (-1 for none).

    Of several that enter a vertex, it is the particle's own earlier copy, or else one that is not new.
    """
    incoming = np.flatnonzero(end >= 0)[::-1]
    chosen = np.full(vertices + 1, -1)  # the extra entry serves the index -1
    for candidates in (incoming, incoming[~species.are_new(pdg[incoming])]):
        chosen[end[candidates]] = candidates
    mother = chosen[start]

    landmark = species.are_landmarks(pdg)
    before, after = np.flatnonzero(landmark & (end >= 0)), np.flatnonzero(landmark & (start >= 0))
    if len(before):
        offered, wanted = ((vertex[i] << 32) + pdg[i] for vertex, i in ((end, before), (start, after)))
        order = np.argsort(offered, kind="stable")
        match = order[np.minimum(np.searchsorted(offered[order], wanted), len(order) - 1)]
        mother[after] = np.where(offered[match] == wanted, before[match], mother[after])
    return _without_loops(mother, start, end, vertices)


def _without_loops(mother: Array, start: Array, end: Array, vertices: int) -> Array:
    """Sherpa's shower vertex both feeds the hard vertex and takes its products, so it must descend from the beams."""
    while np.any(looping := under_loop(mother)):
        sound = np.flatnonzero(~looping & (end >= 0))
        entry = np.full(vertices + 1, -1)
        entry[end[sound]] = sound
        top = mother
        for _ in range(len(mother).bit_length()):  # far enough up, only the loops themselves are left
            top = np.where(top >= 0, top[top], -1)
        members = np.unique(top[top >= 0])
        if not len(members := members[entry[start[members]] >= 0]):
            break  # a loop with no way in, which `settle` refuses
        mother[members] = entry[start[members]]
    return mother


def _tree(heads: Sequence[_Head], events: Sequence[_Arrays]) -> Columns:
    counts = np.array([len(data.particles) for data in events])
    first, first_vertex = offsets_of(counts), offsets_of(np.array([len(data.vertices) for data in events]))
    row = np.repeat(np.arange(len(events)), counts)

    def joined(kind: str, name: str) -> Array:
        return np.concatenate([getattr(data, kind)[name] for data in events])

    start, end = np.full((2, len(row)), -1)
    for data, particle, vertex in zip(events, first, first_vertex, strict=False):
        source, target = data.link_from, data.link_to
        enters, leaves = source > 0, source < 0
        end[particle + source[enters] - 1] = vertex - target[enters] - 1
        start[particle + target[leaves] - 1] = vertex - source[leaves] - 1

    pdg, status = joined("particles", "pid"), joined("particles", "status")
    mother = _mothers(pdg, start, end, int(first_vertex[-1]))
    has_daughter = np.bincount(mother[mother >= 0], minlength=len(row)) > 0
    columns = {"pdg": pdg, "status": status, "final": (status == 1) & ~has_daughter}
    columns["mother"] = np.where(mother < 0, -1, mother - first[row])
    gev, mm = (np.array(sizes)[row] for sizes in zip(*((head.gev, head.mm) for head in heads), strict=True))
    columns |= {name: joined("particles", name) * gev for name in ("px", "py", "pz", "mass")}
    position = np.array([np.append(joined("vertices", name), 0.0)[start] for name in "xyzt"])
    from_origin = np.flatnonzero((mother < 0) & ~position.any(axis=0))
    position[:, from_origin] = np.array([head.origin for head in heads])[row[from_origin]].T
    return settle(Columns(len(events), row, columns | dict(zip(PRODUCTION, position * mm, strict=True))))


def _parse(texts: Sequence[bytes], version: int) -> tuple[list[_Head], Columns]:
    heads = [_head(text, version) for text in texts]
    with captured_output(), np.errstate(over="ignore", invalid="ignore"):
        events = [_read_with_pyhepmc(text, head, version) for text, head in zip(texts, heads, strict=True)]
        return heads, _tree(heads, events)


def read_trees(index: Index, span: Span, version: int) -> tuple[Columns, Array, Array | None]:
    """A span's decay trees, its weights with a row for each event, and the keys of events that the toolkit wrote."""
    texts = read_span(index, span, _EVENT)
    try:
        heads, tree = _parse(texts, version)
    except FormatError:
        for number, text in enumerate(texts, span.first):
            try:
                _parse([text], version)
            except FormatError as fault:
                raise broken(index.path, number, fault) from None
        raise
    keys = None if any(head.key is None for head in heads) else np.array([head.key for head in heads], np.uint64)
    return tree, np.array([head.weights or [1.0] for head in heads]), keys


class _Sample:
    """Evenly spaced events of a file whose length is not known in advance."""

    def __init__(self) -> None:
        self.texts: list[bytes] = []
        self._stride, self._bytes = 1, 0

    def offer(self, number: int, text: bytes) -> None:
        if number % self._stride == 0:
            self.texts.append(text)
            self._bytes += len(text)
            if len(self.texts) > _SAMPLE_EVENTS or (self._bytes > _SAMPLE_BYTES and len(self.texts) > 1):
                self.texts, self._stride = self.texts[::2], 2 * self._stride
                self._bytes = sum(map(len, self.texts))


def _checked_head(text: bytes, version: int, is_last: bool, in_full: bool) -> _Head:
    try:
        return _parse([text], version)[0][0] if is_last or in_full else _head(text, version)
    except FormatError as fault:
        if is_last and b"-END_EVENT_LISTING" not in text:
            raise CutOffError(f"the file is cut off in this event: {fault}") from None
        raise


def _check_weights(head: _Head, first: _Head) -> None:
    if len(head.weights) != len(first.weights) or (head.names and head.names != first.names):
        raise FormatError("its weights are not those of the first event. Give joined files as an --input each.")
    if not abs(sum(head.weights)) < 1e100:
        raise FormatError("a weight is not a finite number.")


def _check_trailer(trailer: bytes, is_last: bool, preamble: bytes) -> None:
    """Several listings in one file are taken as one, if they name the same weights."""
    if is_last and (b"-END_EVENT_LISTING" not in trailer or trailer.rfind(b"-START_") > trailer.rfind(b"-END_")):
        raise CutOffError("the file is cut off before its END_EVENT_LISTING line.")
    if b"-START_" in trailer and _run_weight_names(trailer) != _run_weight_names(preamble):
        raise FormatError("it starts a listing with other weights. Give joined files as an --input each.")
    if _FIRST_PARTICLE.search(trailer):
        raise FormatError("its E line is missing.")


def survey_hepmc(path: Path, version: int, allow_partial: bool = False, thorough: bool = False) -> Survey:
    """Index a file and sum its weights. Unless `thorough`, only the last event and a sample are read in full."""
    scan, sums, watch, sample = Scan(path, _EVENT, SPAN_EVENTS), WeightSums(), RecordWatch(), _Sample()
    rows: list[list[float]] = []
    first = fault = None
    try:
        for text, is_last in scan.pieces():
            if scan.in_header:
                preamble, scan.in_header = text, False
                _check_trailer(text, is_last, text)
                continue
            head = _checked_head(text, version, is_last, thorough or allow_partial)
            first = first or head
            _check_weights(head, first)
            sample.offer(scan.events, text)
            scan.accept()
            rows.append(head.weights or [1.0])
            if len(rows) * len(rows[0]) > 100_000:
                sums.add(rows)
                rows.clear()
            if head.cross_section:
                watch.see(*head.cross_section, head.weights)
            _check_trailer(_split_trailer(text)[1], is_last, preamble)
    except FormatError as error:
        fault = error
    index = scan.index(fault, allow_partial)
    sums.add(rows)
    try:
        heads, tree = _parse(sample.texts, version)
    except FormatError:
        if thorough:
            raise
        return survey_hepmc(path, version, allow_partial, thorough=True)  # finds the first bad event

    count = len(heads[0].weights)
    quoted = tuple(name.decode(errors="replace") for name in re.findall(rb'"([^"]*)"', heads[0].names))
    names = quoted if version == 2 else _run_weight_names(preamble)
    if len(names) != count:
        names = tuple(map(str, range(count)))
    census, header = take_census(tree, proper_lengths(tree)), preamble.decode(errors="replace")
    kind: Kind = "hepmc2" if version == 2 else "hepmc3"
    return Survey(kind, index, header, beams_of(tree), names, sums, census, watch.record())
