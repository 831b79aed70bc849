format: 1
ufo: ufo
channels:
  e-left:
    - p p > el- el+, el- > e- n1, el+ > e+ n1
  e-right:
    - p p > er- er+, er- > e- n1, er+ > e+ n1
  mu-left:
    - p p > mul- mul+, mul- > mu- n1, mul+ > mu+ n1
  mu-right:
    - p p > mur- mur+, mur- > mu- n1, mur+ > mu+ n1
  tau-left:
    - p p > ta1- ta1+, ta1- > ta- n1, ta1+ > ta+ n1
  tau-right:
    - p p > ta2- ta2+, ta2- > ta- n1, ta2+ > ta+ n1
extra_jets: 1
