"""χ₂ → χ₁ f f̄, drawn from its matrix element.

Both vertices conserve parity, so the decay does not depend on the spin of χ₂ and is oriented at random.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from recast import dice
from recast.arrays import Array
from recast.geometry import kinematics
from recast.models.inelastic_dm.widths import PION, Channel


@dataclass(frozen=True)
class Products:
    """Four-momenta (E, px, py, pz) in the rest frame of χ₂, and the PDG code and mass of the pair's particles."""

    chi1: Array
    particle: Array
    antiparticle: Array
    pdg: Array
    mass: Array


def _pair_mass(channels: Sequence[Channel], keys: Array) -> tuple[Array, Array]:
    """Each decay's channel and the mass of its pair."""
    shares = np.cumsum([channel.width for channel in channels])
    chosen = np.searchsorted(shares / shares[-1], dice.uniform(keys, "channel"))
    quantile, mass = dice.uniform(keys, "pair mass"), np.zeros(len(keys))
    for i, channel in enumerate(channels):
        mass[chosen == i] = kinematics.quantile(channel.pair_mass, channel.spectrum, quantile[chosen == i])
    return chosen, mass


def draw_decays(channels: Sequence[Channel], m_chi1: float, delta: float, keys: Array) -> Products:
    """One decay for each key."""
    chosen, q = _pair_mass(channels, keys)
    pdg, mass = np.array([c.pdg for c in channels])[chosen], np.array([c.mass for c in channels])[chosen]

    # In the pair's frame, the angle to χ₁ follows flat + curved cos²θ. Pions have no spin, hence their own form.
    beta2, rest = np.maximum(1 - 4 * mass**2 / q**2, 0.0), (2 * m_chi1 + delta) ** 2 - q**2
    flat = np.where(pdg == PION, q**2, rest + q**2 * (3 - beta2))
    curved = np.where(pdg == PION, rest, -rest * beta2)
    cos_theta = kinematics.quadratic_cosine(flat, curved, dice.uniform(keys, "lepton angle"))
    k = q / 2 * np.sqrt(beta2) * kinematics.direction(cos_theta, kinematics.any_azimuth(keys, "lepton azimuth"))

    # The pair flies along z, and then all three are turned together.
    recoil = kinematics.two_body_momentum(m_chi1 + delta, m_chi1, q)
    along_z = np.array([0 * q, 0 * q, recoil])
    pair = kinematics.on_shell(along_z, q)
    momenta = [
        kinematics.on_shell(-along_z, m_chi1),
        *(kinematics.boost(kinematics.on_shell(sign * k, mass), pair, q) for sign in (1, -1)),
    ]
    polar, azimuth = np.arccos(2 * dice.uniform(keys, "pair angle") - 1), kinematics.any_azimuth(keys, "pair azimuth")
    chi1, particle, antiparticle = (kinematics.about_z(kinematics.about_y(p, polar), azimuth) for p in momenta)
    return Products(chi1, particle, antiparticle, pdg, mass)
