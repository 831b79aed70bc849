"""Charged particles that are made in pairs by γ*/Z and decay to a lepton and an invisible particle."""

import math
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, PlainSerializer

from recast.core import catalog
from recast.core.constants import HBAR_C
from recast.core.errors import InputError, unknown
from recast.core.kinematics import kallen
from recast.core.sm import LEPTON_MASSES, LEPTONS, M_Z
from recast.core.units import Energy, Lifetime, Number
from recast.events.source import Process
from recast.events.species import is_new
from recast.generators.drell_yan import Parent
from recast.generators.madgraph.recipe import MadGraphRecipe
from recast.generators.pair_rates import Order, pair_cross_section
from recast.generators.pairs import PairSource
from recast.model.base import RUN_2, LifetimeCurve, Model, Panel

Chirality = Literal["left", "right"]

_NEUTRALINO = 1000022
_SLEPTONS: dict[Chirality, int] = {"left": 1000000, "right": 2000000}  # plus the lepton's code
HEAVIEST = 3000.0  # GeV; beyond it the parton densities at 8 TeV are unknown
# MadGraph's names of each lepton, and of its left and right slepton.
_NAMES = {11: ("e", "el", "er"), 13: ("mu", "mul", "mur"), 15: ("ta", "ta1", "ta2")}


def _flavours(value: object) -> tuple[str, ...]:
    listed = value if isinstance(value, list | tuple) else str(value).split(",")
    names = [str(name).strip() for name in listed]
    if names in (["all"], ["3"]):
        return tuple(LEPTONS)
    for name in names or [""]:
        if name not in LEPTONS:
            raise InputError(unknown("flavour", name, [*LEPTONS, "all"]))
        if names.count(name) > 1:
            raise InputError(f"'{name}' is listed twice.")
    return tuple(name for name in LEPTONS if name in names)


def _made_off_shell(mass: float) -> float:
    if mass <= M_Z / 2:
        raise InputError(f"must be above m_Z/2 = {M_Z / 2:.1f} GeV: Z decays to the pair are not simulated.")
    return mass


Flavours = Annotated[tuple[str, ...], BeforeValidator(_flavours), PlainSerializer(",".join)]
ParentMass = Annotated[Energy, Field(le=HEAVIEST), AfterValidator(_made_off_shell)]


@dataclass(frozen=True)
class PairProduction:
    """pp → γ*/Z → X⁻X⁺ for a particle of unit charge, with X → lepton + invisible.

    Attributes:
        codes: for the PDG code of each kind of X⁻, the chirality of the lepton that it couples to. A `right` one is
            an SU(2) singlet, and a `left` one has weak isospin -1/2.
        mass: in GeV.
        spin: `scalar`, or `fermion` for a vector-like singlet.
        leptons: the branching ratio to each of `e`, `mu` and `tau` that occurs.
        invisible: the code and the mass in GeV of the invisible particle.
    """

    codes: Mapping[int, Chirality]
    mass: float
    spin: Literal["scalar", "fermion"]
    leptons: Mapping[str, float]
    invisible: tuple[int, float]

    def __post_init__(self) -> None:
        allowed = {"scalar": {"left", "right"}, "fermion": {"right"}}.get(self.spin, set())
        if not self.codes or not set(self.codes.values()) <= allowed:
            raise InputError("PairProduction: X must be a left or right scalar, or a right fermion.")
        if not all(code > 0 and is_new(code) for code in (*self.codes, self.invisible[0])):
            raise InputError("PairProduction: new particles need positive codes outside the Standard Model.")
        if not M_Z / 2 < self.mass <= HEAVIEST:
            raise InputError(f"PairProduction: the mass must lie between m_Z/2 and {HEAVIEST:g} GeV.")
        if min(self.leptons.values(), default=0) <= 0 or not abs(sum(self.leptons.values()) - 1) < 0.01:
            raise InputError("PairProduction: the branching ratios must be positive and add up to 1.")
        for flavour in _flavours(list(self.leptons)):
            _require_open_decay("the invisible mass", self.invisible[1], self.mass, flavour)

    @classmethod
    def sleptons(cls, flavour: str, chirality: Chirality | Literal["both"], mass: float, m_lsp: float) -> Self:
        """Scalars that decay to one flavour and a neutralino. Models with the same ones share their events."""
        lepton = LEPTONS[_flavours(flavour)[0]]
        codes = {offset + lepton: side for side, offset in _SLEPTONS.items() if chirality in (side, "both")}
        return cls(codes, mass, "scalar", {flavour: 1.0}, (_NEUTRALINO, m_lsp))

    @property
    def _parents(self) -> tuple[Parent, ...]:
        return tuple(Parent(code, self.mass, self.spin, side) for code, side in self.codes.items())

    def cross_section_pb(self, sqrt_s: float, order: Order = "highest") -> float:
        """At the `highest` order that is tabulated, or at `lo`."""
        if sqrt_s <= 2 * self.mass:
            raise InputError(f"a pair of {self.mass:g} GeV cannot be made at {sqrt_s:g} GeV.")
        return sum(pair_cross_section(parent, sqrt_s, order).pb for parent in self._parents)

    def process(self, name: str, sqrt_s: float, order: Order = "highest") -> Process:
        leptons = tuple((LEPTONS[flavour], ratio) for flavour, ratio in self.leptons.items())
        source, size = PairSource(self._parents, leptons, self.invisible, sqrt_s), self.cross_section_pb(sqrt_s, order)
        rate = pair_cross_section(self._parents[0], sqrt_s, order)
        return Process(name, source, tuple(self.codes), size, rate.origin, cross_section_error=rate.error)

    def madgraph(
        self, extension: Path, processes: Sequence[str], parameters: Mapping[str, float], groups: Mapping[str, str]
    ) -> MadGraphRecipe:
        """The matrix element takes the jets above a quarter of the mass, and the shower the softer ones."""
        matching = {"xqcut": round(max(self.mass / 4, 20.0), 3)}
        return MadGraphRecipe(extension, processes, parameters, groups, extra_jets=1, run_card=matching)


def _require_open_decay(name: str, invisible_mass: float, parent_mass: float, flavour: str) -> None:
    largest = parent_mass - LEPTON_MASSES[LEPTONS[flavour]]
    if invisible_mass >= largest:
        raise InputError(
            f"{name} = {invisible_mass:g} GeV closes the decay to {flavour}. It must be below {largest:.7g} GeV."
        )


def _slepton_recipe(pairs: PairProduction, flavour: str) -> MadGraphRecipe:
    """The coupling makes the decay certain."""
    lepton, mass, m_lsp, width = LEPTONS[flavour], pairs.mass, pairs.invisible[1], HBAR_C / MadGraphRecipe.CTAU
    m_lepton = LEPTON_MASSES[lepton] * (flavour == "tau")  # as in MadGraph's Standard Model
    phase_space = math.sqrt(kallen(mass**2, m_lsp, m_lepton))
    y = math.sqrt(16 * math.pi * mass**3 * width / ((mass**2 - m_lsp**2 - m_lepton**2) * phase_space))
    parameters = {f"mass {_NEUTRALINO}": m_lsp}
    for code in (offset + each for offset in _SLEPTONS.values() for each in LEPTONS.values()):
        parameters |= {f"mass {code}": mass, f"decay {code}": width, f"dark {code}": y}
    name, parents = _NAMES[lepton][0], (_NAMES[lepton][code // 1000000] for code in pairs.codes)
    processes = [f"p p > {x}- {x}+, {x}- > {name}- n1, {x}+ > {name}+ n1" for x in parents]
    return pairs.madgraph(catalog.PACKAGE / "generators/madgraph/sleptons.ufo.py", processes, parameters, {})


class ChargedPairs(Model):
    """A model whose processes are all a `PairProduction`. `order` is that of the cross section."""

    order: Order = "highest"

    @property
    def long_lived_mass(self) -> float | None:
        mass, *others = {pairs.mass for pairs in self.pairs().values()}
        return None if others else mass

    @abstractmethod
    def pairs(self) -> Mapping[str, PairProduction]:
        """What is produced, by the name of its process."""

    def require_open_decay(self, parent: str, invisible: str, flavour: str) -> None:
        """For a validator: refuse values of these two mass parameters that close the decay to this lepton."""
        _require_open_decay(invisible, getattr(self, invisible), getattr(self, parent), flavour)

    def pair_cross_section_pb(self, sqrt_s: float, order: Order | None = None) -> float:
        """Summed over all processes."""
        parents = [parent for pairs in self.pairs().values() for parent in pairs._parents]
        return sum(pair_cross_section(parent, sqrt_s, order or self.order).pb for parent in parents)

    def processes(self, sqrt_s: float) -> Sequence[Process]:
        return [pairs.process(name, sqrt_s, self.order) for name, pairs in self.pairs().items()]

    def madgraph(self, process: Process) -> MadGraphRecipe | None:
        """The toolkit has the vertices of sleptons. Other particles need an extension of the model's own."""
        pairs = self.pairs()[process.name]
        flavour = next(iter(pairs.leptons))
        sleptons = PairProduction.sleptons(flavour, "both", pairs.mass, pairs.invisible[1])
        fits = pairs.codes.items() <= sleptons.codes.items() and replace(sleptons, codes=pairs.codes) == pairs
        return _slepton_recipe(pairs, flavour) if fits else None

    def derived(self) -> dict[str, float | None]:
        return {"cross_section_lo_13tev_pb": self.pair_cross_section_pb(RUN_2, "lo")}

    def lifetime_curve(self) -> LifetimeCurve:
        panel = Panel("ctau_m", "mu", (r"$c\tau$ [m]", "limit on the signal strength (excluded below 1)"), 100.0)
        caption = f"$m$ = {mass:g} GeV" if (mass := self.long_lived_mass) else ""
        return LifetimeCurve(np.geomspace(0.01, 1e5, 29).tolist(), (panel,), caption)

    def warnings(self) -> list[str]:
        found = (pair_cross_section(pairs._parents[0], RUN_2, self.order).warning for pairs in self.pairs().values())
        return list(dict.fromkeys(filter(None, found)))


class YukawaPairs(ChargedPairs):
    """Pairs whose lifetime is set by a Yukawa coupling `y`, or given as `ctau`."""

    y: Number | None = Field(default=None, gt=1e-100, le=4 * math.pi)
    ctau: Lifetime | None = None

    alternatives: ClassVar = (("y", "ctau"),)

    @property
    @abstractmethod
    def width_per_coupling(self) -> float:
        """The total width of one parent over y², in GeV."""

    @property
    def coupling(self) -> float:
        """y, given or from the lifetime. It is infinite for cτ = 0."""
        if self.y is not None:
            return self.y
        return math.sqrt(HBAR_C / self.width_per_coupling / self.ctau) if self.ctau else math.inf

    @property
    def width(self) -> float:
        """The total width of one parent in GeV."""
        return self.width_per_coupling * self.coupling**2

    @property
    def ctau_mm(self) -> float:
        return self.ctau if self.ctau is not None else HBAR_C / self.width

    def derived(self) -> dict[str, float | None]:
        return {"y": self.coupling, "width": self.width} | super().derived()
