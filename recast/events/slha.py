"""SLHA spectra and MadGraph parameter cards (Skands et al., arXiv:hep-ph/0311123).

The SLHA libraries keep one block of each name, whereas model files give a QNUMBERS block for each particle.
"""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from recast.core.errors import InputError
from recast.core.text import read_text
from recast.events.stream import MAX_HEADER_BYTES

_KEYWORDS = ("block", "decay", "decay1l", "xsection")  # SPheno adds one-loop tables beside the usual ones


class Channel(NamedTuple):
    fraction: float
    products: tuple[int, ...]


@dataclass
class Spectrum:
    """Masses and widths are in GeV.

    Attributes:
        blocks: by lower-case name, then by the entry's indices. Entries that are not numbers are left out.
        widths: by positive code, of each DECAY line except those left to be computed ("auto").
        channels: of each DECAY line that has any, by its own code, which may be the antiparticle's.
        qnumbers: for each particle, 1: three times its charge, 2: 2s+1, 3: its colour multiplicity, and
            4: whether it has an antiparticle.
    """

    blocks: dict[str, dict[tuple[int, ...], float]] = field(default_factory=dict)
    widths: dict[int, float] = field(default_factory=dict)
    channels: dict[int, list[Channel]] = field(default_factory=dict)
    qnumbers: dict[int, dict[int, int]] = field(default_factory=dict)

    @property
    def masses(self) -> dict[int, float]:
        """Without the sign that spectrum calculators give some neutralinos."""
        return {abs(key[0]): abs(mass) for key, mass in self.blocks.get("mass", {}).items() if len(key) == 1}


def _real(word: str) -> float:
    value = float(word.replace("d", "e"))
    if not math.isfinite(value):
        raise ValueError(word)
    return value


def _code(word: str) -> int:
    if not 0 < abs(code := int(word)) < 2**31:
        raise ValueError(word)
    return code


def _open_section(spectrum: Spectrum, words: list[str]) -> tuple[str, int]:
    if words[0] == "decay":
        code = _code(words[1])
        spectrum.channels.pop(code, None)
        if not words[2].startswith("auto") and (code > 0 or -code not in spectrum.channels):
            spectrum.widths[abs(code)] = abs(_real(words[2]))
        return "decay", code
    name = words[1] if words[0] == "block" and words[1:] else ""
    return name, _code(words[2]) if name == "qnumbers" else 0


def _add_entry(spectrum: Spectrum, section: str, code: int, words: list[str]) -> None:
    if section == "decay":
        if not 0 < int(words[1]) <= len(words) - 2:
            raise ValueError(words[1])
        products = tuple(map(_code, words[2 : 2 + int(words[1])]))
        spectrum.channels.setdefault(code, []).append(Channel(_real(words[0]), products))
    elif section == "qnumbers":
        key, number = int(words[0]), round(_real(words[1]))
        is_mirrored = code < 0 and (key == 1 or (key == 3 and abs(number) in (3, 6)))
        spectrum.qnumbers.setdefault(abs(code), {})[key] = -number if is_mirrored else number
    elif section:
        try:
            indices, value = tuple(map(int, words[:-1])), _real(words[-1])
        except ValueError:
            if section == "mass":
                raise
        else:
            spectrum.blocks.setdefault(section, {})[indices] = value


def parse_slha(text: str, where: object) -> Spectrum:
    spectrum, section, code = Spectrum(), "", 0
    for number, line in enumerate(text.split("\n"), 1):
        words = line.partition("#")[0].lower().split()
        try:
            if words and (words[0] in _KEYWORDS or words[0].startswith(("<", "-->"))):
                section, code = _open_section(spectrum, words)
            elif words:
                _add_entry(spectrum, section, code, words)
        except (ValueError, IndexError):
            raise InputError(f"{where}, line {number}: {line.strip()[:60]!a} is not valid SLHA.") from None
    return spectrum


def read_slha(path: Path) -> Spectrum:
    spectrum = parse_slha(read_text(path, MAX_HEADER_BYTES, any_code_page=True), path)
    if not (spectrum.masses or spectrum.widths or spectrum.qnumbers):
        raise InputError(f"{path}: has no MASS, DECAY or QNUMBERS block, so it is no SLHA file or parameter card.")
    return spectrum
