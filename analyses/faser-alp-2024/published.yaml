# The largest excluded mass in GeV and, by mass, the two edges in the coupling, interpolated in the logarithms.
curves:
  - model: alp-photon
    coupling: g
    source: FASER, arXiv:2410.10363, as tabulated in AxionLimits (O'Hare)
    tip: 0.0723
    edges:
      0.016: [3.70e-04, 8.20e-03]
      0.02: [2.98e-04, 4.92e-03]
      0.03: [2.02e-04, 1.86e-03]
      0.04: [1.57e-04, 9.15e-04]
      0.05: [1.31e-04, 5.08e-04]
      0.06: [1.18e-04, 3.04e-04]
  - model: vector-portal
    coupling: epsilon
    source: FASER, arXiv:2410.10363, as read from the figure by DarkMatterLive
    tip: 0.0952
    edges:
      0.011: [1.24e-05, 2.48e-04]
      0.02: [9.36e-06, 1.19e-04]
      0.03: [7.87e-06, 7.07e-05]
      0.05: [6.50e-06, 3.62e-05]
      0.07: [6.17e-06, 2.17e-05]
