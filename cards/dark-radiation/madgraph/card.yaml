# At a collider, B and χ are right-handed sleptons and a massless neutralino.
format: 1
ufo: ../../slepton/madgraph/ufo
channels:
  e-right:
    - p p > ser- ser+, ser- > e- n1, ser+ > e+ n1
  mu-right:
    - p p > smur- smur+, smur- > mu- n1, smur+ > mu+ n1
  tau-right:
    - p p > star- star+, star- > ta- n1, star+ > ta+ n1
extra_jets: 1
