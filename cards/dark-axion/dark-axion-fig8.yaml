format: 1
description: Figure 8 of arXiv:2501.17234. Strong freeze-in against the axion's mass
model: dark-axion
scan:
  t_rh: [0.01, 0.1, 1]
  m_phi: {from: 0.01, to: 20, random: 160, spacing: log}
  m_dark_photon: {from: 0.03, to: 100, random: 160, spacing: log}
where: [t_rh <= m_phi, m_phi < m_dark_photon]
relic: {solve: g, between: [1e-12, 1], branch: rising}
plots:
  - {x: m_phi, y: g, colour: t_rh}
