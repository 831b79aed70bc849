parameters:
  m_s: 2 TeV
  coupling: 0.3
labels: {m_s: '$m_S$ [GeV]', coupling: '$\lambda$'}
