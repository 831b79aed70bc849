# ATLAS's mass limits in GeV. A `known_ratio` is ours (model-computed), and its note says why the limit is missed.
reach:
  - {flavours: e, ctau: 0.1 ns, published: 720, source: 'arXiv:2011.07812, abstract'}
  - {flavours: mu, ctau: 0.1 ns, published: 680, source: 'arXiv:2011.07812, abstract'}
  - flavours: tau
    ctau: 0.1 ns
    published: 340
    source: arXiv:2011.07812, abstract
    known_ratio: 0.92
    note: 'The cross section is ATLAS''s own, so its contour and its grid differ: it interpolates in another way.'
  - {flavours: all, ctau: 0.0102 ns, published: 434, source: 'HEPData ins1831504, observed contour'}
  - {flavours: all, ctau: 0.102 ns, published: 798, source: 'HEPData ins1831504, observed contour'}
  - flavours: all
    ctau: 0.21 ns
    published: 819
    source: HEPData ins1831504, observed contour
    known_ratio: 0.94
    note: The best lifetime lies between two of the grid's, so interpolation misses it.
  - {flavours: all, ctau: 1.07 ns, published: 716, source: 'HEPData ins1831504, observed contour'}
  - flavours: all
    ctau: 10 ns
    published: 303
    source: HEPData ins1831504, observed contour
    known_ratio: 0.94
    note: 'The cross section is ATLAS''s own, so its contour and its grid differ: it interpolates in another way.'
