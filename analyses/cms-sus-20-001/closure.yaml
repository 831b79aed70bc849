# The cells of CMS's map that validation.py simulates, and (206, 131) GeV, where the central limit was found to be
# wrong. The others are chosen by the rule in docs/writing-a-search.md, 4 a side, without the nearest ones: the map is
# continuous.
format: 1
source: CMS, arXiv:2012.08600, figure 14, over the NLO+NLL cross section
model: slepton
events: 2000
samples:
  - {parameters: {m_slepton: 106.25, m_lsp: 6.25}, published: {0 mm: 0.647}}
  - {parameters: {m_slepton: 106.25, m_lsp: 31.25}, published: {0 mm: 9.14}}
  - {parameters: {m_slepton: 206.25, m_lsp: 106.25}, published: {0 mm: 0.152}}
  - {parameters: {m_slepton: 206.25, m_lsp: 131.25}, published: {0 mm: 1.22}}
  - {parameters: {m_slepton: 406.25, m_lsp: 6.25}, published: {0 mm: 0.153}}
  - {parameters: {m_slepton: 406.25, m_lsp: 206.25}, published: {0 mm: 0.288}}
  - {parameters: {m_slepton: 406.25, m_lsp: 306.25}, published: {0 mm: 0.999}}
  - {parameters: {m_slepton: 406.25, m_lsp: 331.25}, published: {0 mm: 5.81}}
  - {parameters: {m_slepton: 431.25, m_lsp: 43.75}, events: 1000, published: {0 mm: 0.175}}
  - {parameters: {m_slepton: 606.25, m_lsp: 81.25}, events: 1000, published: {0 mm: 0.564}}
  - {parameters: {m_slepton: 606.25, m_lsp: 456.25}, published: {0 mm: 2.38}}
  - {parameters: {m_slepton: 656.25, m_lsp: 356.25}, published: {0 mm: 1.18}}
  - {parameters: {m_slepton: 693.75, m_lsp: 81.25}, events: 1000, published: {0 mm: 0.989}}
  - {parameters: {m_slepton: 706.25, m_lsp: 6.25}, published: {0 mm: 1.07}}
  - {parameters: {m_slepton: 731.25, m_lsp: 131.25}, events: 1000, published: {0 mm: 1.29}}
  - {parameters: {m_slepton: 918.75, m_lsp: 118.75}, events: 1000, published: {0 mm: 4.07}}
  - {parameters: {m_slepton: 993.75, m_lsp: 643.75}, events: 1000, published: {0 mm: 9.62}}
