format: 1
parameters:
  m_a: 0.05         # GeV
  epsilon: 1.0e-5
  form_factor: 1    # GeV, the scale Λ in proton bremsstrahlung; or 1.5 or 2
searches: [faser-dark-photon-2023, faser2]
precision: 5%
events: 10000
references:
  - {authors: Kling and Trojanowski, arxiv: "2105.07077", title: FORESEE}
labels:
  m_a: '$m_{A\prime }$ [GeV]'
  epsilon: '$\epsilon$'
