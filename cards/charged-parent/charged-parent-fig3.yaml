format: 1
description: Figure 3 of arXiv:2606.19564. Relic lines in T_RH and y, with the jump at the parent's freeze-out
model: charged-parent
searches: []
scan:
  t_rh: {from: 5, to: 1e4, points: 5, spacing: log}
  y: {from: 1e-13, to: 1, points: 6, spacing: log}
relic:
  lines:
    - {m_f: 800, m_s: 100}
    - {m_f: 800, m_s: 1}
    - {m_f: 400, m_s: 100}
    - {m_f: 400, m_s: 1}
plots:
  - {x: t_rh, y: y, hide: [mu-e-gamma]}
