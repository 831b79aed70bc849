# From CMS, arXiv:2012.08600, figure 14. Masses are in GeV.

# Limits on the cross section of one flavour (left and right) in fb, when selectrons and smuons both give signal:
# [slepton, neutralino, observed, expected], at the centres of the map's cells.
cross_sections:
  - [206.25, 6.25, 1.040, 1.312]
  - [206.25, 106.25, 4.111, 3.623]
  - [406.25, 6.25, 0.2658, 0.2264]
  - [406.25, 206.25, 0.4996, 0.4654]
  - [406.25, 306.25, 1.734, 2.125]
  - [406.25, 331.25, 10.08, 6.596]
  - [606.25, 456.25, 0.6218, 0.6694]
  - [656.25, 356.25, 0.2035, 0.1781]
  - [706.25, 6.25, 0.1254, 0.1107]

# CMS's signal events for (600, 0) GeV, from a public script that draws the paper's slepton regions, and the mean
# of the observed limits in the map's two cells beside that point.
benchmark:
  signal: {0j-100: 0.58, 0j-150: 1.89, 0j-225: 2.53, 0j-300: 13.75, jets-100: 0.51, jets-150: 1.58, jets-225: 2.29,
    jets-300: 12.60}
  observed: 0.150
  expected: 0.131

# Ratios of this toolkit's numbers to CMS's; model-computed.
known_disagreements:
  - ratios:
      "(206, 6) GeV: observed": 1.34
      "(406, 6) GeV: observed": 1.40
      "(406, 206) GeV: observed": 1.41
      "(606, 456) GeV: observed": 1.46
      "(656, 356) GeV: observed": 1.39
      "(706, 6) GeV: observed": 1.36
    note: >-
      Most of it lies in the likelihood, of which we have only the covariance: CMS's own signal, counts and covariance
      give 1.27 times its limit. The signal in each channel agrees with CMS's, and the counts with a second source.
      Ruled out are the order of the bins, bins in mT2, jets from pile-up, and a Poisson error on the background.
  - ratios:
      "(206, 106) GeV: expected": 1.40
      "(406, 331) GeV: observed": 0.68
    note: >-
      Most of this signal has MET below 150 GeV. There CMS's map is steep, and its observed limit is up to 2.6 times
      its expected one, which its counts and covariance do not give. The observed limit here can be too strong.
