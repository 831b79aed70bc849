# ATLAS Collaboration, arXiv:1710.04901; doi:10.17182/hepdata.78697.v2. Masses are in GeV.
# efficiency: acceptance times efficiency in percent, by lifetime (HEPData ins1630632, tables 3 and 4).
# limit_fb: the observed limit on the cross section, by lifetime (tables 7, 8, 10, 11, 13, 14, 19 and 21).
# efficiency_misses, limit_fb_misses: the ratio to ATLAS that we find, where it is beyond the tolerance; model-computed.
# cause: which of the notes at the end says why.
benchmarks:
  - m_gluino: 1400
    m_lsp: 100
    efficiency: {1 ns: 36.37}
    limit_fb: {0.003 ns: 38.87, 0.01 ns: 1.641, 0.04 ns: 0.2400, 0.1 ns: 0.1712, 1 ns: 0.2479, 3 ns: 0.4458,
               10 ns: 1.209, 30 ns: 2.790, 50 ns: 4.324}
    limit_fb_misses: {30 ns: 1.5, 50 ns: 1.6}
    cause: long_lived
  - m_gluino: 2000
    m_lsp: 100
    efficiency: {1 ns: 42.29}
    limit_fb: {0.003 ns: 135.1, 0.01 ns: 1.968, 0.04 ns: 0.2392, 0.1 ns: 0.1557, 1 ns: 0.2096, 10 ns: 0.8536,
               30 ns: 2.112, 50 ns: 4.142}
    limit_fb_misses: {30 ns: 1.4, 50 ns: 1.3}
    cause: long_lived
  - {m_gluino: 600, m_lsp: 100, efficiency: {1 ns: 12.58}}
  - {m_gluino: 1000, m_lsp: 100, efficiency: {1 ns: 27.1}}
  - {m_gluino: 2600, m_lsp: 100, limit_fb: {1 ns: 0.1829}}
  - {m_gluino: 1400, m_lsp: 800, efficiency: {1 ns: 29.75}, limit_fb: {1 ns: 0.2864}}
  - {m_gluino: 2000, m_lsp: 1600, efficiency: {1 ns: 23.94}, limit_fb: {1 ns: 0.3614}}
  - m_gluino: 2000
    m_lsp: 1800
    efficiency: {1 ns: 7.21}
    efficiency_misses: {1 ns: 1.6}
    limit_fb: {1 ns: 0.9793}
    cause: compressed
  - {m_gluino: 1400, m_lsp: 1270, limit_fb: {1 ns: 2.046}, limit_fb_misses: {1 ns: 0.69}, cause: compressed}
  - m_gluino: 2000
    m_lsp: 1900
    limit_fb: {0.1 ns: 2.924, 1 ns: 3.777, 10 ns: 20.32}
    limit_fb_misses: {0.1 ns: 0.49, 1 ns: 0.51, 10 ns: 0.43}
    cause: compressed
  - m_gluino: 1400
    m_lsp: 1300
    efficiency: {0.1 ns: 2.9, 1 ns: 1.76, 10 ns: 0.29}
    efficiency_misses: {0.1 ns: 2.4, 1 ns: 2.7, 10 ns: 2.9}
    limit_fb: {0.01 ns: 20.53, 0.1 ns: 2.451, 1 ns: 3.923, 10 ns: 28.86}
    limit_fb_misses: {0.01 ns: 0.67, 0.1 ns: 0.54, 1 ns: 0.49, 10 ns: 0.37}
    cause: compressed
  - m_gluino: 1400
    m_lsp: 1350
    efficiency: {1 ns: 0.27}
    efficiency_misses: {1 ns: 3.7}
    limit_fb: {1 ns: 28.94}
    limit_fb_misses: {1 ns: 0.32}
    cause: few_events
  - m_gluino: 1400
    m_lsp: 1370
    efficiency: {1 ns: 0.03}
    efficiency_misses: {1 ns: 6.4}
    limit_fb: {1 ns: 641.7}
    limit_fb_misses: {1 ns: 0.076}
    cause: few_events

causes:
  compressed: >-
    These events pass by the recoil against radiation, and ATLAS's sample has less of it. With 11% of the gluino pairs
    above 250 GeV in place of Pythia 8's 22%, the recipe gives 1.0 to 1.5 times ATLAS's table of A×ε at all gaps. That
    table is unweighted; the limits are reweighted to MadGraph, which explains only a factor of 1.3. A. Lessa's recast
    with MadGraph (llprecasting/recastingCodes) overshoots as ours does, so our spectrum is left as it is.
  few_events: >-
    A factor of 2 to 3 is as at a gap of 100 GeV. The rest is ATLAS's own error on the signal: its A×ε at 30 GeV
    scatters from 0.01 to 0.13% between masses, and its limit is 5 times weaker than their mean of 0.07% gives. Its
    expected band, which with no background only that error can widen, spans a factor of 5 there and 2 at 50 GeV.
  long_lived: >-
    The recipe cannot give these limits: at 1400 GeV and 50 ns they need an efficiency of 2.1%, about what the vertex
    tables give before any cut on the event. With ten times the copies the ratios at that mass are 1.4 and 1.5, as in A.
    Lessa's recast (llprecasting/recastingCodes). The lifetime weights agree with the decay law. R-hadrons that collide
    in the detector are not simulated.
