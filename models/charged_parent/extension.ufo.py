"""A vector-like singlet lepton F, with y s F̄_L ℓ_R + h.c. for each lepton (Goudelis et al., arXiv:2606.19564)."""

from .fields import CURRENT, FERMION, LEFT, RIGHT, SCALAR, by_code, neutral_currents, parameter, particle, vertex

parent, anti = particle(5000011, "f", FERMION, mass=400.0, charge=-1), by_code(-5000011)
scalar = particle(5000022, "dm", SCALAR, mass=1.0, stable=True)

parameter("yF", "DARK", 1, 1e-8)

for boson, coupling in neutral_currents(-1, 0):
    vertex([anti, parent, boson], {CURRENT: coupling}, "QED")

for lepton in (11, 13, 15):
    vertex([anti, by_code(lepton), scalar], {RIGHT: "-yF"})
    vertex([by_code(-lepton), parent, scalar], {LEFT: "-yF"})
