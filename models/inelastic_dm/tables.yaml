# The largest kinetic mixing ε that LEP's precision data allow, against the dark photon's mass in GeV.
lep_bound:
  source: >-
    As digitised in FORESEE (Kling and Trojanowski, arXiv:2105.07077). That the curve is the one of Berlin and Kling,
    arXiv:1810.01879, is inferred from the benchmark it belongs to.
  outside: hold
  axes:
    - name: m_a
      points: [
        3.064, 3.6, 4.204, 5.201, 6.215, 7.428, 9.084, 11.37, 13.98, 17.7, 20.67, 25.28, 30.56, 35.89, 41.67, 49.24,
        59.86, 69.09, 79.3, 85.41, 86.86, 89.88, 91.95, 93.04, 93.59, 95.24, 96.92, 100.9, 104.5, 110.1, 120.7, 133.2,
        145.2, 154.7
      ]
  values: [
    0.0248, 0.0244, 0.0245, 0.0249, 0.0253, 0.0246, 0.0254, 0.0258, 0.0259, 0.0259, 0.0259, 0.0253, 0.0253, 0.0243,
    0.022, 0.022, 0.0197, 0.0163, 0.0132, 0.00946, 0.0067, 0.00532, 0.00448, 0.00533, 0.00624, 0.00742, 0.00908, 0.0116,
    0.015, 0.0181, 0.0235, 0.0284, 0.0328, 0.0363]
