format: 1
parameters:
  m_b: 300            # GeV
  y: 1e-7             # or give ctau, as in "ctau: 3 mm"
  flavours: e,mu,tau  # any of them
  order: highest      # of the cross section; or lo
  treatment: full     # enters only the cosmology
searches:
  - atlas-susy-2018-32  # prompt
  - cms-sus-20-001
  - atlas-susy-2018-14  # displaced
  - atlas-susy-2018-14-grid
  - cms-exo-18-003
  - atlas-susy-2018-42  # stable
  - cms-exo-13-006
  - lep-sleptons
precision: 5%
events: 2000          # for each flavour
references: [{authors: Bernreuther et al., title: Searching for dark radiation at the LHC, arxiv: "2204.01759"}]
labels: {m_b: '$m_B$ [GeV]', cmb-s4: CMB-S4}
