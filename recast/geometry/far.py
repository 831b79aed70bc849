"""Decays in a distant volume, in closed form for every lifetime.

Collisions look the same from every azimuth and from both ends. So each particle is turned about the beam into
several directions within the volume's range of azimuth, and mirrored, and each turn carries its share of the
weight. One copy is one stretch of one such path.
"""

import math

import numpy as np

from recast.core import dice
from recast.core.arrays import Array, Columns, local_index
from recast.events.record import DECAY
from recast.geometry import tracks
from recast.geometry.decays import Cascade, Decays
from recast.geometry.lifetimes import DecayLengths
from recast.geometry.volumes import Outline, Solid

_TURNS = 8


def _turned(vector: Array, angle: Array, side: Array) -> Array:
    cos, sin = np.cos(angle), np.sin(angle)
    return np.array([cos * vector[0] - sin * vector[1], sin * vector[0] + cos * vector[1], side * vector[2]])


def _turns(cascade: Cascade, outline: Outline, heading: Array, offset: Array) -> tuple[Array, Array, Array, Array]:
    """For each turn: the particle, the angle, the sign given to z, and the share of all turns that it stands for.

    The vector `heading` is brought into the volume's range. That range is widened for a path that starts `offset`
    from the beam, since the path then arrives at another azimuth than the one in which it heads.
    """
    parents, count = cascade.parents, 1 if outline.round else _TURNS
    keys = dice.derive(cascade.events.key[parents.row], local_index(parents.counts))
    sine = offset / max(outline.radii[0], 1e-30)
    margin = np.where(sine < 1, np.arcsin(np.minimum(sine, 1)), math.pi)
    half_width = np.minimum(outline.half_width + margin, math.pi)

    particle, turn, side = (grid.ravel() for grid in np.indices((len(parents), count, 2)))
    place = 2 * (turn + dice.uniform(keys, "turn")[particle]) / count - 1
    angle = outline.azimuth + place * half_width[particle] - tracks.azimuth(heading)[particle]
    return particle, angle, 1 - 2 * side, half_width[particle] / (2 * math.pi * count)


def _copies(cascade: Cascade, particle: Array, lengths: DecayLengths) -> Decays:
    picked = cascade.parents[particle]
    key = dice.derive(cascade.events.key[picked.row], np.arange(len(picked)) - picked.offsets[picked.row])
    parents = Columns(len(picked), np.arange(len(picked)), picked.columns)
    return Decays(cascade, picked.row, key, parents, lengths, exhaustive=False)


def cross_volume(cascade: Cascade, volume: Solid, weight: Array) -> Decays:
    """The straight paths through the volume. `weight` is a factor for each particle; zero leaves it out.

    A stretch from L₁ to L₂ has the probability exp(-L₁/d) (1 - exp(-(L₂ - L₁)/d)), with d = βγcτ. The copies'
    `parents` have no decay point, since it is integrated over.
    """
    vertex, direction = tracks.vertex_of(cascade.parents), tracks.unit(tracks.momentum_of(cascade.parents))
    particle, angle, side, share = _turns(cascade, volume.outline, direction, np.hypot(vertex[0], vertex[1]))
    entry, leave = volume.crossings(*(_turned(v[:, particle], angle, side) for v in (vertex, direction)))
    moves = tracks.norm(direction) > 0.5
    turn, stretch = np.nonzero(((leave > entry) & (moves & (weight > 0))[particle]).T)
    entry, leave, particle = entry[stretch, turn], leave[stretch, turn], particle[turn]

    boost, copies = (cascade.parents.boost * cascade.parents.stretch)[particle], len(particle)
    windows = Columns(copies, np.arange(copies), {"width": (leave - entry) / boost})
    lengths = DecayLengths(entry / boost, np.zeros(copies), windows, -np.log(share[turn] * weight[particle]))
    return _copies(cascade, particle, lengths)


def keep_in_volume(cascade: Cascade, volume: Solid, weight: Array) -> Decays:
    """The same for decays that stay at the distance where the generator put them."""
    parents = cascade.parents
    point = np.array([parents.columns[end] for end in DECAY[:3]], dtype=float)
    particle, angle, side, share = _turns(cascade, volume.outline, point, np.zeros(len(parents)))
    inside = volume.contains(_turned(point[:, particle], angle, side)) & (~parents.final & (weight > 0))[particle]
    particle, fixed = particle[inside], DecayLengths.fixed(int(inside.sum()))
    lengths = DecayLengths(fixed.survived, fixed.drawn, fixed.windows, -np.log(share[inside] * weight[particle]))
    return _copies(cascade, particle, lengths)
