"""An axion-like particle, the dark matter, that reaches the Standard Model only together with a heavier dark photon.

Equation numbers refer to Arias, Díaz Sáez and Jaeckel, arXiv:2501.17234.
"""

from collections.abc import Sequence

from recast.model import Bound, InputError, Process, sm

from . import relic
from .parameters import B_FACTORIES, NEARLY_MASSLESS, Parameters

_LEP_COUPLING = 1e-4  # 1/GeV, the order of the limit from Z → φγ′ that arXiv:2507.15930 quotes


class DarkAxion(Parameters):
    cosmology = relic.cosmology

    def processes(self, sqrt_s: float) -> Sequence[Process]:
        raise InputError("dark-axion has no LHC process, so no search on events applies to it. Give no search.")

    def derived(self) -> dict[str, float | None]:
        limits = {f"g_limit_{name.replace('-', '_')}": self.b_factory_limit(name) for name in B_FACTORIES}
        return {"g": self.g, "width": self.width, **limits}

    def bounds(self) -> dict[str, Bound]:
        return {
            "babar": Bound(
                "single photons at BaBar",
                (self.b_factory_limit("babar") / self.g) ** 2,
                "an unchecked confidence level",
            )
        }

    def warnings(self) -> list[str]:
        warnings = []
        within_reach = self.fits_b_factory and self.photon_coupling > min(B_FACTORIES["belle2-50iab"].values)
        if within_reach and self.m_phi > NEARLY_MASSLESS * self.m_dark_photon:
            warnings.append(
                "The limits of BaBar and Belle II hold for a nearly massless φ. They are not applied, since m_phi "
                f"is above {NEARLY_MASSLESS:g} m_dark_photon."
            )
        elif within_reach:
            warnings.append("BaBar's limit is read from a figure of a recast, whose confidence level was not checked.")
        if self.operator == "hypercharge" and self.g > _LEP_COUPLING and self.m_phi + self.m_dark_photon < sm.M_Z:
            warnings.append("Z → φγ′ at LEP limits g to about 1e-4/GeV for this operator. That bound is not included.")
        return warnings

    def solvable(self) -> dict[str, Sequence[float]]:
        cutoff = 1 / self.g  # the ranges end with the effective theory, unless that leaves nothing of them
        return {
            "g": (1e-24, min(max(1 / max(self.t_rh, self.m_dark_photon), 1e-18), 1e3)),
            "t_rh": (4e-3, min(max(cutoff, 1.0), 1e16)),
            "m_phi": (min(1e-9, 1e-3 * self.m_dark_photon), 0.999 * self.m_dark_photon),
            "m_dark_photon": (max(1.001 * self.m_phi, 1e-9), min(max(cutoff, 10 * self.m_phi), 1e16)),
        }
