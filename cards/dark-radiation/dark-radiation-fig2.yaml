format: 1
description: Figure 2 of arXiv:2204.01759. ΔN_eff against the mass and the coupling or the lifetime
model: dark-radiation
parameters: {treatment: paper}
searches: []
scan:
  m_b: {from: 50, to: 1000, points: 12}
  y: {from: 1e-8, to: 1e-6, points: 13, spacing: log}
relic: {levels: [0.02, 0.04, 0.05, 0.06]}
plots:
  - {x: m_b, y: y, colour: delta_neff, hide: [cmb-s4]}
  - {x: m_b, y: ctau_m, colour: delta_neff, hide: [cmb-s4]}
