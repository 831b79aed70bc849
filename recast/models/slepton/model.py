"""The experiments' simplified model: sleptons of one mass and lifetime that decay to a lepton and a neutral fermion."""

from typing import Literal, Self

from pydantic import Field, model_validator

from recast.generators.pairs import PairSource
from recast.inputs.units import Energy, Lifetime
from recast.models.charged_pairs.base import ChargedPairs, Flavours, ParentMass, require_open_decay, slepton_source

_NAMES = {"e": "selectron", "mu": "smuon", "tau": "stau"}


class Slepton(ChargedPairs):
    m_slepton: ParentMass
    m_lsp: Energy = Field(ge=0)
    ctau: Lifetime
    flavours: Flavours
    chirality: Literal["left", "right", "both"]

    @model_validator(mode="after")
    def _decays_are_open(self) -> Self:
        require_open_decay("m_lsp", self.m_lsp, self.m_slepton, self.flavours[-1])
        return self

    @property
    def ctau_mm(self) -> float:
        return self.ctau

    @property
    def long_lived_mass(self) -> float:
        return self.m_slepton

    def sources(self, sqrt_s: float) -> dict[str, PairSource]:
        sides: list[Literal["left", "right"]] = ["left", "right"] if self.chirality == "both" else [self.chirality]
        return {_NAMES[name]: slepton_source(name, sides, self.m_slepton, self.m_lsp, sqrt_s) for name in self.flavours}
