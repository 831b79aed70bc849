format: 1
parameters:
  m_gluino: 2000    # GeV
  m_lsp: 100        # GeV, the neutralino
  ctau: 1 ns
searches: [atlas-susy-2016-08]
precision: 5%
events: 1000
labels:
  m_gluino: '$m_{\tilde g}$ [GeV]'
  m_lsp: '$m_{\tilde\chi}$ [GeV]'
  cross_section_fb: '$\sigma(pp\to\tilde g\tilde g)$ [fb]'
