"""Bringing the decay trees of a file to the conventions of the record."""

import math

import numpy as np

from recast.core.arrays import Array, Columns
from recast.events import species
from recast.events.census import balanced_by
from recast.events.record import MOMENTUM, PRODUCTION, flat_mothers, nearest_marked
from recast.events.stream import FormatError
from recast.events.survey import Beams

_LARGEST = 1e30  # GeV or mm; the record's single precision ends not far above


def _first_of_each_row(tree: Columns, mask: Array, otherwise: Array) -> Array:
    first, picked = otherwise.copy(), np.flatnonzero(mask)[::-1]
    first[tree.row[picked]] = picked
    return first


def _flight_times(tree: Columns, mother: Array, position: Array) -> Array:
    """The ct of each vertex, from the distances that its ancestors flew."""
    momentum = np.sqrt(tree.px**2 + tree.py**2 + tree.pz**2)
    slowness = np.divide(np.hypot(momentum, tree.mass), momentum, out=np.zeros(len(tree)), where=momentum > 0)
    time = np.where(mother >= 0, np.linalg.norm(position - position[:, mother], axis=0) * slowness[mother], 0.0)
    while np.any(mother >= 0):  # each round doubles the number of generations that are summed
        time, mother = time + np.where(mother >= 0, time[mother], 0.0), np.where(mother >= 0, mother[mother], -1)
    return time


def _idle_copies(tree: Columns, mother: Array, new: Array) -> Array:
    """The childless copies that Pythia 6 lists beside a particle's decay products. They would hide the decay."""
    idle: Array = new & ~tree.final & (mother >= 0) & (tree.pdg[mother] == tree.pdg)
    idle[mother[mother >= 0]] = False
    if not idle.any():
        return idle
    return np.asarray(idle & balanced_by(tree, mother, np.flatnonzero((mother >= 0) & ~idle))[mother])


def settle(tree: Columns) -> Columns:
    """The trees with positions measured from the collision point, and each flight given to the last copy.

    A vertex at exactly zero has no position of its own, as in HepMC: it is where its nearest ancestor was made.
    """
    if not all(np.all(np.abs(tree.columns[name]) < _LARGEST) for name in (*MOMENTUM, *PRODUCTION)):
        raise FormatError("a momentum or a position is not a finite number.")
    mother, own = flat_mothers(tree), np.arange(len(tree))
    is_root, new = mother < 0, species.are_new(tree.pdg)
    try:
        nearest_marked(mother, is_root)
    except ValueError as loop:
        raise FormatError(str(loop)) from None
    position = np.array([tree.columns[name] for name in PRODUCTION])
    placed: Array = np.any(position != 0, axis=0)
    source = np.where(placed | is_root, own, nearest_marked(mother, placed | is_root))

    # The beams collide where their first daughter is made. A record without beams starts at the collision.
    is_beam = is_root & ~new & (tree.px == 0) & (tree.py == 0)
    first_root = _first_of_each_row(tree, is_root, tree.offsets[:-1])
    collision = source[_first_of_each_row(tree, ~is_root & is_beam[mother], first_root)][tree.row]
    source = np.where(placed[source] & ~is_beam[source], source, collision)

    is_copy = new & ~is_root & (tree.pdg[mother] == tree.pdg)
    source = source[np.where(is_copy, nearest_marked(mother, ~is_copy), own)]
    position = position[:, source] - position[:, collision]
    if not position[3].any() and position.any():  # some converters drop the times
        position[3] = _flight_times(tree, mother, position[:3])
    unlinked = np.where(_idle_copies(tree, mother, new), -1, tree.mother)
    return tree.with_columns(mother=unlinked, **dict(zip(PRODUCTION, position, strict=True)))


def beams_of(tree: Columns) -> Beams | None:
    """The beams of the first event, if it has two."""
    first = tree[tree.row == 0]
    beams = first[first.status == 4]
    if len(beams) != 2:
        beams = first[(first.mother < 0) & ~first.final & (first.px == 0) & (first.py == 0)]
    if len(beams) != 2 or np.any(species.has_code(beams.pdg, (1, 2, 3, 4, 5, 21)) | species.are_new(beams.pdg)):
        return None
    momentum = np.array([beams.px, beams.py, beams.pz])
    energy = np.sqrt(np.sum(momentum**2, axis=0) + beams.mass**2)
    s = energy.sum() ** 2 - np.sum(momentum.sum(axis=1) ** 2)
    return Beams((int(beams.pdg[0]), int(beams.pdg[1])), float(f"{math.sqrt(max(s, 0.0)):.6g}"))
