# From CMS, arXiv:2012.08600, figure 14. Masses are in GeV.

# Limits on the cross section of one flavour (left and right) in fb, when selectrons and smuons both give signal:
# [slepton, neutralino, observed, expected], at the centres of the map's cells.
cross_sections:
  - [206.25, 6.25, 1.040, 1.312]
  - [406.25, 6.25, 0.2658, 0.2264]
  - [406.25, 206.25, 0.4996, 0.4654]
  - [406.25, 306.25, 1.734, 2.125]
  - [606.25, 456.25, 0.6218, 0.6694]
  - [656.25, 356.25, 0.2035, 0.1781]
  - [706.25, 6.25, 0.1254, 0.1107]

# Ratios of this toolkit's numbers to CMS's; model-computed.
known_disagreements:
  ratios:
    "(206, 6) GeV: observed": 1.34
    "(406, 6) GeV: observed": 1.40
    "(406, 206) GeV: observed": 1.41
    "(606, 456) GeV: observed": 1.46
    "(656, 356) GeV: observed": 1.39
    "(706, 6) GeV: observed": 1.36
  note: >-
    The excess in the jet-free bins weakens the limit more here than it does in CMS's fit. Ruled out are the overall
    efficiency (the expected limits agree), a jet threshold of 20 GeV, pile-up noise on jets, and the correlations.
    The map would be met if 30% of the signal were jet-free rather than 60%, or if the second-hand table had its
    two groups of bins exchanged. Neither could be confirmed.
