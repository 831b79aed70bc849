# The parameters are the model's defaults: see models/vector_portal/model.yaml.
format: 1
description: A dark photon of 50 MeV from meson decays and bremsstrahlung, in FASER's data and in FASER2
model: vector-portal
