"""The sparticles of a spectrum file in terms of the gauge fields, from SLHA1's or SLHA2's matrices.

A fermion is a vector over the left-handed fields `FIELDS`. A sfermion is one over three left and three right flavours.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from recast.core.arrays import Array
from recast.core.errors import InputError
from recast.events.slha import Spectrum
from recast.model.spectrum.states import CHARGINOS, DOWN_SQUARKS, NEUTRALINOS, SLEPTONS, SNEUTRINOS, UP_SQUARKS, States

FIELDS = ("B", "W3", "Hd0", "Hu0", "W+", "Hu+", "W-", "Hd-")
_ALIKE = 0.05  # masses that differ by a smaller share belong to one multiplet
_SFERMIONS = {
    SLEPTONS: ("selmix", "staumix"),
    UP_SQUARKS: ("usqmix", "stopmix"),
    DOWN_SQUARKS: ("dsqmix", "sbotmix"),
    SNEUTRINOS: ("snumix", ""),
}


def fields(weights: dict[str, complex]) -> Array:
    return np.array([weights.get(name, 0) for name in FIELDS], dtype=complex)


@dataclass
class Mixing:
    """`assumed` has, for each code that was asked for and whose content the file does not fix, the assumption in words
    and whether another one would change the rate by a large factor."""

    spectrum: Spectrum
    states: States
    where: str
    assumed: dict[int, tuple[str, bool]] = field(default_factory=dict)

    def _row(self, block: str, row: int, size: int, skipped: int = 0) -> Array | None:
        """`skipped` are the leptons, with which the sparticles mix if R-parity is broken."""
        real, imaginary = (self.spectrum.blocks.get(name, {}) for name in (block, f"im{block}"))
        values = np.array(
            [complex(real.get((row + skipped, j), 0), imaginary.get((row + skipped, j), 0)) for j in range(1, 13)]
        )
        if not (norm := float(np.linalg.norm(values))):
            return None
        if abs(norm - 1) > 0.1:
            raise InputError(
                f"{self.where}, line {self.spectrum.lines.get(block)}: row {row + skipped} of {block.upper()} has the "
                f"length {norm:.3g}. Give the whole row, with squares that add up to 1, or remove the block."
            )
        return np.asarray(values[skipped : skipped + size] / norm)

    def _beside(self, code: int, others: tuple[int, ...]) -> list[int]:
        mass = self.states[code].mass
        return [one for one in others if one in self.states and abs(self.states[one].mass - mass) <= _ALIKE * mass]

    def _assumed_neutralino(self, code: int) -> Array:
        """A chargino with one neutralino is a wino, and with two a higgsino."""
        kin = [self._beside(chargino, NEUTRALINOS) for chargino in self._beside(code, CHARGINOS)]
        own = next((one for one in kin if code in one), [])
        if len(own) < 2:
            self.assumed[code] = f"{self.states[code].name} is a pure {'wino' if own else 'bino'}", False
            return fields({"W3" if own else "B": 1})
        self.assumed[code] = f"{self.states[code].name} is a pure higgsino", len(own) > 2
        half = math.sqrt(0.5)
        forms = [{"Hd0": half, "Hu0": -half}, {"Hd0": 1j * half, "Hu0": 1j * half}, *[{"B": 1}] * 3]
        return fields(forms[own.index(code)])  # type: ignore[arg-type]

    def fermion(self, pdg: int) -> Array:
        """The field whose conjugate creates it, with the phase that makes its mass positive."""
        code = abs(pdg)
        is_negative = self.spectrum.blocks["mass"].get((code,), 0) < 0
        if code in NEUTRALINOS:
            row = NEUTRALINOS.index(code) + 1
            rows = (self._row(*block) for block in (("nmnmix", row, 4), ("nmix", row, 4), ("rvnmix", row, 4, 3)))
            if (values := next((one for one in rows if one is not None), None)) is None:
                return self._assumed_neutralino(code)
            return np.asarray(np.append(values, np.zeros(4)) * (1j if is_negative else 1))
        row, (name, names) = CHARGINOS.index(code) + 1, ("vmix", FIELDS[4:6]) if pdg > 0 else ("umix", FIELDS[6:])
        values = self._row(name, row, 2)
        if values is None and (values := self._row(f"rv{name}", row, 2, 3)) is None:
            neutral = len(self._beside(code, NEUTRALINOS))
            kind = "higgsino" if neutral > 1 else "wino"
            self.assumed[code] = f"{self.states[code].name}± is a pure {kind}", neutral not in (1, 2)
            return fields({names[neutral > 1]: 1})
        return fields(dict(zip(names, values * (-1 if is_negative and pdg > 0 else 1), strict=True)))

    def sfermion(self, code: int) -> Array:
        family = next(family for family in _SFERMIONS if code in family)
        (full, third), place = _SFERMIONS[family], family.index(code)
        if (values := self._row(full, place + 1, 6)) is not None:
            return values
        values = np.zeros(6, dtype=complex)
        if place % 3 == 2 and third and (pair := self._row(third, place // 3 + 1, 2)) is not None:
            values[[2, 5]] = pair
            return values
        if family is SLEPTONS and place % 3 == 2:
            words = f"{self.states[code].name} is {'left' if place == 2 else 'right'}-handed"
            self.assumed[code] = words, place == 2 and len(self._beside(code, SLEPTONS[2::3])) < 2
        values[place] = 1
        return values

    def partner(self, code: int) -> tuple[int, bool]:
        """The fermion that a sfermion mostly belongs to, and whether to its left-handed part."""
        family, place = next(one for one in _SFERMIONS if code in one), int(np.argmax(abs(self.sfermion(code))))
        return family[place % 3] % 1_000_000, place < 3

    def tau_polarisation(self, slepton: int, daughter: int) -> float:
        """Of the τ⁻ from its decay. A gaugino keeps the chirality and a higgsino turns it (Nojiri, hep-ph/9412374)."""
        left, right = self.sfermion(slepton)[[2, 5]]
        if daughter in NEUTRALINOS and self.states[daughter].is_sparticle:
            blocks = self.spectrum.blocks
            tan_beta = blocks.get("hmix", {}).get((2,)) or blocks.get("minpar", {}).get((3,)) or 10.0
            yukawa, tan_w = 1.777 / 80.4 * math.hypot(1, tan_beta), 0.548
            bino, wino, higgsino = self.fermion(daughter)[:3]
            left, right = (
                (wino + tan_w * bino) * left - yukawa * higgsino * right,
                2 * tan_w * bino * right + yukawa * higgsino * left,
            )
        total = abs(right) ** 2 + abs(left) ** 2
        return float((abs(right) ** 2 - abs(left) ** 2) / total) if total else 0.0
