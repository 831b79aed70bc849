format: 1
title: Two displaced leptons (CMS), by the published limits on sleptons
references:
  - authors: CMS Collaboration
    arxiv: "2110.04809"
    title: Search for long-lived particles decaying to leptons with large impact parameter in proton-proton collisions at √s = 13 TeV
  - authors: Bernreuther et al.
    arxiv: "2204.01759"
    title: Searching for dark radiation at the LHC
sqrt_s: 13 TeV

signatures: [{where: [prompt, tracker], gives: [leptons, taus]}]

validation:
  status: validated
  note: >-
    The method for one flavour is checked on three, where CMS gives both a contour and a grid. The limit for three
    flavours is CMS's own, and meets its contour within 7%.
  accuracy: [0.81, 1.34]
  accuracy_outside: [0.6, 5.2]  # where the mass or the contour lies below 300 GeV
