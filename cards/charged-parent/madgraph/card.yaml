format: 1
ufo: ufo
groups:
  lep+: e+ mu+ ta+
  lep-: e- mu- ta-
channels:
  FF:
    - p p > f- f+, f- > lep- dm, f+ > lep+ dm
extra_jets: 1
