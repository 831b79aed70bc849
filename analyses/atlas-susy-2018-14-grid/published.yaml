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
  - {flavours: all, ctau: 0.21 ns, published: 819, source: 'HEPData ins1831504, observed contour'}
  - {flavours: all, ctau: 1.07 ns, published: 716, source: 'HEPData ins1831504, observed contour'}
  - flavours: all
    ctau: 10 ns
    published: 303
    source: HEPData ins1831504, observed contour
    known_ratio: 0.94
    note: 'The cross section is ATLAS''s own, so its contour and its grid differ: it interpolates in another way.'

# Points of the observed contours, about three in a decade (tables 29, 31, 37 and 43). Lifetime in ns: mass.
contours:
  e: {0.0106: 409, 0.0199: 539, 0.0514: 670, 0.0965: 718, 0.202: 743, 0.52: 722, 0.977: 652, 2.04: 521, 5.26: 332,
    9.88: 250}
  mu: {0.0106: 338, 0.0199: 476, 0.0514: 639, 0.0965: 690, 0.202: 711, 0.52: 680, 0.977: 620, 2.04: 521, 5.26: 371,
    9.88: 216}
  tau: {0.0231: 112, 0.0305: 198, 0.0498: 273, 0.1: 322, 0.201: 328, 0.498: 279, 0.933: 170, 0.756: 105, 0.572: 68}
  all: {0.0102: 434, 0.0206: 607, 0.0521: 745, 0.105: 800, 0.21: 819, 0.475: 797, 0.955: 731, 1.92: 639, 4.86: 454,
    9.77: 307}
