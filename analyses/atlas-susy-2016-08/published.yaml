# ATLAS Collaboration, arXiv:1710.04901; doi:10.17182/hepdata.78697.v2. Masses are in GeV.
# efficiency: acceptance times efficiency in percent, by lifetime (HEPData ins1630632, tables 3 and 4).
# limit_fb: the observed limit on the cross section, by lifetime (tables 7, 8, 10 and 14).
# efficiency_misses, limit_misses: the ratio to ATLAS that we find, where it is beyond the tolerance.
# The notes at the end say why.
benchmarks:
  - m_gluino: 1400
    m_lsp: 100
    efficiency: {1 ns: 36.37}
    limit_fb: {0.003 ns: 38.87, 0.01 ns: 1.641, 0.04 ns: 0.2400, 0.1 ns: 0.1712, 1 ns: 0.2479, 3 ns: 0.4458,
               10 ns: 1.209, 30 ns: 2.790, 50 ns: 4.324}
    limit_misses: {30 ns: 1.5, 50 ns: 1.6}
  - m_gluino: 2000
    m_lsp: 100
    efficiency: {1 ns: 42.29}
    limit_fb: {0.003 ns: 135.1, 0.01 ns: 1.968, 0.04 ns: 0.2392, 0.1 ns: 0.1557, 1 ns: 0.2096, 10 ns: 0.8536,
               30 ns: 2.112, 50 ns: 4.142}
    limit_misses: {30 ns: 1.4, 50 ns: 1.3}
  - {m_gluino: 600, m_lsp: 100, efficiency: {1 ns: 12.58}}
  - {m_gluino: 1000, m_lsp: 100, efficiency: {1 ns: 27.1}}
  - {m_gluino: 1400, m_lsp: 800, efficiency: {1 ns: 29.75}}
  - {m_gluino: 2000, m_lsp: 1600, efficiency: {1 ns: 23.94}, limit_fb: {1 ns: 0.3614}}
  - m_gluino: 2000
    m_lsp: 1800
    efficiency: {1 ns: 7.21}
    efficiency_misses: {1 ns: 1.7}
    limit_fb: {1 ns: 0.9793}
  - m_gluino: 1400
    m_lsp: 1300
    efficiency: {0.1 ns: 2.9, 1 ns: 1.76, 10 ns: 0.29}
    efficiency_misses: {0.1 ns: 2.5, 1 ns: 2.8, 10 ns: 3.1}
    limit_fb: {0.1 ns: 2.451, 1 ns: 3.923, 10 ns: 28.86}
    limit_misses: {0.1 ns: 0.52, 1 ns: 0.47, 10 ns: 0.36}

compressed: >-
  Up to a factor of 1.3 lies within ATLAS's numbers: its limits need that much more efficiency than its table of A×ε,
  whose entries look like unweighted counts. The rest arises in the event efficiency: at a gap of 200 GeV a third of
  the events pass it, against 22% in ATLAS's cutflow. Tracks from strange hadrons add only 2%. The recasts of A. Lessa
  and G. Cottin (llprecasting/recastingCodes) overshoot about as much.
long_lived: >-
  The recipe cannot give these limits: at 1400 GeV and 50 ns they need an efficiency of 2.1%, about what the vertex
  tables give before any cut on the event. With ten times the copies the ratios at that mass are 1.4 and 1.5, as in A.
  Lessa's recast (llprecasting/recastingCodes). The lifetime weights agree with the decay law. R-hadrons that collide
  in the detector are not simulated.
