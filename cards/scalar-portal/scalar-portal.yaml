# The parameters are the model's defaults: see models/scalar_portal/model.yaml.
format: 1
description: A scalar of 1.5 GeV from B decays that mixes with the Higgs boson, in FASER2 and CODEX-b
model: scalar-portal
