"""Charged particles that are made in pairs by γ*/Z and decay to a lepton and an invisible particle."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, PlainSerializer

from recast.constants import HBAR_C, M_Z
from recast.errors import InputError, unknown
from recast.events.source import Process
from recast.events.species import ELECTRON, MUON, TAU
from recast.generators.drell_yan import LEPTON_MASSES, Parent
from recast.generators.pairs import PairSource
from recast.inputs.units import Energy, Lifetime, Number
from recast.models.base import LifetimeCurve, Model, Panel
from recast.models.charged_pairs.cross_sections import Order, pair_cross_section

LEPTONS = {"e": ELECTRON, "mu": MUON, "tau": TAU}
NEUTRALINO = 1000022
RUN_2 = 13000.0

_HEAVIEST = 3000.0  # GeV; beyond it the parton densities at 8 TeV are unknown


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
ParentMass = Annotated[Energy, Field(le=_HEAVIEST), AfterValidator(_made_off_shell)]


def slepton_source(
    flavour: str, chiralities: Sequence[Literal["left", "right"]], mass: float, m_lsp: float, sqrt_s: float
) -> PairSource:
    """Sleptons of one flavour. Models with the same scalars share these events."""
    lepton = LEPTONS[flavour]
    parents = (Parent({"left": 1000000, "right": 2000000}[side] + lepton, mass, "scalar", side) for side in chiralities)
    return PairSource(tuple(parents), ((lepton, 1.0),), (NEUTRALINO, m_lsp), sqrt_s)


def require_open_decay(name: str, invisible_mass: float, parent_mass: float, flavour: str) -> None:
    """Refuse an invisible particle, the parameter `name`, that is too heavy for the decay to a lepton."""
    largest = parent_mass - LEPTON_MASSES[LEPTONS[flavour]]
    if invisible_mass >= largest:
        raise InputError(
            f"{name} = {invisible_mass:g} GeV closes the decay to {flavour}. It must be below {largest:.7g} GeV."
        )


class ChargedPairs(Model):
    """`order` is that of the cross section: the `highest` that is tabulated, or `lo`."""

    order: Order = "highest"

    @property
    @abstractmethod
    def ctau_mm(self) -> float: ...

    @property
    @abstractmethod
    def long_lived_mass(self) -> float: ...

    @abstractmethod
    def sources(self, sqrt_s: float) -> dict[str, PairSource]:
        """What is produced, by the name of its process."""

    def pair_cross_section_pb(self, sqrt_s: float, order: Order | None = None) -> float:
        """Summed over all processes."""
        parents = [parent for source in self.sources(sqrt_s).values() for parent in source.parents]
        return sum(pair_cross_section(parent, sqrt_s, order or self.order).pb for parent in parents)

    def processes(self, sqrt_s: float) -> Sequence[Process]:
        if sqrt_s <= 2 * self.long_lived_mass:
            raise InputError(f"a pair of {self.long_lived_mass:g} GeV cannot be made at {sqrt_s:g} GeV.")
        processes = []
        for name, source in self.sources(sqrt_s).items():
            parts = [pair_cross_section(parent, sqrt_s, self.order) for parent in source.parents]
            codes = tuple(parent.pdg for parent in source.parents)
            processes.append(Process(name, source, codes, sum(part.pb for part in parts), parts[0].origin))
        return processes

    def derived(self) -> dict[str, float | None]:
        return {"cross_section_lo_13tev_pb": self.pair_cross_section_pb(RUN_2, "lo")}

    def lifetime_curve(self) -> LifetimeCurve:
        panel = Panel("ctau_m", "mu", (r"$c\tau$ [m]", "limit on the signal strength (excluded below 1)"), 100.0)
        return LifetimeCurve(np.geomspace(0.01, 1e5, 29).tolist(), (panel,), f"$m$ = {self.long_lived_mass:g} GeV")

    def warnings(self) -> list[str]:
        parent = next(iter(self.sources(RUN_2).values())).parents[0]
        warning = pair_cross_section(parent, RUN_2, self.order).warning
        return [warning] if warning else []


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
