format: 1
description: Axion-like dark matter, frozen in together with a heavier dark photon
model: dark-axion
parameters:
  m_phi: 1                # GeV, the dark matter
  m_dark_photon: 10       # GeV
  g: 9e-13                # 1/GeV
  t_rh: 20                # GeV
  operator: hypercharge   # or photon
  treatment: full         # or paper, for the printed yields
