"""A model's new particles and their decays, for Pythia."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real

from recast.core.errors import InputError
from recast.events import species
from recast.events.slha import Channel
from recast.generators.decay_tables import NARROW, ParticleData, charge_of, decay_table, table_settings

_UNASSIGNED = range(9_000_001, 9_900_000)  # codes to which Pythia attaches no model of its own


def _are_codes(codes: object) -> bool:
    return isinstance(codes, tuple | list) and all(isinstance(code, Integral) for code in codes)


def _is_coloured(pdg: int) -> bool:
    """Whether the detector simulation would take it for a hadron, or for what is inside one."""
    is_squark = pdg // 1_000_000 in (1, 2) and 1 <= pdg % 1_000_000 <= 6
    return is_squark or pdg == species.GLUINO or bool(species.are_r_hadrons(pdg))


@dataclass(frozen=True)
class Particle:
    """A new particle without colour. A neutral one is its own antiparticle, unless a decay gives its negative code.

    Attributes:
        pdg: a positive code outside the Standard Model, such as 9000001.
        name: one word.
        mass: in GeV.
        spin, charge: in units of ħ and e.
        decays: the branching ratio for each tuple of products, as in {(5, -5): 1}. They follow phase space.
            Without any it is stable.
    """

    pdg: int
    name: str
    mass: float
    spin: float = 0
    charge: float = 0
    decays: Mapping[tuple[int, ...], float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not isinstance(self.decays, Mapping) or not all(map(_are_codes, self.decays)):
            raise InputError(f"the particle {self.name} needs its decays by PDG codes, as in {{(13, -13): 1}}.")
        if not all(isinstance(number, Real) for number in (self.pdg, self.mass, self.spin, self.charge)):
            raise InputError(
                "a Particle takes a code, a name and then plain numbers, with the mass in GeV, as in "
                "Particle(9000001, 'S', 40, spin=0.5, charge=-1)."
            )
        ratios, free = self.decays.values(), "Take one from 9000001 to 9000099"
        faults = {
            f"needs a positive code outside the Standard Model. {free}": self.pdg <= 0 or not species.is_new(self.pdg),
            f"has a squark's, gluino's or R-hadron's code, but no colour. {free}": _is_coloured(self.pdg),
            "needs a name of one word": not re.fullmatch(r"\w+", self.name, re.ASCII),
            "needs a finite mass of zero or more": not 0 <= self.mass < math.inf,
            "needs a spin of 0, 0.5, 1, 1.5 or 2": self.spin not in (0, 0.5, 1, 1.5, 2),
            "needs a charge in thirds": not math.isclose(3 * self.charge, round(3 * self.charge), abs_tol=0.02),
            "needs branching ratios that add up to 1": ratios and (min(ratios) < 0 or not abs(sum(ratios) - 1) < 0.01),
        }
        if fault := next((fault for fault, applies in faults.items() if applies), None):
            raise InputError(f"the particle {self.name} ({self.pdg}) {fault}.")


class DecayTable:
    """New particles that decay at once in the generator. The toolkit moves the decays of the long-lived ones.

    table = DecayTable(Particle(9000001, "S", 40, decays={(5, -5): 0.9, (15, -15): 0.1}))
    """

    def __init__(self, *particles: Particle) -> None:
        if not all(isinstance(p, Particle) for p in particles):
            raise InputError("give each Particle as an argument of its own: DecayTable(first, second).")
        self.particles = {p.pdg: p for p in particles}
        if len(self.particles) < len(particles):
            raise InputError("two particles of a DecayTable have the same code. Give each its own.")
        self._data = {
            p.pdg: ParticleData(p.pdg, p.mass, p.charge, 1, round(2 * p.spin + 1), _channels(p)) for p in particles
        }
        self.require([pdg for p in particles for products in p.decays for pdg in products])

    def require(self, codes: Sequence[int]) -> None:
        """Refuse new particles that the table lacks."""
        if missing := [code for code in codes if species.is_new(code) and abs(code) not in self.particles]:
            raise InputError(
                f"{missing[0]} is not among the particles of the DecayTable: {list(self.particles)}. "
                "Correct the code, or add a Particle."
            )

    def require_made(self, made: Sequence[int], long_lived: Sequence[int]) -> None:
        """Refuse long-lived particles that are not among the codes `made`, or among what those decay to."""
        if not (_are_codes(made) and _are_codes(long_lived) and long_lived):
            raise InputError(
                "give the products and long_lived as tuples of codes. One alone needs a comma: (9000001,)."
            )
        self.require([*made, *long_lived])
        reached = {abs(code) for code in made}
        for _ in self.particles:
            channels = [channel for code in reached & self._data.keys() for channel in self._data[code].channels]
            reached |= {abs(code) for channel in channels for code in channel.products}
        new = sorted(reached & self._data.keys())
        if missing := [code for code in long_lived if abs(code) not in new]:
            raise InputError(
                f"the long-lived particle {missing[0]} is never made. Choose from the new ones that are: {new}."
            )

    def _decays(self, p: ParticleData) -> list[str]:
        if not p.channels:
            return [f"{p.pdg}:isResonance = off", f"{p.pdg}:mayDecay = off"]
        channels = decay_table(p, self._data, "DecayTable").channels
        products = [pdg for channel in channels for pdg in channel.products]
        inert = {22, *species.NEUTRINOS, *(code for code, own in self._data.items() if not own.channels)}
        radiates = any(abs(pdg) not in inert or charge_of(pdg, self._data) for pdg in products)
        if radiates or len(channels) > 1 or p.pdg not in _UNASSIGNED:
            width = [f"{p.pdg}:mWidth = {NARROW}", f"{p.pdg}:tauCalc = off"]
            return [*width, *table_settings(p, self._data, "DecayTable")]
        return [f"{p.pdg}:isResonance = off", f"{p.pdg}:oneChannel = 1 1 0 {' '.join(map(str, products))}"]

    def settings(self, made: Collection[int] = ()) -> tuple[str, ...]:
        """For `PythiaSource`. `made` are the codes that the hard process gives, if one of them is negative."""
        made = {*made, *(pdg for p in self.particles.values() for products in p.decays for pdg in products)}
        declared = [
            f"{p.pdg}:new = {p.name} {f'{p.name}bar' if p.charge or -p.pdg in made else 'void'} "
            f"{round(2 * p.spin + 1)} {round(3 * p.charge)} 0 {p.mass}"
            for p in self.particles.values()
        ]
        return (*declared, *(line for p in self._data.values() for line in self._decays(p)))


def _channels(p: Particle) -> tuple[Channel, ...]:
    return tuple(Channel(float(ratio), tuple(products)) for products, ratio in p.decays.items() if ratio > 0)
