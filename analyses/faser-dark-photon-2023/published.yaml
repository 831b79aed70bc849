# The largest excluded mass in GeV and, by mass, the two edges in the coupling, interpolated in the logarithms.
curves:
  - model: vector-portal
    coupling: epsilon
    source: FASER, arXiv:2308.05587, as tabulated in FORESEE
    tip: 0.0858
    edges:
      0.011: [8.15e-06, 2.14e-04]
      0.015: [6.88e-06, 1.52e-04]
      0.02: [6.08e-06, 1.02e-04]
      0.03: [4.85e-06, 6.19e-05]
      0.04: [4.25e-06, 4.38e-05]
      0.05: [3.97e-06, 3.16e-05]
      0.06: [4.30e-06, 2.37e-05]
