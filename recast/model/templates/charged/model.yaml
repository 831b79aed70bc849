parameters:
  m_x: 400 GeV
  m_n: 10 GeV
  ctau: 3 cm
events: 1000
labels: {m_x: '$m_X$ [GeV]'}
