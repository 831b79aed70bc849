# The benchmark point, with the defaults of models/charged_parent/model.yaml. A copy may replace any of them.
format: 1
description: A vector-like lepton that decays to a lepton and scalar dark matter
model: charged-parent
