format: 1
description: Long-lived gluinos in R-hadrons, which give displaced vertices and missing momentum
model: gluino
parameters:
  m_gluino: 2000    # GeV
  m_lsp: 100        # GeV, the neutralino
  ctau: 1 ns
searches: [atlas-susy-2016-08]
events: 1000
seed: 1
