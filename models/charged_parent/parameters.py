"""The parameters, and the widths that follow from them."""

import math
from typing import Self

from pydantic import Field, model_validator

from recast.model import Energy, ParentMass, YukawaPairs, kinematics, sm


class Parameters(YukawaPairs):
    """The coupling y is the same for the three leptons."""

    m_f: ParentMass
    m_s: Energy = Field(ge=0)
    t_rh: Energy = Field(gt=0)

    @model_validator(mode="after")
    def _decay_is_open(self) -> Self:
        self.require_open_decay("m_f", "m_s", "e")
        return self

    def _partial_width(self, m_lepton: float) -> float:
        """Γ(F → sℓ)/y², or zero if the decay is closed."""
        if self.m_s + m_lepton >= self.m_f:
            return 0.0
        kallen = kinematics.kallen(self.m_f**2, self.m_s, m_lepton)
        return (self.m_f**2 + m_lepton**2 - self.m_s**2) * math.sqrt(kallen) / (32 * math.pi * self.m_f**3)

    @property
    def width_per_coupling(self) -> float:
        return sum(self._partial_width(mass) for mass in sm.LEPTON_MASSES.values())

    @property
    def branching_ratios(self) -> dict[str, float]:
        """Of F → sℓ, by flavour."""
        total = self.width_per_coupling
        return {name: self._partial_width(sm.LEPTON_MASSES[code]) / total for name, code in sm.LEPTONS.items()}
