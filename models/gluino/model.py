"""Pairs of long-lived gluinos that form R-hadrons and decay to two quarks and a neutralino.

The split-supersymmetry benchmark of ATLAS (arXiv:1710.04901).
"""

from collections.abc import Sequence
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from recast.model import (
    Energy,
    InputError,
    Lifetime,
    LifetimeCurve,
    Model,
    Panel,
    Process,
    PythiaSource,
    sparticle_rate,
)

GLUINO, NEUTRALINO = 1000021, 1000022
_SQRT_S = 13000.0
_SMALLEST_GAP = 10.0  # GeV; below it the decay is not one to free quarks

_SETTINGS = (
    f"Beams:eCM = {_SQRT_S}",
    "SUSY:gg2gluinogluino = on",
    "SUSY:qqbar2gluinogluino = on",
    "RHadrons:allow = on",
    # The corrections are for two-body decays. On this one they suppress the quarks' radiation, and leave little more
    # than half the charged particles that e+e- → qq gives at the same mass.
    "TimeShower:MEcorrections = off",
)


class Gluino(Model):
    m_gluino: Energy = Field(ge=500, le=3000)  # the range of the cross sections
    m_lsp: Energy = Field(gt=0)
    ctau: Lifetime

    @model_validator(mode="after")
    def _decay_is_open(self) -> Self:
        if self.m_lsp > self.m_gluino - _SMALLEST_GAP:
            raise InputError(f"m_lsp must be at least {_SMALLEST_GAP:g} GeV below m_gluino = {self.m_gluino:g} GeV.")
        return self

    @property
    def long_lived_mass(self) -> float:
        return self.m_gluino

    @property
    def cross_section_pb(self) -> float:
        return sparticle_rate("gluino pairs", self.m_gluino)[0]

    def processes(self, sqrt_s: float) -> Sequence[Process]:
        if sqrt_s != _SQRT_S:
            raise InputError(f"gluino has cross sections at 13 TeV only, not at {sqrt_s / 1000:g} TeV.")
        source = PythiaSource(_SETTINGS, slha=self._spectrum())
        pb, error, origin = sparticle_rate("gluino pairs", self.m_gluino)
        return [Process("gluino pairs", source, (GLUINO,), pb, origin, cross_section_error=error)]

    def _spectrum(self) -> str:
        """The width is small enough for R-hadrons to form. It sets no lifetime: the toolkit places the decays."""
        squarks = [f" {family + quark} 1e5" for family in (1000000, 2000000) for quark in range(1, 7)]
        masses = ["BLOCK MASS", f" {GLUINO} {self.m_gluino}", f" {NEUTRALINO} {self.m_lsp}", *squarks]
        decays = [f"DECAY {GLUINO} 1e-6", *(f" 0.25 3 {NEUTRALINO} {quark} {-quark}" for quark in (1, 2, 3, 4))]
        return "\n".join(["BLOCK MODSEL", " 1 0", *masses, *decays, f"DECAY {NEUTRALINO} 0", ""])

    def limits_at(self, strength: float) -> dict[str, float | None]:
        return {"cross_section_fb": strength * self.cross_section_pb * 1000 if strength < np.inf else None}

    def derived(self) -> dict[str, float | None]:
        return self.limits_at(1.0)

    def lifetime_curve(self) -> LifetimeCurve:
        labels = (r"$c\tau_{\tilde g}$ [m]", r"$\sigma(pp\to\tilde g\tilde g)$ [fb]")
        caption = rf"$m_{{\tilde g}}$ = {self.m_gluino:g} GeV, $m_{{\tilde\chi}}$ = {self.m_lsp:g} GeV"
        panel = Panel("ctau_m", "cross_section_fb", labels, top=1e3)
        return LifetimeCurve(np.geomspace(1, 3e4, 28).tolist(), (panel,), caption)

    def warnings(self) -> list[str]:
        return ["R-hadrons keep their charge and energy here: their collisions in the detector are not simulated."]
