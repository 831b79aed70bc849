"""Charged new particles, which cross the detector like slow muons."""

import numpy as np

from recast.core import dice
from recast.core.arrays import Array, Columns, local_index
from recast.events.species import MUON
from recast.geometry import tracks
from recast.geometry.decays import Decays
from recast.simulation.card import Detector, look_up

_MUON_MASS = 0.10566
_SMALLEST_CHARGE = 0.5  # below it a particle ionises too little for a track


def _ionises(particles: Columns) -> Array:
    return np.asarray(particles.new & ~particles.invisible & (np.abs(particles.charge) > _SMALLEST_CHARGE))


def as_muons(particles: Columns, detector: Detector) -> Columns:
    """The particles, with each charged new one replaced by the muon that has its track, and marked as `heavy`.

    `in_time` is the factor that a particle's speed puts on its efficiency as a muon.
    """
    heavy = _ionises(particles)
    particles = particles.with_columns(heavy=heavy, in_time=np.ones(len(particles), dtype=np.float32))
    if not np.any(heavy):
        return particles
    own = particles[heavy]
    momentum, sign = tracks.momentum_of(own), np.sign(own.charge)
    p = tracks.norm(momentum)
    motion = own.with_columns(beta=p / np.hypot(p, own.mass), eta=tracks.pseudorapidity(momentum))
    changes = dict(zip(("px", "py", "pz"), momentum / np.abs(own.charge), strict=True))  # from the curvature
    changes |= {"pdg": -MUON * sign, "charge": sign, "mass": _MUON_MASS, "new": False}
    changes["in_time"] = look_up(detector.muon_system.by_speed, motion)
    columns = {name: particles.columns[name].copy() for name in changes}
    for name, values in changes.items():
        columns[name][heavy] = values
    return particles.with_columns(**columns)


def parent_tracks(decays: Decays, detector: Detector) -> Columns:
    """The long-lived particles of each copy that leave a track, as final-state particles from `as_muons`.

    One that decays before the muon stations is no muon. If it decays before the back of the calorimeter it is
    `superseded`: its products carry its momentum, and its track counts only in isolation sums.
    """
    parents = decays.parents
    key = dice.derive(dice.derive(decays.key, dice.key_of("track"))[parents.row], local_index(parents.counts))
    far_enough = np.hypot(parents.decay_x, parents.decay_y) > detector.tracker.min_radius
    parents = as_muons(parents.with_columns(key=key)[_ionises(parents) & far_enough], detector)
    end, count = tracks.decay_point_of(parents), len(parents)
    return parents.with_columns(
        in_time=parents.in_time * ~detector.muon_stations.contains(end),
        superseded=detector.calorimeter.outer.contains(end),
        llp=np.full(count, -1),
        from_new=np.ones(count, dtype=bool),
        rest_momentum=np.zeros(count),
    )
