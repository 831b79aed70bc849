# The benchmark point, with the defaults of models/dark_radiation/model.yaml. A copy may replace any of them.
format: 1
description: Charged scalars that decay to a lepton and dark radiation
model: dark-radiation
