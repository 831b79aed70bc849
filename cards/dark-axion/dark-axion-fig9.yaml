format: 1
description: Figure 9 of arXiv:2501.17234. Strong freeze-in against the dark photon's mass, with the B factories
model: dark-axion
scan:
  t_rh: [0.01, 0.1, 1]
  m_phi: {from: 0.01, to: 5, random: 160, spacing: log}
  m_dark_photon: {from: 0.03, to: 10, random: 160, spacing: log}
where: [t_rh <= m_phi, m_phi < m_dark_photon]
relic: {solve: g, between: [1e-12, 1], branch: rising}
plots:
  - {x: m_dark_photon, y: g, colour: t_rh}
