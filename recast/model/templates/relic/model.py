"""The real scalar singlet as dark matter, with L = -λ |H|² S²."""

import numpy as np
from pydantic import Field

from recast.cosmology import Bath, Boltzmann, Condition, Cosmology, Species, higgs_width, omega_h2
from recast.cosmology import reduced_cross_section as reduced
from recast.model import Array, Bound, Energy, Model, Number, sm

M_H, V = sm.M_HIGGS, sm.HIGGS_VEV


class ScalarSinglet(Model):
    m_s: Energy = Field(ge=6)
    coupling: Number = Field(gt=0, le=3)

    def h_to_ss(self, s: Array | float) -> Array:  # the width of a Higgs boson of mass √s
        return np.asarray((self.coupling * V) ** 2 * np.sqrt(np.maximum(s - 4 * self.m_s**2, 0)) / (8 * np.pi * s))

    def through_h(self, s: Array) -> Array:  # σ̂(SS → h* → fermions, gg, WW, ZZ)
        propagator = (s - M_H**2) ** 2 + M_H**2 * (higgs_width(M_H) + self.h_to_ss(M_H**2)) ** 2
        return np.asarray(32 * np.pi * s * self.h_to_ss(s) * higgs_width(np.sqrt(s)) / propagator)

    def to_hh(self, s: Array) -> Array:  # σ̂(SS → hh), by the contact, s, t and u channels
        def squared(s: Array, t: Array, u: Array) -> Array:
            exchange = 2 * self.coupling * V**2 * (1 / (t - self.m_s**2) + 1 / (u - self.m_s**2))
            return (2 * self.coupling * (1 + 3 * M_H**2 / (s - M_H**2) + exchange)) ** 2

        return reduced(squared, s, (self.m_s, self.m_s, M_H, M_H), identical_pairs=2, exchanged=self.m_s)

    def cosmology(self, bath: Bath) -> Cosmology:
        one = Species("S", self.m_s, states=1)
        system = Boltzmann(bath, [one], first=100 * max(self.m_s, M_H), last=self.m_s / 1e5)
        system.scattering("h", (one, one), self.through_h, features=[(M_H, sm.GAMMA_HIGGS)])
        system.scattering("hh", (one, one), self.to_hh, threshold=2 * M_H)
        history = system.solve()  # from no S at all, so a feeble coupling gives freeze-in
        pole = Condition("m_s outside 53 to 63 GeV, for kinetic equilibrium", 5, abs(self.m_s - 58), "assumption")
        return Cosmology("omega_h2", omega_h2(self.m_s, history.total), conditions={"pole": pole}, history=history)

    def bounds(self) -> dict[str, Bound]:  # BR < 0.107 (ATLAS, arXiv:2301.10731)
        width = float(self.h_to_ss(M_H**2))
        strength = 0.107 * (1 + sm.GAMMA_HIGGS / width) if width else np.inf
        return {"higgs-invisible": Bound("invisible Higgs decays", strength)}

    def solvable(self) -> dict[str, tuple[float, float]]:
        return {"coupling": (1e-13, 3)}
