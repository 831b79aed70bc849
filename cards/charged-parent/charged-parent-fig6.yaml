format: 1
description: Figure 6 of arXiv:2606.19564. Exclusions and relic lines in m_s and y, for four masses of the parent
model: charged-parent
parameters: {order: lo}   # as in the paper
searches: [atlas-susy-2018-32, atlas-susy-2018-14, atlas-susy-2018-42, cms-exo-13-006]
events: 1000
scan:
  m_s: [1, 100, 350, 550, 750, 950]
  y: [1e-13, 1e-11, 1e-10, 3e-10, 1e-9, 2e-9, 5e-9, 1e-8, 2e-8, 5e-8, 1e-7, 2e-7, 5e-7, 1e-6, 1e-5, 1e-3, 1e-2, 0.1, 1]
  m_f: [400, 600, 800, 1000]
where: m_s < m_f
relic:
  lines: [{t_rh: 1e5}, {t_rh: 100}, {t_rh: 50}, {t_rh: 10}]
