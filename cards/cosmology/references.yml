# Model-computed: an independent calculation by a language model, neither measured nor published. Each pair of numbers
# is for the baths of Saikawa and Shirai, and of Drees, Hajkarim and Schmitz.
dark_photon_densities:  # at m_phi, m_dm, lambda_hs, g_d, t_rh
  - [[30, 1, 0.001, 1e-11, 2], {paper: [0.104, 0.0933], full: [0.0565, 0.0509]}]
  - [[30, 1, 0.1, 1e-11, 2], {paper: [0.00969, 0.00909], full: [0.0144, 0.0136]}]
  - [[47, 1, 0.001, 1e-11, 3], {paper: [0.131, 0.119], full: [1.39, 1.33]}]
  - [[50, 5, 1e-05, 1e-09, 3], {paper: [0.000757, 0.000685], full: [0.00382, 0.00346]}]
dark_photon_masses: {paper: [47.2, 47.0], full: [51.5, 51.4]}
charged_parent_couplings:  # at m_f, m_s, t_rh
  - [[800, 100, 100000.0], [2.58e-12, 2.62e-12]]
  - [[800, 1, 100], [1.74e-10, 1.79e-10]]
  - [[1000, 292, 40], [5.4e-09, 6.4e-09]]
  - [[800, 100, 20], [0.000896, 0.000921]]
dark_radiation_densities:  # at m_b, y
  - [[300, 1e-08], {paper: [0.00116, 0.00108], full: [0.00147, 0.00137]}]
  - [[300, 1e-07], {paper: [0.0476, 0.0442], full: [0.0528, 0.0492]}]
  - [[500, 1e-07], {paper: [0.0341, 0.0327], full: [0.0402, 0.0386]}]
  - [[120, 1e-06], {paper: [0.0681, 0.0627], full: [0.0681, 0.0628]}]
inelastic_densities:  # Ωh², and the ε for 0.12 with the first bath
  BP1: [[0.114, 0.113], 0.0251]
  BP3: [[0.1, 0.096], 0.0229]

# Why two figures of the charged-parent paper are missed.
jump: >-
  From t_rh at 1.3 times the freeze-out temperature down to that temperature. The paper gives no interval; this one
  holds the steep part, which lies higher for a lighter s. At (400, 100) it also takes in the Boltzmann suppression of
  s, and exceeds the paper's range. From 1.1 times that temperature it is 4.7.
switch: >-
  The mass at which all the F that are ever made just give the observed density. Their number goes as exp(-2
  m_F/t_rh): t_rh = 39.8 GeV gives 162 GeV, and the other table of g* gives 141 GeV.
