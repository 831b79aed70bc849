# The benchmark point, with the defaults of models/dark_photon/model.yaml. A copy may replace any of them.
format: 1
description: Higgs decays to a long-lived scalar that gives a displaced photon and dark matter
model: dark-photon
