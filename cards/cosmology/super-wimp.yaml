format: 1
description: A charged parent whose decays after freeze-out give most of the dark matter
model: charged-parent
parameters: {m_f: 1000, m_s: 400, y: 7e-13, t_rh: 1e5}
