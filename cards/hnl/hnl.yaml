# The parameters are the model's defaults: see models/hnl/model.yaml.
format: 1
description: A heavy neutral lepton of 1 GeV that mixes with the muon neutrino, in FASER2 and CODEX-b
model: hnl
