"""Light particles from the decays of mesons and τ leptons, from photons, and from spectra of their own."""
