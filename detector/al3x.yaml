format: 1
title: AL3X, proposed in the ALICE cavern
references:
  - {authors: "Domingo, Günther, Kim and Wang", arxiv: "2308.07371", title: Displaced Decay Counter}
sqrt_s: 14 TeV
luminosity_ifb: 250
decay_volume:
  annulus: {inner_radius: 0.85 m, radius: 5 m, ends: [5.25 m, 17.25 m]}
validation:
  status: not validated
  note: The volume is as in the source, but no published yield was reproduced. Every visible decay counts, photons too.
