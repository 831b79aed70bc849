format: 1
title: Lower limits on slepton masses at any lifetime (LEP)
references:
  - authors: LEP SUSY working group
    title: Combined LEP GMSB stau/smuon/selectron results, 189-208 GeV (LEPSUSYWG/02-09.2)
  - authors: OPAL Collaboration
    arxiv: hep-ex/0507048
    title: Searches for gauge-mediated supersymmetry breaking topologies in e+e- collisions at LEP2
sqrt_s: 209 GeV

validation:
  status: not validated
  note: >-
    It only looks up LEP's mass limits, so nothing independent tests it. Those for selectrons and smuons are recalled,
    and LEP's curves against the lifetime are not included.
