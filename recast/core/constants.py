"""Physical constants. Energies are in GeV, lengths in mm and times in ns throughout the toolkit."""

from hepunits import GeV, c_light, hbarc, mm, ns

C_LIGHT: float = c_light / (mm / ns)  # mm/ns
HBAR_C: float = hbarc / (GeV * mm)  # GeV mm
PB_GEV2 = HBAR_C**2 * 1e34  # pb GeV²; a square millimetre is 1e34 pb
