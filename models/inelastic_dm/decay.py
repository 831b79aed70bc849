"""χ₂ → χ₁ f f̄, drawn from its matrix element.

Both vertices conserve parity, so the decay does not depend on the spin of χ₂ and is oriented at random.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from recast.model import Array, kinematics

from .widths import PION, decay_channels

CHI1 = 9000004


@dataclass(frozen=True)
class Chi2Decay:
    """For `VectorSource`: χ₁, the particle and the antiparticle."""

    m_chi1: float
    delta: float
    m_a: float

    def _pair(self, uniform: Callable[[str], Array]) -> tuple[Array, Array, Array]:
        """The code and the mass of the pair's particles, and the mass of the pair."""
        channels = decay_channels(self.m_chi1, self.delta, self.m_a)
        shares = np.cumsum([channel.width for channel in channels])
        chosen = np.searchsorted(shares / shares[-1], uniform("channel"))
        quantile, q = uniform("pair mass"), np.zeros(len(chosen))
        for i, channel in enumerate(channels):
            q[chosen == i] = kinematics.quantile(channel.pair_mass, channel.spectrum, quantile[chosen == i])
        return np.array([c.pdg for c in channels])[chosen], np.array([c.mass for c in channels])[chosen], q

    def __call__(self, uniform: Callable[[str], Array]) -> list[tuple[Array | int, Array | float, Array]]:
        (pdg, mass, q), m_chi1 = self._pair(uniform), self.m_chi1

        # In the pair's frame, the angle to χ₁ follows flat + curved cos²θ. Pions have no spin, hence their own form.
        beta2, rest = np.maximum(1 - 4 * mass**2 / q**2, 0.0), (2 * m_chi1 + self.delta) ** 2 - q**2
        flat = np.where(pdg == PION, q**2, rest + q**2 * (3 - beta2))
        curved = np.where(pdg == PION, rest, -rest * beta2)
        cos_theta = kinematics.quadratic_cosine(flat, curved, uniform("lepton angle"))
        k = q / 2 * np.sqrt(beta2) * kinematics.direction(cos_theta, 2 * math.pi * uniform("lepton azimuth"))

        # The pair flies along z, and then all three are turned together.
        along_z = np.array([0 * q, 0 * q, kinematics.two_body_momentum(m_chi1 + self.delta, m_chi1, q)])
        pair = kinematics.on_shell(along_z, q)
        momenta = [kinematics.boost(kinematics.on_shell(sign * k, mass), pair, q) for sign in (1, -1)]
        polar, azimuth = np.arccos(2 * uniform("pair angle") - 1), 2 * math.pi * uniform("pair azimuth")
        chi1, first, second = (
            kinematics.about_z(kinematics.about_y(p, polar), azimuth)
            for p in (kinematics.on_shell(-along_z, m_chi1), *momenta)
        )
        return [(CHI1, m_chi1, chi1), (pdg, mass, first), (-pdg, mass, second)]
