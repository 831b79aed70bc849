# Upper limits on the coupling g [1/GeV] of (g/2) φ F F̃′ against the dark photon's mass [GeV], for a nearly massless φ,
# from single photons. They are a third party's readings of a figure, good to a few percent, and are interpolated in
# the logarithms. Belle II's are projections.

babar:
  source: Figure 4.56 of arXiv:2203.05090, as digitised by K. Jodłowski
  outside: error
  axes:
    - name: m_dark_photon
      points: [0.00101, 0.00137, 0.00204, 0.00368, 0.00737, 0.01, 0.0147, 0.0181, 0.0251, 0.0427, 0.0879, 0.22, 0.892,
        2.66, 4.33, 6.45, 8.8, 10.2]
  values: [0.0352, 0.0259, 0.0177, 0.00955, 0.00481, 0.00378, 0.00268, 0.00242, 0.00226, 0.00226, 0.00226, 0.00218,
    0.00218, 0.00242, 0.00268, 0.00365, 0.00678, 0.0218]

belle2-20ifb:
  source: Figure 4.56 of arXiv:2203.05090, as digitised by K. Jodłowski
  outside: error
  axes:
    - name: m_dark_photon
      points: [0.00101, 0.00147, 0.00244, 0.00379, 0.00655, 0.0122, 0.0198, 0.0322, 0.0452, 0.0747, 0.171, 0.684,
        2.47, 5.01, 6.35, 7.58, 8.92]
  values: [0.019, 0.0126, 0.00764, 0.00489, 0.00292, 0.0016, 0.00101, 0.00068, 0.000572, 0.000563, 0.000553, 0.000553,
    0.000572, 0.000728, 0.000894, 0.00118, 0.00197]

belle2-50iab:
  source: Figure 4.56 of arXiv:2203.05090, as digitised by K. Jodłowski
  outside: error
  axes:
    - name: m_dark_photon
      points: [0.00101, 0.00236, 0.00379, 0.00664, 0.0139, 0.0178, 0.027, 0.0384, 0.0607, 0.0973, 0.143, 0.243, 0.564,
        0.904, 1.47, 2.01, 2.73, 3.73, 5.08, 6.83, 8.04, 9.18, 9.74, 10.2]
  values: [0.00678, 0.00287, 0.00184, 0.00106, 0.000499, 0.000379, 0.000251, 0.000184, 0.000122, 8.67e-05, 8.38e-05,
    8.09e-05, 7.82e-05, 7.82e-05, 7.82e-05, 7.82e-05, 8.09e-05, 8.67e-05, 0.000107, 0.000145, 0.000198, 0.000342,
    0.000728, 0.00211]
