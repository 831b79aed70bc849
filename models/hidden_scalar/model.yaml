format: 1
parameters:
  m_phi: 125     # GeV
  m_s: 40        # GeV
  decay: bb      # or cc, dd, tautau, yukawa
  ctau: 1 m
  br: 0.1        # at another m_phi give cross_section, as in "cross_section: 1 pb"
precision: 5%
events: 1000     # for each production mode
labels:
  m_phi: '$m_\Phi$ [GeV]'
  m_s: '$m_S$ [GeV]'
  br: 'BR($h\to SS$)'
  cross_section: '$\sigma(\Phi\to SS)$ [pb]'
  cross_section_pb: '$\sigma(\Phi\to SS)$ [pb]'
  higgs-invisible: '$h\to$ invisible'
