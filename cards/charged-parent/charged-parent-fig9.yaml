format: 1
description: Figure 9 of arXiv:2606.19564. Stable, displaced and prompt searches in m_F and y, with relic lines
model: charged-parent
parameters: {m_s: 1, order: lo}   # leading order, as in the paper
searches: [atlas-susy-2018-32, atlas-susy-2018-14, atlas-susy-2018-42, cms-exo-13-006]
events: 1000
scan:
  m_f: [200, 400, 600, 800, 1000]
  y: {from: 1e-12, to: 1e-5, points: 29, spacing: log}
relic:
  lines:
    - {m_s: 12 keV, t_rh: 1e5}
    - {m_s: 1, t_rh: 1e5}
    - {m_s: 12 keV, t_rh: 50}
    - {m_s: 1, t_rh: 50}
plots:
  - {x: m_f, y: y}
  - {x: m_f, y: ctau_m}
