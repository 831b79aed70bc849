# From Arias et al., arXiv:2507.15930. The paper gives no errors.

# Table 1, in percent, for m_phi = 60 GeV and m_dm = 1 GeV. Rows 3 to 6 are [1 photon, 2 or more].
cutflow:
  short: {acceptance: 71, isolation: 39, e_cell: [15, 20], met: [6.2, 8.3], dz: [2.2, 1.8], time: [0.20, 0.45]}
  long: {acceptance: 44, isolation: 18, e_cell: [11, 3.2], met: [5.4, 1.3], dz: [2.6, 0.46], time: [0.89, 0.27]}

# Section 4.2: the strongest limits, near cτ = 2 m, for m_dm = 1 GeV.
limits:
  - {m_phi: 60, br: 0.005, lambda_hs: 2e-3}
  - {m_phi: 30, br: 0.07, lambda_hs: 4e-3}
