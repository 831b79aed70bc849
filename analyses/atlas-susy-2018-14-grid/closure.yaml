# Chosen by the rule in docs/writing-a-search.md, 10 a side, from masses and lifetimes between those of ATLAS's grids,
# which the search holds. The distance from the contour is the ratio of the cross sections at that lifetime.
format: 1
source: ATLAS, HEPData ins1831504 version 2, observed contours (tables 29, 31, 37 and 43)
model: slepton
samples:
  - {parameters: {flavours: all, m_slepton: 450}, published: {4.86 ns: excluded}}
  - {parameters: {flavours: all, m_slepton: 550}, published: {0.021 ns: excluded, 0.21 ns: excluded}}
  - {parameters: {flavours: all, m_slepton: 650}, published: {0.021 ns: allowed, 4.86 ns: allowed}}
  - {parameters: {flavours: all, m_slepton: 750}, published: {0.052 ns: allowed, 0.48 ns: excluded, 1.92 ns: allowed}}
  - {parameters: {flavours: all, m_slepton: 850}, published: {0.052 ns: allowed, 0.48 ns: allowed}}
  - {parameters: {flavours: e, m_slepton: 350}, published: {0.02 ns: excluded}}
  - {parameters: {flavours: e, m_slepton: 450}, published: {2.04 ns: excluded}}
  - {parameters: {flavours: e, m_slepton: 550}, published: {0.02 ns: allowed, 0.051 ns: excluded}}
  - {parameters: {flavours: e, m_slepton: 650}, published: {0.52 ns: excluded, 2.04 ns: allowed}}
  - {parameters: {flavours: mu, m_slepton: 350}, published: {5.26 ns: excluded}}
  - {parameters: {flavours: mu, m_slepton: 550}, published: {5.26 ns: allowed}}
  - {parameters: {flavours: tau, m_slepton: 250}, published: {0.2 ns: excluded}}
  - {parameters: {flavours: tau, m_slepton: 350}, published: {0.05 ns: allowed}}
