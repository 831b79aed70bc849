format: 1
description: Figure 5 of arXiv:2507.15930, left. Relic lines in T_RH and g_D
model: dark-photon
parameters: {m_dm: 1, treatment: paper}
searches: []
scan:
  t_rh: {from: 1, to: 5, points: 5}
  g_d: {from: 1e-12, to: 1e-7, points: 6, spacing: log}
relic:
  lines:
    - {m_phi: 40, lambda_hs: 1e-3}
    - {m_phi: 40, lambda_hs: 0.1}
    - {m_phi: 50, lambda_hs: 1e-3}
    - {m_phi: 50, lambda_hs: 0.1}
plots:
  - {x: t_rh, y: g_d, hide: [higgs-invisible, higgs-undetected]}
