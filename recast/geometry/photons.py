"""Pointing and timing of a photon in a calorimeter (Arias et al., arXiv:2507.15930, appendix B.1)."""

import numpy as np

from recast.core.arrays import Array
from recast.core.constants import C_LIGHT
from recast.geometry.tracks import (
    Barrel,
    distance_to_radius,
    impact_d0,
    impact_z0,
    norm,
    pseudorapidity,
    transverse,
    unit,
)


def crossing_eta(vertex: Array, momentum: Array, radius: float) -> Array:
    """The pseudorapidity, seen from the collision point, of where the photon crosses `radius`."""
    direction = unit(momentum)
    return pseudorapidity(vertex + direction * distance_to_radius(vertex, direction, radius))


def pointing(vertex: Array, momentum: Array, r1: Array, r2: Array) -> Array:
    """Δz in mm (eq. B.3): where the line through the shower's two centroids, drawn in (r, z), meets the beam.

    `r1` and `r2` are the radii of the centroids in the first and the second layer.
    """
    d0 = impact_d0(vertex, momentum)
    cos1, cos2 = (np.sqrt(np.maximum(1 - (d0 / r) ** 2, 0.0)) for r in (r1, r2))
    curvature = momentum[2] / transverse(momentum) * r1 * r2 / (r2 - r1) * (cos1 - cos2)
    return np.asarray(impact_z0(vertex, momentum) + curvature)


def delay(vertex: Array, ct: Array, momentum: Array, face: Barrel) -> Array:
    """t_γ in ns: how much later than a prompt photon one born at `vertex` and time `ct` reaches its spot."""
    direction = unit(momentum)
    path = face.exit_distance(vertex, direction)
    return np.asarray((ct + path - norm(vertex + direction * path)) / C_LIGHT)
