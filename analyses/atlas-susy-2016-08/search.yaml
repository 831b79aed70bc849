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
    ATLAS's recipe overstates the signal when the missing momentum lies close to its cut. For gluinos it is right at
    mass gaps of 400 GeV or more, but its limit is 1.3 times too strong at 200 GeV and 2 to 3 times at 100 GeV.

signatures: [{where: tracker, gives: hadrons}]

validation:
  status: validated
  note: >-
    Against ATLAS's efficiencies and limits for gluino R-hadrons. Compressed spectra disagree (see the caveat), and
    from 30 ns on our limits are up to 1.7 times weaker than ATLAS's.
