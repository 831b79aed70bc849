format: 1
description: The dark axion portal with reheating far below both masses, within reach of Belle II
model: dark-axion
parameters: {m_phi: 0.4, m_dark_photon: 4, g: 4e-4, t_rh: 0.067, operator: photon}
