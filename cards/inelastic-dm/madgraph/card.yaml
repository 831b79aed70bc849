format: 1
ufo: ufo
channels:  # the toolkit decays χ₂
  dark-photon:
    - p p > ap, ap > chi1 chi2
  z:
    - p p > z, z > chi1 chi2
run_card:
  dynamical_scale_choice: 4  # the boson's mass, as in the built-in generation
