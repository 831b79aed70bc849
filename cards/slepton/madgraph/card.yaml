format: 1
ufo: ufo
channels:
  e-left:
    - p p > sel- sel+, sel- > e- n1, sel+ > e+ n1
  e-right:
    - p p > ser- ser+, ser- > e- n1, ser+ > e+ n1
  mu-left:
    - p p > smul- smul+, smul- > mu- n1, smul+ > mu+ n1
  mu-right:
    - p p > smur- smur+, smur- > mu- n1, smur+ > mu+ n1
  tau-left:
    - p p > stal- stal+, stal- > ta- n1, stal+ > ta+ n1
  tau-right:
    - p p > star- star+, star- > ta- n1, star+ > ta+ n1
extra_jets: 1
