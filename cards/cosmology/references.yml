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

# Ωh², model-computed with micrOMEGAs 6.0 (arXiv:2312.14894), whose bath is that of Drees, Hajkarim and Schmitz.
micromegas:
  # At m_s and λ: its model SingletDM, with darkOmega.
  singlet: [[30, 0.1, 0.231], [700, 0.15, 0.0621], [2000, 0.3, 0.124]]
  # With the QCD scale at 2 m_s. At 75 and 80 GeV it was given m_W = 80.38 GeV, in place of its 79.95 GeV.
  more_singlets: [[10, 0.3, 0.0479], [45, 0.05, 0.3345], [53, 0.01, 0.09857], [55, 0.002, 0.2342], [58, 0.0005, 0.2516],
    [60, 0.0003, 0.1328], [62, 0.0002, 0.04811], [62.4, 0.0002, 0.0299], [63, 0.005, 0.1257], [65, 0.02, 0.07899],
    [75, 0.04, 0.1028], [80, 0.02, 0.1404], [100, 0.02, 0.0973], [130, 0.03, 0.06116], [300, 1, 0.0003547],
    [5000, 0.8, 0.1108], [10000, 1.5, 0.1274]]
  # At m_f, m_s, y and t_rh: its model LLL_scalar, with darkOmegaNTR from an empty start. That has one flavour, so it
  # was given √3 y, and where ss → ℓℓ matters a lepton of mass m_τ/√3.
  charged_parent: [[400, 0.01, 1e-07, 40, 226], [200, 0.001, 1e-06, 15, 236], [500, 10, 0.0001, 20, 0.153],
    [600, 1, 0.01, 22, 40600], [300, 50, 1, 8, 2.02]]
  misses:
    charged-parent Ωh² at (400, 0.01, 1e-07, 40), DHS, micrOMEGAs:
      known_ratio: 0.84
      note: >-
        micrOMEGAs adds F + bath → s + bath, and without it gives 189.5. Its tree-level rate for that is not infrared
        safe: it gives 224 with a lepton of 1 GeV, and 1319 with the electron.
    charged-parent Ωh² at (500, 10, 0.0001, 20), SS, micrOMEGAs:
      known_ratio: 1.14
      note: The tables of g* have 81.8 and 88.1 at 20 GeV. With micrOMEGAs's own, DHS, the ratio is 1.02.
