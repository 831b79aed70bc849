"""A long-lived pseudoscalar from h → φφ that decays to a photon and a dark photon, the dark matter.

Equation numbers refer to Arias et al., arXiv:2507.15930.
"""

import math
from collections.abc import Sequence
from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from recast import catalog
from recast.constants import COS2_THETA_W, GAMMA_HIGGS, HBAR_C, HIGGS_VEV, M_HIGGS
from recast.errors import InputError
from recast.events.source import Process
from recast.generators.pythia import PythiaSource, read_settings
from recast.inputs.units import Energy, Lifetime, Number
from recast.models.base import Bound, LifetimeCurve, Model, Panel

PHI, DARK_PHOTON = 9000001, 9000002

# Higgs production in pb at 13 TeV (de Florian et al., arXiv:1610.07922), with the generator card of each mode.
_PRODUCTION_PB = {"ggh": 48.58, "VBF": 3.782, "Wh": 1.373, "Zh": 0.8839, "tth": 0.5071}
# The modes that can give a prompt lepton: the boson that is made to decay to electrons or muons, and how often it does.
_LEPTONIC = {"Wh": (24, 2 * 0.1086), "Zh": (23, 2 * 0.03366), "tth": (None, 1.0)}
_SQRT_S = 13000.0

MAX_BR_INVISIBLE = 0.107
MAX_BR_UNDETECTED = 0.12
_SMALLEST_SPLITTING = 1e-3  # GeV
_ESCAPE_DISTANCE = 1970.0  # mm, the outer edge of the electromagnetic calorimeter (eq. 4.2)
_SHORTEST_UNDETECTED = 10.0  # mm, the lower end of the paper's range of cτ


class DarkPhoton(Model):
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
        if self.m_phi >= M_HIGGS / 2:
            raise InputError(f"m_phi = {self.m_phi:g} GeV closes h → φφ. It must be below m_h/2 = {M_HIGGS / 2} GeV.")
        if self.m_dm >= self.m_phi:
            raise InputError(f"m_dm = {self.m_dm:g} GeV closes φ → γγ′. It must be below m_phi = {self.m_phi:g} GeV.")
        if self.m_phi - self.m_dm < _SMALLEST_SPLITTING:
            raise InputError("m_phi must exceed m_dm by at least 1 MeV, or Pythia leaves φ undecayed.")
        return self

    @property
    def _width_per_coupling(self) -> float:
        """Γ(φ → γγ′)/g_D² in GeV³ (eq. 2.4)."""
        return COS2_THETA_W * self.m_phi**3 * (1 - (self.m_dm / self.m_phi) ** 2) ** 3 / (32 * math.pi)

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
    def _higgs_width_per_coupling(self) -> float:
        """Γ(h → φφ)/λ_HS² in GeV (eq. 2.6)."""
        return HIGGS_VEV**2 / (8 * math.pi * M_HIGGS) * math.sqrt(1 - (2 * self.m_phi / M_HIGGS) ** 2)

    @property
    def branching_ratio(self) -> float:
        """BR(h → φφ)."""
        width = self._higgs_width_per_coupling * self.lambda_hs**2
        return width / (width + GAMMA_HIGGS)

    def derived(self) -> dict[str, float | None]:
        return {"g_d": self.coupling, "br": self.branching_ratio, "lambda_hs": self.lambda_hs}

    def limits_at(self, strength: float) -> dict[str, float | None]:
        br = strength * self.branching_ratio
        if br >= 1:
            return {"br": None, "lambda_hs": None}
        return {"br": br, "lambda_hs": math.sqrt(br / (1 - br) * GAMMA_HIGGS / self._higgs_width_per_coupling)}

    def bounds(self) -> dict[str, Bound]:
        # Both scalars must escape. A Higgs boson at rest gives the smallest boost, hence a cautious bound.
        flight = self.ctau_mm * math.sqrt((M_HIGGS / (2 * self.m_phi)) ** 2 - 1)
        invisible = self.branching_ratio * (math.exp(-2 * _ESCAPE_DISTANCE / flight) if flight else 0.0)
        undetected = MAX_BR_UNDETECTED / self.branching_ratio if self.ctau_mm >= _SHORTEST_UNDETECTED else math.inf
        return {
            "higgs-invisible": Bound("invisible Higgs decays", MAX_BR_INVISIBLE / invisible if invisible else math.inf),
            "higgs-undetected": Bound("undetected Higgs decays", undetected),
        }

    def processes(self, sqrt_s: float) -> Sequence[Process]:
        # The names set those with free W and Z decays apart from the leptonic ones.
        return [
            self._process(mode, f"{mode}-inclusive" if mode in ("Wh", "Zh") else mode, sqrt_s)
            for mode in _PRODUCTION_PB
        ]

    def processes_with_lepton(self, sqrt_s: float) -> Sequence[Process]:
        return [self._process(mode, mode, sqrt_s, *forced) for mode, forced in _LEPTONIC.items()]

    def _process(self, mode: str, name: str, sqrt_s: float, boson: int | None = None, share: float = 1.0) -> Process:
        if sqrt_s != _SQRT_S:
            raise InputError(f"dark-photon has cross sections at 13 TeV only, not at {sqrt_s / 1000:g} TeV.")
        leptonic = (f"{boson}:onMode = off", f"{boson}:onIfAny = 11 13") if boson else ()
        return Process(
            name,
            PythiaSource((*self._pythia_settings(mode), *leptonic)),
            (PHI,),
            _PRODUCTION_PB[mode] * share * self.branching_ratio,
            "de Florian et al., arXiv:1610.07922, times the branching ratios",
            isotropic=True,
        )

    def _pythia_settings(self, process: str) -> tuple[str, ...]:
        folder = catalog.BUILTIN / "cards/dark-photon/pythia"
        text = "".join((folder / f"{name}.cmnd").read_text(encoding="utf-8") for name in ("decays", process.lower()))
        values = {"m_phi": self.m_phi, "m_dm": self.m_dm, "m_h": M_HIGGS, "sqrt_s": _SQRT_S}
        return read_settings(text.format(phi=PHI, dark_photon=DARK_PHOTON, **values))

    def lifetime_curve(self) -> LifetimeCurve:
        return LifetimeCurve(
            np.geomspace(10, 1e6, 51).tolist(),
            (
                Panel("ctau_m", "br", (r"$c\tau_\phi$ [m]", r"BR($h\to\phi\phi$)"), 1.0),
                Panel("g_d", "lambda_hs", (r"$g_D$ [GeV$^{-1}$]", r"$\lambda_{HS}$"), 0.05),
            ),
            rf"$m_\phi$ = {self.m_phi:g} GeV, $m_{{\gamma'}}$ = {self.m_dm:g} GeV",
        )

    def warnings(self) -> list[str]:
        if self.ctau_mm >= _SHORTEST_UNDETECTED:
            return []
        return [
            "Below cτ = 1 cm the photons look prompt. The bound on undetected Higgs decays is then not applied, and "
            "searches for prompt photons, which would apply, are not included."
        ]
