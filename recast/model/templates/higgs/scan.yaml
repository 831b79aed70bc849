model: model.py
scan:
  m_s: [20, 50]
  ctau: {from: 1 cm, to: 1 km, points: 11, spacing: log}
