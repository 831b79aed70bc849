"""A dark photon that mixes with hypercharge, and two Majorana fermions with an off-diagonal coupling to it.

It serves production alone, to first order in the mixing: χ₂ is stable here, since its decays to hadrons need the
measured R ratio, and the dark photon's couplings to leptons enter only its width, which is a parameter.
"""

from .fields import CURRENT, FERMION, LEFT_CURRENT, RIGHT_CURRENT, VECTOR, P, by_code, parameter, particle, vertex

dark_photon = particle(9000003, "ap", VECTOR, mass=11.6)
chi1 = particle(9000004, "chi1", FERMION, mass=3.35, stable=True)
chi2 = particle(9000005, "chi2", FERMION, mass=3.56, stable=True)

parameter("epsilon", "DARK", 1, 1e-4)
parameter("gD", "DARK", 2, 0.3)

# 1/(m_A′² - m_Z²), kept finite on the Z pole.
POLE = "(Map**2 - MZ**2)/((Map**2 - MZ**2)**2 + (MZ*WZ)**2)"

for code in range(1, 6):
    charge, isospin = ("(-1./3.)", -0.5) if code % 2 else ("(2./3.)", 0.5)
    terms = {
        current: f"epsilon*ee*({charge} - ({t3} - {charge}*sw**2)/cw**2*Map**2*{POLE})"
        for current, t3 in ((LEFT_CURRENT, isospin), (RIGHT_CURRENT, 0.0))
    }
    vertex([by_code(-code), by_code(code), dark_photon], terms)

vertex([chi1, chi2, dark_photon], {CURRENT: "complex(0,1)*gD"})
vertex([chi1, chi2, P.Z], {CURRENT: f"complex(0,1)*gD*epsilon*sw/cw*MZ**2*{POLE}"})
