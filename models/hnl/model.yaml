format: 1
parameters:
  m_n: 1          # GeV
  u2: 1.0e-7      # |U|²
  flavour: mu     # or e, tau
searches: [faser2, codex-b]
precision: 5%
events: 10000
references:
  - {authors: Kling and Trojanowski, arxiv: "2105.07077", title: FORESEE}
  - {authors: Feng et al., arxiv: "2405.07330", title: HNLCalc}
labels:
  m_n: '$m_N$ [GeV]'
  u2: '$|U|^2$'
