"""A long-lived pseudoscalar from h → φφ that decays to a photon and a dark photon, the dark matter.

Equation numbers refer to Arias et al., arXiv:2507.15930.
"""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from recast.model import (
    HBAR_C,
    Bound,
    DecayTable,
    HiggsProduction,
    LifetimeCurve,
    MadGraphRecipe,
    NotApplicableError,
    Panel,
    Particle,
    Process,
    sm,
)

from . import relic
from .parameters import Parameters

PHI, DARK_PHOTON = 9000001, 9000002

MAX_BR_INVISIBLE = 0.107
MAX_BR_UNDETECTED = 0.12
_ESCAPE_DISTANCE = 1970.0  # mm, the outer edge of the electromagnetic calorimeter (eq. 4.2)
_SHORTEST_UNDETECTED = 10.0  # mm, the lower end of the paper's range of cτ
_GAP = 1.001e-3  # GeV, just above the smallest m_phi - m_dm that the model accepts
_MADGRAPH = {
    "Wh": ("w+ h, w+ > l+ vl", "w- h, w- > l- vl~"),
    "Zh": ("z h, z > l+ l-",),
    "tth": ("t t~ h",),  # Pythia decays the top quarks
}


class DarkPhoton(Parameters):
    cosmology = relic.cosmology

    def derived(self) -> dict[str, float | None]:
        return {"g_d": self.coupling, "br": self.branching_ratio, "lambda_hs": self.lambda_hs}

    def limits_at(self, strength: float) -> dict[str, float | None]:
        br = strength * self.branching_ratio
        if br >= 1:
            return {"br": None, "lambda_hs": None}
        return {"br": br, "lambda_hs": math.sqrt(br / (1 - br) * sm.GAMMA_HIGGS / self.higgs_width_per_coupling)}

    def bounds(self) -> dict[str, Bound]:
        # Both scalars must escape. A Higgs boson at rest gives the smallest boost, hence a cautious bound.
        flight = self.ctau_mm * math.sqrt((sm.M_HIGGS / (2 * self.m_phi)) ** 2 - 1)
        invisible = self.branching_ratio * (math.exp(-2 * _ESCAPE_DISTANCE / flight) if flight else 0.0)
        undetected = MAX_BR_UNDETECTED / self.branching_ratio if self.ctau_mm >= _SHORTEST_UNDETECTED else math.inf
        return {
            "higgs-invisible": Bound("invisible Higgs decays", MAX_BR_INVISIBLE / invisible if invisible else math.inf),
            "higgs-undetected": Bound("undetected Higgs decays", undetected),
        }

    @property
    def _production(self) -> HiggsProduction:
        phi = Particle(PHI, "phi", self.m_phi, decays={(22, DARK_PHOTON): 1})
        table = DecayTable(phi, Particle(DARK_PHOTON, "darkphoton", self.m_dm, spin=1))
        return HiggsProduction((PHI, PHI), self.branching_ratio, table, long_lived=(PHI,))

    def processes(self, sqrt_s: float) -> Sequence[Process]:
        return self._production.processes(sqrt_s)

    def processes_with_lepton(self, sqrt_s: float) -> Sequence[Process]:
        return self._production.processes_with_lepton(sqrt_s)

    def madgraph(self, process: Process) -> MadGraphRecipe:
        """The couplings make both decays certain, so MadGraph's cross section is that of the production."""
        if process.name not in _MADGRAPH:
            raise NotApplicableError(
                "it needs gluon fusion, which MadGraph's tree-level model lacks. Use --generator pythia."
            )
        parameters = {
            "mass 25": sm.M_HIGGS,
            "decay 25": sm.GAMMA_HIGGS,
            f"mass {PHI}": self.m_phi,
            f"decay {PHI}": HBAR_C / MadGraphRecipe.CTAU,
            f"mass {DARK_PHOTON}": max(self.m_dm, 1e-6),  # a massless vector cannot have three polarisations
            "dark 1": math.sqrt(sm.GAMMA_HIGGS / self.higgs_width_per_coupling),
            "dark 2": self.replace(ctau=f"{MadGraphRecipe.CTAU} mm").coupling,
        }
        processes = [f"p p > {made}, (h > phi phi, phi > a ap)" for made in _MADGRAPH[process.name]]
        return MadGraphRecipe(Path(__file__).with_name("extension.ufo.py"), processes, parameters)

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

    def solvable(self) -> dict[str, Sequence[float]]:
        lightest, heaviest = max(self.m_dm + _GAP, 0.1), sm.M_HIGGS / 2 * (1 - 1e-6)
        return {
            "lambda_hs": (1e-14, 4 * math.pi),
            "g_d": (1e-18, 1e-3),
            "m_phi": np.linspace(min(lightest, heaviest), heaviest, 16).tolist(),
            "m_dm": [share * (self.m_phi - _GAP) for share in (1e-7, 0.5, 0.9, 1.0)],
            "t_rh": (4e-3, 1e3),
        }
