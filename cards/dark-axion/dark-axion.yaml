# The benchmark point, with the defaults of models/dark_axion/model.yaml. A copy may replace any of them.
format: 1
description: Axion-like dark matter, frozen in together with a heavier dark photon
model: dark-axion
