# Chosen by the rule in docs/writing-a-search.md, 10 a side, from masses between those of CMS's grid and two lifetimes
# a decade. The distance from the contour is the ratio of the cross sections. The search holds these contours, so this
# tests only their use.
format: 1
source: CMS, arXiv:2110.04809, figure 5, observed contours
model: slepton
samples:
  - {parameters: {flavours: all, m_slepton: 450}, published: {0.03 cm: excluded}}
  - {parameters: {flavours: all, m_slepton: 550}, published: {0.3 cm: excluded, 1 cm: excluded, 10 cm: excluded}}
  - {parameters: {flavours: e, m_slepton: 150}, published: {0.01 cm: allowed}}
  - {parameters: {flavours: e, m_slepton: 250}, published: {30 cm: allowed}}
  - {parameters: {flavours: e, m_slepton: 550}, published: {0.03 cm: allowed}}
  - {parameters: {flavours: e, m_slepton: 650}, published: {0.3 cm: allowed, 1 cm: allowed}}
  - {parameters: {flavours: mu, m_slepton: 150}, published: {0.01 cm: excluded, 100 cm: excluded}}
  - {parameters: {flavours: mu, m_slepton: 250}, published: {0.01 cm: excluded}}
  - {parameters: {flavours: mu, m_slepton: 350}, published: {100 cm: allowed}}
  - {parameters: {flavours: mu, m_slepton: 450}, published: {0.1 cm: excluded}}
  - {parameters: {flavours: mu, m_slepton: 550}, published: {0.3 cm: allowed}}
  - {parameters: {flavours: mu, m_slepton: 650}, published: {0.1 cm: allowed}}
  - parameters: {flavours: tau, m_slepton: 150}
    published: {10 cm: excluded}
    known_misses:
      10 cm: It gives no limit on staus below 200 GeV, where the cross section on the contour is far too strong a limit.
  - {parameters: {flavours: tau, m_slepton: 350}, published: {3 cm: excluded, 10 cm: allowed}}
  - {parameters: {flavours: tau, m_slepton: 550}, published: {3 cm: allowed}}
