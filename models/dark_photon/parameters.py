"""The parameters, and the widths that follow from them."""

import math
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from recast.model import HBAR_C, Energy, InputError, Lifetime, Model, Number, sm

_SMALLEST_SPLITTING = 1e-3  # GeV


class Parameters(Model):
    m_phi: Energy = Field(gt=0)
    m_dm: Energy = Field(ge=0)
    g_d: Number | None = Field(default=None, gt=1e-100, lt=1e3)  # 1/GeV
    ctau: Lifetime | None = None
    lambda_hs: Number = Field(gt=1e-100, le=4 * math.pi)
    t_rh: Energy = Field(gt=0)
    treatment: Literal["full", "paper"]

    alternatives: ClassVar = (("g_d", "ctau"),)

    @model_validator(mode="after")
    def _decays_are_open(self) -> Self:
        if self.m_phi >= sm.M_HIGGS / 2:
            raise InputError(
                f"m_phi = {self.m_phi:g} GeV closes h → φφ. It must be below m_h/2 = {sm.M_HIGGS / 2} GeV."
            )
        if self.m_dm >= self.m_phi:
            raise InputError(f"m_dm = {self.m_dm:g} GeV closes φ → γγ′. It must be below m_phi = {self.m_phi:g} GeV.")
        if self.m_phi - self.m_dm < _SMALLEST_SPLITTING:
            raise InputError("m_phi must exceed m_dm by at least 1 MeV, or Pythia leaves φ undecayed.")
        return self

    @property
    def _width_per_coupling(self) -> float:
        """Γ(φ → γγ′)/g_D² in GeV³ (eq. 2.4)."""
        return sm.COS2_THETA_W * self.m_phi**3 * (1 - (self.m_dm / self.m_phi) ** 2) ** 3 / (32 * math.pi)

    @property
    def ctau_mm(self) -> float:
        return self.ctau if self.ctau is not None else HBAR_C / (self._width_per_coupling * self.coupling**2)

    @property
    def long_lived_mass(self) -> float:
        return self.m_phi

    @property
    def coupling(self) -> float:
        """g_D in 1/GeV, given or from the lifetime."""
        if self.g_d is not None:
            return self.g_d
        return math.sqrt(HBAR_C / self._width_per_coupling / self.ctau) if self.ctau else math.inf

    @property
    def higgs_width_per_coupling(self) -> float:
        """Γ(h → φφ)/λ_HS² in GeV (eq. 2.6)."""
        return sm.HIGGS_VEV**2 / (8 * math.pi * sm.M_HIGGS) * math.sqrt(1 - (2 * self.m_phi / sm.M_HIGGS) ** 2)

    @property
    def branching_ratio(self) -> float:
        """BR(h → φφ)."""
        width = self.higgs_width_per_coupling * self.lambda_hs**2
        return width / (width + sm.GAMMA_HIGGS)
