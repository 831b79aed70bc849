format: 1
description: Your own LHE, HepMC or Delphes events; give --input FILE
model: external
parameters: {}      # "ctau: 2 m" gives the long-lived particles a new lifetime
events: 100000000   # all that the files hold; a smaller number takes the first ones
seed: 1
