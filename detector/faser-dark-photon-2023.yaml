format: 1
title: FASER, dark photons that decay to e⁺e⁻
references:
  - {authors: FASER Collaboration, arxiv: "2308.05587", title: Search for Dark Photons with the FASER detector at the LHC}
sqrt_s: 13.6 TeV
luminosity_ifb: 27.0
confidence_level: 0.9
decay_volume:
  # The crossing angle puts the line of sight 6.5 cm from the detector's axis.
  cylinder: {radius: 95 mm, centre: [0 m, -65 mm], ends: [474 m, 475.5 m]}
min_visible_energy: 500 GeV
electromagnetic_only: true  # muons and most hadrons cross the calorimeter
min_tracks: 2
min_track_momentum: 20 GeV
checked_products: [11]
# The distance is calibrated: with it, half of all decays in r < 0.1 m pass at 25.1 MeV and ε = 3e-5, as the paper says.
track_separation: {least: 0.14 mm, at: 475.6 m, field_tesla: 0.57}
efficiency: 0.9  # of the vetoes and of finding a track
region: signal
observed: 0
background: 0.0023
background_error: 0.0023
caveats:
  - The volume, the cuts, the background and the efficiencies are recalled from the paper, and not verified in it.
domain: {mass: [10 MeV, 100 MeV]}
validation:
  status: partly validated
  note: Its limit is 2 to 3 times weaker than FASER's, so each edge in ε lies 10 to 35% further inside.
  accuracy: [0.33, 1]
