format: 1
parameters:         # BP1 of Roy, Sanyal and Scopel
  m_chi1: 3.35      # GeV, the dark matter
  delta: 0.21       # GeV, the splitting
  m_a: 11.6         # GeV, the dark photon
  epsilon: lep      # the largest that LEP allows at this m_a; or a number
  alpha_d: 0.0072974
  recoil: false     # true adds the boson's pT from initial-state radiation
searches: [faser, faser2]
precision: 5%
events: 10000       # for each of A′ and Z
references:
  - authors: Roy, Sanyal and Scopel
    title: Dark Photon mediated Inelastic Dark Matter in Cosmology, Astrophysics and Colliders
labels:
  m_chi1: '$m_{\chi_1}$ [GeV]'
  delta: '$\delta$ [GeV]'
  m_a: '$m_{A\prime }$ [GeV]'
  epsilon: '$\epsilon$'
  alpha_d: '$\alpha_D$'
  sigma_neutron_paper_cm2: '$\sigma_\mathrm{inel}$ on point-like neutrons [cm$^2$]'
  sigma_proton_cm2: '$\sigma_\mathrm{inel}$ on protons [cm$^2$]'
