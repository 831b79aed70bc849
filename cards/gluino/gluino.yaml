# The benchmark point, with the defaults of models/gluino/model.yaml. A copy may replace any of them.
format: 1
description: Long-lived gluinos in R-hadrons, which give displaced vertices and missing momentum
model: gluino
