format: 1
description: Figure 3 of arXiv:2204.01759. Prompt and displaced searches over lines of ΔN_eff, for three flavours
model: dark-radiation
searches: [atlas-susy-2018-32, cms-sus-20-001, atlas-susy-2018-14-grid, cms-exo-18-003, lep-sleptons]
search_options: {cms-sus-20-001: {impact_significance: false}}  # as in the paper
events: 1000
scan:
  m_b: [80, 95, 120, 200, 350, 550]
  ctau: {from: 1 um, to: 10 cm, points: 16, spacing: log}
relic:
  levels: [0.05, 0.06]
  lines: [{treatment: paper}, {treatment: full}]
