"""Writing the event record as HepMC3, such that reading it back gives the same record."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from recast.core.arrays import Array, Columns, local_index
from recast.events.hepmc import KEY_ATTRIBUTE
from recast.events.record import DECAY, MOMENTUM, PRODUCTION, Events, flat_mothers
from recast.events.stored import ATTRIBUTE, Stored

# The record leaves out light hadrons that decayed. This generator-specific code carries their flight.
_CARRIER = 92
_PROTON, _PROTON_MASS = 2212, 0.938272
_FINAL, _DECAYED, _BEAM, _INTERNAL = 1, 2, 4, 11


def _mothers_first(place: Array, mother: Array) -> Array:
    """An order by `place` in which a late mother moves to just before her first descendant, as readers need."""
    step = 1 / (len(place) + 1)
    place = place.astype(float)
    while len(late := np.flatnonzero((mother >= 0) & (place[mother] >= place))):
        np.minimum.at(place, mother[late], place[late] - step)
    return np.argsort(place, kind="stable")


def _with_carriers(particles: Columns) -> Columns:
    """The particles with `status`, `energy` and `mother`, and a carrier before each group of them that is not
    made where its mother decays.
    """
    mother = flat_mothers(particles)
    start = np.array([particles.columns[name] for name in PRODUCTION], dtype=float)
    expected = np.where(mother >= 0, np.array([particles.columns[name] for name in DECAY])[:, mother], 0.0)
    p = np.array([particles.columns[name] for name in MOMENTUM], dtype=float)
    energy = np.sqrt(np.sum(p[:3] ** 2, axis=0) + np.maximum(p[3], 0.0) ** 2)
    # A daughter with her mother's code would be taken for a copy of her.
    moved = np.flatnonzero((start != expected).any(axis=0) | ((mother >= 0) & (particles.pdg[mother] == particles.pdg)))
    labels = np.column_stack([particles.row[moved], mother[moved], *start[:, moved]])
    _, leader, group = np.unique(labels, axis=0, return_index=True, return_inverse=True)
    leader = moved[leader]
    total = np.array([np.bincount(group, values[moved], len(leader)) for values in (*p[:3], energy)], dtype=float)
    mass = np.sqrt(np.maximum(total[3] ** 2 - np.sum(total[:3] ** 2, axis=0), 0.0))

    own_mother = mother.copy()
    own_mother[moved] = len(particles) + group
    columns = {
        "pdg": np.append(particles.pdg, np.full(len(leader), _CARRIER)),
        "status": np.append(np.where(particles.final, _FINAL, _DECAYED), np.full(len(leader), _INTERNAL)),
        "energy": np.append(energy, total[3]),
        "mother": np.append(own_mother, mother[leader]),
        **dict(zip(MOMENTUM, np.hstack([p, [*total[:3], mass]]), strict=True)),
        **dict(zip(PRODUCTION, np.hstack([start, expected[:, leader]]), strict=True)),
    }
    order = _mothers_first(np.append(np.arange(len(particles)), leader), columns["mother"])
    row = np.append(particles.row, particles.row[leader])[order]
    joined = Columns(particles.rows, row, {name: values[order] for name, values in columns.items()})
    position = np.full(len(order) + 1, -1)  # the extra entry serves the index -1
    position[order] = local_index(joined.counts)
    return joined.with_columns(mother=position[joined.mother])


def _fill(event: Any, number: int, particles: Columns, sqrt_s: float) -> None:
    momentum = np.sqrt((sqrt_s / 2) ** 2 - _PROTON_MASS**2)
    beams: Mapping[str, Any] = {"pz": (momentum, -momentum), "energy": (sqrt_s / 2,) * 2, "mass": (_PROTON_MASS,) * 2}
    beams = {**beams, "pdg": (_PROTON,) * 2, "status": (_BEAM,) * 2}

    def column(name: str) -> Array:
        return np.append(beams.get(name, (0.0, 0.0)), particles.columns[name])

    mother = particles.mother[:, None]
    parents = np.vstack([[(-1, -1)] * 2, np.where(mother < 0, (0, 1), mother + 2)]).astype(np.int32)
    kinematics = map(column, ("px", "py", "pz", "energy", "mass"))
    codes = (column(name).astype(np.int32) for name in ("pdg", "status"))
    event.from_hepevt(number, *kinematics, *codes, parents, None, *map(column, PRODUCTION), fortran=False)


def write_hepmc3(path: Path, batches: Iterable[Events], stored: Stored, sqrt_s: float, cross_section_pb: float) -> None:
    """Write proton collisions at `sqrt_s` GeV."""
    import pyhepmc
    from pyhepmc.io import WriterAscii, pyiostream

    run = pyhepmc.GenRunInfo()
    run.weight_names = ["Weight"]
    run.attributes[ATTRIBUTE] = stored.model_dump_json()
    number = 0
    with path.open("wb") as file, pyiostream(file, 1 << 16) as stream, WriterAscii(stream, run) as writer:
        for events in batches:
            particles = _with_carriers(events.columns)
            offsets = particles.offsets
            for i, (weight, key) in enumerate(zip(events.weight.tolist(), events.key.tolist(), strict=True)):
                event = pyhepmc.GenEvent(run)
                _fill(event, number, particles[np.arange(offsets[i], offsets[i + 1])], sqrt_s)
                event.run_info, event.weights = run, [weight]
                event.attributes[KEY_ATTRIBUTE] = str(key)
                event.attributes["GenCrossSection"] = f"{cross_section_pb!r} 0 -1 -1"
                writer.write_event(event)
                number += 1
            if writer.failed():
                raise OSError(0, "the events could not be written")
