format: 1
description: Figure 9 of arXiv:2507.15930. The largest allowed λ_HS, and what that cuts from the relic surface
model: dark-photon
parameters: {m_dm: 1, t_rh: 3, treatment: paper}
searches: [atlas-susy-2019-14]
events: 1500
scan:
  m_phi: [30, 40, 45, 50, 52, 55, 60]
  g_d: {from: 1e-11, to: 1e-9, points: 9, spacing: log}
relic:
  solve: lambda_hs      # rising: φ freezes in; falling: φ thermalises and freezes out
  between: [1e-6, 1]
plots:
  - {x: m_phi, y: g_d, colour: lambda_hs}
  - {x: m_phi, y: g_d, colour: limit.lambda_hs}
