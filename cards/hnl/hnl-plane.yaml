format: 1
description: The reach of far detectors for a heavy neutral lepton, over other experiments' bounds
model: hnl
parameters: {flavour: mu}
searches: [faser2, codex-b, mathusla-40]
events: 20000
scan:
  # Denser where the decays of kaons and of charmed mesons close.
  m_n: [0.1, 0.13, 0.16, 0.2, 0.25, 0.3, 0.35, 0.385, 0.4, 0.5, 0.65, 0.8, 1, 1.2, 1.4, 1.6, 1.75, 1.85, 1.9, 2,
    2.3, 2.6, 3, 3.3, 3.6, 4, 4.4]
  u2: {from: 1.0e-10, to: 0.01, points: 41, spacing: log}
labels: {faser2: FASER2, codex-b: CODEX-b, mathusla-40: MATHUSLA-40}
plots:
  - {x: m_n, y: u2, title: Heavy neutral lepton}
