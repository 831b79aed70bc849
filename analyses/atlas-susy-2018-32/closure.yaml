# Chosen by the rule in docs/writing-a-search.md, 7 a side. ATLAS rounds its limits to 0.1 fb, so a point is left out
# if its limit contradicts the contour.
format: 1
source: ATLAS, HEPData ins1750597 version 1, table 47, over the NLO+NLL cross section
model: slepton
events: 1000
samples:
  - {parameters: {m_slepton: 90, m_lsp: 1}, events: 2000, published: {0 mm: 1.2}}
  - {parameters: {m_slepton: 150, m_lsp: 90}, events: 8000, published: {0 mm: 1.14}}
  - {parameters: {m_slepton: 200, m_lsp: 100}, events: 2000, published: {0 mm: 0.587}}
  - {parameters: {m_slepton: 200, m_lsp: 140}, events: 8000, published: {0 mm: 1.41}}
  - {parameters: {m_slepton: 400, m_lsp: 1}, published: {0 mm: 0.108}}
  - {parameters: {m_slepton: 450, m_lsp: 100}, published: {0 mm: 0.182}}
  - {parameters: {m_slepton: 500, m_lsp: 300}, published: {0 mm: 0.371}}
  - {parameters: {m_slepton: 600, m_lsp: 1}, published: {0 mm: 0.543}}
  - {parameters: {m_slepton: 600, m_lsp: 400}, published: {0 mm: 0.905}}
  - {parameters: {m_slepton: 650, m_lsp: 200}, published: {0 mm: 0.825}}
  - {parameters: {m_slepton: 650, m_lsp: 400}, published: {0 mm: 1.1}}
  - {parameters: {m_slepton: 700, m_lsp: 200}, published: {0 mm: 1.21}}
  - {parameters: {m_slepton: 700, m_lsp: 300}, published: {0 mm: 1.21}}
  - {parameters: {m_slepton: 700, m_lsp: 500}, published: {0 mm: 2.02}}
