# From Arias et al., arXiv:2507.15930. The paper gives no errors.

# Table 1, in percent, for m_phi = 60 GeV and m_dm = 1 GeV. Rows 3 to 6 are [1 photon, 2 or more].
cutflow:
  short: {acceptance: 71, isolation: 39, e_cell: [15, 20], met: [6.2, 8.3], dz: [2.2, 1.8], time: [0.20, 0.45]}
  long: {acceptance: 44, isolation: 18, e_cell: [11, 3.2], met: [5.4, 1.3], dz: [2.6, 0.46], time: [0.89, 0.27]}

# Section 4.2: the strongest limits, near cτ = 2 m, for m_dm = 1 GeV.
limits:
  - {m_phi: 60, br: 0.005, lambda_hs: 2e-3}
  - {m_phi: 30, br: 0.07, lambda_hs: 4e-3}

only_shown:
  acceptance: The published first row exceeds the share of events that have a trigger lepton at all, 69%.
  0.69 m: The table's first column says 0.69 m, but its coupling gives 0.36 m by the paper's eq. 2.5.

# Ratios of this toolkit's numbers to the paper's; model-computed.
known_disagreements:
  - ratios: {4.4 m 2photon met: 0.65, 4.4 m 2photon dz: 0.73, 4.4 m 2photon time: 0.78}
    note: >-
      The sum of the channels agrees. The paper has about 7% of the one-photon events in the other channel, as if
      they had a second photon. Ruled out as its source are electrons without a track, merged π⁰ photons and a
      looser calorimeter isolation.
  - ratios: {0.36 m 1photon time: 0.75}
    note: >-
      With the 10000 events a process of the authors' public code, their 0.20% is 60 events and has an error of 13%.
      The row grows as cτ^1.7, and the sum of the channels agrees. Their older time resolution would add only 4%.
