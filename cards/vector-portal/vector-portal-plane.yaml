format: 1
description: The dark photon in FASER's data and in FASER2, over other experiments' bounds
model: vector-portal
searches: [faser-dark-photon-2023, faser2]
events: 5000
scan:
  m_a: {from: 10 MeV, to: 1.9 GeV, points: 40, spacing: log}
  epsilon: {from: 1e-8, to: 1e-3, points: 60, spacing: log}
labels: {faser-dark-photon-2023: FASER, faser2: FASER2}
plots:
  - x: m_a
    y: epsilon
    curves:
      - label: FASER, published
        source: arXiv:2308.05587
        search: faser-dark-photon-2023
        points:
          [[0.01, 2.38e-4], [0.0198, 1.04e-4], [0.0305, 6.05e-5], [0.0496, 3.19e-5], [0.0702, 1.82e-5],
           [0.0816, 1.13e-5], [0.0858, 6.98e-6], [0.071, 4.76e-6], [0.0474, 3.89e-6], [0.0293, 4.9e-6],
           [0.0192, 6.17e-6], [0.01, 8.59e-6]]
