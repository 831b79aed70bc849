# From ATLAS, arXiv:1908.08215, through HEPData (doi:10.17182/hepdata.89413.v1). Masses are in GeV.

# Events in 139/fb for left and right selectrons and smuons of 400 GeV, and a neutralino of 200 GeV.
cutflow:
  produced: 503
  preselection: [318, 316, 315, 298]  # triggered signal pair, pT, m(ll), b veto
  SF-0J: [136.0, 123.5, 97.5, 88.5, 75.1]  # flavour and jets, m(ll), MET, its significance, mT2
  SF-1J: [99.2, 90.3, 71.8, 61.3, 51.1]

# The same signal against mT2, with both jet channels added. The keys are the letters of the bins.
spectrum: {abcd: 27.4, ef: 29.3, gh: 55.6, i: 13.7}

# The largest excluded mass for a neutralino of 1 GeV.
reach:
  - {flavours: "e,mu", chirality: both, observed: 700, expected: 669}
  - {flavours: "e,mu", chirality: left, observed: 657, expected: 621}
  - flavours: e,mu
    chirality: right
    observed: 571
    expected: 535
    known_ratios: {observed: 0.91, expected: 0.93}  # model-computed
    note: >-
      This contour disagrees with ATLAS's other results. It excludes 0.20 fb at 571 GeV, where ATLAS's own table of
      limits has 0.3 fb and its other contours end at 0.25 fb, and the efficiency for scalars does not depend on
      their chirality. The cross section is not the cause, since the right selectron's contour is met.
  - {flavours: e, chirality: both, observed: 601, expected: 564}
  - {flavours: e, chirality: left, observed: 552, expected: 515}
  - {flavours: e, chirality: right, observed: 425, expected: 375}

# Observed limits on the summed cross section in fb, which ATLAS rounds to 0.1 fb: [slepton, neutralino, limit].
cross_sections: [[300, 150, 1.2], [400, 1, 0.4], [400, 200, 0.6], [450, 300, 0.9], [500, 400, 3.0], [550, 1, 0.3],
  [700, 1, 0.2]]
small_gaps: [[150, 90, 197.8], [200, 140, 85.6]]
doubted: [[200, 100, 35.6]]
doubted_note: >-
  Left out of the accuracy, because ATLAS's table seems not to resolve small signal strengths at low mass. Its three
  excluded points up to 250 GeV all have μ of 0.3 to 0.6, and its limit falls from 7.3 fb at (250, 1) GeV to 0.5 fb at
  (350, 1) GeV, far faster than the efficiency can rise. CMS's limit near this point is 8 fb. That cause is not confirmed.

# The expected limit on signal events in each inclusive region (tables 8 and 9).
expected_events:
  SF-0J: [33.6, 14.5, 20.0, 18.7]
  SF-1J: [33.5, 15.3, 21.9, 15.5]
  DF-0J: [35.2, 11.0, 22.8, 15.1]
  DF-1J: [25.3, 10.3, 17.6, 11.9]
