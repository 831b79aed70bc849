"""Inelastic dark matter: a dark photon gives χ₁χ₂, and the long-lived χ₂ decays to χ₁ and a soft pair.

Equation numbers refer to Roy, Sanyal and Scopel, "Dark Photon mediated Inelastic Dark Matter in Cosmology,
Astrophysics and Colliders".
"""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from recast.model import Bound, InputError, LifetimeCurve, MadGraphRecipe, Panel, Process, VectorBoson, VectorSource, sm

from . import relic, widths
from .decay import CHI1, Chi2Decay
from .parameters import Parameters

SQRT_S = 13600.0  # the energy to which a given `cross_section` refers
MAX_Z_WIDTH = 2.0e-3  # GeV, new invisible decays at 95% CL (LEP and SLD, arXiv:hep-ex/0509008; recalled)

_Z, DARK_PHOTON, CHI2 = 23, 9000003, 9000005
_ALPHA_AT_Z = 1 / 128
_LIGHTEST_DRELL_YAN = 2.0  # GeV; the parton densities start at 1.65 GeV
_BABAR_BELOW = 10.0  # GeV
_NEAR_Z = 15.0  # GeV
_WIDE = 0.05  # Γ/M
_GAPS = (1e-4, 3e-3, 0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3)  # relative distances from the resonance
# As in the built-in generation, MadGraph's events depend on neither coupling. These keep the dark photon narrow.
REFERENCE_COUPLINGS = {"epsilon": 1e-4, "alpha_d": 1e-3}
_NO_RECOIL = ("PartonLevel:ISR = off", "PartonLevel:MPI = off", "BeamRemnants:primordialKT = off")


class InelasticDarkMatter(Parameters):
    cosmology = relic.cosmology

    def _dark_photon(self, sqrt_s: float) -> VectorBoson:
        """With the couplings of ε = 1."""
        pairs = (widths.CURRENT.couplings(self.m_a**2, quark) for quark in sm.QUARKS[:2])
        return VectorBoson(self.m_a, sqrt_s, *(float(abs(v) ** 2 + abs(a) ** 2) / sm.COS2_THETA_W for v, a in pairs))

    def own_cross_section_pb(self, sqrt_s: float = SQRT_S) -> float:
        """σ(pp → A′ → χ₁χ₂) from the couplings, whatever `cross_section` says."""
        if not _LIGHTEST_DRELL_YAN <= self.m_a < sqrt_s / 2:
            raise InputError(
                f"m_a = {self.m_a:g} GeV: quark annihilation is computed from {_LIGHTEST_DRELL_YAN:g} GeV to half the "
                f"collision energy of {sqrt_s:g} GeV. For other masses, give your own events with --input."
            )
        return self._dark_photon(sqrt_s).cross_section_pb * self.mixing**2 * self.dark_width / self.dark_photon_width

    def processes(self, sqrt_s: float) -> Sequence[Process]:
        def process(name: str, pdg: int, boson: VectorBoson, cross_section: float, normalisation: str) -> Process:
            decay = Chi2Decay(self.m_chi1, self.delta, self.m_a)
            source = VectorSource(pdg, boson, (CHI1, CHI2), self.m_chi1, self.delta, decay, self.recoil)
            return Process(name, source, (CHI2,), cross_section, normalisation)

        own, computed = (
            self.own_cross_section_pb(sqrt_s),
            f"leading order and narrow width, with {VectorBoson.PARTON_DENSITIES}",
        )
        if self.cross_section is not None:
            given = self.cross_section * (own / self.own_cross_section_pb())
            how = "given" if sqrt_s == SQRT_S else "given for 13.6 TeV, and scaled with the parton densities"
            return [process("A′", DARK_PHOTON, self._dark_photon(sqrt_s), given, how)]
        processes = [process("A′", DARK_PHOTON, self._dark_photon(sqrt_s), own, computed)]
        if self.z_width > 0 and sqrt_s > 2 * sm.M_Z:
            z = _z_boson(sqrt_s)
            processes.append(
                process("Z", _Z, z, z.cross_section_pb * self.z_width / (sm.GAMMA_Z + self.z_width), computed)
            )
        return processes

    def madgraph(self, process: Process) -> MadGraphRecipe:
        """MadGraph leaves χ₂ to `Chi2Decay`, whose hadrons need the R ratio."""
        reference = self.replace(**REFERENCE_COUPLINGS)
        parameters = {
            f"mass {DARK_PHOTON}": self.m_a,
            f"decay {DARK_PHOTON}": reference.dark_photon_width,
            f"mass {CHI1}": self.m_chi1,
            f"mass {CHI2}": self.m_chi2,
            "dark 1": reference.mixing,
            "dark 2": math.sqrt(4 * math.pi * reference.alpha_d),
        }
        boson = "z" if process.name == "Z" else "ap"
        return MadGraphRecipe(
            Path(__file__).with_name("extension.ufo.py"),
            [f"p p > {boson}, {boson} > chi1 chi2"],
            parameters,
            run_card={"dynamical_scale_choice": 4},  # the boson's mass, as in the built-in generation
            pythia=() if self.recoil else _NO_RECOIL,
        )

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
            "so the cross section is rough.": abs(self.m_a - sm.M_Z) < _NEAR_Z,
            f"The A′ has a width of {self.dark_photon_width / self.m_a:.0%} of its mass, but is produced as a narrow "
            "resonance.": self.dark_photon_width > _WIDE * self.m_a,
            "A′ → χ₁χ₂ is within a few widths of its threshold, so production off the mass shell, which is left out, "
            "matters.": self.m_a - self.m_chi1 - self.m_chi2 < max(5 * self.dark_photon_width, 0.02 * self.m_a),
        }
        return [warning for warning, applies in warnings.items() if applies]

    def solvable(self) -> dict[str, Sequence[float]]:
        lightest = 2 * self.m_chi1 + self.delta
        masses = [lightest * (1 + gap) for gap in _GAPS]
        low, high = (3.07, 154.6) if self.epsilon is None else (0.0, 5000.0)  # where the LEP bound is known
        heaviest, widest = (self.m_a - self.delta) / 2, self.m_a - 2 * self.m_chi1
        return {
            "epsilon": (1e-6, 0.5),
            "alpha_d": (1e-7, 4 * math.pi),
            "m_a": sorted(
                {min(max(mass, low), high) for mass in (*masses, 85.0, 92.0, 100.0, high) if mass > lightest}
            ),
            "m_chi1": (heaviest / 100, *(heaviest * (1 - gap) for gap in reversed(_GAPS))),
            "delta": (min(1.03e-3, widest), max(widest * (1 - _GAPS[0]), 1.03e-3)),
        }


def _z_boson(sqrt_s: float) -> VectorBoson:
    scale = math.pi * _ALPHA_AT_Z / (sm.SIN2_THETA_W * sm.COS2_THETA_W)
    down, up = (scale * ((q.isospin - 2 * q.charge * sm.SIN2_THETA_W) ** 2 + q.isospin**2) for q in sm.QUARKS[:2])
    return VectorBoson(sm.M_Z, sqrt_s, down, up)
