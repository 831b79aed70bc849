format: 1
parameters:
  m_phi: 1                # GeV, the dark matter
  m_dark_photon: 10       # GeV
  g: 9e-13                # 1/GeV
  t_rh: 20                # GeV
  operator: hypercharge   # or photon
  treatment: full         # or paper, for the printed yields
searches: []
references: [{authors: "Arias, Díaz Sáez and Jaeckel", title: Freezing-in the Pure Dark Axion Portal, arxiv: "2501.17234"}]
labels:
  m_phi: '$m_\phi$ [GeV]'
  m_dark_photon: '$m_{\gamma\prime }$ [GeV]'
  g: '$g_{\phi\gamma\gamma\prime }$ [GeV$^{-1}$]'
  babar: BaBar
  belle2-20ifb: 'Belle II, 20 fb$^{-1}$'
  belle2-50iab: 'Belle II, 50 ab$^{-1}$'
