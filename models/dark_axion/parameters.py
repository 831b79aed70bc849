"""The parameters, the width that follows from them, and the B factories' limits on the coupling."""

import math
from pathlib import Path
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from recast.model import HBAR_C, Energy, InputError, Model, Number, read_tables, sm

NEARLY_MASSLESS = 0.2  # m_φ/m_γ′; the photon from γ′ → γφ is then softer by at most 4%
_B_FACTORY_ENERGY = 10.58  # GeV
B_FACTORIES = read_tables(Path(__file__).with_name("tables.yaml"))


class Parameters(Model):
    """The portal is (g/2) φ F̃′ times the field of `operator`: the hypercharge boson's, or the photon's (eq. 2)."""

    m_phi: Energy = Field(ge=1e-15)
    m_dark_photon: Energy = Field(ge=1e-9, le=1e16)
    g: Number = Field(ge=1e-40, le=1e3)  # 1/GeV
    t_rh: Energy = Field(gt=0)
    operator: Literal["hypercharge", "photon"]
    treatment: Literal["full", "paper"]

    @model_validator(mode="after")
    def _decay_is_open(self) -> Self:
        if self.m_phi >= self.m_dark_photon:
            raise InputError(
                f"m_phi = {self.m_phi:g} GeV closes γ′ → γφ. It must be below m_dark_photon = {self.m_dark_photon:g} "
                "GeV. For a dark photon as the dark matter, use the model dark-photon."
            )
        return self

    @property
    def photon_coupling(self) -> float:
        """The coupling to the photon field."""
        return self.g * math.sqrt(sm.COS2_THETA_W if self.operator == "hypercharge" else 1)

    def _width_to(self, mass: float) -> float:
        """Γ(γ′ → φV) over the squared coupling to a boson V of that mass."""
        heavy = self.m_dark_photon
        kallen = max(heavy**2 - (self.m_phi + mass) ** 2, 0.0) * abs(heavy**2 - (self.m_phi - mass) ** 2)
        return float(kallen**1.5 / (96 * math.pi * heavy**3))

    @property
    def width(self) -> float:
        """Of the dark photon, in GeV. As printed (eq. 44), it is that of the photon operator for both."""
        if self.operator == "photon" or self.treatment == "paper":
            return self.g**2 * self._width_to(0.0)
        return self.g**2 * (sm.COS2_THETA_W * self._width_to(0.0) + sm.SIN2_THETA_W * self._width_to(sm.M_Z))

    @property
    def ctau_mm(self) -> float:
        return HBAR_C / self.width

    @property
    def long_lived_mass(self) -> float:
        return self.m_dark_photon

    def b_factory_limit(self, name: str) -> float:
        """The largest g that `babar`, `belle2-20ifb` or `belle2-50iab` allows; infinite where it says nothing."""
        table = B_FACTORIES[name]
        masses = table.axes[0].nodes
        if not masses[0] <= self.m_dark_photon <= masses[-1] or self.m_phi > NEARLY_MASSLESS * self.m_dark_photon:
            return math.inf
        limit = math.exp(np.interp(math.log(self.m_dark_photon), np.log(masses), np.log(table.grid)))
        return limit * self.g / self.photon_coupling if self.fits_b_factory else math.inf

    @property
    def fits_b_factory(self) -> bool:
        return self.m_phi + self.m_dark_photon < _B_FACTORY_ENERGY
