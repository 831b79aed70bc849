format: 1
title: FACET, proposed around the beam 100 m from CMS
references:
  - {authors: "Domingo, Günther, Kim and Wang", arxiv: "2308.07371", title: Displaced Decay Counter}
  - {authors: Cerci et al., arxiv: "2201.00019", title: FACET}
sqrt_s: 14 TeV
luminosity_ifb: 3000
decay_volume:
  annulus: {inner_radius: 0.1 m, radius: 0.5 m, ends: [101 m, 119 m]}
validation:
  status: not validated
  note: The volume is as in the source, but no published yield was reproduced. Every visible decay counts, photons too.
