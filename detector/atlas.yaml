format: 1
description: ATLAS in Run 2, with the objects of the displaced-photon search
# Energies are in GeV. A search changes what it needs under `detector_changes` in its search.yaml.
#
# Tracking and resolutions are those of the Delphes ATLAS card (de Favereau et al., arXiv:1307.6346).
# Objects, isolation, pointing and timing follow Arias et al. (arXiv:2507.15930, appendix B); the tables are the
# values that those authors read from ATLAS's figures and give in their public code, rounded.

tracker:
  # The reach of standard tracking; recalled, unverified. Prompt signals do not depend on these three.
  max_radius: 300 mm
  max_d0: 10 mm
  max_z0: 250 mm
  min_radius: 500 mm  # a charged particle that decays sooner leaves no track (arXiv:2205.06013)
  hadron_efficiency:
    axes: [{name: abs_eta, edges: [0, 1.5, 2.5]}, {name: pt, edges: [0.1, 1, .inf]}]
    values: [[0.70, 0.95], [0.60, 0.85]]
    outside: zero
  electron_efficiency:
    axes: [{name: abs_eta, edges: [0, 1.5, 2.5]}, {name: pt, edges: [0.1, 1, 100, .inf]}]
    values: [[0.73, 0.95, 0.99], [0.50, 0.83, 0.90]]
    outside: zero
  muon_efficiency:
    axes: [{name: abs_eta, edges: [0, 1.5, 2.5]}, {name: pt, edges: [0.1, 1, .inf]}]
    values: [[0.75, 0.99], [0.70, 0.98]]
    outside: zero
  hadron_resolution: {abs_eta: [0, 0.5, 1.5, 2.5], constant: [0.06, 0.10, 0.25], slope: [1.3e-3, 1.7e-3, 3.1e-3]}
  muon_resolution: {abs_eta: [0, 0.5, 1.5, 2.5], constant: [0.010, 0.015, 0.025], slope: [1e-4, 1.5e-4, 3.5e-4]}

calorimeter:
  face: {radius: 1500 mm, half_length: 3512 mm}  # what is born behind it is no photon or lepton
  back: {radius: 3900 mm, half_length: 6000 mm}  # what is born behind it is not seen (arXiv:2205.06013)
  max_abs_eta: 4.9
  electromagnetic: {abs_eta: [0, 3.2, 4.9], constant: [0.0017, 0.035], stochastic: [0.101, 0.285]}
  # The noise term of the Delphes card belongs to a tower. Particles are smeared one by one here, so it is left out.
  hadronic: {abs_eta: [0, 1.7, 3.2, 4.9], constant: [0.0302, 0.050, 0.0942], stochastic: [0.5205, 0.706, 1.0]}
  # Smaller deposits do not count in isolation sums.
  electromagnetic_threshold: 0.5
  hadronic_threshold: 1.0

muon_system:
  stations: {radius: 7.5 m, half_length: 14 m}  # the middle ones; recalled, unverified

# ATLAS's calorimeter isolation sums all deposits, so the hadrons without a track are added to those of Arias et al.
photons:
  min_pt: 10
  cluster: 0.07  # half the width of the core that the isolation leaves out; recalled, unverified
  abs_eta: [[0, 1.37], [1.52, 2.37]]
  isolation:
    - {cone: 0.2, tracks: 1, min_track_pt: 1, max_fraction: 0.05}
    - {cone: 0.2, photons: 1, neutral_hadrons: 1, max_fraction: 0.065}
  identification:
    - axes: [{name: abs_dz, points: [5, 17, 37, 61, 86, 124, 185, 282, 443, 666, 987, 1586]}]  # measured, in mm
      values: [0.972, 0.972, 0.966, 0.969, 0.961, 0.954, 0.957, 0.944, 0.919, 0.884, 0.824, 0.810]
      outside: hold
  pointing:
    # The fits are for the barrel, and the two layers would meet near |η| = 2.8, so the last edge's value holds.
    layers:
      - {entry: 1500 mm, abs_eta: [0, 0.8, 1.5], depth_mm: [[1567.8, -18.975, -17.668], [1503.2, 71.716, -41.008]]}
      - {entry: 1590 mm, abs_eta: [0, 0.8, 1.5], depth_mm: [[1697.1, -15.311, -64.153], [1739.1, -75.648, -18.501]]}
    resolution_mm:
      axes: [{name: abs_dz, points: [13, 38, 63, 88, 113, 139, 163, 189, 251, 350, 450, 550, 650]}]  # true, in mm
      values: [17.7, 18.5, 20.2, 22.6, 25.7, 29.0, 32.3, 35.6, 55.4, 74.1, 86.9, 98.5, 124.8]
      outside: hold
  timing:
    # The constant term already holds the spread of collision times. The two bins are the two readout gains.
    cell_fraction: 0.35
    noise_ns_gev: {axes: [{name: e_cell, edges: [0, 25, .inf]}], values: [2.071, 2.690], outside: hold}
    constant_ns: {axes: [{name: e_cell, edges: [0, 25, .inf]}], values: [0.208, 0.219], outside: hold}
    max_sigma: 0.57 ns

electrons:
  min_pt: 10
  abs_eta: [[0, 1.37], [1.52, 2.47]]
  isolation:
    - {cone: 0.2, tracks: 1, min_track_pt: 1, max_fraction: 0.15}
    - {cone: 0.2, photons: 1, neutral_hadrons: 1, max_fraction: 0.20}
  identification:  # the factors multiply each other and the tracking efficiency
    - axes: [{name: pt, edges: [10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 80, .inf]}]
      values: [0.82, 0.75, 0.79, 0.83, 0.85, 0.87, 0.88, 0.89, 0.90, 0.92, 0.93]
      outside: hold
    - source: the efficiency against η, over its mean of 0.85
      axes:
        - name: eta
          edges: [-2.5, -2.4, -2, -1.8, -1.5, -1.35, -1.15, -0.8, -0.6, -0.1, 0, 0.1, 0.8, 1.15, 1.35, 1.5, 1.8, 2, 2.4, 2.5]
      values: [0.894, 0.953, 0.976, 1.012, 0.941, 1.012, 1.035, 1.047, 1.059, 1.024,
               1.000, 1.059, 1.047, 1.012, 0.965, 1.024, 0.988, 0.953, 0.906]
      outside: hold

muons:
  min_pt: 10
  abs_eta: [[0, 2.7]]
  isolation:
    - {cone: 0.2, tracks: 1, min_track_pt: 0.5, photons: 0.4, neutral_hadrons: 0.4, max_fraction: 0.16}
  identification:
    - axes: [{name: pt, points: [9.5, 11, 13, 15, 17, 19, 21, 25, 27, 31, 35, 42.5, 47.5, 67.5]}]
      values: [0.838, 0.859, 0.883, 0.902, 0.918, 0.930, 0.939, 0.956, 0.960, 0.965, 0.971, 0.975, 0.977, 0.978]
      outside: hold

jets:
  radius: 0.4
  min_pt: 25
  max_abs_eta: 4.4
  # ATLAS's loose cleaning rejects a jet with under 5% of its energy in the electromagnetic calorimeter and in tracks.
  bad_beyond: {radius: 1970 mm, half_length: 4300 mm}  # the back of that calorimeter; the length is recalled

overlap_removal:
  - {remove: electrons, near: photons, within: 0.4}
  - {remove: jets, near: photons, within: 0.4}
  - {remove: jets, near: electrons, within: 0.2}
  - {remove: electrons, near: jets, within: 0.4}
  - {remove: muons, near: photons, within: 0.4}
  - {remove: muons, near: jets, within: 0.4}
