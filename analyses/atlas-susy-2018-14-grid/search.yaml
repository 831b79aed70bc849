format: 1
title: Two displaced leptons (ATLAS), by the published limits on sleptons
references:
  - authors: ATLAS Collaboration
    arxiv: "2011.07812"
    title: Search for displaced leptons in √s = 13 TeV pp collisions with the ATLAS detector
  - authors: Bernreuther et al.
    arxiv: "2204.01759"
    title: Searching for dark radiation at the LHC
sqrt_s: 13 TeV

caveats:
  - The grid's lifetimes are a decade apart. Between them atlas-susy-2018-14, which uses events, is more accurate.

signatures: [{where: tracker, gives: [leptons, taus]}]

validation:
  status: validated
  note: Against ATLAS's contours. The limit is exact on the grid, and mostly somewhat too weak between its nodes.
  accuracy: [0.73, 1.07]
