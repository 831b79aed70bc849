"""Inelastic dark matter: a dark photon gives χ₁χ₂, and the long-lived χ₂ decays to χ₁ and a soft pair.

Equation numbers refer to Roy, Sanyal and Scopel, "Dark Photon mediated Inelastic Dark Matter in Cosmology,
Astrophysics and Colliders".
"""

import math
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from recast.constants import COS2_THETA_W, GAMMA_Z, HBAR_C, M_Z, SIN2_THETA_W
from recast.errors import InputError
from recast.events.source import Process
from recast.generators.resonance import PDF_NAME, Vector
from recast.inputs.schema import parse
from recast.inputs.text import read_yaml
from recast.inputs.units import CrossSection, Energy, Lifetime, Number
from recast.models import hypercharge
from recast.models.base import Bound, LifetimeCurve, Model, Panel
from recast.models.inelastic_dm import widths
from recast.models.inelastic_dm.production import CHI2, DARK_PHOTON, PairSource
from recast.tables import Table

SQRT_S = 13600.0  # the energy to which a given `cross_section` refers
MAX_Z_WIDTH = 2.0e-3  # GeV, new invisible decays at 95% CL (LEP and SLD, arXiv:hep-ex/0509008; recalled)

_Z = 23
_ALPHA_AT_Z = 1 / 128
_LIGHTEST_DRELL_YAN = 2.0  # GeV; the parton densities start at 1.65 GeV
_BABAR_BELOW = 10.0  # GeV
_NEAR_Z = 15.0  # GeV
_WIDE = 0.05  # Γ/M


@cache
def _lep_bound() -> Table:
    path = Path(__file__).with_name("lep_bound.yaml")
    return parse(Table, read_yaml(path), path)


class InelasticDarkMatter(Model):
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
        threshold = 2 * hypercharge.CHARGED_LEPTONS[0].mass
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
            masses = _lep_bound().axes[0].nodes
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
        masses = _lep_bound().axes[0].nodes
        return float(np.interp(self.m_a, masses, _lep_bound().grid)) if masses[0] <= self.m_a <= masses[-1] else None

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
        angle2 = SIN2_THETA_W / COS2_THETA_W * M_Z**4 / ((M_Z**2 - self.m_a**2) ** 2 + (M_Z * GAMMA_Z) ** 2)
        return self.mixing**2 * angle2 * self.alpha_d * float(widths.pair_width(M_Z, self.m_chi1, self.delta))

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

    def _dark_photon(self, sqrt_s: float) -> Vector:
        """With the couplings of ε = 1."""
        pairs = (hypercharge.couplings(self.m_a**2, quark, widths.ALPHA) for quark in hypercharge.QUARKS[:2])
        return Vector(self.m_a, sqrt_s, *(float(abs(v) ** 2 + abs(a) ** 2) / COS2_THETA_W for v, a in pairs))

    def own_cross_section_pb(self, sqrt_s: float = SQRT_S) -> float:
        """σ(pp → A′ → χ₁χ₂) from the couplings, whatever `cross_section` says."""
        if not _LIGHTEST_DRELL_YAN <= self.m_a < sqrt_s / 2:
            raise InputError(
                f"m_a = {self.m_a:g} GeV: quark annihilation is computed from {_LIGHTEST_DRELL_YAN:g} GeV to half the "
                f"collision energy of {sqrt_s:g} GeV. For other masses, give your own events with --input."
            )
        return self._dark_photon(sqrt_s).cross_section_pb * self.mixing**2 * self.dark_width / self.dark_photon_width

    def processes(self, sqrt_s: float) -> Sequence[Process]:
        def process(name: str, pdg: int, boson: Vector, cross_section: float, normalisation: str) -> Process:
            source = PairSource(pdg, boson, self.m_chi1, self.delta, self.m_a, self.recoil)
            return Process(name, source, (CHI2,), cross_section, normalisation)

        own, computed = self.own_cross_section_pb(sqrt_s), f"leading order and narrow width, with {PDF_NAME}"
        if self.cross_section is not None:
            given = self.cross_section * (own / self.own_cross_section_pb())
            how = "given" if sqrt_s == SQRT_S else "given for 13.6 TeV, and scaled with the parton densities"
            return [process("A′", DARK_PHOTON, self._dark_photon(sqrt_s), given, how)]
        processes = [process("A′", DARK_PHOTON, self._dark_photon(sqrt_s), own, computed)]
        if self.z_width > 0 and sqrt_s > 2 * M_Z:
            z = _z_boson(sqrt_s)
            processes.append(
                process("Z", _Z, z, z.cross_section_pb * self.z_width / (GAMMA_Z + self.z_width), computed)
            )
        return processes

    def derived(self) -> dict[str, float | None]:
        total = sum(channel.width for channel in self.channels)
        values: dict[str, float | None] = {
            "epsilon": self.mixing,
            "width_a": self.dark_photon_width,
            "br_a_dark": self.dark_width / self.dark_photon_width,
            "width_z_dark": self.z_width,
            "width_chi2": self.chi2_width,
        }
        values |= {f"br_{channel.name}": channel.width / total for channel in self.channels}
        if self.ctau is not None:
            values["own_ctau_m"] = self.own_ctau_mm / 1000
        if self.cross_section is not None and self.m_a >= _LIGHTEST_DRELL_YAN:
            values["own_cross_section_pb"] = self.own_cross_section_pb()
        return values

    def bounds(self) -> dict[str, Bound]:
        # Both limit ε², as the signal strength does at a fixed lifetime.
        lep = math.inf if self.lep_bound is None else (self.lep_bound / self.mixing) ** 2
        z = MAX_Z_WIDTH / self.z_width if self.z_width else math.inf
        return {
            "lep-mixing": Bound("kinetic mixing from LEP", lep),
            "z-invisible": Bound("invisible Z decays (2 MeV, recalled)", z),
        }

    def lifetime_curve(self) -> LifetimeCurve:
        return LifetimeCurve(
            np.geomspace(10, 1e7, 37).tolist(),
            (Panel("ctau_m", "mu", (r"$c\tau_{\chi_2}$ [m]", r"$\sigma$ / this point's $\sigma$"), 100.0),),
            rf"$m_{{\chi_1}}$ = {self.m_chi1:g}, $\delta$ = {self.delta:g}, $m_{{A'}}$ = {self.m_a:g} GeV",
        )

    def warnings(self) -> list[str]:
        given = [name for name in ("ctau", "cross_section") if getattr(self, name) is not None]
        warnings = {
            f"The given {' and '.join(given)} need not fit ε = {self.mixing:.3g}, which sets everything else.": given,
            "Below m_a = 10 GeV, BaBar's search for single photons limits ε to about 0.001, and meson decays and "
            "bremsstrahlung add to the production. Neither is included.": self.m_a < _BABAR_BELOW,
            "The LEP bound is not known at this m_a, so it is not applied.": self.lep_bound is None,
            f"Within {_NEAR_Z:g} GeV of the Z, the A′ and the Z interfere. They are added as two narrow resonances, "
            "so the cross section is rough.": abs(self.m_a - M_Z) < _NEAR_Z,
            f"The A′ has a width of {self.dark_photon_width / self.m_a:.0%} of its mass, but is produced as a narrow "
            "resonance.": self.dark_photon_width > _WIDE * self.m_a,
            "A′ → χ₁χ₂ is within a few widths of its threshold, so production off the mass shell, which is left out, "
            "matters.": self.m_a - self.m_chi1 - self.m_chi2 < max(5 * self.dark_photon_width, 0.02 * self.m_a),
        }
        return [warning for warning, applies in warnings.items() if applies]


def _z_boson(sqrt_s: float) -> Vector:
    scale = math.pi * _ALPHA_AT_Z / (SIN2_THETA_W * COS2_THETA_W)
    down, up = (scale * ((q.isospin - 2 * q.charge * SIN2_THETA_W) ** 2 + q.isospin**2) for q in hypercharge.QUARKS[:2])
    return Vector(M_Z, sqrt_s, down, up)
