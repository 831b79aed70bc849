# The benchmark point, with the defaults of models/inelastic_dm/model.yaml. A copy may replace any of them.
format: 1
description: A dark photon gives inelastic dark matter, whose heavier state decays in a far detector
model: inelastic-dm
