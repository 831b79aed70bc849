"""SLHA spectra and MadGraph parameter cards (Skands et al., arXiv:hep-ph/0311123).

The tests hold it to pyslha. That keeps one block of each name, whereas model files give a QNUMBERS block for each
particle; it takes a missing width for zero; and it knows no line numbers.
"""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from recast.core.errors import InputError
from recast.core.text import read_text
from recast.events.stream import MAX_HEADER_BYTES, decompressor

_KEYWORDS = ("block", "decay", "decay1l", "xsection")  # SPheno adds one-loop tables beside the usual ones
_PIONS = {"PI+": "211", "PI-": "-211", "PI0": "111"}
_INFO = ("spinfo", "dcinfo")
_WARNING, _FAILURE = "3", "4"  # their entries
# What a line of each kind must be.
_FORMS = {
    "DECAY": "Write 'DECAY code width', with a finite width in GeV.",
    "decay": "Write a branching ratio, the number of products and their codes, as in '1.0 2 15 1000039'.",
    "BLOCK": "Write 'BLOCK QNUMBERS code'.",
    "qnumbers": "Write an entry's number and its whole value, as in '1 -3'.",
    "mass": "Write a code and a finite mass in GeV, as in '1000015 400'.",
    "XSECTION": "Write √s in GeV, the beams, the number of particles and their codes: "
    "'XSECTION 13000 2212 2212 2 37 -37'.",
    "xsection": "Write the scale scheme, the orders in QCD and QED, two scale factors, the PDF and the cross section "
    "in pb, as in '0 0 0 1 1 0 0.043'.",
}


class Channel(NamedTuple):
    fraction: float
    products: tuple[int, ...]


class Rate(NamedTuple):
    """An entry of an XSECTION block. Of several the largest counts: the central scales, then the highest order."""

    is_central: bool
    qcd_order: int
    qed_order: int
    pb: float
    line: int


@dataclass
class Spectrum:
    """Masses and widths are in GeV.

    Attributes:
        blocks: by lower-case name, then by the entry's indices. Entries that are not numbers are left out.
        widths: by positive code, of each DECAY line except those left to be computed ("auto").
        channels: of each DECAY line that has any, by its own code, which may be the antiparticle's.
        qnumbers: for each particle, 1: three times its charge, 2: 2s+1, 3: its colour multiplicity, and
            4: whether it has an antiparticle.
        cross_sections: for protons, by √s and then by the sorted codes of what is made.
        warnings: of the programs that wrote the file.
        lines: the line of each block by its name, of a mass by ("mass", code), of a width by ("decay", code), of
            quantum numbers by ("qnumbers", code), and of a channel by (code, products).
        faults: which matter only where the file is the whole model.
        recoded: the codes that stand for some of the file's.
    """

    blocks: dict[str, dict[tuple[int, ...], float]] = field(default_factory=dict)
    widths: dict[int, float] = field(default_factory=dict)
    channels: dict[int, list[Channel]] = field(default_factory=dict)
    qnumbers: dict[int, dict[int, int]] = field(default_factory=dict)
    cross_sections: dict[float, dict[tuple[int, ...], Rate]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    lines: dict[object, int] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    recoded: dict[int, int] = field(default_factory=dict)

    @property
    def has_program(self) -> bool:
        """Whether it names a calculator that wrote it."""
        return any(name in self.lines for name in _INFO)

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


def _codes(words: list[str]) -> tuple[int, ...]:
    """A count, and as many codes."""
    if not 0 < int(words[0]) < len(words):
        raise ValueError(words[0])
    return tuple(map(_code, words[1 : 1 + int(words[0])]))


class _Parser:
    """Takes a file line by line. `section` is the block that is open, and `code` or `process` what it is about."""

    def __init__(self, where: object) -> None:
        self.where, self.spectrum, self.section, self.code = where, Spectrum(), "", 0
        self.process: tuple[float, tuple[int, ...]] = (0.0, ())

    def open(self, words: list[str], line: int) -> None:
        spectrum, self.section = self.spectrum, ""
        if words[0] == "decay":
            self.section, self.code = "decay", (code := _code(words[1]))
            spectrum.channels.pop(code, None)
            if words[2] == "-1":  # Pythia's way of saying that there is no table
                return
            if not words[2].startswith("auto") and (code > 0 or -code not in spectrum.channels):
                spectrum.widths[abs(code)] = abs(_real(words[2]))
            spectrum.lines["decay", abs(code)] = line
        elif words[0] == "xsection":
            if (sqrt_s := _real(words[1])) < 100 and words[2:4] == ["2212", "2212"]:
                raise ValueError(sqrt_s)  # in TeV
            self.process = sqrt_s, tuple(sorted(_codes(words[4:])))
            self.section = "xsection" * (_code(words[2]) == _code(words[3]) == 2212)
        elif words[0] == "block" and words[1:]:
            self.section, self.code = words[1], _code(words[2]) if words[1] == "qnumbers" else 0
            spectrum.lines[(self.section, abs(self.code)) if self.code else self.section] = line

    def add(self, words: list[str], line: int) -> None:
        spectrum, code = self.spectrum, self.code
        if self.section == "decay":
            channel = Channel(_real(words[0]), _codes(words[1:]))
            spectrum.channels.setdefault(code, []).append(channel)
            spectrum.lines[code, channel.products] = line
        elif self.section == "qnumbers":
            key, number = int(words[0]), round(_real(words[1]))
            if number != _real(words[1]):
                spectrum.faults.append(f"{self.where}, line {line}: {words[1]} is not whole. {_FORMS['qnumbers']}")
            is_mirrored = code < 0 and (key == 1 or (key == 3 and abs(number) in (3, 6)))
            spectrum.qnumbers.setdefault(abs(code), {})[key] = -number if is_mirrored else number
        elif self.section == "xsection":
            is_central = all(_real(factor) in (0, 1) for factor in words[3:5])
            rate = Rate(is_central, int(words[1]), int(words[2]), _real(words[6]), line)
            if rate.pb < 0:
                raise ValueError(rate.pb)
            known = spectrum.cross_sections.setdefault(self.process[0], {})
            known[self.process[1]] = max(known.get(self.process[1], rate), rate, key=lambda one: one[:3])
        elif self.section:
            try:
                indices, value = tuple(map(int, words[:-1])), _real(words[-1])
            except ValueError:
                if self.section == "mass":
                    raise
            else:
                spectrum.blocks.setdefault(self.section, {})[indices] = value
                if self.section == "mass" and indices:
                    spectrum.lines["mass", abs(indices[0])] = line


def parse_slha(text: str, where: object) -> Spectrum:
    """A spectrum that its own program marks as failed is refused."""
    parser = _Parser(where)
    for number, line in enumerate(text.split("\n"), 1):
        if not (words := line.partition("#")[0].lower().split()):
            continue
        is_heading = words[0] in _KEYWORDS or words[0].startswith(("<", "-->"))
        if parser.section in _INFO and words[0] in (_WARNING, _FAILURE):
            # SOFTSUSY puts the words of a warning in the comment.
            said = " ".join(line.replace("#", " ").split()[1:])[:200] or "no reason given"
            place = f"{where}, line {number}: the program that wrote it"
            if words[0] == _FAILURE:
                raise InputError(f"{place} marks this spectrum as failed ({said!a}). Compute a valid point.")
            parser.spectrum.warnings.append(f"{place} warns: {said!a}.")
            continue
        if parser.section == "decay" and words[-1] == "0":  # ISAJET has no code for pions, and names them
            words[-1] = _PIONS.get(line.split()[-1], "0")
        kind = words[0].upper() if is_heading else parser.section
        try:
            (parser.open if is_heading else parser.add)(words, number)
        except (ValueError, IndexError):
            fault = f"{where}, line {number}: {line.strip()[:60]!a} is not valid SLHA. {_FORMS[kind]}"
            if kind.lower() != "xsection":
                raise InputError(fault) from None
            parser.spectrum.faults.append(fault)
    return parser.spectrum


def read_slha(path: Path) -> Spectrum:
    if decompressor(path):
        raise InputError(f"{path}: is compressed. Unpack it: an SLHA file must be plain text.")
    spectrum = parse_slha(read_text(path, MAX_HEADER_BYTES, any_code_page=True), path)
    if not (spectrum.masses or spectrum.widths or spectrum.channels or spectrum.qnumbers):
        raise InputError(f"{path}: has no MASS, DECAY or QNUMBERS block, so it is no SLHA file or parameter card.")
    return spectrum
