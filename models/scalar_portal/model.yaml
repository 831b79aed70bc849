format: 1
parameters:
  m_s: 1.5        # GeV
  theta: 3.0e-5
  kaons: false    # true adds K → πS, which is open below 0.36 GeV
searches: [faser2, codex-b]
precision: 5%
events: 10000
references:
  - {authors: Kling and Trojanowski, arxiv: "2105.07077", title: FORESEE}
  - {authors: Boiarska et al., arxiv: "1904.10447", title: Phenomenology of GeV-scale scalar portal}
labels:
  m_s: '$m_S$ [GeV]'
  theta: '$\theta$'
