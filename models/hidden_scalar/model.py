"""The Higgs boson, or another scalar Φ from gluon fusion, decays to two long-lived scalars S.

The benchmark of CMS (arXiv:2107.04838) and ATLAS (arXiv:2203.01009).
"""

import math
from collections.abc import Sequence
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from recast.model import (
    CrossSection,
    DecayTable,
    Energy,
    HiggsProduction,
    InputError,
    Lifetime,
    LifetimeCurve,
    Model,
    Number,
    Panel,
    Particle,
    Process,
    PythiaSource,
    sm,
)

from .decays import Decay, branching_ratios

S, PHI = 9000001, 35
_SPARE = 0.1  # GeV that Pythia wants a decay to release
_SAME_MASS = 0.5  # GeV; the experiments call the Higgs boson's mass 125, 125.09 or 125.38 GeV
# NNPDF3.1 LO with αs = 0.118. It puts 8.0% of Higgs bosons beyond |y| = 2.5; NNLOPS has 8.1%, and the default 10.6%.
_DENSITIES = ("PDF:useHard = on", "PDF:pHardSet = 18")


class HiddenScalar(Model):
    alternatives = (("br", "cross_section"),)

    m_phi: Energy = Field(default=sm.M_HIGGS, ge=10, le=5000)
    m_s: Energy = Field(gt=0)
    decay: Decay
    ctau: Lifetime
    br: Number | None = Field(default=None, gt=0, le=1)
    cross_section: CrossSection | None = Field(default=None, gt=0)  # of Φ, times its branching ratio to SS

    @property
    def _is_higgs(self) -> bool:
        return abs(self.m_phi - sm.M_HIGGS) < _SAME_MASS

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if self.m_s >= (heaviest := ((sm.M_HIGGS if self._is_higgs else self.m_phi) - _SPARE) / 2):
            raise InputError(f"Φ → SS is closed: m_s must be below half of m_phi ({heaviest:g} GeV), not {self.m_s:g}.")
        branching_ratios(self.decay, self.m_s)
        if self._is_higgs and self.br is None:
            raise InputError("at m_phi = 125 GeV the rate is the Higgs boson's: give br, not cross_section.")
        if not self._is_higgs and self.cross_section is None:
            raise InputError(f"br is for the Higgs boson. At m_phi = {self.m_phi:g} GeV give cross_section, as 1 pb.")
        return self

    @property
    def long_lived_mass(self) -> float:
        return self.m_s

    def processes(self, sqrt_s: float) -> Sequence[Process]:
        table = DecayTable(Particle(S, "S", self.m_s, decays=branching_ratios(self.decay, self.m_s)))
        if self.br:
            return HiggsProduction((S, S), self.br, table, long_lived=(S,)).processes(sqrt_s)
        if sqrt_s != 13000:
            raise InputError(f"cross_section is that at 13 TeV, and says nothing of {sqrt_s / 1000:g} TeV.")
        narrow = (f"m0 = {self.m_phi}", "mMin = 0", "mMax = 0", "mWidth = 0.01", "doForceWidth = on")
        # Pythia takes the rate from the channel Φ → gg, so it must exist. It stays closed.
        channels = (f"oneChannel = 1 1 100 {S} {S}", "addChannel = 0 1 0 21 21")
        production = (f"Beams:eCM = {sqrt_s}", "Higgs:useBSM = on", "HiggsBSM:gg2H2 = on", *_DENSITIES)
        source = PythiaSource((*production, *table.settings(), *(f"{PHI}:{line}" for line in (*narrow, *channels))))
        return [Process("gluon fusion", source, (S,), self.cross_section, "the card", isotropic=True)]

    def limits_at(self, strength: float) -> dict[str, float | None]:
        if self.br:
            return {"br": strength * self.br if strength * self.br < 1 else None}
        return {"cross_section_pb": strength * (self.cross_section or 0) if strength < math.inf else None}

    def warnings(self) -> list[str]:
        recalled = "The masses of c and b in the Yukawa couplings, 1.42 and 4.7 GeV, are recalled and unverified."
        return [recalled] if self.decay == "yukawa" else []

    def lifetime_curve(self) -> LifetimeCurve:
        rate = ("br", r"BR($h\to SS$)", 1.0) if self.br else ("cross_section_pb", r"$\sigma(\Phi\to SS)$ [pb]", 100.0)
        panel = Panel("ctau_m", rate[0], (r"$c\tau_S$ [m]", rate[1]), rate[2])
        caption = rf"$m_\Phi$ = {self.m_phi:g} GeV, $m_S$ = {self.m_s:g} GeV, {self.decay}"
        return LifetimeCurve(np.geomspace(1, 1e6, 37).tolist(), (panel,), caption)
