format: 1
title: A long-lived particle that decays near the collision point
references: []  # as in [{authors: ATLAS Collaboration, arxiv: "1710.04901"}]
sqrt_s: 13 TeV
luminosity_ifb: 139
detector: atlas  # for self.reconstruct(decays); a name, or the path of a card

# Where the toolkit draws decays. Every lifetime is then a weight.
decays:
  prompt_below: 0.5 mm                        # a shorter flight counts as none
  sensitive: [3 mm, 50 cm]                    # most decays are drawn here
  volume: {radius: 11 m, half_length: 22 m}   # a particle that leaves it counts as stable

# One entry for each region that select() returns.
regions:
  signal: {observed: 0, background: 0.5, background_error: 0.2}

# What it looks for, and where it was checked. Outside the domain an exclusion is only marginal.
signatures: [{where: tracker}]
domain: {}  # as in {mass: [100, 1000], min_efficiency: 0.01}

# Both are shown with every result.
caveats:
  - The cuts, efficiencies and counts are placeholders from `recast new-search`. No experiment published them.
validation:
  status: not validated  # or "partly validated" or "validated", once validation.py compares with the experiment
