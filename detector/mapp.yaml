format: 1
title: MAPP-1, in a gallery near LHCb
references:
  - {authors: "Domingo, Günther, Kim and Wang", arxiv: "2308.07371", title: Displaced Decay Counter}
sqrt_s: 14 TeV
luminosity_ifb: 30
decay_volume:
  prism:
    axis: y
    ends: [-2 m, 1 m]
    # x and z, where the source's bounding planes meet
    corners: [[3.27 m, -52.82 m], [5.42 m, -48.31 m], [6.19 m, -56.89 m], [4.00 m, -61.39 m]]
caveats:
  - The source's planes enclose 66 m³. About 130 m³ is quoted elsewhere (recalled, unverified).
validation:
  status: not validated
  note: The volume is as in the source, but no published yield was reproduced. Every visible decay counts, photons too.
