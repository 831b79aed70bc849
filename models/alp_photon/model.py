"""An axion-like particle that couples to photons alone, (g/4) a F F̃."""

import math
from collections.abc import Sequence
from pathlib import Path

from pydantic import Field, field_validator

from recast.model import HBAR_C, Energy, InputError, Number, Overlay, Particle, Portal, Primakoff

# GeV. A heavier one breaks the nucleus, and then comes mostly from photon fusion, which is not simulated.
_MASSES = (0.001, 2.0)


class AlpPhoton(Portal):
    coupling = "g"
    couplings = (1e-8, 1e-1)

    m_a: Energy
    g: Number = Field(gt=0, le=1)  # 1/GeV

    @field_validator("m_a")
    @classmethod
    def _in_range(cls, mass: float) -> float:
        if not _MASSES[0] <= mass <= _MASSES[1]:
            raise InputError(
                f"must be from {_MASSES[0]:g} to {_MASSES[1]:g} GeV, where the conversion is known, not {mass:g}."
            )
        return mass

    @property
    def ctau_mm(self) -> float:
        return HBAR_C * 64 * math.pi / self.m_a**3 / self.g / self.g

    def particle(self) -> Particle:
        return Particle(9000001, "a", self.m_a, decays={(22, 22): 1})

    def production(self) -> Sequence[Primakoff]:
        return [Primakoff(self.g)]

    def overlays(self) -> Sequence[Overlay]:
        return Overlay.read(Path(__file__).with_name("bounds.yaml"))
