"""Pairs of a charged particle with any decays."""

from dataclasses import dataclass, replace
from typing import Literal

from recast.core.errors import InputError, unknown
from recast.core.sm import M_Z
from recast.events.source import Process
from recast.generators.drell_yan import Parent, leading_order_pb
from recast.generators.pair_rates import pair_cross_section
from recast.generators.pairs import PairSource
from recast.model.pairs import HEAVIEST, Chirality
from recast.model.particles import DecayTable, Particle

_ELSEWHERE = "For other particles, give a UFO model or a spectrum file."


@dataclass(frozen=True)
class DrellYanProduction:
    """pp → γ*/Z → X⁻X⁺ for a scalar or a vector-like fermion of unit charge, with its higher-order rate.

    Attributes:
        pdg: the code of X.
        table: X, with its spin, charge and decays, and the other new particles. Without decays it needs `ctau: inf`.
        long_lived: the codes of those whose lifetime is the model's cτ; by default X.
        multiplet: of SU(2). In a `doublet`, X⁻ has weak isospin -1/2, and its neutral partner is not produced.
    """

    pdg: int
    table: DecayTable
    long_lived: tuple[int, ...] = ()
    multiplet: Literal["singlet", "doublet"] = "singlet"

    def __post_init__(self) -> None:
        if isinstance(self.pdg, Particle):
            raise InputError(f"DrellYanProduction takes the particle's code first: {self.pdg.pdg}.")
        self.table.require_made([self.pdg], self.long_lived or (self.pdg,))
        if self.multiplet not in ("singlet", "doublet"):
            raise InputError(f"{unknown('multiplet', self.multiplet, ('singlet', 'doublet'))} {_ELSEWHERE}")
        x = self.table.particles[abs(self.pdg)]
        if abs(x.charge) != 1 or x.spin not in (0, 0.5):
            raise InputError(
                f"Drell-Yan pairs need a charge of -1 or 1 and a spin of 0 or 0.5, but {x.name} has "
                f"charge={x.charge:.3g} and spin={x.spin:g}. {_ELSEWHERE}"
            )
        if not M_Z / 2 < x.mass <= HEAVIEST:
            raise InputError(f"Drell-Yan pairs need a mass between m_Z/2 and {HEAVIEST:g} GeV, not {x.mass:g} GeV.")

    def processes(self, sqrt_s: float) -> list[Process]:
        x = self.table.particles[abs(self.pdg)]
        if sqrt_s <= 2 * x.mass:
            raise InputError(f"a pair of {x.mass:g} GeV cannot be made at {sqrt_s:g} GeV.")
        side: Chirality = "right" if self.multiplet == "singlet" else "left"
        parent = Parent(-round(x.charge) * x.pdg, x.mass, "fermion" if x.spin else "scalar", side)
        # QCD corrects the quarks' side alone, so a doublet of fermions takes the ratio of the tabulated singlet.
        tabulated = replace(parent, chirality="right") if x.spin else parent
        rate = pair_cross_section(tabulated, sqrt_s)
        long_lived = tuple(self.long_lived or (x.pdg,))
        return [
            Process(
                f"{x.name} pairs",
                PairSource((parent,), (), (0, 0.0), sqrt_s, self.table.settings()),
                long_lived,
                rate.pb * leading_order_pb(parent, sqrt_s) / leading_order_pb(tabulated, sqrt_s),
                rate.origin + ", scaled from the singlet at LO" * (tabulated != parent),
                isotropic=all(self.table.particles[abs(code)].spin == 0 for code in long_lived),
                cross_section_error=rate.error,
            )
        ]
