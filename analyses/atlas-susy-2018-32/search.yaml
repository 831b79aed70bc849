format: 1
title: Two leptons and missing momentum, from sleptons or charginos
references:
  - authors: ATLAS Collaboration
    arxiv: "1908.08215"
    title: Search for electroweak production of charginos and sleptons decaying into final states with two leptons and missing transverse momentum in √s = 13 TeV pp collisions using the ATLAS detector
sqrt_s: 13 TeV
luminosity_ifb: 139

# The objects follow the public implementations in CheckMATE 2 and GAMBIT. The efficiencies are ATLAS's
# (arXiv:1908.00005, arXiv:2012.00578) as GAMBIT digitised them, and the resolutions those of ATLAS's SimpleAnalysis.
detector: atlas
detector_changes:
  tracker:
    electron_efficiency:
      source: Run 2 reconstruction
      axes: [{name: abs_eta, edges: [0, 2.5]}, {name: pt, edges: [1, 18, .inf]}]
      values: [[0.94, 0.97]]
      outside: zero
    muon_efficiency:  # the identification efficiency of the card includes the track
      {axes: [{name: abs_eta, edges: [0, 2.7]}], values: [1], outside: zero}
    muon_resolution:  # tracker and spectrometer together, to within 12% from 25 to 600 GeV
      abs_eta: [0, 0.8, 1.25, 1.7, 2.0, 2.7]
      constant: [0.0163, 0.0172, 0.0248, 0.0238, 0.0240]
      slope: [1.36e-4, 1.06e-4, 1.97e-4, 1.36e-4, 0.93e-4]
  photons: {identification: [], pointing: null, timing: null}  # the search takes them for jets
  electrons:
    abs_eta: [[0, 2.47]]
    dressing: 0.1
    identification:
      - source: Tight
        axes: [{name: pt, edges: [10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 80, .inf]}]
        values: [0.671, 0.652, 0.684, 0.717, 0.747, 0.768, 0.782, 0.795, 0.816, 0.854, 0.885]
        outside: hold
      - source: Gradient isolation, for an electron outside any jet
        axes: [{name: pt, edges: [10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 80, 150, .inf]}]
        values: [0.927, 0.880, 0.889, 0.896, 0.908, 0.920, 0.929, 0.941, 0.960, 0.979, 0.983, 0.994]
        outside: hold
  jets:
    min_pt: 20
    max_abs_eta: 2.4
    pileup_noise: 4.7  # the noise term of the central jet resolution below
    b_tagging: {bottom: 0.85, charm: 0.37, light: 0.04}  # the two mistag rates are recalled, unverified
  met:
    soft_resolution: 10
    significance:
      jet_resolution:
        axes:
          - {name: abs_eta, edges: [0, 0.2, 0.7, 1.3, 1.8, 2.5]}
          - {name: pt, points: [20, 30, 50, 100, 200, 500, 1000]}
        values:
          - [0.304, 0.224, 0.157, 0.103, 0.072, 0.050, 0.041]
          - [0.300, 0.220, 0.153, 0.099, 0.068, 0.046, 0.036]
          - [0.326, 0.238, 0.166, 0.107, 0.074, 0.050, 0.040]
          - [0.325, 0.236, 0.166, 0.109, 0.077, 0.057, 0.050]
          - [0.258, 0.192, 0.137, 0.091, 0.065, 0.046, 0.038]
        outside: hold
      jet_phi_resolution: {axes: [{name: pt, edges: [0, 50, 100, .inf]}], values: [0.054, 0.029, 0.017], outside: hold}
  overlap_removal:
    - {remove: jets, near: electrons, within: 0.2}
    - {remove: jets, near: muons, within: 0.2}  # ATLAS asks for few tracks, which the muon's isolation ensures
    - {remove: electrons, near: jets, within: 0.4, shrinking: {offset: 0.04, scale: 10}}
    - {remove: muons, near: jets, within: 0.4, shrinking: {offset: 0.04, scale: 10}}
    - {remove: photons, near: jets, within: 0.4}
    - {remove: photons, near: electrons, within: 0.2}

decays:
  prompt_below: 0.005 mm
  sensitive: [0.03 mm, 3 mm]
  volume: {radius: 1500 mm, half_length: 3512 mm}
  copies: 10

# From HEPData (doi:10.17182/hepdata.89413.v1). The backgrounds are those after the fit to the control regions.
regions:
  # The inclusive regions, named by their range of mT2 in GeV (tables 8 and 9). They overlap.
  SF-0J-100-inf: {observed: 147, background: 144, background_error: 12, published_limit: 35.5}
  SF-0J-160-inf: {observed: 37, background: 37.3, background_error: 3.0, published_limit: 14.3}
  SF-0J-100-120: {observed: 53, background: 56, background_error: 6, published_limit: 17.8}
  SF-0J-120-160: {observed: 57, background: 51, background_error: 5, published_limit: 23.5}
  SF-1J-100-inf: {observed: 120, background: 124, background_error: 12, published_limit: 30.6}
  SF-1J-160-inf: {observed: 29, background: 36, background_error: 5, published_limit: 11.2}
  SF-1J-100-120: {observed: 55, background: 48, background_error: 8, published_limit: 27.3}
  SF-1J-120-160: {observed: 36, background: 40, background_error: 4, published_limit: 12.6}
  DF-0J-100-inf: {observed: 95, background: 96, background_error: 15, published_limit: 34.1}
  DF-0J-160-inf: {observed: 21, background: 18.8, background_error: 2.4, published_limit: 12.7}
  DF-0J-100-120: {observed: 47, background: 45, background_error: 9, published_limit: 23.8}
  DF-0J-120-160: {observed: 27, background: 33, background_error: 5, published_limit: 11.8}
  DF-1J-100-inf: {observed: 75, background: 75, background_error: 9, published_limit: 25.1}
  DF-1J-160-inf: {observed: 15, background: 15.1, background_error: 2.7, published_limit: 10.2}
  DF-1J-100-120: {observed: 38, background: 39, background_error: 6, published_limit: 16.8}
  DF-1J-120-160: {observed: 22, background: 21.3, background_error: 2.8, published_limit: 12.3}
  # The bins of mT2.
  DF-0Ja: {observed: 14, background: 14, background_error: 4}
  DF-0Jb: {observed: 14, background: 11.3, background_error: 2.9}
  DF-0Jc: {observed: 19, background: 20, background_error: 4}
  DF-0Jd: {observed: 16, background: 21.7, background_error: 3.0}
  DF-0Je: {observed: 11, background: 11.0, background_error: 2.0}
  DF-0Jf: {observed: 8, background: 6.3, background_error: 0.9}
  DF-0Jg: {observed: 9, background: 6.5, background_error: 1.2}
  DF-0Jh: {observed: 0, background: 3.2, background_error: 0.6}
  DF-0Ji: {observed: 4, background: 2.9, background_error: 0.5}
  DF-1Ja: {observed: 12, background: 14.7, background_error: 2.9}
  DF-1Jb: {observed: 12, background: 9.9, background_error: 2.0}
  DF-1Jc: {observed: 14, background: 14.3, background_error: 2.4}
  DF-1Jd: {observed: 15, background: 14.8, background_error: 2.2}
  DF-1Je: {observed: 7, background: 6.5, background_error: 1.0}
  DF-1Jf: {observed: 4, background: 4.4, background_error: 0.9}
  DF-1Jg: {observed: 5, background: 5.6, background_error: 1.0}
  DF-1Jh: {observed: 3, background: 2.4, background_error: 0.7}
  DF-1Ji: {observed: 3, background: 2.7, background_error: 0.8}
  SF-0Ja: {observed: 14, background: 15.8, background_error: 2.3}
  SF-0Jb: {observed: 15, background: 13.9, background_error: 1.9}
  SF-0Jc: {observed: 24, background: 26.9, background_error: 3.2}
  SF-0Jd: {observed: 37, background: 33.3, background_error: 3.4}
  SF-0Je: {observed: 20, background: 17.4, background_error: 2.4}
  SF-0Jf: {observed: 12, background: 10.4, background_error: 1.2}
  SF-0Jg: {observed: 12, background: 13.4, background_error: 1.6}
  SF-0Jh: {observed: 5, background: 6.7, background_error: 1.1}
  SF-0Ji: {observed: 8, background: 6.8, background_error: 1.0}
  SF-1Ja: {observed: 12, background: 17, background_error: 4}
  SF-1Jb: {observed: 13, background: 13.7, background_error: 2.5}
  SF-1Jc: {observed: 30, background: 17, background_error: 4}
  SF-1Jd: {observed: 21, background: 23.3, background_error: 2.8}
  SF-1Je: {observed: 15, background: 17.0, background_error: 2.3}
  SF-1Jf: {observed: 11, background: 9.4, background_error: 1.9}
  SF-1Jg: {observed: 8, background: 12.3, background_error: 1.6}
  SF-1Jh: {observed: 5, background: 6.5, background_error: 1.4}
  SF-1Ji: {observed: 5, background: 8.0, background_error: 2.7}

combinations:
  binned:
    regions: [DF-0Ja, DF-0Jb, DF-0Jc, DF-0Jd, DF-0Je, DF-0Jf, DF-0Jg, DF-0Jh, DF-0Ji, DF-1Ja, DF-1Jb, DF-1Jc, DF-1Jd,
              DF-1Je, DF-1Jf, DF-1Jg, DF-1Jh, DF-1Ji, SF-0Ja, SF-0Jb, SF-0Jc, SF-0Jd, SF-0Je, SF-0Jf, SF-0Jg, SF-0Jh,
              SF-0Ji, SF-1Ja, SF-1Jb, SF-1Jc, SF-1Jd, SF-1Je, SF-1Jf, SF-1Jg, SF-1Jh, SF-1Ji]
    likelihood:
      url: https://doi.org/10.17182/hepdata.89413.v4/r5
      file: bkgonly.json
      sha256: a96bda7dc95e498c109e8ca02e59518c74a76993c35c8fd35f08d7f553e508fe
      channels: [SRDF_0a_cuts, SRDF_0b_cuts, SRDF_0c_cuts, SRDF_0d_cuts, SRDF_0e_cuts, SRDF_0f_cuts, SRDF_0g_cuts,
                 SRDF_0h_cuts, SRDF_0i_cuts, SRDF_1a_cuts, SRDF_1b_cuts, SRDF_1c_cuts, SRDF_1d_cuts, SRDF_1e_cuts,
                 SRDF_1f_cuts, SRDF_1g_cuts, SRDF_1h_cuts, SRDF_1i_cuts, SRSF_0a_cuts, SRSF_0b_cuts, SRSF_0c_cuts,
                 SRSF_0d_cuts, SRSF_0e_cuts, SRSF_0f_cuts, SRSF_0g_cuts, SRSF_0h_cuts, SRSF_0i_cuts, SRSF_1a_cuts,
                 SRSF_1b_cuts, SRSF_1c_cuts, SRSF_1d_cuts, SRSF_1e_cuts, SRSF_1f_cuts, SRSF_1g_cuts, SRSF_1h_cuts,
                 SRSF_1i_cuts]
    # ATLAS publishes no covariance. This one is computed from that likelihood, fitted to the control regions
    # (`FullLikelihood.simplified`). Its diagonal gives the published errors to within 11%.
    covariance:
      - [14.58]
      - [8.05, 8.43]
      - [8.81, 6.29, 12.8]
      - [7.72, 6.4, 7.4, 9.14]
      - [4.63, 4.32, 2.6, 3.96, 4]
      - [1.12, 0.86, 1.53, 1.41, 0.59, 0.68]
      - [2.35, 2.06, 1.63, 2.1, 1.82, 0.4, 1.36]
      - [1.05, 1, 0.57, 1.02, 0.88, 0.2, 0.45, 0.39]
      - [0.65, 0.67, 0.73, 0.79, 0.53, 0.21, 0.35, 0.14, 0.29]
      - [0.14, -0.65, -1.06, -0.62, 0.55, -0.2, 0.49, 0.09, 0.05, 8.28]
      - [0.69, 0.03, -0.61, 0.03, 0.44, -0.01, 0.3, 0.13, 0.03, 3.33, 4.04]
      - [-0.57, -1, 0.49, 0.26, -0.03, 0.41, 0.41, 0.05, 0.26, 4.03, 2.67, 5.73]
      - [2.79, 2.98, 1.4, 2.78, 2.89, 0.54, 1.67, 0.75, 0.52, 2.1, 1.56, 1.51, 4.71]
      - [1.01, 1.38, 1.2, 1.41, 1.13, 0.33, 0.66, 0.3, 0.27, 0.21, 0.15, 0.52, 1.36, 1.06]
      - [1.12, 1.45, 0.74, 1.28, 1.24, 0.25, 0.73, 0.32, 0.24, 0.24, 0.3, 0.33, 1.42, 0.59, 0.82]
      - [1.09, 1.41, 1.02, 1.56, 1.27, 0.33, 0.66, 0.36, 0.24, 0.01, 0, 0.26, 1.23, 0.58, 0.54, 0.97]
      - [0.88, 1.05, 0.54, 0.85, 0.86, 0.16, 0.53, 0.21, 0.19, 0.27, 0.14, 0.21, 0.91, 0.37, 0.41, 0.33, 0.46]
      - [1.15, 1.11, 0.64, 1.03, 1.04, 0.18, 0.6, 0.26, 0.18, 0.43, 0.22, 0.26, 0.89, 0.35, 0.39, 0.38, 0.31, 0.6]
      - [4.88, 2.97, 3.82, 3.6, 1.9, 0.72, 1, 0.51, 0.32, -0.63, -0.23, -0.53, 0.9, 0.37, 0.4, 0.58, 0.36, 0.5, 5.33]
      - [3.58, 2.7, 3.63, 2.51, 1.16, 0.43, 0.72, 0.2, 0.27, -0.73, -0.21, -0.51, 0.3, 0.33, 0.3, 0.17, 0.32, 0.36,
         2.38, 3.76]
      - [6.86, 4.02, 5.89, 5.4, 2.69, 1.09, 1.56, 0.63, 0.51, -1.06, 0.51, 0.36, 0.95, 0.59, 0.54, 0.6, 0.45, 0.71,
         4.58, 3.3, 10.47]
      - [6.73, 6.35, 4.53, 5.81, 4.82, 1, 2.51, 1.19, 0.78, 0.07, 0.22, -0.3, 3.85, 1.67, 1.72, 1.78, 1.27, 1.45, 3.57,
         2.65, 4.5, 11.56]
      - [4.11, 4.61, 2.15, 3.71, 3.86, 0.51, 2.04, 0.94, 0.58, 0.87, 0.41, -0.15, 3.54, 1.34, 1.5, 1.44, 1.06, 1.21,
         1.75, 1.26, 1.95, 5.49, 5.96]
      - [0.24, -0.02, 1.7, 0.74, -0.28, 0.39, 0.01, -0.05, 0.15, -0.44, -0.18, 0.63, -0.39, 0.09, -0.06, -0.01, -0.04,
         -0.06, 0.35, 0.47, 0.95, -0.07, -0.62, 1.42]
      - [1.78, 1.6, 1.44, 1.88, 1.45, 0.43, 0.84, 0.38, 0.33, 0.21, 0.13, 0.46, 1.35, 0.61, 0.57, 0.65, 0.39, 0.46,
         0.87, 0.46, 1.28, 2.11, 1.61, 0.13, 2.5]
      - [0.31, 0.48, 0.62, 0.68, 0.39, 0.21, 0.25, 0.13, 0.13, -0.05, -0.03, 0.27, 0.41, 0.24, 0.21, 0.26, 0.13, 0.15,
         0.27, 0.12, 0.33, 0.65, 0.44, 0.2, 0.28, 1.21]
      - [1.72, 1.58, 0.71, 1.31, 1.4, 0.2, 0.76, 0.36, 0.25, 0.33, 0.21, -0.01, 1.21, 0.47, 0.52, 0.47, 0.39, 0.47,
         0.65, 0.43, 0.79, 1.95, 1.59, -0.09, 0.61, 0.18, 1.09]
      - [2.89, 3.08, 4.3, 2.7, 1.08, 0.63, 0.73, 0.27, 0.45, -4.6, -2.73, -1.83, 0.87, 1.03, 0.95, 0.86, 0.57, 0.29,
         0.26, 0.12, -0.23, 1.6, 1.54, 0.37, 0.79, 0.47, 0.32, 16.38]
      - [2.21, 1.28, 3.23, 1.5, -0.08, 0.34, -0.07, -0.03, 0.12, -2.53, -1.52, -1.16, -1.22, -0.02, -0.14, -0.01, -0.03,
         -0.02, 0.57, 0.92, 0.89, 0.19, -0.56, 0.79, 0.08, 0.14, -0.16, 5.88, 6.19]
      - [7.94, 3.97, 3.89, 3.96, 2.99, 0.38, 1.41, 0.68, 0.24, -1.51, -0.22, -1.74, 1.01, 0.33, 0.5, 0.45, 0.46, 0.78,
         2.54, 1.1, 5.16, 3.57, 1.89, 0.03, 1.07, -0.01, 1.34, 4.94, 3.52, 14.98]
      - [2.56, 1.62, 3.08, 2.34, 1.16, 0.62, 0.77, 0.35, 0.4, -0.84, -0.6, 0.09, 0.99, 0.81, 0.6, 0.64, 0.39, 0.41,
         0.69, 0.81, 1.06, 1.87, 1, 0.68, 0.82, 0.43, 0.65, 3.82, 2.2, 2.57, 7.58]
      - [1.52, 1.42, 1.28, 1.65, 1.22, 0.48, 0.79, 0.35, 0.44, -0.01, 0.16, 0.59, 1.37, 0.7, 0.62, 0.55, 0.42, 0.43,
         0.68, 0.39, 0.95, 1.86, 1.29, 0.41, 0.86, 0.34, 0.7, 1.22, 0.39, 1.01, 1.15, 5.09]
      - [2.44, 2.69, 0.73, 2.12, 2.33, 0.28, 1.19, 0.59, 0.34, 0.44, 0.36, 0, 2.17, 0.79, 0.95, 0.87, 0.65, 0.73, 0.95,
         0.51, 1.1, 3.19, 2.89, -0.46, 0.96, 0.27, 1, 1.09, -0.4, 1.37, 0.61, 0.81, 3.23]
      - [0.03, 0.01, 1.4, 0.84, 0.03, 0.41, 0.16, 0.1, 0.27, -0.34, -0.28, 0.6, 0.03, 0.27, 0.08, 0.33, 0.03, 0.1, 0.31,
         0.09, 0.15, 0.3, -0.09, 0.75, 0.46, 0.33, 0.22, 0.47, 0.61, -0.1, 1.13, 0.79, -0.16, 2.76]
      - [0.95, 0.86, 0.27, 0.67, 0.77, 0.12, 0.45, 0.19, 0.18, 0.36, -0.11, 0.06, 0.75, 0.29, 0.3, 0.3, 0.24, 0.26,
         0.48, 0.25, 0.07, 1.24, 1.09, -0.09, 0.4, 0.11, 0.42, 0.33, -0.11, 0.09, 0.16, 0.51, 0.66, 0.16, 2.01]
      - [0.91, 1.36, 0.73, 1.4, 1.47, 0.34, 0.92, 0.33, 0.65, 0.26, 0.46, 0.63, 1.63, 0.79, 0.75, 0.61, 0.53, 0.56,
         0.06, 0.17, 0.8, 1.59, 1.66, 0.21, 1.04, 0.32, 0.96, 1.21, 0.11, 0.98, 1.56, 2.11, 1.08, 1.15, 0.13, 7.13]

distributions:
  mt2-met:
    title: Before the cut on mT2, all four channels
    x: {variable: mt2, label: '$m_{T2}$ [GeV]', low: 0, high: 600, bins: 30, cuts: [100]}
    y: {variable: met, label: 'MET [GeV]', low: 100, high: 900, bins: 20, cuts: [110]}

caveats:
  - The rates of false b tags, which cost about 7% of a slepton signal, are recalled and unverified.

signatures:
  - {where: prompt, gives: [leptons, taus]}
  - {charge: neutral, where: outside, gives: leptons}  # as missing momentum
domain: {coloured: false, min_efficiency: 0.01}

validation:
  status: validated
  note: Against ATLAS's slepton cutflow, mT2 spectra and limits. ATLAS publishes nothing for displaced decays.
  accuracy: [0.8, 1.2]  # wider than its rows, to hold the closure test's points too
  accuracy_outside: [0.56, 1.5]  # from two noisy rows, so no narrower than for an unmeasured search
