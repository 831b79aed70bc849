format: 1
description: Charged scalars that decay to a lepton and dark radiation
model: dark-radiation
parameters:
  m_b: 300            # GeV
  y: 1e-7             # or give ctau, as in "ctau: 3 mm"
  flavours: e,mu,tau  # any of them
  order: highest      # of the cross section; or lo
  treatment: full     # enters only the cosmology
events: 2000          # for each flavour
seed: 1
