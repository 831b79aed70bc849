format: 1
title: FASER, 480 m down the beam from ATLAS
references:
  - authors: Roy, Sanyal and Scopel
    title: Dark Photon mediated Inelastic Dark Matter in Cosmology, Astrophysics and Colliders
sqrt_s: 13.6 TeV
luminosity_ifb: 300
decay_volume:
  # The paper does not say whether 480 m is the front or the back.
  cylinder: {radius: 0.1 m, ends: [480 m, 481.5 m]}
min_visible_energy: 100 GeV
charged_only: true  # the paper sums the energies of the tracks
efficiency: 1
background: 0
published_limit: 4  # signal events, at which the paper draws its contours
validation:
  status: checked against a theory paper
  note: Against the benchmark yields of Roy, Sanyal and Scopel, with their cross sections and lifetimes.
