"""The parameters, and the width that follows from them."""

import math
from typing import Literal

from recast.model import Flavours, ParentMass, YukawaPairs


class Parameters(YukawaPairs):
    """Only the scalars of the listed `flavours` exist, and they share the coupling y."""

    m_b: ParentMass
    flavours: Flavours
    treatment: Literal["full", "paper"]

    @property
    def width_per_coupling(self) -> float:
        """Γ(B → ℓχ)/y² for massless leptons (eq. 2.8)."""
        return self.m_b / (16 * math.pi)
