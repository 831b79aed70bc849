format: 1
title: CODEX-b, proposed beside LHCb
references:
  - {authors: "Domingo, Günther, Kim and Wang", arxiv: "2308.07371", title: Displaced Decay Counter}
sqrt_s: 14 TeV
luminosity_ifb: 300
decay_volume:
  box: {x: [26 m, 36 m], y: [-7 m, 3 m], z: [5 m, 15 m]}
caveats:
  - The volume's offset in height, 2 m below the beam, is recalled and unverified.
validation:
  status: not validated
  note: The volume is as in the source, but no published yield was reproduced. Every visible decay counts, photons too.
