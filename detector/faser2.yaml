format: 1
title: FASER2, proposed for the Forward Physics Facility
references:
  - authors: Roy, Sanyal and Scopel
    title: Dark Photon mediated Inelastic Dark Matter in Cosmology, Astrophysics and Colliders
  - {authors: Kling and Trojanowski, arxiv: "2105.07077", title: FORESEE}
sqrt_s: 13.6 TeV
luminosity_ifb: 3000
decay_volume:
  cylinder: {radius: 1 m, ends: [620 m, 630 m]}
min_visible_energy: 100 GeV
charged_only: true  # the paper sums the energies of the tracks
efficiency: 1
background: 0
published_limit: 4  # signal events, at which the paper draws its contours
validation:
  status: checked against a theory paper
  note: Against the benchmark yields of Roy, Sanyal and Scopel, with their cross sections and lifetimes.
