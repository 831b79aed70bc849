format: 1
description: Figure 3 of Roy, Sanyal and Scopel. Decays in FASER and FASER 2, for points with the observed density
model: inelastic-dm
parameters: {m_a: 60}   # replaced by each solution
searches: [faser, faser2]
search_options: {faser: {events: 4}, faser2: {events: 4}}   # the paper's criterion
events: 1000
scan:
  m_chi1: [2.5, 3, 3.5, 5, 7, 10, 14, 19, 24]
  delta: {from: 30 MeV, to: 1 GeV, points: 10, spacing: log}
refine: {precision: 0.025, rounds: 2, max_events: 2000}
relic: {solve: m_a, between: [10, 60], branch: rising}
plots:
  - {x: m_chi1, y: delta, colour: signal.faser, hide: [neutron-star]}
  - {x: m_chi1, y: delta, colour: signal.faser2, hide: [neutron-star]}
  - {x: m_chi1, y: ctau_m, colour: delta, hide: [neutron-star]}
