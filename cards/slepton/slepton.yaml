# The benchmark point, with the defaults of models/slepton/model.yaml. A copy may replace any of them.
format: 1
description: Sleptons of any lifetime that decay to a lepton and a neutral fermion
model: slepton
