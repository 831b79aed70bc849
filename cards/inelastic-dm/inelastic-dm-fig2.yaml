format: 1
description: Figure 2 of Roy, Sanyal and Scopel. Scattering in a neutron star, for points with the observed density
model: inelastic-dm
parameters: {m_a: 60}   # replaced by each solution
searches: []
scan:
  m_chi1: {from: 1, to: 28, random: 50}
  delta: {from: 10 MeV, to: 300 MeV, random: 50, spacing: log}
relic: {solve: m_a, between: [10, 60], branch: rising}
plots:
  - {x: m_chi1, y: sigma_neutron_paper_cm2, colour: delta}
  - {x: m_chi1, y: sigma_proton_cm2, colour: delta}
