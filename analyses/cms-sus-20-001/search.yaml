format: 1
title: Two same-flavour leptons and missing momentum, slepton regions
references:
  - authors: CMS Collaboration
    arxiv: "2012.08600"
    title: Search for supersymmetry in final states with two oppositely charged same-flavor leptons and missing transverse momentum in proton-proton collisions at √s = 13 TeV
sqrt_s: 13 TeV
luminosity_ifb: 137

detector: cms
detector_changes:
  photons: {identification: []}  # the search takes them for jets
  electrons: {abs_eta: [[0, 1.4], [1.6, 2.4]]}
  muons: {abs_eta: [[0, 1.4], [1.6, 2.4]]}
  jets: {min_pt: 25, max_abs_eta: 2.4}
  overlap_removal:
    - {remove: jets, near: electrons, within: 0.4}
    - {remove: jets, near: muons, within: 0.4}

decays:
  prompt_below: 0.02 mm
  sensitive: [0.1 mm, 8 mm]
  volume: {radius: 1290 mm, half_length: 3000 mm}
  copies: 10

# CMS's table 9 and covariance matrix, as transcribed in GAMBIT 2.5. The counts agree with those in a public
# script that draws the paper's figures. Each region is named by its lowest MET in GeV.
regions:
  0j-100: {observed: 228, background: 198, background_error: 37}
  0j-150: {observed: 99, background: 120, background_error: 16}
  0j-225: {observed: 29, background: 20.8, background_error: 4.1}
  0j-300: {observed: 17, background: 9.3, background_error: 2.3}
  jets-100: {observed: 283, background: 245, background_error: 33}
  jets-150: {observed: 97, background: 112, background_error: 12}
  jets-225: {observed: 19, background: 14.7, background_error: 3.3}
  jets-300: {observed: 8, background: 8.7, background_error: 2.3}

combinations:
  binned:
    regions: [0j-100, 0j-150, 0j-225, 0j-300, jets-100, jets-150, jets-225, jets-300]
    covariance:
      - [1778.6]
      - [526.15, 302.45]
      - [80.495, 28.575, 19.189]
      - [0.58355, 2.1602, 1.3511, 4.2977]
      - [1513.8, 509.62, 83.331, -1.1595, 1670.1]
      - [266.29, 98.039, 20.008, -0.49924, 260.76, 182.47]
      - [65.045, 25.751, 3.4306, -0.23743, 67.503, 15.454, 12.282]
      - [17.791, 7.001, 2.0171, -0.3336, 13.919, 1.0831, 0.98613, 6.6077]

caveats:
  - >-
    The selection is second-hand, from GAMBIT and a CMS group's code. The cut at 8σ on the impact parameter takes
    σ = 20 µm, and no published result checks it. The signal of displaced leptons falls as σ² beyond cτ = 1 mm.

signatures:
  - {where: prompt, gives: [leptons, taus]}
  - {charge: neutral, where: outside, gives: leptons}  # as missing momentum

domain:
  min_efficiency: 0.004  # the lowest at which the expected limit was compared
  doubtful_regions: {names: [0j-100, jets-100], max_share: 0.5}

validation:
  status: partly validated
  accuracy: [0.68, 1.0]
  accuracy_outside: [0.96, 3.1]
  note: >-
    The signal agrees with CMS's, but the observed limit is up to 47% weaker. It is up to three times too strong if most
    of the signal has MET below 150 GeV, as for sleptons within about 90 GeV of the invisible particle.
