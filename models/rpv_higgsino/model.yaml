format: 1
parameters:
  m_neutralino: 1300  # GeV
  ctau: 0.1 ns
searches: [atlas-susy-2018-13]
precision: 5%
events: 1000
labels:
  m_neutralino: '$m_{\tilde\chi}$ [GeV]'
  cross_section_fb: '$\sigma(pp\to\tilde\chi\tilde\chi)$ [fb]'
