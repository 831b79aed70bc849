# From ATLAS's HEPData record ins1831504, version 2. Masses are in GeV.

lifetimes_ns: [0.01, 0.1, 1, 10]
calibration_masses: [100, 400]

# For each mass, the acceptances and the efficiencies at those lifetimes, of left- plus right-handed sleptons.
sleptons:
  e:
    50: [[0.0007132, 0.01701, 0.02816, 0.004993], [0.4441, 0.3007, 0.02054, 0.002736]]
    100: [[0.00344, 0.1147, 0.2233, 0.06842], [0.4407, 0.295, 0.03517, 0.006207]]
    300: [[0.01718, 0.3743, 0.7074, 0.354], [0.5299, 0.4023, 0.0848, 0.003678]]
    400: [[0.01864, 0.4198, 0.7787, 0.4333], [0.5173, 0.4219, 0.0993, 0.003698]]
    600: [[0.01657, 0.441, 0.8383, 0.5148], [0.5061, 0.4428, 0.1117, 0.005415]]
    700: [[0.01559, 0.4406, 0.8478, 0.5565], [0.6228, 0.4366, 0.122, 0.003508]]
    900: [[0.01424, 0.4469, 0.8527], [0.6299, 0.4628, 0.1212]]
  mu:
    50: [[0.0004552, 0.009621, 0.02146, 0.004049], [0.1605, 0.3305, 0.03512, 0.001384]]
    100: [[0.001917, 0.07917, 0.1543, 0.056], [0.2561, 0.3045, 0.06403, 0.002108]]
    300: [[0.01285, 0.3069, 0.5815, 0.3036], [0.3357, 0.3604, 0.09862, 0.005275]]
    400: [[0.01422, 0.3597, 0.6815, 0.3797], [0.3562, 0.3552, 0.09743, 0.006571]]
    600: [[0.01823, 0.404, 0.7615, 0.4838], [0.401, 0.3761, 0.1113, 0.005454]]
    700: [[0.01398, 0.4048, 0.7784, 0.5085], [0.4712, 0.371, 0.1162, 0.00696]]
    900: [[0.01347, 0.4057, 0.7941], [0.3927, 0.3514, 0.1328]]

# The same for staus of 400 GeV and 0.1 ns, and the relative statistical error of the product in ATLAS's likelihood.
staus:
  ee: [0.003817, 0.5446, 0.135]
  mm: [0.003961, 0.3388, 0.152]
  em: [0.00645, 0.4372, 0.123]

# The efficiency for one lepton. Rows are bins of pT from 65 to 765 GeV, columns of |d0| from 0 to 300 mm; zero is empty.
maps:
  e:
    - [0.492, 0.392, 0.276, 0.201, 0.13, 0.00663]
    - [0.579, 0.429, 0.309, 0.232, 0.136, 0.0103]
    - [0.565, 0.421, 0.255, 0.177, 0.0832, 0]
    - [0.512, 0.331, 0.206, 0.107, 0.0128, 0]
    - [0.508, 0.272, 0.141, 0.0401, 0, 0]
    - [0.446, 0.216, 0.0773, 0, 0, 0]
    - [0.411, 0.139, 0.0156, 0, 0, 0]
    - [0.328, 0.115, 0, 0, 0, 0]
    - [0.304, 0.0586, 0, 0, 0, 0]
    - [0.31, 0.0299, 0, 0, 0, 0]
  mu:
    - [0.541, 0.416, 0.343, 0.253, 0.151, 0.0146]
    - [0.602, 0.475, 0.372, 0.295, 0.188, 0.0128]
    - [0.578, 0.471, 0.39, 0.28, 0.135, 0.0178]
    - [0.555, 0.427, 0.304, 0.145, 0.0459, 0.00567]
    - [0.548, 0.356, 0.197, 0.0611, 0.00629, 0]
    - [0.515, 0.313, 0.0807, 0.00696, 0, 0]
    - [0.476, 0.199, 0.0534, 0, 0, 0]
    - [0.435, 0.121, 0, 0, 0, 0]
    - [0.403, 0.0947, 0, 0, 0, 0]
    - [0.39, 0.0508, 0, 0, 0, 0]

# Points of the observed contour for three flavours: lifetime in ns, mass.
co_nlsp_contour: {0.0102: 434, 0.102: 798, 0.21: 819, 1.07: 716, 10.0: 303}

# Ours, not ATLAS's: the ratios of the acceptance where it misses, at 0.01, 0.1 and 1 ns (model-computed), and why.
known_acceptances:
  e: {50: [0.55, 0.79, 0.81], 100: [0.85, 0.84, 0.83], 300: [0.85, 0.9, 0.91], 400: [0.9, null, null]}
  mu: {50: [0.5, 0.9, 0.83], 100: [null, 0.82, 0.82], 300: [0.87, 0.91, 0.9], 600: [0.81, null, null]}
low_acceptance: >-
  Probably ATLAS's normalisation: its macro weights the accepted events but not the total, so that its map in the
  leptons' pT exceeds one in places. Ruled out: the sleptons' spectrum, which gives ATLAS's acceptance in
  atlas-susy-2018-42 within 2% at 100 GeV; a matched jet from MadGraph; and photon radiation.
low_for_staus: >-
  The regions with electrons are low, which weakens the limit. Ruled out: the τ's helicity. Probably ATLAS takes some
  hadronic τ decays for electrons, since its efficiency in ee exceeds one at two points. That is not modelled.
noisy_points: >-
  Nearly all misses are at 50 GeV, at 100 GeV or at 10 ns. There ATLAS has few simulated events: its limits for left-
  and right-handed sleptons, whose kinematics are alike, differ by factors of up to ten.
