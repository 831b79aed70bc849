"""Les Houches event files (Alwall et al., arXiv:hep-ph/0609017).

Real headers are often not valid XML, so no XML parser sees a file and no entity is ever expanded. The tags are
found here, and pylhe reads the lines between them. Headers are read leniently, the init block and events strictly.
"""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import numpy as np
import pylhe

from recast.core.arrays import Columns
from recast.events.census import Census, take_census
from recast.events.slha import Spectrum, parse_slha
from recast.events.stream import MAX_PARTICLES, CutOffError, FormatError, Index, Scan, Span, read_span, shown
from recast.events.survey import Beams, Survey, WeightSums

NOMINAL = "XWGTUP"  # the standard's name for the weight on an event's first line
SPAN_EVENTS = 500  # showered by one Pythia instance

_EVENT = re.compile(rb"(<)event[\s>]")
_INIT = re.compile(rb"<init(?:\s[^<>]{0,999})?>(?=\s{0,999}[-+\d#])")
_NAMED_WEIGHT = re.compile(rb"<wgt\s+id\s*=\s*['\"]([^'\"<>]*)['\"][^<>]*>([^<]*)<")
_WEIGHT_LIST = re.compile(rb"<weights(?:\s[^<>]*)?>([^<]*)<")
_DECLARED_WEIGHT = re.compile(r"<(?:weight\s[^<>]{0,999}?\bid|weightinfo\s+name)\s*=\s*['\"]([^'\"<>]*)['\"]")
_TRIALS = re.compile(rb"\b(?:trials|ntries)\s*=\s*['\"]\s*(\d{1,15})(?:\.0*)?\s*['\"]")
_FORTRAN_EXPONENT = bytes.maketrans(b"dD_", b"ee?")  # Python would take 1_0 for ten
_BATCH_PARTICLES = 20_000

_Line = TypeVar("_Line")


def _numbers(line: bytes) -> list[float]:
    try:
        values = [float(word) for word in line.translate(_FORTRAN_EXPONENT).split()]
    except ValueError:
        values = [math.nan]
    if not all(abs(value) < 1e100 for value in values):
        raise FormatError(f"{shown(line)} holds something that is not a finite number.")
    return values


def _read_line(read: Callable[[str], _Line], line: bytes, layout: str, what: str) -> _Line:
    """`layout` has an i for each integer and an f for each real number."""
    line = line.partition(b"#")[0]
    values = _numbers(line)
    if len(values) != len(layout):
        raise FormatError(f"{what} needs {len(layout)} numbers, but {shown(line)} has {len(values)}.")
    if any(kind == "i" and (x % 1 or abs(x) >= 2**31) for kind, x in zip(layout, values, strict=True)):
        raise FormatError(f"{what} needs whole numbers for its codes: {shown(line)}.")
    return read(line.translate(_FORTRAN_EXPONENT).decode())


def _content_lines(text: bytes) -> list[bytes]:
    return [line for line in map(bytes.strip, text.split(b"\n")) if line and not line.startswith(b"#")]


@dataclass(frozen=True)
class Header:
    """Everything before the first event. `where` names the file in messages."""

    text: str
    where: str
    init: pylhe.LHEInitInfo
    processes: tuple[pylhe.LHEProcInfo, ...]

    def section(self, tag: str) -> str:
        """The text within a tag of the banner, such as "MGRunCard"; empty if there is none."""
        start = re.search(rf"<{tag}(?:\s[^<>]{{0,999}})?>", self.text, re.IGNORECASE)
        end = start and re.compile(rf"</{tag}\s*>", re.IGNORECASE).search(self.text, start.end())
        return self.text[start.end() : end.start()].replace("<![CDATA[", "").replace("]]>", "") if start and end else ""

    @cached_property
    def run_card(self) -> dict[str, str]:
        """MadGraph's run card, by lower-case name."""
        lines = (re.split("[!#]", line)[0].rpartition("=") for line in self.section("MGRunCard").split("\n"))
        return {name.strip().lower(): value.strip().strip("'\"") for value, equals, name in lines if equals}

    def run_number(self, name: str, default: float = 0.0) -> float:
        try:
            value = float(self.run_card[name].lower().replace("d", "e"))
        except (KeyError, ValueError):
            return default
        return value if math.isfinite(value) else default

    @cached_property
    def spectrum(self) -> Spectrum:
        """The parameter card."""
        return parse_slha(self.section("slha"), f"{self.where}: <slha> block")

    @property
    def requested_processes(self) -> list[str]:
        """MadGraph's `generate` and `add process` commands."""
        lines = (" ".join(line.split()) for line in self.section("MG5ProcCard").split("\n"))
        return [line for line in lines if line.startswith(("generate ", "add process "))]

    @property
    def has_unmatched_jets(self) -> bool:
        """Whether two of MadGraph's processes differ only in their number of jets, and nothing merges them."""
        if any(self.run_number(name) > 0 for name in ("ickkw", "ktdurham", "ptlund")):
            return False
        jets: dict[tuple[str, ...], set[int]] = {}
        for line in self.requested_processes:
            outgoing = [word for word in re.split(r"[,@/$\[]", line)[0].rpartition(">")[2].split() if "=" not in word]
            jets.setdefault(tuple(sorted(word for word in outgoing if word != "j")), set()).add(outgoing.count("j"))
        return any(len(counts) > 1 for counts in jets.values())

    @property
    def stated_events(self) -> int | None:
        stated = re.search(r"Number of Events\s*:\s*(\d{1,15})", self.section("MGGenerationInfo"))
        return int(stated[1]) if stated else None

    @property
    def cross_section_pb(self) -> float:
        """As the init block states it, before any matching."""
        return sum(process.xSection for process in self.processes)

    @property
    def beams(self) -> Beams:
        return Beams((self.init.beamA, self.init.beamB), 2 * math.sqrt(abs(self.init.energyA * self.init.energyB)))

    @cached_property
    def declared_weights(self) -> list[str]:
        return _DECLARED_WEIGHT.findall(self.text)


def parse_header(text: str, where: object) -> Header:
    """The header that `Survey.header` holds."""
    raw = text.encode()
    starts = [match.end() for match in _INIT.finditer(raw)]
    if not starts or (end := raw.find(b"</init", starts[-1])) < 0:
        raise FormatError("the <init> block is missing or incomplete.")
    lines = _content_lines(raw[starts[-1] : end].partition(b"<")[0]) or [b""]
    init = _read_line(pylhe.LHEInitInfo.fromstring, lines[0], "iiffiiiiii", "the first line of <init>")
    if not 1 <= abs(init.weightingStrategy) <= 4:
        raise FormatError(f"<init> has the weighting code {init.weightingStrategy}, which must be ±1 to ±4.")
    if not 0 < init.numProcesses == len(lines) - 1:
        raise FormatError(f"<init> announces {init.numProcesses} processes but lists {len(lines) - 1}.")
    processes = (_read_line(pylhe.LHEProcInfo.fromstring, line, "fffi", "a process in <init>") for line in lines[1:])
    return Header(text, str(where), init, tuple(processes))


@dataclass(frozen=True)
class Event:
    """`weights` starts with NOMINAL. `rest` is the text after the particles.

    `trials` counts the generator's attempts since the event before, and is zero if the file does not say.
    """

    info: pylhe.LHEEventInfo
    particles: list[pylhe.LHEParticle]
    weights: dict[str, float]
    rest: bytes
    trials: int

    def light_partons(self, heaviest: int) -> int:
        """How many gluons and light quarks come from the hard process rather than from a decay."""
        outgoing = (p for p in self.particles if p.status == 1 and (abs(p.id) <= heaviest or p.id == 21))
        return sum(p.mother1 == 0 or self.particles[p.mother1 - 1].status < 0 for p in outgoing)


def _check_ancestry(particles: Sequence[pylhe.LHEParticle]) -> None:
    if not all(0 <= p.mother1 <= len(particles) and 0 <= p.mother2 <= len(particles) for p in particles):
        raise FormatError("a particle's mother is not in the event.")
    rooted = {0}
    for position in range(1, len(particles) + 1):
        path = set()
        while position not in rooted:
            if position in path:
                raise FormatError("a particle is its own ancestor.")
            path.add(position)
            position = particles[position - 1].mother1
        rooted |= path


def _further_weights(rest: bytes, declared: Sequence[str]) -> dict[str, float]:
    pairs = [(name.decode(errors="replace"), value) for name, value in _NAMED_WEIGHT.findall(rest)]
    if listed := _WEIGHT_LIST.search(rest):
        pairs += [(declared[i] if i < len(declared) else str(i + 1), w) for i, w in enumerate(listed[1].split())]
    try:
        return {name: float(value.translate(_FORTRAN_EXPONENT)) for name, value in pairs}
    except ValueError:
        raise FormatError("one of its further weights is not a number.") from None


def parse_event(text: bytes, declared_weights: Sequence[str] = ()) -> Event:
    """The event that starts a piece of a file."""
    body, closed, _ = text.partition(b"</event>")
    if not closed:
        raise FormatError("it is cut off before </event>.")
    tag, _, body = body.partition(b">")
    numeric = body.partition(b"<")[0]
    first, *lines = _content_lines(numeric) or [b""]
    info = _read_line(pylhe.LHEEventInfo.fromstring, first, "iiffff", "an event's first line")
    count = info.nparticles
    if count > MAX_PARTICLES:
        raise FormatError(f"its {count} particles are more than the limit of {MAX_PARTICLES}.")
    if not 0 < count <= len(lines) or any(len(line.split()) == 13 for line in lines[count:]):
        raise FormatError(f"it announces {count} particles but lists {len(lines)}.")
    particles = [_read_line(pylhe.LHEParticle.fromstring, x, "iiiiiifffffff", "a particle") for x in lines[:count]]
    if any(particle.lifetime < 0 for particle in particles):
        raise FormatError("a particle has a negative lifetime.")
    _check_ancestry(particles)
    rest = body[numeric.rfind(lines[count - 1]) :].partition(b"\n")[2]
    weights, trials = {NOMINAL: info.weight} | _further_weights(rest, declared_weights), _TRIALS.search(tag)
    return Event(info, particles, weights, rest, int(trials[1]) if trials else 0)


def _check_between(text: bytes, is_last: bool) -> None:
    """What follows an event's closing tag must not hide the remains of another event."""
    between, closed, _ = text.partition(b"</event>")[2].partition(b"</LesHouchesEvents")
    if b"</event>" in between:
        raise FormatError("its <event> tag is missing.")
    if b"<eventgroup" in between:
        raise FormatError("groups of events and counter-events cannot be showered.")
    if closed and not is_last:
        raise FormatError("it follows </LesHouchesEvents>, as in files that were joined. Give each as an --input.")
    if is_last and not closed:
        raise CutOffError("the file is cut off before </LesHouchesEvents>.")


def _census(events: Sequence[Event]) -> Census:
    particles = [particle for event in events for particle in event.particles]
    fields = {"pdg": "id", "px": "px", "py": "py", "pz": "pz", "mass": "m", "length": "lifetime"}
    fields |= {name: name for name in ("status", "mother1", "color1", "color2")}
    columns = {name: np.array([getattr(p, field) for p in particles]) for name, field in fields.items()}
    tree = Columns.from_counts(np.array([len(event.particles) for event in events]), columns)
    tree = tree.with_columns(final=tree.status == 1, mother=tree.mother1 - 1)
    return take_census(tree, tree.length, (tree.color1 != 0) | (tree.color2 != 0))


class _Totals:
    """Sums over the events, taken in batches."""

    def __init__(self) -> None:
        self.names: tuple[str, ...] = ()
        self.weights, self.census = WeightSums(), Census()
        self.by_process: dict[int, WeightSums] = {}
        self.most_partons = self.trials = 0
        self._batch: list[Event] = []
        self._size = 0

    def add(self, event: Event, heaviest_jet: int) -> None:
        self.names = self.names or tuple(event.weights)
        self.most_partons = max(self.most_partons, event.light_partons(heaviest_jet))
        self.trials += event.trials
        self._batch.append(event)
        self._size += len(event.particles) + (len(event.rest) + len(self.names)) // 100
        if self._size > _BATCH_PARTICLES:
            self.flush()

    def flush(self) -> None:
        if self._batch:
            # A further weight that some events lack becomes NaN, and is refused if it is chosen.
            table = np.array([[event.weights.get(name, math.nan) for name in self.names] for event in self._batch])
            process = np.array([event.info.pid for event in self._batch])
            self.weights.add(table)
            for number in np.unique(process):
                self.by_process.setdefault(int(number), WeightSums()).add(table[process == number])
            self.census += _census(self._batch)
        self._batch, self._size = [], 0


def survey_lhe(path: Path, allow_partial: bool = False) -> Survey:
    """Check every event of a file, and that the file is complete."""
    scan, totals, banner = Scan(path, _EVENT, SPAN_EVENTS), _Totals(), bytearray()
    fault = None
    try:
        for text, is_last in scan.pieces():
            if scan.in_header:
                banner += text
                if b"<!ENTITY" in text:
                    raise FormatError("it defines XML entities, which event files do not use.")
                if b"<eventgroup" in text:
                    raise FormatError("groups of events and counter-events cannot be showered.")
                if is_last or _INIT.search(text):  # a banner may mention <event>
                    header = parse_header(banner.decode(errors="replace"), path)
                    heaviest_jet, scan.in_header = int(header.run_number("maxjetflavor", 5)), False
                    _check_between(b"</event>" + text.rpartition(b"</init")[2], is_last)
                continue
            totals.add(parse_event(text, header.declared_weights), heaviest_jet)
            scan.accept()
            _check_between(text, is_last)
    except FormatError as error:
        fault = error
    index = scan.index(fault, allow_partial)
    totals.flush()
    return Survey(
        "lhe",
        index,
        header.text,
        header.beams,
        totals.names,
        totals.weights,
        totals.census,
        by_process=totals.by_process,
        most_partons=totals.most_partons,
        trials=totals.trials,
    )


def read_events(index: Index, span: Span, declared_weights: Sequence[str] = ()) -> list[Event]:
    return [parse_event(text, declared_weights) for text in read_span(index, span, _EVENT)]
