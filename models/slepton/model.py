"""The experiments' simplified model: sleptons of one mass and lifetime that decay to a lepton and a neutral fermion."""

from typing import Literal, Self

from pydantic import Field, model_validator

from recast.model import ChargedPairs, Energy, Flavours, Lifetime, PairProduction, ParentMass

_NAMES = {"e": "selectron", "mu": "smuon", "tau": "stau"}


class Slepton(ChargedPairs):
    m_slepton: ParentMass
    m_lsp: Energy = Field(ge=0)
    ctau: Lifetime
    flavours: Flavours
    chirality: Literal["left", "right", "both"]

    @model_validator(mode="after")
    def _decays_are_open(self) -> Self:
        self.require_open_decay("m_slepton", "m_lsp", self.flavours[-1])
        return self

    def pairs(self) -> dict[str, PairProduction]:
        masses = self.m_slepton, self.m_lsp
        return {_NAMES[name]: PairProduction.sleptons(name, self.chirality, *masses) for name in self.flavours}
