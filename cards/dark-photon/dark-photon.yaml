format: 1
description: Higgs decays to a long-lived scalar that gives a displaced photon and dark matter
model: dark-photon
parameters:
  m_phi: 60         # GeV
  m_dm: 1           # GeV, the dark photon
  g_d: 2.5e-10      # 1/GeV; or give ctau, as in "ctau: 2 m"
  lambda_hs: 3e-3
  t_rh: 3           # GeV; this and the next enter only the cosmology
  treatment: full
searches: [atlas-susy-2019-14]
events: 2000        # for each of Wh, Zh and tth
seed: 1
