# From CMS, arXiv:2012.08600, figure 14. Masses are in GeV.

# Limits on the cross section of one flavour (left and right) in fb, when selectrons and smuons both give signal:
# [slepton, neutralino, observed, expected], at the centres of the map's cells.
cross_sections:
  - [106.25, 6.25, 191.2, 52.42]
  - [156.25, 56.25, 7.630, 5.434]
  - [206.25, 6.25, 1.040, 1.312]
  - [206.25, 81.25, 1.810, 2.112]
  - [206.25, 106.25, 4.111, 3.623]
  - [206.25, 118.75, 7.968, 5.258]
  - [206.25, 131.25, 32.82, 12.45]
  - [406.25, 6.25, 0.2658, 0.2264]
  - [406.25, 206.25, 0.4996, 0.4654]
  - [406.25, 281.25, 0.9740, 1.244]
  - [406.25, 306.25, 1.734, 2.125]
  - [406.25, 331.25, 10.08, 6.596]
  - [606.25, 456.25, 0.6218, 0.6694]
  - [606.25, 531.25, 8.887, 6.441]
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
      No reading of the covariance that was tried gives CMS's limits; docs/prompt-dileptons.md lists them.
  - ratios:
      "(106, 6) GeV: expected": 1.44
      "(106, 6) GeV: observed": 0.61
      "(156, 56) GeV: expected": 1.35
      "(206, 106) GeV: expected": 1.40
      "(206, 119) GeV: observed": 0.68
      "(206, 131) GeV: observed": 0.33
      "(406, 331) GeV: observed": 0.68
      "(606, 531) GeV: observed": 0.51
    note: >-
      Over half of this signal has MET below 150 GeV, which is outside the domain. There CMS's observed limit is 1.1 to
      3.6 times its expected one, where its counts and covariance give 0.7 to 1.6. At a gap of 75 GeV that ratio
      scatters from 0.7 to 25 across CMS's map, as large errors on its signal would make it; they are not published.
