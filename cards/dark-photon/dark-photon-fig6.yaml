format: 1
description: Figure 6 of arXiv:2507.15930. Relic lines in m_φ and g_D, for dark photons of 1 and 5 GeV
model: dark-photon
parameters: {t_rh: 3, treatment: paper}
searches: []
scan:
  m_phi: {from: 10, to: 62, points: 5}
  g_d: {from: 1e-13, to: 1e-8, points: 6, spacing: log}
relic:
  lines:
    - {lambda_hs: 1e-5, m_dm: 1}
    - {lambda_hs: 1e-5, m_dm: 5}
    - {lambda_hs: 1e-4, m_dm: 1}
    - {lambda_hs: 1e-4, m_dm: 5}
    - {lambda_hs: 1e-3, m_dm: 1}
    - {lambda_hs: 1e-3, m_dm: 5}
    - {lambda_hs: 0.1, m_dm: 1}
plots:
  - {x: m_phi, y: g_d, hide: [higgs-invisible, higgs-undetected]}
