format: 1
parameters:
  m_a: 0.04     # GeV
  g: 4.0e-4     # 1/GeV
searches: [faser-alp-2024]
precision: 5%
events: 10000
references:
  - {authors: "Feng, Galon, Kling and Trojanowski", arxiv: "1806.02348", title: ALPs at FASER}
  - {authors: Kling and Trojanowski, arxiv: "2105.07077", title: FORESEE}
labels:
  m_a: '$m_a$ [GeV]'
  g: '$g_{a\gamma\gamma}$ [GeV$^{-1}$]'
