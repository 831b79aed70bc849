format: 1
description: Figure 8 of arXiv:2507.15930. Limits on BR(h → φφ) and λ_HS against the lifetime and g_D
model: dark-photon
parameters: {m_dm: 1}
searches: [atlas-susy-2019-14]
events: 2000
scan:
  m_phi: [30, 60]
  ctau: {from: 1 cm, to: 1 km, points: 51, spacing: log}
relic: false
plots:
  - {x: ctau, y: limit.br}
  - {x: g_d, y: limit.lambda_hs}
