"""Sorting a user's files into processes: those of one are joined, and different ones are added."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from recast.core.errors import InputError
from recast.events import files, lhe, species
from recast.events.cache import Cache
from recast.events.census import Census
from recast.events.normalisation import Normalisation, normalise
from recast.events.slha import Spectrum, read_slha
from recast.events.stored import Stored, stored_in
from recast.events.survey import Beams, Survey
from recast.model.external.input import Input

_ENERGY_TOLERANCE = 0.005
_HOW_TO_GROUP = "List the files of each process under 'input: processes:' in a card."


@dataclass(frozen=True)
class EventFile:
    survey: Survey
    normalisation: Normalisation

    @property
    def name(self) -> str:
        return self.survey.index.path.name

    @cached_property
    def header(self) -> lhe.Header | None:
        return lhe.parse_header(self.survey.header, self.survey.index.path) if self.survey.kind == "lhe" else None

    @cached_property
    def stored(self) -> Stored | None:
        return stored_in(self.survey)


@dataclass(frozen=True)
class Group:
    """The files of one process. `given_pb` is the user's cross section for it."""

    name: str
    files: tuple[EventFile, ...]
    given_pb: float | None = None

    @property
    def is_lhe(self) -> bool:
        return self.files[0].header is not None

    @property
    def beams(self) -> Beams | None:
        return next((file.survey.beams for file in self.files if file.survey.beams), None)

    @cached_property
    def census(self) -> Census:
        return sum((file.survey.census for file in self.files), Census())

    @property
    def own_pb(self) -> float | None:
        """The files' estimates, averaged by their numbers of events."""
        known = [(f.normalisation.cross_section_pb, f.survey.index.events) for f in self.files]
        values, sizes = np.array([pair for pair in known if pair[0]]).reshape(-1, 2).T
        return float(np.average(values, weights=sizes)) if len(values) else None


def same_energy(beams: Beams | None, sqrt_s: float) -> bool:
    """Files that do not record their beams fit any energy."""
    return beams is None or math.isclose(beams.sqrt_s, sqrt_s, rel_tol=_ENERGY_TOLERANCE)


def _same_beams(a: Beams | None, b: Beams | None) -> bool:
    return a is None or b is None or (sorted(a.pdg) == sorted(b.pdg) and same_energy(a, b.sqrt_s))


def _same_content(a: Census, b: Census) -> bool:
    """Whether the heavy particles, their decays and their masses agree within the samples' fluctuations."""
    for trait in a.traits | b.traits:
        in_a, in_b = a.traits.get(trait, 0), b.traits.get(trait, 0)
        share, gap = (in_a + in_b) / (a.events + b.events), abs(in_a / a.events - in_b / b.events)
        if gap > 5 * math.sqrt(share * (1 - share) * (1 / a.events + 1 / b.events)):
            return False
    for code, x in (a.new | b.new).items():
        if species.sparticle_in(code):
            continue
        if code not in a.new or code not in b.new:
            if x.events == (a if code in a.new else b).events > 1:
                return False
            continue
        x, y = a.new[code], b.new[code]
        noise = max(x.mass_spread, y.mass_spread) * math.sqrt(1 / x.count + 1 / y.count)
        if abs(x.mass - y.mass) > 0.002 * x.mass + 5 * noise:
            return False
    return True


def _label(file: EventFile) -> object:
    """What the file itself calls its process."""
    if file.header:
        return file.header.requested_processes, sorted(process.procId for process in file.header.processes)
    return file.stored.process if file.stored else None


def _same_process(a: EventFile, b: EventFile) -> bool:
    if not (_same_beams(a.survey.beams, b.survey.beams) and _same_content(a.survey.census, b.survey.census)):
        return False
    if bool(a.header) != bool(b.header):
        raise InputError(f"{a.name} and {b.name} may be one sample before and after showering. Give only one of them.")
    x, y = a.normalisation, b.normalisation
    if x.cross_section_pb and y.cross_section_pb:
        allowed = 0.05 * min(x.cross_section_pb, y.cross_section_pb) + 4 * math.hypot(x.error_pb, y.error_pb)
        if abs(x.cross_section_pb - y.cross_section_pb) > allowed:
            return False
    return _label(a) == _label(b)


def _check(group: Group) -> None:
    first, *others = group.files
    for other in others:
        pair = f"process {group.name}: {first.name} and {other.name}"
        if bool(first.header) != bool(other.header) or not _same_beams(group.beams, other.survey.beams):
            raise InputError(f"{pair} differ in their beams, or only one is showered, so they cannot be joined.")
        if first.header and other.header:
            cards = [[h.run_number(name) for name in ("ickkw", "xqcut")] for h in (first.header, other.header)]
            tables = [
                [h.spectrum.channels.get(code) for code in group.census.new] for h in (first.header, other.header)
            ]
            if cards[0] != cards[1] or tables[0] != tables[1]:
                raise InputError(f"{pair} differ in their matching or decay tables. {_HOW_TO_GROUP}")


def read_input(given: Input, cache: Cache) -> tuple[list[Group], list[tuple[str, Spectrum]]]:
    """The processes, and the name and content of each SLHA file."""
    seen: dict[str, Path] = {}

    def opened(name: str) -> EventFile:
        survey = files.survey(Path(name), given.allow_partial, cache)
        if survey.index.content in seen:
            raise InputError(f"{name}: holds the same events as {seen[survey.index.content]}. Give only one of them.")
        seen[survey.index.content] = Path(name)
        return EventFile(survey, normalise(survey, given.weight))

    spectra = [name for name in given.files if files.kind_of(Path(name)) == "slha"]
    loose = [name for name in given.files if name not in spectra]
    if not loose and not given.processes:
        raise InputError(
            f"{spectra[0]}: is an SLHA file or parameter card, and holds no events. Give an event file too."
        )
    sorted_files: list[list[EventFile]] = []
    for file in map(opened, loose):
        if home := next((kin for kin in sorted_files if _same_process(kin[0], file)), None):
            home.append(file)
        else:
            sorted_files.append([file])
    groups = [Group(name, tuple(map(opened, own.files)), own.cross_section) for name, own in given.processes.items()]
    for kin in sorted_files:
        groups.append(Group(_free_name(kin[0].stored.process if kin[0].stored else kin[0].name, groups), tuple(kin)))
    for group in groups:
        _check(group)
    return groups, [(Path(name).name, read_slha(Path(name))) for name in (*given.slha, *spectra)]


def _free_name(name: str, groups: Sequence[Group]) -> str:
    """Generators give every file the same name."""
    return f"{name} ({len(groups) + 1})" if any(group.name == name for group in groups) else name


def grouping_note(groups: Sequence[Group]) -> list[str]:
    if sum(len(group.files) for group in groups) == 1:
        return []
    listed = "; ".join(" + ".join(file.name for file in group.files) for group in groups)
    if len(groups) == 1:
        return [
            f"The files are taken as one process, with one cross section: {listed}. If they are not: {_HOW_TO_GROUP}"
        ]
    return [f"The files are taken as {len(groups)} processes, whose signals add: {listed}. If not: {_HOW_TO_GROUP}"]
