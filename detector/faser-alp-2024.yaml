format: 1
title: FASER, axion-like particles that decay to photons
references:
  - authors: FASER Collaboration
    arxiv: "2410.10363"
    title: "Shining Light on the Dark Sector: Search for Axion-like Particles and Other New Physics in Photonic Final States with FASER"
sqrt_s: 13.6 TeV
luminosity_ifb: 57.7
confidence_level: 0.9
decay_volume:
  # The crossing angle puts the line of sight 6.5 cm from the detector's axis.
  cylinder: {radius: 0.1 m, centre: [0 m, -65 mm], ends: [474 m, 478 m]}
min_visible_energy: 1.5 TeV
electromagnetic_only: true
checked_products: [22, 11]
efficiency: 0.75
region: signal
observed: 1
background: 0.44
background_error: 0.39
caveats:
  - The energy cut and the flat efficiency of 75% are recalled from the paper, and not verified in it.
domain: {mass: [10 MeV, 100 MeV]}
validation:
  status: validated
  accuracy: [0.9, 1.5]
