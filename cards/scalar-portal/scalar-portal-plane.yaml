format: 1
description: The reach of far detectors for a scalar that mixes with the Higgs boson, over other experiments' bounds
model: scalar-portal
parameters: {kaons: true}
searches: [faser2, codex-b, mathusla-40]
events: 10000
scan:
  # Denser where μμ, ππ, KK, ττ and charm open.
  m_s: [0.1, 0.14, 0.18, 0.21, 0.215, 0.23, 0.25, 0.278, 0.29, 0.33, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1, 1.05, 1.15,
    1.3, 1.6, 2, 2.5, 3, 3.5, 3.7, 3.9, 4.1, 4.4, 4.7]
  theta: {from: 3.0e-7, to: 0.03, points: 41, spacing: log}
labels: {faser2: FASER2, codex-b: CODEX-b, mathusla-40: MATHUSLA-40}
plots:
  - {x: m_s, y: theta, title: Scalar portal}
