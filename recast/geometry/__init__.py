"""Pure functions of positions (mm) and momenta (GeV). Three-vectors are arrays of shape (3, ...)."""
