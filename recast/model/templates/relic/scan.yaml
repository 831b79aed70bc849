model: model.py
scan:
  m_s: [20, 30, 40, 50, 55, 58, 60, 62, 63, 70, 80, 100, 130, 200, 500, 1000, 2000]
  coupling: {from: 1e-4, to: 1, points: 9, spacing: log}
