# The parameters are the model's defaults: see models/alp_photon/model.yaml.
format: 1
description: An axion-like particle of 40 MeV from converted photons, in FASER's data
model: alp-photon
