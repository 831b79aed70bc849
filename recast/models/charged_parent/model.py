"""A vector-like singlet lepton F that decays to a right-handed lepton and a real scalar s, the dark matter.

Equation numbers refer to Goudelis et al., arXiv:2606.19564.
"""

import math
from typing import Self

from pydantic import Field, model_validator
from scipy.integrate import quad

from recast.constants import C_LIGHT, HBAR_C
from recast.events.species import ELECTRON, MUON
from recast.generators.drell_yan import LEPTON_MASSES, Parent
from recast.generators.pairs import PairSource
from recast.inputs.units import Energy
from recast.models.base import Bound
from recast.models.charged_pairs.base import LEPTONS, ParentMass, YukawaPairs, require_open_decay

PARENT, SCALAR = 5000011, 5000022

MAX_BR_MU_E_GAMMA = 1.5e-13  # at 90% CL; MEG II, arXiv:2504.15711
_MUON_WIDTH = HBAR_C / (2196.9811 * C_LIGHT)
_ALPHA = 1 / 137.036  # the photon is real
_COMPRESSED = 2.0  # GeV


class ChargedParent(YukawaPairs):
    """The coupling y is the same for the three leptons."""

    m_f: ParentMass
    m_s: Energy = Field(ge=0)
    t_rh: Energy = Field(gt=0)

    @model_validator(mode="after")
    def _decay_is_open(self) -> Self:
        require_open_decay("m_s", self.m_s, self.m_f, "e")
        return self

    @property
    def long_lived_mass(self) -> float:
        return self.m_f

    def _partial_width(self, m_lepton: float) -> float:
        """Γ(F → sℓ)/y², or zero if the decay is closed."""
        if self.m_s + m_lepton >= self.m_f:
            return 0.0
        kallen = (self.m_f**2 - (self.m_s + m_lepton) ** 2) * (self.m_f**2 - (self.m_s - m_lepton) ** 2)
        return (self.m_f**2 + m_lepton**2 - self.m_s**2) * math.sqrt(kallen) / (32 * math.pi * self.m_f**3)

    @property
    def width_per_coupling(self) -> float:
        return sum(self._partial_width(mass) for mass in LEPTON_MASSES.values())

    @property
    def branching_ratios(self) -> dict[str, float]:
        """Of F → sℓ, by flavour."""
        total = self.width_per_coupling
        return {name: self._partial_width(LEPTON_MASSES[code]) / total for name, code in LEPTONS.items()}

    @property
    def br_mu_e_gamma(self) -> float:
        """BR(μ → eγ) (eq. 7). The loop is left as its Feynman integral, since the closed form cancels as m_s → m_F."""
        loop = 6 * quad(lambda z: z**2 * (1 - z) / (z + (1 - z) * (self.m_s / self.m_f) ** 2), 0, 1)[0] / self.m_f**2
        m_mu, m_e = LEPTON_MASSES[MUON], LEPTON_MASSES[ELECTRON]
        masses = (m_mu**2 + m_e**2) * (m_mu**2 - m_e**2) ** 3 / m_mu**3
        width = 64 * math.pi * _ALPHA * self.coupling**4 * masses * loop**2 / (9 * (16 * math.pi) ** 5)
        return float(width / _MUON_WIDTH)

    @property
    def electron_cross_section_cm2(self) -> float:
        """The reference cross section for s e → s e (eq. 4), from F exchange in the s and u channels at threshold."""
        m_e, gap = LEPTON_MASSES[ELECTRON], self.m_f**2 - self.m_s**2
        propagators = (self.m_f**2 + self.m_s**2 - m_e**2) / ((gap - m_e**2) ** 2 - (2 * m_e * self.m_s) ** 2)
        amplitude = 2 * self.coupling**2 * m_e**2 * propagators
        return amplitude**2 / (16 * math.pi * (self.m_s + m_e) ** 2) * (HBAR_C / 10) ** 2

    def sources(self, sqrt_s: float) -> dict[str, PairSource]:
        decays = tuple((LEPTONS[name], round(ratio, 9)) for name, ratio in self.branching_ratios.items() if ratio > 0)
        return {"FF": PairSource((Parent(PARENT, self.m_f, "fermion", "right"),), decays, (SCALAR, self.m_s), sqrt_s)}

    def derived(self) -> dict[str, float | None]:
        flavour = {"br_mu_e_gamma": self.br_mu_e_gamma, "sigma_e_cm2": self.electron_cross_section_cm2}
        return super().derived() | flavour

    def bounds(self) -> dict[str, Bound]:
        # cτ = 0 stands for any prompt decay, and so for no particular coupling.
        br = self.br_mu_e_gamma if self.ctau != 0 else 0.0
        return {"mu-e-gamma": Bound("μ → eγ (MEG II)", MAX_BR_MU_E_GAMMA / br if br else math.inf, "90% CL")}

    def warnings(self) -> list[str]:
        warnings = super().warnings()
        if self.ctau == 0:
            warnings.append("cτ = 0 fixes no coupling, so the bound on μ → eγ is not applied. Give y to apply it.")
        if self.m_f - self.m_s < _COMPRESSED:
            warnings.append(
                f"With m_f - m_s below {_COMPRESSED:g} GeV, searches for disappearing tracks apply. They are not "
                "included, and neither are decays through a virtual τ."
            )
        return warnings
