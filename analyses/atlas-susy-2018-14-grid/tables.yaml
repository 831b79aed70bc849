# Observed 95% CL limits on the cross section in fb, for left- plus right-handed sleptons; the three-flavour one
# limits their sum. Masses are in GeV and lifetimes in ns. Zero marks a point that was not published.
format: 1
three_flavours:
  source: ATLAS, HEPData ins1831504 version 2, table 4
  axes:
    - {name: mass, points: [50, 100, 200, 300, 400, 500, 600, 700, 800, 900]}
    - {name: lifetime, points: [0.01, 0.1, 1, 10]}
  outside: error
  values:
    - [164, 7.79, 48.6, 3370]
    - [32.1, 1.11, 3.64, 119]
    - [7.41, 0.36, 0.906, 31.2]
    - [4.78, 0.244, 0.546, 22.3]
    - [4.35, 0.208, 0.443, 15.8]
    - [4.11, 0.189, 0.386, 16.8]
    - [4.13, 0.186, 0.363, 11.9]
    - [3.97, 0.189, 0.334, 11.8]
    - [4.35, 0.187, 0.308, 11.5]
    - [4.54, 0.185, 0.31, 0]
e:
  source: ATLAS, HEPData ins1831504 version 2, table 5
  axes:
    - {name: mass, points: [50, 100, 200, 300, 400, 500, 600, 700, 800]}
    - {name: lifetime, points: [0.01, 0.1, 1, 10]}
  outside: error
  values:
    - [68.1, 4.22, 37.3, 1590]
    - [14.2, 0.638, 2.75, 50.8]
    - [4.04, 0.209, 0.547, 16.4]
    - [2.37, 0.143, 0.36, 16.6]
    - [2.24, 0.122, 0.279, 13.5]
    - [2.42, 0.114, 0.247, 10.3]
    - [2.57, 0.111, 0.231, 7.74]
    - [2.22, 0.112, 0.209, 11.1]
    - [2.69, 0.111, 0.201, 10]
mu:
  source: ATLAS, HEPData ins1831504 version 2, table 8
  axes:
    - {name: mass, points: [50, 100, 200, 300, 400, 500, 600, 700, 800]}
    - {name: lifetime, points: [0.01, 0.1, 1, 10]}
  outside: error
  values:
    - [295, 6.79, 28.6, 0]
    - [44, 0.895, 2.18, 183]
    - [6.62, 0.29, 0.686, 28.3]
    - [5.01, 0.195, 0.376, 13.5]
    - [4.26, 0.169, 0.325, 8.65]
    - [3.28, 0.149, 0.283, 12.3]
    - [2.95, 0.142, 0.255, 8.17]
    - [3.28, 0.144, 0.239, 6.1]
    - [3.14, 0.143, 0.211, 6.17]
tau:
  source: ATLAS, HEPData ins1831504 version 2, table 11
  axes:
    - {name: mass, points: [50, 100, 200, 300, 400]}
    - {name: lifetime, points: [0.01, 0.1, 1]}
  outside: error
  values:
    - [0, 1420, 38100]
    - [1790, 101, 506]
    - [148, 9.98, 39.1]
    - [179, 5.56, 17]
    - [126, 3.46, 8.53]
