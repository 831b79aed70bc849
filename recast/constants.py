"""Physical constants. Energies are in GeV, lengths in mm and times in ns throughout the toolkit."""

from hepunits import GeV, c_light, hbarc, mm, ns

C_LIGHT: float = c_light / (mm / ns)  # mm/ns
HBAR_C: float = hbarc / (GeV * mm)  # GeV mm

M_Z = 91.1876
GAMMA_Z = 2.4952
SIN2_THETA_W = 0.2312
COS2_THETA_W = 1 - SIN2_THETA_W

M_HIGGS = 125.0
GAMMA_HIGGS = 4.07e-3
HIGGS_VEV = 246.0
