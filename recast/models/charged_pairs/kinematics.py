"""Truth-level kinematics that the searches for charged particles share."""

from recast.arrays import Columns
from recast.geometry import tracks


def with_direction(particles: Columns) -> Columns:
    """The particles with the further columns `p`, `pt`, `eta` and `phi`."""
    momentum = tracks.momentum_of(particles)
    return particles.with_columns(
        p=tracks.norm(momentum),
        pt=tracks.transverse(momentum),
        eta=tracks.pseudorapidity(momentum),
        phi=tracks.azimuth(momentum),
    )
