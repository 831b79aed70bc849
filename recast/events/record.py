"""The one event record that every generator and file is turned into.

It holds the final-state particles and the landmarks among their ancestors (`species.is_landmark`), each
once: shower copies, partons and light hadrons that decayed are left out. Momenta are in GeV. Positions and
times (as ct) are in mm, measured from the collision point.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from recast.core.arrays import Array, Columns, Jagged, local_index
from recast.core.errors import InputError
from recast.events import species

# Raise it whenever the same generator output would give a different record: it is part of every cache key.
RECORD_VERSION = 1

MOMENTUM = ("px", "py", "pz", "mass")
PRODUCTION = ("vx", "vy", "vz", "vt")
DECAY = ("decay_x", "decay_y", "decay_z", "decay_t")

# Generators give hadrons positions of a few femtometres, which only make the cache larger.
_SMALLEST_DISPLACEMENT = 1e-8
_VARIED = "varied "


@dataclass(frozen=True)
class Events:
    """A bounded batch of events.

    Attributes:
        columns: one list of particles per event, with the columns `pdg`; `charge` (e); `final`; `new` (not a
            Standard Model particle); `invisible` (leaves no signal); `mother` (position in the event of the
            nearest ancestor that was kept, or -1); MOMENTUM; PRODUCTION; and DECAY (zero if final).
        weight: the nominal weight of each event, on any scale.
        key: the 64-bit key from which each event's random numbers derive.
        info: what the source knows of the batch, such as the generator's cross section. Plain JSON values.
        variations: each event's factor on its weight in other predictions, by a label 'kind of error: choice'.
    """

    columns: Columns
    weight: Array
    key: Array
    info: Mapping[str, Any] = field(default_factory=dict)
    variations: Mapping[str, Array] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.weight)

    @property
    def particles(self) -> Jagged:
        """The particles of each event as an Awkward array of four-momenta."""
        return self.columns.jagged()

    def to_arrays(self) -> dict[str, Array]:
        """All but `info`."""
        own = {"counts": self.columns.counts, "weight": self.weight, "key": self.key}
        return self.columns.columns | own | {_VARIED + label: factor for label, factor in self.variations.items()}

    @classmethod
    def from_arrays(cls, arrays: dict[str, Array], info: Mapping[str, Any]) -> "Events":
        counts, weight, key = (arrays.pop(name) for name in ("counts", "weight", "key"))
        varied = {name.removeprefix(_VARIED): arrays.pop(name) for name in list(arrays) if name.startswith(_VARIED)}
        return cls(Columns.from_counts(counts, arrays), weight, key, info, varied)

    def take(self, index: Array) -> "Events":
        """The events at the given positions."""
        varied = {label: factor[index] for label, factor in self.variations.items()}
        return Events(self.columns.gather(index), self.weight[index], self.key[index], self.info, varied)

    def ancestor(self, marked: Array) -> Array:
        """For each particle, the flat index of its nearest ancestor among the `marked` ones, or -1."""
        return nearest_marked(flat_mothers(self.columns), marked)


def concatenate(batches: Sequence[Events], info: Mapping[str, Any]) -> Events:
    """The batches one after the other."""
    tables = [batch.columns for batch in batches]
    columns = {name: np.concatenate([table.columns[name] for table in tables]) for name in tables[0].columns}
    return Events(
        Columns.from_counts(np.concatenate([table.counts for table in tables]), columns),
        np.concatenate([batch.weight for batch in batches]),
        np.concatenate([batch.key for batch in batches]),
        info,
    )


def flat_mothers(particles: Columns) -> Array:
    """The flat index of each particle's mother, or -1."""
    return np.where(particles.mother < 0, -1, particles.mother + particles.offsets[particles.row])


def _walk_up(mother: Array, marked: Array) -> Array:
    """The nearest marked ancestor, -1 if there is none, or -2 on a loop. Each pass doubles the reach."""
    found, stops = mother.astype(np.int64), np.append(marked, True)  # the extra entry serves the index -1
    open_ = np.flatnonzero(~stops[found])
    for _ in range(len(mother).bit_length() + 1):
        if len(open_) == 0:
            break
        found[open_] = above = found[found[open_]]
        open_ = open_[~stops[above]]
    found[open_] = -2
    return found


def under_loop(mother: Array) -> Array:
    """For flat indices of mothers, which particles are their own ancestor or descend from one that is."""
    return np.asarray(_walk_up(mother, mother < 0) == -2)


def nearest_marked(mother: Array, marked: Array) -> Array:
    """For flat indices of mothers, that of each particle's nearest `marked` ancestor, or -1."""
    found = _walk_up(mother, marked)
    if np.any(found == -2):
        raise InputError("a particle is its own ancestor.")
    return found


def build_events(
    tree: Columns, weight: Array, key: Array, charge: Callable[[int], float], invisible: Sequence[int] = ()
) -> Events:
    """The record for a generator's full decay trees.

    Args:
        tree: every particle of each event, with the columns `pdg`, `final`, `mother` (position in the event,
            or -1), MOMENTUM and PRODUCTION.
        weight, key: as in `Events`.
        charge: the charge for a PDG code, in units of e.
        invisible: codes that leave no signal, besides neutrinos and new neutral particles.
    """
    codes, code_index = species.distinct(tree.pdg)
    mother = flat_mothers(tree)
    daughter = np.flatnonzero(mother >= 0)

    is_copied = np.zeros(len(tree), dtype=bool)
    is_copied[mother[daughter[tree.pdg[daughter] == tree.pdg[mother[daughter]]]]] = True
    a_daughter = np.full(len(tree), -1)
    a_daughter[mother[daughter]] = daughter
    landmark = np.array([species.is_landmark(int(code)) for code in codes], dtype=bool)[code_index]
    keep = tree.final | (landmark & ~is_copied & (a_daughter >= 0))

    kept = np.flatnonzero(keep)
    counts = np.bincount(tree.row[kept], minlength=tree.rows)
    position = np.full(len(tree) + 1, -1, dtype=np.int32)  # the extra entry serves the index -1
    position[kept] = local_index(counts)

    kept_codes = code_index[kept]
    charges = np.zeros(len(codes), dtype=np.float32)
    for i in np.flatnonzero(np.bincount(kept_codes)):
        charges[i] = charge(int(codes[i]))
    new = np.array([species.is_new(int(code)) for code in codes], dtype=bool)
    unseen = (new & (charges == 0)) | species.has_code(codes, (*species.NEUTRINOS, *invisible))

    final = tree.final[kept]
    columns = {
        "pdg": tree.pdg[kept].astype(np.int32),
        "charge": charges[kept_codes],
        "final": final,
        "new": new[kept_codes],
        "invisible": unseen[kept_codes],
        "mother": position[nearest_marked(mother, keep)[kept]],
    }
    columns |= {name: tree.columns[name][kept].astype(np.float32) for name in MOMENTUM}
    for start, end in zip(PRODUCTION, DECAY, strict=True):
        coordinate = tree.columns[start]
        columns[start] = _rounded(coordinate[kept])
        columns[end] = _rounded(np.where(final, 0.0, coordinate[a_daughter[kept]]))
    return Events(Columns.from_counts(counts, columns), np.asarray(weight, dtype=float), key)


def _rounded(coordinate: Array) -> Array:
    return np.where(np.abs(coordinate) < _SMALLEST_DISPLACEMENT, 0.0, coordinate)
