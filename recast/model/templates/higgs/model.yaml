parameters:
  m_s: 40 GeV
  br: 0.1
  ctau: 1 m
  modes: [ggh, vbf, wh, zh, tth]
events: 200  # for each mode
labels: {m_s: '$m_S$ [GeV]'}
