"""The parameters, and the widths that follow from them."""

import math
from pathlib import Path
from typing import Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from recast.model import HBAR_C, CrossSection, Energy, InputError, Lifetime, Model, Number, read_tables, sm

from . import widths

_LEP_BOUND = read_tables(Path(__file__).with_name("tables.yaml"))["lep_bound"]


class Parameters(Model):
    m_chi1: Energy = Field(gt=0)
    delta: Energy = Field(gt=0)
    m_a: Energy = Field(gt=0, le=5000)
    epsilon: Number | None = Field(default=None, gt=1e-30, lt=1)  # None is the LEP bound
    alpha_d: Number = Field(gt=1e-30, le=4 * math.pi)
    # These two replace a computed value and nothing else: ε still sets the other one, the bounds and the cosmology.
    ctau: Lifetime | None = None
    cross_section: CrossSection | None = Field(default=None, gt=0)
    recoil: bool = False

    @field_validator("epsilon", mode="before")
    @classmethod
    def _at_the_bound(cls, value: object) -> object:
        return None if value == "lep" else value

    @model_validator(mode="after")
    def _decays_are_open(self) -> Self:
        threshold = 2 * sm.CHARGED_LEPTONS[0].mass
        if self.delta <= threshold:
            raise InputError(
                f"delta = {self.delta:g} GeV closes χ₂ → χ₁e⁺e⁻. "
                f"It must be above the e⁺e⁻ threshold, {threshold:.4g} GeV."
            )
        if self.m_a <= self.m_chi1 + self.m_chi2:
            raise InputError(
                f"m_a = {self.m_a:g} GeV closes A′ → χ₁χ₂. "
                f"It must be above 2 m_chi1 + delta = {self.m_chi1 + self.m_chi2:g} GeV."
            )
        if self.epsilon is None and self.lep_bound is None:
            masses = _LEP_BOUND.axes[0].nodes
            raise InputError(
                f"the LEP bound is known for m_a from {masses[0]:g} to {masses[-1]:g} GeV, not at {self.m_a:g} GeV. "
                "Give epsilon."
            )
        return self

    @property
    def m_chi2(self) -> float:
        return self.m_chi1 + self.delta

    @property
    def long_lived_mass(self) -> float:
        return self.m_chi2

    @property
    def lep_bound(self) -> float | None:
        """The largest ε that LEP allows, where that is known."""
        masses = _LEP_BOUND.axes[0].nodes
        return float(np.interp(self.m_a, masses, _LEP_BOUND.grid)) if masses[0] <= self.m_a <= masses[-1] else None

    @property
    def mixing(self) -> float:
        """ε, given or at the LEP bound."""
        return self.epsilon or self.lep_bound or math.nan

    @property
    def dark_width(self) -> float:
        """Γ(A′ → χ₁χ₂) in GeV."""
        return self.alpha_d * float(widths.pair_width(self.m_a, self.m_chi1, self.delta))

    @property
    def dark_photon_width(self) -> float:
        """The total width of the A′ in GeV."""
        return self.dark_width + self.mixing**2 * float(widths.visible_width(self.m_a))

    @property
    def z_width(self) -> float:
        """Γ(Z → χ₁χ₂) in GeV, through the A′ that mixes into the Z."""
        angle2 = (
            sm.SIN2_THETA_W
            / sm.COS2_THETA_W
            * sm.M_Z**4
            / ((sm.M_Z**2 - self.m_a**2) ** 2 + (sm.M_Z * sm.GAMMA_Z) ** 2)
        )
        return self.mixing**2 * angle2 * self.alpha_d * float(widths.pair_width(sm.M_Z, self.m_chi1, self.delta))

    @property
    def channels(self) -> tuple[widths.Channel, ...]:
        return widths.decay_channels(self.m_chi1, self.delta, self.m_a)

    @property
    def chi2_width(self) -> float:
        """In GeV, from the couplings, whatever `ctau` says."""
        return self.mixing**2 * self.alpha_d * sum(channel.width for channel in self.channels)

    @property
    def own_ctau_mm(self) -> float:
        return HBAR_C / self.chi2_width if self.chi2_width else math.inf

    @property
    def ctau_mm(self) -> float:
        return self.own_ctau_mm if self.ctau is None else self.ctau
