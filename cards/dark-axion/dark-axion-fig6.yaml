format: 1
description: Figure 6 of arXiv:2501.17234. Standard freeze-in that passes the cosmological bounds
model: dark-axion
scan:
  m_phi: {from: 1e-7, to: 1e5, points: 5, spacing: log}
  g: {from: 1e-20, to: 1e-7, points: 5, spacing: log}
parameters: {m_dark_photon: 1e6, t_rh: 1e6}
# The density barely depends on the dark photon's mass, and the bounds are weakest for the heaviest one.
# So each line takes the largest that the paper scans: T_RH, or 1e6 GeV.
relic:
  lines:
    - {t_rh: 1, m_dark_photon: 1}
    - {t_rh: 100, m_dark_photon: 100}
    - {t_rh: 1e4, m_dark_photon: 1e4}
    - {t_rh: 1e6, m_dark_photon: 1e6}
    - {t_rh: 1e10, m_dark_photon: 1e6}
