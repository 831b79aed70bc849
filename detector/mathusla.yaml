format: 1
title: MATHUSLA in its 100 m design, proposed on the surface above CMS
references:
  - {authors: Curtin and Grewal, arxiv: "2308.05860", title: MATHUSLA FastSim}
  - {authors: "Domingo, Günther, Kim and Wang", arxiv: "2308.07371", title: Displaced Decay Counter}
sqrt_s: 14 TeV
luminosity_ifb: 3000
decay_volume:
  box: {x: [-50 m, 50 m], y: [60 m, 85 m], z: [70 m, 170 m]}
validation:
  status: not validated
  note: The volume is as in the source, but no published yield was reproduced. Every visible decay counts, photons too.
