format: 1
ufo: ufo
channels:
  Wh:
    - p p > w+ h, w+ > l+ vl, (h > phi phi, phi > a ap)
    - p p > w- h, w- > l- vl~, (h > phi phi, phi > a ap)
  Zh:
    - p p > z h, z > l+ l-, (h > phi phi, phi > a ap)
  tth:  # Pythia decays the top quarks
    - p p > t t~ h, (h > phi phi, phi > a ap)
