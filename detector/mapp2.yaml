format: 1
title: MAPP-2, proposed in a gallery near LHCb
references:
  - {authors: "Domingo, Günther, Kim and Wang", arxiv: "2308.07371", title: Displaced Decay Counter}
sqrt_s: 14 TeV
luminosity_ifb: 300
decay_volume:
  prism:
    axis: y
    ends: [-2 m, 1 m]
    # x and z, where the source's bounding planes meet
    corners: [[3.27 m, -52.83 m], [12.24 m, -33.63 m], [16.53 m, -35.45 m], [4.00 m, -61.39 m]]
caveats:
  - The source's planes enclose 337 m³. About 430 m³ is quoted elsewhere (recalled, unverified).
validation:
  status: not validated
  note: The volume is as in the source, but no published yield was reproduced. Every visible decay counts, photons too.
