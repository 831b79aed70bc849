model: model.py
scan:
  m_s: {from: 20, to: 2000, points: 21, spacing: log}
  coupling: {from: 1e-4, to: 1, points: 9, spacing: log}
