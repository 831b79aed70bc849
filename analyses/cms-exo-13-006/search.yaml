format: 1
title: Heavy stable charged particles (CMS, 8 TeV)
references:
  - authors: CMS Collaboration
    arxiv: "1502.02522"
    title: Constraints on the pMSSM, AMSB model and on other models from the search for long-lived charged particles in proton-proton collisions at √s = 8 TeV
sqrt_s: 8 TeV
luminosity_ifb: 18.8

decays:
  prompt_below: 1 m
  sensitive: [2 m, 30 m]
  volume: {radius: 11 m, half_length: 11 m}
  copies: 8
  needs_products: false

# CMS's counts, as entered in the SModelS database 3.0.0. The mass decides which region is used.
regions:
  m0: {observed: 42, background: 44, background_error: 9}
  m100: {observed: 7, background: 5.6, background_error: 1.1}
  m200: {observed: 0, background: 0.56, background_error: 0.11}
  m300: {observed: 0, background: 0.09, background_error: 0.02}

caveats:
  - The maps are for promptly made, colourless particles of unit charge. Other charges are not counted.

signatures: [{charge: charged, where: outside}]
domain: {coloured: false, mass: [100, 1030], ctau: [2 m, inf]}

validation:
  status: validated
  note: >-
    Against CMS's acceptances and limits for stable staus. The limit is too weak just below 167 and 333 GeV, where the
    mass threshold steps up. Finite lifetimes are compared only with another recast.
  accuracy: [0.38, 1.07]
