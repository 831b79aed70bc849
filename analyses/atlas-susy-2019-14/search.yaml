format: 1
title: Displaced photons from exotic Higgs decays, with a prompt lepton
references:
  - authors: ATLAS Collaboration
    arxiv: "2209.01029"
    title: Search for displaced photons produced in exotic decays of the Higgs boson using 13 TeV pp collisions with the ATLAS detector
  - authors: Arias et al.
    arxiv: "2507.15930"
    title: Probing displaced (dark)photons from low reheating freeze-in at the LHC
sqrt_s: 13 TeV
luminosity_ifb: 139
needs_prompt_lepton: true
detector: atlas
detector_changes:
  photons: {trackless_electrons: true}  # the reason for the Z veto
  jets: {bad_beyond: null}  # Arias et al. list no jet cleaning

decays:
  prompt_below: 0.05 mm
  sensitive: [40 cm, 3 m]
  copies: 32
  redirect: true
  volume: {radius: 1500 mm, half_length: 3512 mm}

# The published limits are ATLAS's on the visible cross section (0.042, 0.022 and 0.041 fb), times 139/fb.
regions:
  1photon: {observed: 4, background: 3.8, background_error: 1.6, published_limit: 5.84}
  2photon: {observed: 0, background: 0.28, background_error: 0.04, published_limit: 3.06}
  combined: {observed: 4, background: 4.1, background_error: 1.7, published_limit: 5.70}
deciding_regions: [combined]  # as in Arias et al.
default_limit: published

distributions:
  pointing-time:
    title: After the MET cut, both channels
    x: {variable: abs_dz, label: '$|\Delta z_\gamma|$ [mm]', low: 0, high: 2000, bins: 20, cuts: [300]}
    y: {variable: delay, label: '$t_\gamma$ [ns]', low: -1, high: 7, bins: 32, cuts: [1.0, 1.5]}

caveats:
  - >-
    The limit is ATLAS's, 5.7 signal events at 95% CL, as quoted in the public code of Arias et al., whose paper uses
    6.8. The observed and background counts are recalled and unverified; with `--limit computed` they give 6.6.
  - No jet cleaning is applied. If ATLAS applies its usual one, the limit is up to about 10% weaker.

signatures: [{where: tracker, gives: photons}]
domain: {coloured: false, mass: [30, 62.5]}  # as far as Arias et al. give limits

validation:
  status: checked against a theory paper
  note: Against the cutflow and limits of the recast by Arias et al. No efficiency or limit was compared with ATLAS's own.
