format: 1
title: Displaced vertices with many tracks, and missing momentum
references:
  - authors: ATLAS Collaboration
    arxiv: "1710.04901"
    title: Search for long-lived, massive particles in events with displaced vertices and missing transverse momentum in √s = 13 TeV pp collisions with the ATLAS detector
sqrt_s: 13 TeV
luminosity_ifb: 32.8

decays:
  prompt_below: 0.5 mm  # a vertex needs 4 mm, and a jet's tracks count as prompt up to d0 = 2 mm
  sensitive: [3 mm, 5 m]
  volume: {radius: 11 m, half_length: 22 m}  # all of ATLAS, since the recipe counts decays behind the calorimeter
  copies: 20

regions:
  signal: {observed: 0, background: 0.02, background_error: [0.01, 0.02]}

caveats:
  - >-
    Vertices were checked on decays to light and charm quarks. The tracks of b hadrons and τ leptons count only if they
    start within 1 mm of the decay or point back to it, a rule that no published result checks.

signatures: [{where: tracker, gives: hadrons}]

domain:
  mass: [600 GeV, 2600 GeV]
  mass_gap: [200 GeV, inf]
  ctau: [0.01 ns, 50 ns]
  min_efficiency: 0.01

validation:
  status: validated
  accuracy: [0.65, 1.25]
  accuracy_outside: [0.6, 13.2]
  note: >-
    Against ATLAS's efficiencies and limits for gluino R-hadrons. From 30 ns on our limits are up to 1.7 times weaker
    than ATLAS's. They are 2 times too strong at a mass gap of 100 GeV, 3 times at 50 GeV and 13 times at 30 GeV.
