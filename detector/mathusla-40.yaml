format: 1
title: MATHUSLA in its 40 m design, proposed on the surface above CMS
references:
  - {authors: "Domingo, Günther, Kim and Wang", arxiv: "2308.07371", title: Displaced Decay Counter}
sqrt_s: 14 TeV
luminosity_ifb: 3000
decay_volume:
  box: {x: [-20 m, 20 m], y: [81 m, 92 m], z: [70 m, 110 m]}
validation:
  status: not validated
  note: The volume is as in the source, but no published yield was reproduced. Every visible decay counts, photons too.
