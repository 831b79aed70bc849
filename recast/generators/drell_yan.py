"""q q̄ → γ*/Z → X⁻X⁺ at leading order, with X → lepton + invisible: the cross section and unweighted events.

X is a scalar or a vector-like fermion of unit charge. Four-vectors are arrays (E, px, py, pz) of shape (4, events).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from recast.core.arrays import Array
from recast.core.constants import PB_GEV2
from recast.core.kinematics import boost, direction
from recast.core.sm import COS2_THETA_W, GAMMA_Z, M_Z, SIN2_THETA_W
from recast.generators.pythia import proton

PARTON_DENSITIES = "NNPDF2.3 LO"
PARTON_SETTING = "PDF:pSet = 13"

_ALPHA = 1 / 127.9  # at the weak scale

# The partonic channels: the quark, its helicity (doubled), and the sign of its momentum along the beam.
_QUARK, _HELICITY, _SIDE = (a.ravel() for a in np.meshgrid(np.arange(1, 6), (-1, 1), (-1, 1), indexing="ij"))
# Cells in the pair's mass and rapidity. They give the cross section to 0.1%.
_MASS_CELLS, _RAPIDITY_CELLS = 96, 32
_PAULI = np.array([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])


@dataclass(frozen=True)
class Parent:
    """A particle of charge -1.

    Attributes:
        pdg: its code.
        mass: in GeV.
        spin: "scalar", or "fermion" for a vector-like one.
        chirality: of the lepton that it couples to. A right one makes it an SU(2) singlet, a left one gives it
            weak isospin -1/2. A fermion must be right.
    """

    pdg: int
    mass: float
    spin: Literal["scalar", "fermion"]
    chirality: Literal["left", "right"]


def _pair_at(mass: float, sqrt_s: float, u: Array, v: Array) -> tuple[Array, Array]:
    """The pair's mass and rapidity for a point of the unit square. Squaring u resolves the threshold."""
    pair_mass = 2 * mass * (sqrt_s / (2 * mass)) ** (u**2)
    return pair_mass, (2 * v - 1) * np.log(sqrt_s / pair_mass)


@lru_cache(maxsize=64)
def _luminosity(mass: float, sqrt_s: float) -> tuple[Array, Array]:
    """The pair's mass in each row of cells, and for each channel and cell ∫ dx₁ dx₂ q(x₁) q̄(x₂) at that scale."""
    u, v = ((np.arange(cells) + 0.5) / cells for cells in (_MASS_CELLS, _RAPIDITY_CELLS))
    pair_mass, rapidity = _pair_at(mass, sqrt_s, u[:, None], v)
    codes = np.concatenate([np.arange(1, 6), -np.arange(1, 6)])
    x = pair_mass / sqrt_s * np.exp(rapidity)
    density = np.vectorize(proton(PARTON_SETTING)[0].xf)(codes, x[..., None], pair_mass[..., None] ** 2)
    quark, antiquark = np.split(np.maximum(np.moveaxis(density, -1, 0), 0.0), 2)
    forward = (quark * antiquark[:, :, ::-1])[_QUARK - 1]  # the other proton's x is that of the opposite rapidity
    area = 8 * u[:, None] * math.log(sqrt_s / (2 * mass)) * np.log(sqrt_s / pair_mass) / (u.size * v.size)
    return pair_mass[:, 0], area * np.where(_SIDE[:, None, None] > 0, forward, forward[:, :, ::-1])


def _cells_pb(parent: Parent, sqrt_s: float) -> Array:
    """The cross section in each channel and cell."""
    pair_mass, luminosity = _luminosity(parent.mass, sqrt_s)
    s, beta = pair_mass**2, np.sqrt(1 - (2 * parent.mass / pair_mass) ** 2)
    is_up = (_QUARK % 2 == 0)[:, None]
    charge = np.where(is_up, 2 / 3, -1 / 3)
    quark_to_z = np.where(is_up, 0.5, -0.5) * (_HELICITY[:, None] < 0) - charge * SIN2_THETA_W
    parent_to_z = SIN2_THETA_W - 0.5 * (parent.chirality == "left")
    z_over_photon = s / (s - M_Z**2 + 1j * M_Z * GAMMA_Z) / (SIN2_THETA_W * COS2_THETA_W)
    coupling = np.abs(-charge + quark_to_z * parent_to_z * z_over_photon) ** 2
    threshold = beta**3 / 4 if parent.spin == "scalar" else beta * (3 - beta**2) / 2
    # The point-like 4πα²/3s, averaged over three colours and the quark's two helicities.
    partonic = PB_GEV2 * 4 * math.pi * _ALPHA**2 / (3 * s) / 6 * coupling * threshold
    return np.asarray(partonic[:, :, None] * luminosity)


@lru_cache(maxsize=4096)
def leading_order_pb(parent: Parent, sqrt_s: float) -> float:
    """σ(pp → X⁻X⁺), with the pair's mass as the factorisation scale."""
    return float(_cells_pb(parent, sqrt_s).sum())


def _directions(rng: np.random.Generator, count: int) -> Array:
    return direction(rng.uniform(-1, 1, count), rng.uniform(0, 2 * math.pi, count))


def _accepted(rng: np.random.Generator, count: int, trial: Callable[[Array], tuple[Array, Array]]) -> Array:
    """For each event, its first accepted trial. `trial` draws values and their chances for the events named."""
    values, chance = trial(np.arange(count))
    left = np.flatnonzero(rng.random(count) >= chance)
    while len(left):
        values[..., left], chance = trial(left)
        left = left[rng.random(len(left)) >= chance]
    return values


def _spin_sum(parents: Array, leptons: Array, mass: float, quark_spin: Array) -> Array:
    """|M|² for a fermion pair that decays to right-handed leptons and scalars, up to a factor that no angle enters.

    The momenta are those of (X⁻, X⁺) and their leptons, in the pair's frame. The quark's spin lies along ±z.
    """

    def matrix(vector: Array, sign: int) -> Array:
        return np.asarray(np.einsum("m,mn,mab->nab", np.array([1, sign, sign, sign]), vector, _PAULI))

    zero = np.zeros(len(quark_spin))
    current = np.array([zero, zero + 1, 1j * quark_spin, zero])
    chain = mass**2 * matrix(current, -1) - matrix(parents[0], -1) @ matrix(current, 1) @ matrix(parents[1], -1)
    product = matrix(leptons[0], 1) @ chain @ matrix(leptons[1], 1) @ chain.conj().transpose(0, 2, 1)
    return np.asarray(np.trace(product, axis1=1, axis2=2).real)


@dataclass(frozen=True)
class HardEvents:
    """Events in the laboratory frame. `parents` and `leptons` have the shape (2, 4, events), X⁻ first.

    Attributes:
        quark: its PDG code.
        side: +1 where the quark, rather than the antiquark, moves along +z.
        pair: the four-momentum of the virtual boson.
    """

    quark: Array
    side: Array
    pair: Array
    parents: Array
    leptons: Array


def generate(
    parent: Parent, sqrt_s: float, lepton_masses: Array, invisible_mass: float, rng: np.random.Generator
) -> HardEvents:
    """Unweighted events, one for each column of `lepton_masses`, which has a row for each parent."""
    count, mass = lepton_masses.shape[1], parent.mass
    cells = _cells_pb(parent, sqrt_s)
    drawn = rng.choice(cells.size, count, p=cells.ravel() / cells.sum())
    channel, row, column = np.array(np.unravel_index(drawn, cells.shape))
    u, v = (row + 1 - rng.random(count)) / _MASS_CELLS, (column + rng.random(count)) / _RAPIDITY_CELLS
    pair_mass, rapidity = _pair_at(mass, sqrt_s, u, v)
    beta2 = np.maximum(1 - (2 * mass / pair_mass) ** 2, 0.0)

    def production(events: Array) -> tuple[Array, Array]:
        axis = _directions(rng, len(events))
        sin2 = 1 - axis[2] ** 2
        return axis, sin2 if parent.spin == "scalar" else 1 - beta2[events] * sin2 / 2

    velocity = np.sqrt(beta2) * _accepted(rng, count, production)
    parents = pair_mass / 2 * np.array([[np.ones(count), *velocity], [np.ones(count), *-velocity]])
    energy = (mass**2 + lepton_masses**2 - invisible_mass**2) / (2 * mass)
    momentum = np.sqrt(np.maximum(energy**2 - lepton_masses**2, 0.0))

    def decay(events: Array) -> tuple[Array, Array]:
        own = parents[..., events]
        at_rest = [np.vstack([energy[i, events], momentum[i, events] * _directions(rng, len(events))]) for i in (0, 1)]
        leptons = np.array([boost(at_rest[i], own[i], mass) for i in (0, 1)])
        if parent.spin == "scalar":
            return leptons, np.ones(len(events))
        # Each decay is linear in its lepton's direction, so it is at most twice its mean.
        spin, mean = (_HELICITY * _SIDE)[channel[events]], own * energy[:, None, events] / mass
        return leptons, _spin_sum(own, leptons, mass, spin) / (4 * _spin_sum(own, mean, mass, spin))

    leptons = _accepted(rng, count, decay)
    pair = pair_mass * np.array([np.cosh(rapidity), np.zeros(count), np.zeros(count), np.sinh(rapidity)])
    parents, leptons = (np.array([boost(p, pair, pair_mass) for p in both]) for both in (parents, leptons))
    return HardEvents(_QUARK[channel], _SIDE[channel], pair, parents, leptons)
