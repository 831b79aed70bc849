# Some GeV below the two limits that were read at their source, and beyond LEP's energy. The search holds these limits,
# so this tests only their use.
format: 1
source: OPAL, hep-ex/0507048, abstract
model: slepton
samples:
  - {parameters: {flavours: all, chirality: right, m_slepton: 90}, published: {1 m: excluded}}
  - {parameters: {flavours: all, chirality: right, m_slepton: 105}, published: {1 m: allowed}}
  - {parameters: {flavours: tau, chirality: right, m_slepton: 85}, published: {1 m: excluded}}
  - {parameters: {flavours: tau, chirality: right, m_slepton: 105}, published: {1 m: allowed}}
