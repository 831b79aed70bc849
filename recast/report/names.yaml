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
  lep-sleptons: LEP
  lyman-alpha: 'Lyman-$\alpha$'
  bbn-energy: BBN energy density
  bbn-lifetime: BBN lifetime
# Parameters that are words, for a plot's title.
choices:
  order: {lo: LO cross sections, highest: highest-order cross sections}
  treatment: {paper: the paper's cosmology, full: full cosmology}
models:
  dark-photon:
    cite:
      - authors: Arias et al.
        title: Probing displaced (dark)photons from low reheating freeze-in at the LHC
        arxiv: "2507.15930"
    labels:
      m_phi: '$m_\phi$ [GeV]'
      m_dm: '$m_{\gamma\prime }$ [GeV]'
      g_d: '$g_D$ [GeV$^{-1}$]'
      lambda_hs: '$\lambda_{HS}$'
      br: 'BR($h\to\phi\phi$)'
      higgs-invisible: '$h\to$ invisible'
      higgs-undetected: '$h\to$ undetected'
  dark-axion:
    cite: [{authors: "Arias, Díaz Sáez and Jaeckel", title: Freezing-in the Pure Dark Axion Portal, arxiv: "2501.17234"}]
    labels:
      m_phi: '$m_\phi$ [GeV]'
      m_dark_photon: '$m_{\gamma\prime }$ [GeV]'
      g: '$g_{\phi\gamma\gamma\prime }$ [GeV$^{-1}$]'
      babar: BaBar
      belle2-20ifb: 'Belle II, 20 fb$^{-1}$'
      belle2-50iab: 'Belle II, 50 ab$^{-1}$'
  charged-parent:
    cite: [{authors: Goudelis et al., title: Freeze-in at all couplings, arxiv: "2606.19564"}]
    labels: {m_f: '$m_F$ [GeV]', m_s: '$m_s$ [GeV]', y: '$y_s$', mu-e-gamma: '$\mu\to e\gamma$'}
  dark-radiation:
    cite: [{authors: Bernreuther et al., title: Searching for dark radiation at the LHC, arxiv: "2204.01759"}]
    labels: {m_b: '$m_B$ [GeV]', cmb-s4: CMB-S4}
  inelastic-dm:
    cite:
      - authors: Roy, Sanyal and Scopel
        title: Dark Photon mediated Inelastic Dark Matter in Cosmology, Astrophysics and Colliders
    labels:
      m_chi1: '$m_{\chi_1}$ [GeV]'
      delta: '$\delta$ [GeV]'
      m_a: '$m_{A\prime }$ [GeV]'
      epsilon: '$\epsilon$'
      alpha_d: '$\alpha_D$'
      sigma_neutron_paper_cm2: '$\sigma_\mathrm{inel}$ on point-like neutrons [cm$^2$]'
      sigma_proton_cm2: '$\sigma_\mathrm{inel}$ on protons [cm$^2$]'
  slepton:
    labels: {m_slepton: '$m_{\tilde\ell}$ [GeV]', m_lsp: '$m_\mathrm{LSP}$ [GeV]'}
  gluino:
    labels:
      m_gluino: '$m_{\tilde g}$ [GeV]'
      m_lsp: '$m_{\tilde\chi}$ [GeV]'
      cross_section_fb: '$\sigma(pp\to\tilde g\tilde g)$ [fb]'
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
