# Every mass at which CMS's limit is within a factor of 10 of the model's cross section, which is at leading order. The
# limits are those of the search that the maps describe.
format: 1
source: CMS, arXiv:1305.0491, staus at 8 TeV, as digitised in the SModelS database (CMS-EXO-12-026)
model: slepton
events: 5000
samples:
  - {parameters: {flavours: tau, chirality: right, m_slepton: 100}, published: {inf: 0.139}}
  - {parameters: {flavours: tau, chirality: right, m_slepton: 126}, published: {inf: 0.255}}
  - {parameters: {flavours: tau, chirality: right, m_slepton: 156}, published: {inf: 0.362}}
  - {parameters: {flavours: tau, chirality: right, m_slepton: 200}, published: {inf: 0.494}}
  - {parameters: {flavours: tau, chirality: right, m_slepton: 247}, published: {inf: 0.936}}
  - {parameters: {flavours: tau, chirality: right, m_slepton: 308}, published: {inf: 0.883}}
  - {parameters: {flavours: tau, chirality: right, m_slepton: 370}, published: {inf: 1.92}}
  - {parameters: {flavours: tau, chirality: right, m_slepton: 432}, published: {inf: 4.09}}
  - {parameters: {flavours: tau, chirality: right, m_slepton: 494}, published: {inf: 7.68}}
