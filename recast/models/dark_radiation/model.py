"""Charged scalars B, one for each flavour, that decay to a right-handed lepton and massless dark radiation χ.

Equation numbers refer to Bernreuther et al., arXiv:2204.01759.
"""

import math
from typing import Literal

from recast.generators.pairs import PairSource
from recast.models.charged_pairs.base import Flavours, ParentMass, YukawaPairs, slepton_source


class DarkRadiation(YukawaPairs):
    """Only the scalars of the listed `flavours` exist, and they share the coupling y."""

    m_b: ParentMass
    flavours: Flavours
    treatment: Literal["full", "paper"]

    @property
    def long_lived_mass(self) -> float:
        return self.m_b

    @property
    def width_per_coupling(self) -> float:
        """Γ(B → ℓχ)/y² for massless leptons (eq. 2.8)."""
        return self.m_b / (16 * math.pi)

    def sources(self, sqrt_s: float) -> dict[str, PairSource]:
        return {f"B_{name}": slepton_source(name, ["right"], self.m_b, 0.0, sqrt_s) for name in self.flavours}
