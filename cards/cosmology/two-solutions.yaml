format: 1
description: A dark-photon point at which two values of lambda_hs give the dark matter; try --solve lambda_hs
model: dark-photon
parameters: {m_phi: 30, m_dm: 1, g_d: 1e-11, lambda_hs: 1.08e-3, t_rh: 2, treatment: paper}
