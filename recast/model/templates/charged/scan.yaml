model: model.py
scan:
  m_x: [300, 600, 900]
  ctau: {from: 1 mm, to: 100 m, points: 11, spacing: log}
