"""New directions for the two-body decays of particles without spin.

Such a decay is isotropic, so each copy of an event may draw its own direction as well as its own length. Only
decays with an invisible product qualify: the other product is then alone, and needs no jet clustering.
"""

import numpy as np

from recast.core import dice, kinematics
from recast.core.arrays import Array, Columns
from recast.geometry import tracks

_GOLDEN = (5**0.5 - 1) / 2


def rest_momenta(parents: Columns, finals: Columns) -> Array:
    """For the two products of each such decay, plus and minus their momentum in its rest frame. Otherwise zero."""
    products = np.flatnonzero(finals.llp >= 0)
    parent = parents.offsets[finals.row[products]] + finals.llp[products]
    count, unseen = (np.bincount(parent, w, len(parents)) for w in (None, finals.invisible[products]))
    picked = np.flatnonzero(((count == 2) & (unseen > 0))[parent])
    picked = picked[np.argsort(parent[picked], kind="stable")]
    first, second = products[picked].reshape(-1, 2).T
    masses = parents.mass[parent[picked[::2]]], finals.mass[first], finals.mass[second]
    momenta = np.zeros(len(finals))
    momenta[first] = kinematics.two_body_momentum(*(mass.astype(float) for mass in masses))
    momenta[second] = -momenta[first]
    return momenta


def draw_directions(keys: Array, rung: Array) -> dict[str, Array]:
    """`rest_cos` and `rest_phi`, isotropic for each entry. Those of one key spread evenly over their rungs."""
    height = (dice.uniform(keys, "decay angle") + rung * _GOLDEN) % 1
    turn = (dice.uniform(keys, "decay azimuth") + rung * 2**0.5) % 1
    return {"rest_cos": 2 * height - 1, "rest_phi": 2 * np.pi * turn}


def redirected(products: Columns, parents: Columns, parent: Array) -> Columns:
    """The products with a `rest_momentum` sent along the direction of their `parent`, an index into `parents`."""
    turning = np.flatnonzero(products.rest_momentum)
    own = parents[parent[turning]]
    at_rest = products.rest_momentum[turning] * kinematics.direction(own.rest_cos, own.rest_phi)
    frame = kinematics.on_shell(tracks.momentum_of(own), own.mass)
    momentum = tracks.momentum_of(products)
    mass = products.mass[turning].astype(float)
    momentum[:, turning] = kinematics.boost(kinematics.on_shell(at_rest, mass), frame, own.mass)[1:]
    return products.with_columns(px=momentum[0], py=momentum[1], pz=momentum[2])
