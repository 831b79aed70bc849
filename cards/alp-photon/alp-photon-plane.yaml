format: 1
description: The axion-like particle in FASER's data and in FASER2, over other experiments' bounds
model: alp-photon
searches: [faser-alp-2024, faser2]
search_options:
  faser2: {charged_only: false}  # or it would not see photons
events: 5000
scan:
  m_a: {from: 10 MeV, to: 1 GeV, points: 40, spacing: log}
  g: {from: 1e-6, to: 3e-2, points: 60, spacing: log}
labels: {faser-alp-2024: FASER, faser2: FASER2}
plots:
  - x: m_a
    y: g
    curves:
      - label: FASER, published
        source: arXiv:2410.10363
        search: faser-alp-2024
        points:
          [[0.0102, 5.81e-4], [0.0202, 2.95e-4], [0.0352, 1.76e-4], [0.05, 1.32e-4], [0.0648, 1.16e-4],
           [0.0724, 1.35e-4], [0.0674, 2.05e-4], [0.0548, 3.96e-4], [0.0401, 9.12e-4], [0.025, 2.87e-3],
           [0.0148, 9.87e-3]]
