# How plots name quantities, in Matplotlib's notation, and what a result should cite.
format: 1
labels:
  ctau: '$c\tau$ [m]'
  ctau_m: '$c\tau$ [m]'
  cross_section_pb: '$\sigma$ [pb]'
  t_rh: '$T_\mathrm{RH}$ [GeV]'
  omega_h2: '$\Omega h^2$'
  delta_neff: '$\Delta N_\mathrm{eff}$'
  mu: 'the signal strength'
  y: '$y$'
  faser: FASER
  faser2: FASER2
  faser-dark-photon-2023: 'FASER $e^+e^-$'
  faser-alp-2024: FASER photons
  lep-sleptons: LEP
  lyman-alpha: 'Lyman-$\alpha$'
  bbn-energy: BBN energy density
  bbn-lifetime: BBN lifetime
# Parameters that are words, for a plot's title.
choices:
  order: {lo: LO cross sections, highest: highest-order cross sections}
  treatment: {paper: the paper's cosmology, full: full cosmology}
# Cited by a result whose provenance or methods match the pattern.
tools:
  pythia:
    {authors: Bierlich et al., title: A comprehensive guide to the physics and usage of PYTHIA 8.3, arxiv: "2203.11601"}
  madgraph:
    authors: Alwall et al.
    title: The automated computation of tree-level and next-to-leading order differential cross sections, and their matching to parton shower simulations
    arxiv: "1405.0301"
  'jet|\bmet\b': {authors: "Cacciari, Salam and Soyez", title: FastJet user manual, arxiv: "1111.6097"}
  cls:
    authors: Heinrich, Feickert, Stark and Cranmer
    title: "pyhf: pure-Python implementation of HistFactory statistical models"
    doi: 10.21105/joss.02823
  asymptotic:
    authors: Cowan, Cranmer, Gross and Vitells
    title: Asymptotic formulae for likelihood-based tests of new physics
    arxiv: "1007.1727"
  saikawa-shirai:
    authors: Saikawa and Shirai
    title: "Primordial gravitational waves, precisely: The role of thermodynamics in the Standard Model"
    arxiv: "1803.01038"
  drees-hajkarim-schmitz:
    authors: Drees, Hajkarim and Schmitz
    title: The Effects of QCD Equation of State on the Relic Density of WIMP Dark Matter
    arxiv: "1503.03513"
