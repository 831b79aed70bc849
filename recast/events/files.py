"""Recognising a file by its content, and the first pass over it."""

import functools
import re
from dataclasses import asdict
from pathlib import Path
from typing import Literal

from pydantic import TypeAdapter

from recast.core.errors import InputError
from recast.events.cache import Cache, digest
from recast.events.stream import FormatError, blocks, stamp_of
from recast.events.survey import Kind, Survey

_FORMAT = 5  # raise it whenever the same file would give a different survey
_START_BYTES = 1 << 18
_SIGNS: dict[Kind | Literal["slha"], str] = {
    "lhe": r"<LesHouchesEvents",
    "hepmc2": r"^HepMC::IO_GenEvent-START",
    "hepmc3": r"^HepMC::Asciiv3-START",
    "slha": r"(?i:^[ \t]*(block[ \t]+[a-z]|decay[ \t]+-?\d))",
}


def kind_of(path: Path) -> Kind | Literal["slha"]:
    stamp_of(path)
    start = b""
    try:
        for block in blocks(path):
            start += block
            if len(start) >= _START_BYTES:
                break
    except FormatError as fault:
        if len(start) < 100:  # otherwise the reader finds the fault, and the event that it is in
            raise InputError(f"{path}: {fault} No event can be read.") from None
    if start.startswith(b"root\0"):
        return "delphes"
    text = start.decode(errors="replace").removeprefix("\ufeff")
    if start[257:262] == b"ustar" or start.startswith(b"PK\3\4"):
        raise InputError(f"{path}: is a tar or zip archive. Unpack it, and give the event file.")
    narrow = text.replace("\0", "").replace("\r", "\n").lstrip("\ufffd")  # an editor may save a card as UTF-16
    for kind, sign in _SIGNS.items():
        if re.search(sign, narrow, re.MULTILINE):
            if kind != "slha" and (b"\0" in start[:8] or (b"\n" not in start and b"\r" in start)):
                raise InputError(f"{path}: an event file must be ASCII or UTF-8 text with Unix or Windows line ends.")
            return kind
    what = "is empty" if not start.strip() else "is not an LHE, HepMC 2, HepMC 3 or Delphes file"
    raise InputError(f"{path}: {what}. Event files may be plain text or ROOT, or gzip, bzip2, xz or zstd of that.")


def is_spectrum(path: Path) -> bool:
    """Whether a file is meant as a spectrum, by its name or else by its content. It may still be a broken one."""
    if not path.is_file() or path.suffix.lower() in (".yaml", ".yml"):
        return False
    try:
        return bool(re.search(r"(?i)slha|\bspc\b", path.suffix or path.name)) or kind_of(path) == "slha"
    except InputError:
        return bool(re.search(r"(?i)\.(slha|spc|dat)\b", path.name))


def _first_pass(path: Path, allow_partial: bool) -> Survey:
    kind = kind_of(path)
    if kind == "slha":
        raise InputError(f"{path}: is an SLHA file or parameter card, and holds no events.")
    if kind == "lhe":
        from recast.events.lhe import survey_lhe

        return survey_lhe(path, allow_partial)
    if kind == "delphes":
        from recast.events.delphes import survey_delphes

        return survey_delphes(path)
    from recast.events.hepmc import survey_hepmc

    return survey_hepmc(path, 2 if kind == "hepmc2" else 3, allow_partial)


@functools.lru_cache(maxsize=1024)
def _survey(path: Path, stamp: tuple[int, ...], allow_partial: bool, cache: Cache) -> Survey:
    key = digest(_FORMAT, str(path), stamp, allow_partial)
    if entry := cache.load("surveys", key):
        return TypeAdapter(Survey).validate_python(entry)
    found = _first_pass(path, allow_partial)
    found.index.check_unchanged()
    content = asdict(found)
    content["index"]["path"] = str(found.index.path)
    cache.store("surveys", key, content)
    return found


def survey(path: Path, allow_partial: bool, cache: Cache) -> Survey:
    """The first pass over a file. It is made once, and again when the file changes."""
    return _survey(path.absolute(), stamp_of(path), allow_partial, cache)
