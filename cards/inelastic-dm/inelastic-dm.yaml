format: 1
description: A dark photon gives inelastic dark matter, whose heavier state decays in a far detector
model: inelastic-dm
parameters:         # BP1 of Roy, Sanyal and Scopel
  m_chi1: 3.35      # GeV, the dark matter
  delta: 0.21       # GeV, the splitting
  m_a: 11.6         # GeV, the dark photon
  epsilon: lep      # the largest that LEP allows at this m_a; or a number
  alpha_d: 0.0072974
  recoil: false     # true adds the boson's pT from initial-state radiation
searches: [faser, faser2]
events: 10000       # for each of A′ and Z
seed: 1
