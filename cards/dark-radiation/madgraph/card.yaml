# At a collider, B and χ are right-handed sleptons and a massless neutralino.
format: 1
ufo: ../../slepton/madgraph/ufo
channels:
  e-right:
    - p p > er- er+, er- > e- n1, er+ > e+ n1
  mu-right:
    - p p > mur- mur+, mur- > mu- n1, mur+ > mu+ n1
  tau-right:
    - p p > ta2- ta2+, ta2- > ta- n1, ta2+ > ta+ n1
extra_jets: 1
