"""The Standard Model's masses and widths in GeV, and its fermions. Public as `recast.model.sm`."""

from dataclasses import dataclass

M_Z = 91.1876
GAMMA_Z = 2.4952
M_W = 80.377
GAMMA_W = 2.085
SIN2_THETA_W = 0.2312
COS2_THETA_W = 1 - SIN2_THETA_W

M_HIGGS = 125.0
GAMMA_HIGGS = 4.07e-3
HIGGS_VEV = 246.0

LEPTONS = {"e": 11, "mu": 13, "tau": 15}
LEPTON_MASSES = {11: 0.51099895e-3, 13: 0.1056583755, 15: 1.77686}


@dataclass(frozen=True)
class Fermion:
    pdg: int
    mass: float
    charge: float
    isospin: float  # T₃ of the left-handed field
    colours: int = 1


CHARGED_LEPTONS = tuple(
    Fermion(pdg, mass, -1, -0.5) for pdg, mass in ((11, 0.51099895e-3), (13, 0.1056584), (15, 1.77686))
)
NEUTRINOS = tuple(Fermion(pdg, 0.0, 0, 0.5) for pdg in (12, 14, 16))
QUARKS = tuple(
    Fermion(pdg, mass, -1 / 3, -0.5, 3) if pdg % 2 else Fermion(pdg, mass, 2 / 3, 0.5, 3)
    for pdg, mass in enumerate((0.0, 0.0, 0.095, 1.27, 4.18, 172.5), start=1)
)
