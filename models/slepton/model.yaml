format: 1
parameters:
  m_slepton: 400    # GeV
  m_lsp: 0          # GeV
  ctau: 0.1 ns      # or a length; 0 is prompt and inf is stable
  flavours: e,mu    # any of e, mu and tau
  chirality: both   # left, right or both
  order: highest    # of the cross section; or lo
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
events: 2000        # for each flavour
labels: {m_slepton: '$m_{\tilde\ell}$ [GeV]', m_lsp: '$m_\mathrm{LSP}$ [GeV]'}
