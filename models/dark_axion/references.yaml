# g in 1/GeV for the observed density at m_phi, m_dark_photon, t_rh, in the columns of validation.py. Model-computed.
couplings:
  - [[1, 10, 1000000.0], [1.265e-14, 1.287e-14, 4.34e-15]]
  - [[1, 2, 100], [4.35e-13, 4.57e-13, 4.24e-13]]
  - [[1, 2, 0.2], [1.14e-08, 1.16e-08, 5.5e-09]]
  - [[1, 30, 0.1], [0.00457, 0.00458, 0.00273]]
# The paper's figure 4, at t_rh = 1e10 GeV: m_phi, m_dark_photon, the published g, and the ratio to it that is found here.
figure_4: [[740, 7500, 2.6e-18, 0.615], [0.067, 8700, 8.7e-16, 0.193]]
inconsistent: >-
  The density there depends on g² m_φ alone, which differs tenfold between the paper's two points, so no treatment can
  give both. The paper's eq. 72 omits the φ from the decay, and its section 4.1 has M_P = 2e18 GeV. With those two the
  ratios are 0.96 and 0.30, and the second is 0.95 for t_rh = 1e9 GeV. That is not confirmed.
