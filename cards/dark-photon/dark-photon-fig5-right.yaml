format: 1
description: Figure 5 of arXiv:2507.15930, right. Relic lines in T_RH and λ_HS
model: dark-photon
parameters: {m_dm: 1, treatment: paper}
searches: []
scan:
  t_rh: {from: 1, to: 5, points: 5}
  lambda_hs: {from: 1e-5, to: 0.5, points: 6, spacing: log}
relic:
  lines:
    - {m_phi: 40, g_d: 1e-9}
    - {m_phi: 40, g_d: 1e-11}
    - {m_phi: 50, g_d: 1e-9}
    - {m_phi: 50, g_d: 1e-11}
plots:
  - {x: t_rh, y: lambda_hs, hide: [higgs-invisible, higgs-undetected]}
