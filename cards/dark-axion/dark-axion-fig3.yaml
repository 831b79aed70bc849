format: 1
description: Figure 3 of arXiv:2501.17234. Relic lines from strong to standard freeze-in, for both operators
model: dark-axion
parameters: {m_phi: 1}
scan:
  t_rh: {from: 0.05, to: 1e4, points: 6, spacing: log}
  g: {from: 1e-14, to: 1e-3, points: 6, spacing: log}
relic:
  lines:
    - {m_dark_photon: 2, operator: hypercharge}
    - {m_dark_photon: 10, operator: hypercharge}
    - {m_dark_photon: 30, operator: hypercharge}
    - {m_dark_photon: 10, operator: photon}
