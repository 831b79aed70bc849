format: 1
parameters:
  m_phi: 60         # GeV
  m_dm: 1           # GeV, the dark photon
  g_d: 2.5e-10      # 1/GeV; or give ctau, as in "ctau: 2 m"
  lambda_hs: 3e-3
  t_rh: 3           # GeV; this and the next enter only the cosmology
  treatment: full
searches: [atlas-susy-2019-14]
precision: 5%
events: 2000        # for each of Wh, Zh and tth
references:
  - authors: Arias et al.
    title: Probing displaced (dark)photons from low reheating freeze-in at the LHC
    arxiv: "2507.15930"
labels:
  m_phi: '$m_\phi$ [GeV]'
  m_dm: '$m_{\gamma\prime }$ [GeV]'
  g_d: '$g_D$ [GeV$^{-1}$]'
  lambda_hs: '$\lambda_{HS}$'
  br: 'BR($h\to\phi\phi$)'
  higgs-invisible: '$h\to$ invisible'
  higgs-undetected: '$h\to$ undetected'
