"""Charged scalars B, one for each flavour, that decay to a right-handed lepton and massless dark radiation χ.

Equation numbers refer to Bernreuther et al., arXiv:2204.01759.
"""

from collections.abc import Sequence

from recast.model import PairProduction

from . import relic
from .parameters import Parameters


class DarkRadiation(Parameters):
    cosmology = relic.cosmology

    def pairs(self) -> dict[str, PairProduction]:
        """At a collider, B and χ are right-handed sleptons and a massless neutralino."""
        return {f"B_{name}": PairProduction.sleptons(name, "right", self.m_b, 0.0) for name in self.flavours}

    def solvable(self) -> dict[str, Sequence[float]]:
        return {"y": (1e-12, 1.0), "m_b": (46.0, 3000.0)}
