"""The new particles of a spectrum file: their masses, quantum numbers and names."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from particle import pdgid

from recast.core.errors import InputError
from recast.events import species
from recast.events.slha import Channel, Spectrum
from recast.generators.decay_tables import ParticleData

GLUINO, GRAVITINO = species.GLUINO, 1_000_039
NEUTRALINOS = (1_000_022, 1_000_023, 1_000_025, 1_000_035, 1_000_045)
CHARGINOS = (1_000_024, 1_000_037)
# In the order of the rows of SLHA2's mixing matrices.
DOWN_SQUARKS, UP_SQUARKS, SLEPTONS = (
    tuple(family + first + step for family in (1_000_000, 2_000_000) for step in (0, 2, 4)) for first in (1, 2, 11)
)
SNEUTRINOS = (1_000_012, 1_000_014, 1_000_016)
HIGGS_BOSONS = (35, 36, 37, 45, 46)

_GOLDSTONES = (250, 251)
_FERMIONS = dict(
    zip((*range(1, 7), *range(11, 17)), ("d", "u", "s", "c", "b", "t", *["e", "νe", "μ", "νμ", "τ", "ντ"]), strict=True)
)


def _assigned() -> dict[int, tuple[str, float, int, int, bool]]:
    """What the numbering scheme says: name, charge, colour, 2s+1, and whether there is an antiparticle."""
    known = {GLUINO: ("~g", 0.0, 8, 2, False), GRAVITINO: ("~G", 0.0, 1, 4, False)}
    known |= {code: (f"~χ{i}⁰", 0.0, 1, 2, False) for i, code in enumerate(NEUTRALINOS, 1)}
    known |= {code: (f"~χ{i}", 1.0, 1, 2, True) for i, code in enumerate(CHARGINOS, 1)}
    known |= {code: (str(code), float(code == 37), 1, 1, code == 37) for code in HIGGS_BOSONS}
    for code in (*DOWN_SQUARKS, *UP_SQUARKS, *SLEPTONS, *SNEUTRINOS):
        family, partner = divmod(code, 1_000_000)
        label = "" if code in SNEUTRINOS else ("12" if partner in (5, 6, 15) else "LR")[family - 1]
        known[code] = (
            f"~{_FERMIONS[partner]}{label}",
            species.standard_charge(partner) or 0.0,
            3 if partner < 7 else 1,
            1,
            True,
        )
    return known


_ASSIGNED = _assigned()


@dataclass(frozen=True)
class State(ParticleData):
    """`is_sparticle` if it is the MSSM's particle of that code. A spin of zero states is unknown."""

    mass: float
    charge: float
    has_antiparticle: bool
    is_sparticle: bool
    name: str

    @property
    def leaves_track(self) -> bool:
        return bool(self.charge) or self.colour != 1

    def __str__(self) -> str:
        return f"{self.name} ({f'{self.pdg}, ' * self.is_sparticle}{self.mass:.5g} GeV)"


def standard_colour(pdg: int) -> int:
    return 8 if pdg == 21 else int(math.copysign(3, pdg)) if abs(pdg) <= 6 else 1


class States(dict[int, State]):
    """By positive code. Of a negative code, the methods speak of the antiparticle."""

    def is_mssm_higgs(self, code: int) -> bool:
        return code in HIGGS_BOSONS and any(one.is_sparticle and one.pdg != GRAVITINO for one in self.values())

    def charge(self, pdg: int) -> float:
        own = self.get(abs(pdg))
        return own.charge * math.copysign(1, pdg) if own else species.standard_charge(pdg) or 0.0

    def colour(self, pdg: int) -> int:
        if (own := self.get(abs(pdg))) is None:
            return standard_colour(pdg)
        return -own.colour if pdg < 0 and abs(own.colour) in (3, 6) else own.colour

    def conjugate(self, pdg: int) -> int:
        if own := self.get(code := abs(pdg)):
            return -pdg if own.has_antiparticle else code
        is_own_meson = pdgid.is_meson(code) and code // 10 % 10 == code // 100 % 10
        return code if code in (21, 22, 23, 25, 130, 310) or is_own_meson else -pdg

    def tidy(self, pdg: int) -> int:
        """Some programs give a sign to a particle that is its own antiparticle."""
        return self.conjugate(self.conjugate(pdg))

    def name(self, pdg: int) -> str:
        if (own := self.get(abs(pdg))) is None or not own.is_sparticle:
            return str(pdg)
        if own.charge and own.colour == 1:
            return own.name + "⁺⁻"[self.charge(pdg) < 0]
        return own.name + "*" * (pdg < 0)

    def table(self, code: int, spectrum: Spectrum) -> Iterator[tuple[Channel, int]]:
        """The particle's channels, or else its antiparticle's mirrored, each with its line."""
        sign = 1 if code in spectrum.channels else -1
        for fraction, products in spectrum.channels.get(sign * code, ()):
            if fraction > 0:
                own = tuple(map(self.tidy if sign > 0 else self.conjugate, products))
                yield Channel(fraction, own), spectrum.lines[sign * code, products]


def _declared(code: int, mass: float, spectrum: Spectrum, where: str) -> State:
    numbers, line = spectrum.qnumbers[code], spectrum.lines.get(("qnumbers", code))
    if 1 not in numbers or numbers.get(3, 1) not in (1, 3, -3, 6, -6, 8):
        raise InputError(
            f"{where}, line {line}: QNUMBERS {code} needs entry 1, three times the charge, and as entry 3 the colours: "
            "1, 3, -3, 6 or 8."
        )
    charge, colour, spin = numbers[1] / 3, numbers.get(3, 1), numbers.get(2, 0)
    named = any(-code in channel.products for table in spectrum.channels.values() for channel in table)
    has_antiparticle = bool(charge or colour not in (1, 8) or numbers.get(4, named))
    if code > 1_000_000 and code in _ASSIGNED:
        name, usual_charge, usual_colour, usual_spin, _ = _ASSIGNED[code]
        fits_spin = spin in (0, usual_spin) or code == GRAVITINO
        if (numbers[1], colour) == (round(3 * usual_charge), usual_colour) and fits_spin:
            return State(code, mass, charge, colour, spin or usual_spin, (), has_antiparticle, True, name)
    return State(code, mass, charge, colour, spin, (), has_antiparticle, False, str(code))


def _by_conservation(open_codes: dict[int, float], states: States, spectrum: Spectrum) -> None:
    """Add the colourless particles without QNUMBERS whose charge follows from the decays."""
    rows = [(code, *channel.products) for code, table in spectrum.channels.items() for channel in table]
    main = {(code, *max(table).products) for code, table in spectrum.channels.items()}
    mentioned = {pdg for table in spectrum.channels.values() for channel in table for pdg in channel.products}
    rows = [row for row in rows if all(abs(x) in states or abs(x) in open_codes or not species.is_new(x) for x in row)]
    known = {code: state.charge for code, state in states.items()}
    charges = species.conserved_charges(rows, known) or species.conserved_charges(main.intersection(rows), known)
    charges = {
        code: charge for code in open_codes if (charge := charges.get(code, species.standard_charge(code))) is not None
    }
    for code, charge in charges.items():
        states[code] = State(
            code, open_codes[code], charge, 1, 0, (), bool(charge) or -code in mentioned, False, str(code)
        )


def _is_physical(code: int, spectrum: Spectrum) -> bool:
    """Parameter cards also list ghosts and Goldstone bosons."""
    masses = spectrum.masses
    has_gauge_mass = code // 10 == 900_000 and masses.get(code, -1) in (0, masses.get(23), masses.get(24))
    is_ghost = spectrum.qnumbers.get(code, {}).get(2, 0) < 0 or (has_gauge_mass and not _is_made(code, spectrum))
    return species.is_new(code) and code not in _GOLDSTONES and not is_ghost


def _is_made(code: int, spectrum: Spectrum) -> bool:
    made = [channel.products for table in spectrum.channels.values() for channel in table]
    return any(code in map(abs, codes) for codes in itertools.chain(made, *spectrum.cross_sections.values()))


def _name_by_mass(code: int, spectrum: Spectrum) -> str | None:
    """With flavour mixing, a sfermion's code says only how heavy it is."""
    for family, block, letter in (
        (UP_SQUARKS, "usqmix", "u"),
        (DOWN_SQUARKS, "dsqmix", "d"),
        (SLEPTONS, "selmix", "e"),
    ):
        if code in family and (matrix := spectrum.blocks.get(block)):
            row = family.index(code) + 1
            if sum(matrix.get((row, j), 0) ** 2 for j in ((3, 6) if row % 3 == 0 else (row,))) < 0.5:
                return f"~{letter}{row}"
    return None


def unread(spectrum: Spectrum, states: States) -> list[int]:
    """The new particles with a mass or a decay table that lack the other or a charge."""
    codes = {*spectrum.masses, *map(abs, spectrum.channels)} - states.keys()
    return sorted(code for code in codes if _is_physical(code, spectrum))


def read_states(spectrum: Spectrum, where: str) -> States:
    """Those whose mass and charge are known."""
    states, undeclared = States(), {}
    for code, mass in ({GRAVITINO: 0.0} | spectrum.masses).items():
        if not _is_physical(code, spectrum):
            continue
        if code in spectrum.qnumbers:
            states[code] = _declared(code, mass, spectrum, where)
        elif code in _ASSIGNED:
            name, charge, colour, spin, has_antiparticle = _ASSIGNED[code]
            states[code] = State(code, mass, charge, colour, spin, (), has_antiparticle, code > 1_000_000, name)
        else:
            undeclared[code] = mass
        if code in states and states[code].is_sparticle and (by_mass := _name_by_mass(code, spectrum)):
            states[code] = replace(states[code], name=by_mass)
    _by_conservation(undeclared, states, spectrum)
    return states
