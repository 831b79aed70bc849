# Chosen by the rule in docs/writing-a-search.md, 8 a side, from the four scans of the lifetime and from three more
# spectra at 1 ns. Added are the gaps of 50 and 30 GeV, where the central limit was found to be far too strong.
format: 1
source: ATLAS, HEPData ins1630632 version 2, tables 7, 8, 10, 11, 13, 14 and 21, over the NNLO+NNLL cross section
model: gluino
events: 1000
light: false
samples:
  - {parameters: {m_gluino: 1400, m_lsp: 100}, published: {0.003 ns: 1.37}}
  - parameters: {m_gluino: 1400, m_lsp: 1300}
    published: {0.01 ns: 0.723, 1 ns: 0.138, 3 ns: 0.27, 10 ns: 1.02, 24.538 ns: 3.11}
  - {parameters: {m_gluino: 1400, m_lsp: 1350}, published: {1 ns: 1.02}}
  - {parameters: {m_gluino: 1400, m_lsp: 1370}, published: {1 ns: 22.6}}
  - parameters: {m_gluino: 2000, m_lsp: 100}
    published: {0.04 ns: 0.237, 1 ns: 0.208, 10 ns: 0.845, 24.538 ns: 1.71, 30 ns: 2.09}
  - {parameters: {m_gluino: 2000, m_lsp: 1600}, published: {1 ns: 0.358}}
  - {parameters: {m_gluino: 2000, m_lsp: 1800}, published: {1 ns: 0.97}}
  - {parameters: {m_gluino: 2000, m_lsp: 1900}, published: {0.1 ns: 2.9, 1 ns: 3.74}}
  - {parameters: {m_gluino: 2400, m_lsp: 100}, published: {1 ns: 1.5}}
