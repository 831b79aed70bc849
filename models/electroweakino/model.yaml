format: 1
parameters:
  kind: wino        # or higgsino
  m_chargino: 400   # GeV
  # The lifetime follows from the loop splitting, unless delta_m or ctau is given.
searches: [cms-exo-19-010, atlas-susy-2018-42, cms-exo-13-006]
precision: 5%
events: 5000        # for each channel
labels:
  m_chargino: '$m_{\tilde\chi^\pm}$ [GeV]'
  delta_m: '$\Delta m$ [GeV]'
  cross_section_fb: '$\sigma(pp\to\tilde\chi\tilde\chi)$ at 13 TeV [fb]'
references:
  - {authors: "Ibe, Matsumoto and Sato", arxiv: "1212.5989", title: Mass splitting between charged and neutral winos at two-loop level}
  - {authors: "Fuks, Klasen, Lamprea and Rothering", arxiv: "1304.0790", title: Precision predictions for electroweak superpartner production at hadron colliders with Resummino}
