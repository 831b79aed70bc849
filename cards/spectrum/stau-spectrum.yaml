format: 1
description: The smallest spectrum file, with a long-lived stau
model: spectrum
parameters:
  file: stau.slha
