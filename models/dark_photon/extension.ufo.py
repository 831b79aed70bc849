"""h → φφ and φ → γγ′ (Arias et al., arXiv:2507.15930). The decay to Zγ′ is closed and left out."""

from .fields import SCALAR, VECTOR, P, parameter, particle, vertex

phi = particle(9000001, "phi", SCALAR, mass=60.0)
dark_photon = particle(9000002, "ap", VECTOR, mass=1.0, stable=True)

parameter("lamHS", "DARK", 1, 3e-3)
parameter("gD", "DARK", 2, 2.5e-10)  # 1/GeV

vertex([phi, phi, P.H], {"1": "-2*lamHS*vev"})
vertex([P.a, dark_photon, phi], {"Epsilon(1,2,-1,-2)*P(-1,1)*P(-2,2)": "gD*cw"})
