format: 1
parameters:
  m_f: 400          # GeV
  m_s: 1            # GeV, the dark matter
  y: 1e-8           # or give ctau, as in "ctau: 10 cm"
  order: highest    # of the cross section; or lo, as in the paper
  t_rh: 100         # GeV; enters only the cosmology
searches: [atlas-susy-2018-32, cms-sus-20-001, atlas-susy-2018-14, atlas-susy-2018-42, cms-exo-13-006]
precision: 5%
events: 4000
references: [{authors: Goudelis et al., title: Freeze-in at all couplings, arxiv: "2606.19564"}]
labels: {m_f: '$m_F$ [GeV]', m_s: '$m_s$ [GeV]', y: '$y_s$', mu-e-gamma: '$\mu\to e\gamma$'}
