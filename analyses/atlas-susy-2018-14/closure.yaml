# Chosen by the rule in docs/writing-a-search.md, 15 a side, from the grids for selectrons, smuons, staus and all
# three. Left out are the two masses of the calibration, and staus below 200 GeV, which need too many events.
format: 1
source: ATLAS, HEPData ins1831504 version 2, tables 4, 5, 8 and 11, over the NLO+NLL cross section
model: slepton
events: 5000
samples:
  - {parameters: {flavours: all, m_slepton: 200}, events: 2500, published: {10 ns: 0.343}}
  - {parameters: {flavours: all, m_slepton: 300}, events: 2500, published: {0.01 ns: 0.255}}
  - {parameters: {flavours: all, m_slepton: 500}, events: 2500, published: {1 ns: 0.191, 10 ns: 8.31}}
  - {parameters: {flavours: all, m_slepton: 600}, events: 2500, published: {0.01 ns: 4.98, 0.1 ns: 0.224, 1 ns: 0.438}}
  - {parameters: {flavours: all, m_slepton: 800}, events: 2500, published: {0.1 ns: 1.06, 1 ns: 1.75}}
  - {parameters: {flavours: all, m_slepton: 900}, events: 2500, published: {1 ns: 3.54}}
  - {parameters: {flavours: e, m_slepton: 50}, events: 20000, published: {10 ns: 0.296}}
  - {parameters: {flavours: e, m_slepton: 200}, published: {0.01 ns: 0.133}}
  - {parameters: {flavours: e, m_slepton: 300}, published: {0.01 ns: 0.379}}
  - {parameters: {flavours: e, m_slepton: 500}, published: {0.1 ns: 0.169, 1 ns: 0.367}}
  - {parameters: {flavours: e, m_slepton: 600}, published: {0.01 ns: 9.3, 0.1 ns: 0.402}}
  - {parameters: {flavours: e, m_slepton: 700}, published: {0.1 ns: 0.907, 1 ns: 1.69}}
  - {parameters: {flavours: e, m_slepton: 800}, published: {1 ns: 3.43}}
  - {parameters: {flavours: mu, m_slepton: 200}, published: {10 ns: 0.934}}
  - {parameters: {flavours: mu, m_slepton: 300}, published: {10 ns: 2.16}}
  - {parameters: {flavours: mu, m_slepton: 500}, published: {0.01 ns: 4.87}}
  - {parameters: {flavours: mu, m_slepton: 600}, published: {1 ns: 0.923}}
  - {parameters: {flavours: mu, m_slepton: 700}, published: {0.1 ns: 1.17}}
  - {parameters: {flavours: mu, m_slepton: 800}, published: {0.1 ns: 2.44}}
  - {parameters: {flavours: tau, m_slepton: 200}, events: 10000, published: {0.01 ns: 4.88, 0.1 ns: 0.329, 1 ns: 1.29}}
  - {parameters: {flavours: tau, m_slepton: 300}, events: 10000, published: {1 ns: 2.72}}
