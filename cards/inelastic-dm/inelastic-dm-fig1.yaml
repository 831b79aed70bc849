format: 1
description: Figure 1 of Roy, Sanyal and Scopel. Random points with the observed density, and who can see them
model: inelastic-dm
parameters: {m_a: 60}   # replaced by each solution
searches: [faser, faser2]
events: 1000
scan:
  m_chi1: {from: 1, to: 28, random: 120}
  delta: {from: 2 MeV, to: 3 GeV, random: 120, spacing: log}
relic: {solve: m_a, between: [10, 60], branch: rising}
plots:
  - {x: m_chi1, y: delta, colour: m_a, hide: [neutron-star]}
