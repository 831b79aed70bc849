format: 1
title: ANUBIS in its shaft design, proposed above ATLAS
references:
  - {authors: "Domingo, Günther, Kim and Wang", arxiv: "2308.07371", title: Displaced Decay Counter}
sqrt_s: 14 TeV
luminosity_ifb: 3000
decay_volume:
  cylinder: {axis: y, radius: 9 m, centre: [0 m, 14 m], ends: [24 m, 80 m]}  # the centre is x and z
validation:
  status: not validated
  note: The volume is as in the source, but no published yield was reproduced. Every visible decay counts, photons too.
