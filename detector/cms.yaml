format: 1
description: CMS in Run 2, with the objects of its searches for supersymmetry
# Energies are in GeV. A search changes what it needs under `detector_changes` in its search.yaml.
#
# Efficiencies, resolutions and the photons' isolation are those of the Delphes CMS card (de Favereau et al.,
# arXiv:1307.6346). They are generic, and know no pile-up.

tracker:
  # The reach of tracking from pixel seeds; recalled, unverified. Prompt signals do not depend on these three.
  max_radius: 160 mm
  max_d0: 10 mm
  max_z0: 250 mm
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
  face: {radius: 1290 mm, half_length: 3000 mm}  # what is born behind it is no photon or lepton
  back: {radius: 2950 mm, half_length: 5700 mm}  # what is born behind it is not seen; recalled, unverified
  max_abs_eta: 5.0
  # The card's factor in η is averaged over each bin. Its noise term belongs to a tower, and is left out.
  electromagnetic:
    abs_eta: [0, 0.5, 1.0, 1.5, 2.5, 5.0]
    constant: [0.0084, 0.0110, 0.0161, 0.0210, 0.107]
    stochastic: [0.116, 0.151, 0.221, 0.289, 2.08]
  hadronic: {abs_eta: [0, 3.0, 5.0], constant: [0.050, 0.130], stochastic: [1.50, 2.70]}
  # Smaller deposits do not count in isolation sums.
  electromagnetic_threshold: 0.5
  hadronic_threshold: 1.0

muon_system:
  stations: {radius: 5 m, half_length: 8.5 m}  # the second ones; recalled, unverified

photons:
  min_pt: 10
  cluster: 0.05  # about half the width of five crystals; recalled, unverified
  abs_eta: [[0, 2.5]]
  isolation:
    - {cone: 0.5, tracks: 1, min_track_pt: 0.5, photons: 1, neutral_hadrons: 1, max_fraction: 0.12}
  identification:
    - {axes: [{name: abs_eta, edges: [0, 1.5, 2.5]}], values: [0.95, 0.85], outside: hold}

# The leptons' isolation cone shrinks from 0.2 at 50 GeV to 0.05 at 200 GeV. Its figures are recalled, unverified.
electrons:
  min_pt: 10
  abs_eta: [[0, 2.5]]
  dressing: 0.1
  isolation:
    - {cone: 0.2, shrinking: {scale: 10, smallest: 0.05}, tracks: 1, photons: 1, neutral_hadrons: 1, max_fraction: 0.1}
  identification:  # the factors multiply the tracking efficiency
    - {axes: [{name: abs_eta, edges: [0, 1.5, 2.5]}], values: [0.95, 0.85], outside: hold}

muons:
  min_pt: 10
  abs_eta: [[0, 2.4]]
  isolation:
    - {cone: 0.2, shrinking: {scale: 10, smallest: 0.05}, tracks: 1, photons: 1, neutral_hadrons: 1, max_fraction: 0.2}
  identification:
    - source: 0.95, and above 1 TeV a further exp(0.5 - pT/2 TeV)
      axes: [{name: pt, points: [1000, 1500, 2000, 3000, 5000]}]
      values: [0.95, 0.740, 0.576, 0.349, 0.129]
      outside: hold

jets:
  radius: 0.4
  min_pt: 25
  max_abs_eta: 4.7
  b_tagging: {bottom: 0.70, charm: 0.12, light: 0.01, max_abs_eta: 2.4}  # the medium working point
  # CMS's jet identification needs a track, and none is found beyond this. Recalled, unverified.
  bad_beyond: {radius: 600 mm, half_length: 2700 mm}

overlap_removal:
  - {remove: photons, near: electrons, within: 0.1}
  - {remove: jets, near: electrons, within: 0.4}
  - {remove: jets, near: muons, within: 0.4}
  - {remove: jets, near: photons, within: 0.4}
