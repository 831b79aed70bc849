# Chosen by the rule in docs/writing-a-search.md, 6 a side, from the masses that validation.py simulates. ATLAS's
# tables exclude only two staus, so two points inside its contour are added. So is 400 GeV at 10 ns, where
# the central limit was found to be wrong.
format: 1
source: ATLAS, HEPData ins2080541 version 1, limits on staus over their cross section, and the observed contour
model: slepton
events: 5000
samples:
  - {parameters: {flavours: tau, m_slepton: 200}, published: {3 ns: 1.03, 10 ns: 1.1}}
  - parameters: {flavours: tau, m_slepton: 300}
    published: {3 ns: 0.717, 5 ns: excluded, 10 ns: 0.605, 15 ns: excluded, 30 ns: 1.11}
  - {parameters: {flavours: tau, m_slepton: 400}, published: {10 ns: 1.24, inf: 9.62}}
  - {parameters: {flavours: tau, m_slepton: 450}, published: {1 ns: 9.09}}
  - {parameters: {flavours: tau, m_slepton: 600}, published: {10 ns: 1.74}}
