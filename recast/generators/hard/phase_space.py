"""A reaction folded with the parton densities: its cross section, and unweighted events."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from recast.core.arrays import Array
from recast.core.constants import PB_GEV2
from recast.core.kinematics import boost, direction, on_shell, two_body_momentum
from recast.core.sm import GAMMA_W, GAMMA_Z, M_W, M_Z
from recast.generators.hard.partons import density
from recast.generators.hard.reactions import Reaction

_MASS_CELLS, _RAPIDITY_CELLS, _ANGLE_CELLS = 48, 24, 24  # they give the cross section to 0.5%


def _middles(cells: int) -> Array:
    """Between -1 and 1."""
    return (2 * np.arange(cells) + 1) / cells - 1


def _mass_edges(threshold: float, sqrt_s: float) -> Array:
    """Dense at the threshold, and around the W and Z peaks where those lie above it."""
    edges = threshold * (sqrt_s / threshold) ** np.linspace(0, 1, _MASS_CELLS + 1) ** 2
    if threshold < 1.5 * M_Z:
        offsets = np.sinh(np.linspace(-4.5, 4.5, _MASS_CELLS)) / 2
        edges = np.concatenate([edges, M_Z + GAMMA_Z * offsets, M_W + GAMMA_W * offsets])
    return np.unique(np.clip(edges, threshold, sqrt_s))


@dataclass(frozen=True)
class _Cells:
    """For each pair of partons and each cell in mass, the luminosity by rapidity and dσ in pb by angle."""

    edges: Array
    partons: Array
    luminosity: Array
    partonic: Array

    @property
    def pb(self) -> Array:
        return np.asarray(self.luminosity.sum(-1) * self.partonic.sum(-1))


def _cells(reaction: Reaction, sqrt_s: float) -> _Cells:
    first, second = reaction.legs[0].mass, reaction.legs[-1].mass * (len(reaction.legs) > 1)
    edges = _mass_edges(max(first + second, 1.0), sqrt_s) if reaction.legs[1:] else first * np.array([1, 1 + 1e-9])
    mass = np.sqrt(edges[1:] * edges[:-1])[:, None]
    momentum, reach = two_body_momentum(mass, first, second), np.log(sqrt_s / mass)
    t = first**2 - mass * (np.hypot(momentum, first) - momentum * _middles(_ANGLE_CELLS))
    s = np.broadcast_to(mass**2, t.shape)
    shapes = reaction.squared(s, t, first**2 + second**2 - s - t)

    x = mass / sqrt_s * np.exp(reach * _middles(_RAPIDITY_CELLS))
    scale = np.full_like(mass, reaction.mean_mass) if reaction.is_strong else mass
    densities = {parton: density(parton, x, scale) for parton in {parton for pair in shapes for parton in pair}}
    area = 4 * np.diff(np.log(edges))[:, None] * reach / _RAPIDITY_CELLS
    # The other proton's x is that of the opposite rapidity. Either proton may give the first parton.
    luminosity = [(1 + (a != b)) * area * densities[a] * densities[b][:, ::-1] for a, b in shapes]
    step = 2 * mass * momentum / _ANGLE_CELLS if reaction.legs[1:] else 1.0  # in t
    partonic = PB_GEV2 * np.maximum(list(shapes.values()), 0.0) * step / s**2
    return _Cells(edges, np.array(list(shapes)), np.array(luminosity), partonic)


@lru_cache(maxsize=4096)
def leading_order_pb(reaction: Reaction, sqrt_s: float) -> float:
    """The scale is the mean mass for coloured particles, and the pair's mass for others."""
    is_open = sum(leg.mass for leg in reaction.legs) < sqrt_s
    return float(_cells(reaction, sqrt_s).pb.sum()) if is_open else 0.0


def _within(weights: Array, rng: np.random.Generator) -> Array:
    """For each row of cells between -1 and 1, a point drawn by their weights."""
    sums = np.cumsum(weights, axis=1)
    cell = (sums < rng.random((len(sums), 1)) * sums[:, -1:]).sum(1)
    return np.asarray(2 * (cell + rng.random(len(cell))) / weights.shape[1] - 1)


def generate(reaction: Reaction, sqrt_s: float, count: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """The partons' codes, (events, 2), and the four-momenta of them and of the legs, (particles, 4, events)."""
    cells = _cells(reaction, sqrt_s)
    pair, row = np.unravel_index(rng.choice(cells.pb.size, count, p=cells.pb.ravel() / cells.pb.sum()), cells.pb.shape)
    mass = cells.edges[row] + np.diff(cells.edges)[row] * (1 - rng.random(count))
    side = rng.choice([-1, 1], count)  # of the first parton
    rapidity = side * np.log(sqrt_s / mass) * _within(cells.luminosity[pair, row], rng)
    total = mass * np.array([np.cosh(rapidity), np.zeros(count), np.zeros(count), np.sinh(rapidity)])
    partons = [np.array([1 + 0 * z, 0 * z, 0 * z, z]) * mass / 2 * np.exp(z * rapidity) for z in (side, -side)]
    if len(reaction.legs) == 1:
        return cells.partons[pair], np.array([*partons, total])
    first, second = (leg.mass for leg in reaction.legs)
    axis = direction(side * _within(cells.partonic[pair, row], rng), rng.uniform(0, 2 * math.pi, count))
    momentum = two_body_momentum(mass, first, second) * axis
    legs = [boost(on_shell(sign * momentum, own), total, mass) for sign, own in ((1, first), (-1, second))]
    return cells.partons[pair], np.array([*partons, *legs])
