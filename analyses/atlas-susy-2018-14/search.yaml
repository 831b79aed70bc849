format: 1
title: Two displaced leptons (ATLAS)
references:
  - authors: ATLAS Collaboration
    arxiv: "2011.07812"
    title: Search for displaced leptons in √s = 13 TeV pp collisions with the ATLAS detector
sqrt_s: 13 TeV
luminosity_ifb: 139

decays:
  prompt_below: 1 mm
  sensitive: [3 mm, 4 m]
  volume: {radius: 3900 mm, half_length: 6000 mm}  # the calorimeters; it affects only the acceptance rows
  copies: 18

# HEPData ins1831504, version 2.
regions:
  ee: {observed: 0, background: 0.46, background_error: 0.10}
  mm: {observed: 0, background: 0.11, background_error: [0.11, 0.20]}
  em: {observed: 0, background: 0.007, background_error: [0.007, 0.019]}
combinations:
  combined: {regions: [ee, mm, em], published_limit: 3.0}  # what ATLAS's limits on cross sections amount to
signal_error: 0.13  # tracking (11%) and a typical value for the displacement, from ATLAS's likelihood

distributions:
  impact-parameters:
    title: Before the cut on d0, all regions
    x: {variable: d0_first, label: 'leading lepton, $\log_{10}(|d_0|$ / mm)', low: -2, high: 3.5, bins: 22, cuts: [0.477]}
    y: {variable: d0_second, label: 'second lepton, $\log_{10}(|d_0|$ / mm)', low: -2, high: 3.5, bins: 22, cuts: [0.477]}

caveats:
  - The choice of isolation and the cosmic-ray veto are recalled and unverified. Sleptons nearly always pass both.
  - Hadronic τ decays never count as electrons. For staus the efficiency is about a quarter below ATLAS's.

signatures: [{where: tracker, gives: [leptons, taus]}]
domain: {coloured: false, mass: [50, inf], min_efficiency: 0.001}

validation:
  status: validated
  note: Against ATLAS's acceptances, efficiencies and limits for sleptons.
  accuracy: [0.82, 1.15]
  accuracy_outside: [0.34, 1.53]
