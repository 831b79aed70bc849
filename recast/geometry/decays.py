"""Copies of events, with their long-lived particles decayed at new places."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import awkward as ak
import numpy as np

from recast.core import dice
from recast.core.arrays import Array, Columns, Jagged, local_index
from recast.core.errors import InputError
from recast.events.record import DECAY, MOMENTUM, PRODUCTION, Events
from recast.events.species import are_r_hadrons, has_code
from recast.geometry import tracks
from recast.geometry.directions import draw_directions, redirected, rest_momenta
from recast.geometry.lifetimes import DecayLengths, draw_decay_lengths

_SLOWEST = 1e-9  # βγ given to a particle at rest
_TRUTH = ("pdg", "charge", "new", "invisible", *MOMENTUM, *PRODUCTION)


@dataclass(frozen=True)
class Cascade:
    """Events split into what a lifetime moves and what it does not.

    Attributes:
        events: the record.
        parents: the long-lived particles, with their `boost` (βγ) and `stretch`, their cτ over the model's.
        finals: all other final-state particles. `llp` is the position among the event's parents of the one
            they descend from, or -1; such descendants' vertices are measured from their parent's decay.
            `from_new` marks descendants of any new particle. `key` seeds their random numbers.
            `rest_momentum` is zero unless a copy may draw their direction anew; see `geometry.directions`.
    """

    events: Events
    parents: Columns
    finals: Columns

    @cached_property
    def visible(self) -> Columns:
        """The `finals` that leave a signal, with `pt`, `eta` and `phi`."""
        kept = self.finals.only("pdg", "charge", "new", "from_new", "llp", *MOMENTUM)[~self.finals.invisible]
        return tracks.with_direction(kept)

    def take(self, index: Array) -> "Cascade":
        """The events at the given positions, in arrays of their own."""
        return Cascade(self.events.take(index), self.parents.gather(index), self.finals.gather(index))


def is_long_lived(events: Events, codes: tuple[int, ...]) -> Array:
    """Which particles have one of the codes. An R-hadron stands for the gluino or squark that it holds.

    The record has that sparticle both before and after its R-hadron, and may have steps of hadronisation between.
    """
    pdg = np.abs(events.columns.pdg)
    named = has_code(pdg, codes)
    is_hadron = are_r_hadrons(pdg)
    if not np.any(is_hadron):
        return named
    digits = np.maximum(pdg - 1_000_000, 1)
    heaviest = digits // 10 ** np.floor(np.log10(digits)).astype(int)  # 9 marks a gluino
    holds = has_code(np.where(heaviest == 9, 1_000_021, 1_000_000 + heaviest), codes)
    hadron = is_hadron & (named | holds | has_code(2_000_000 + heaviest, codes))

    previous = events.ancestor(named | hadron)
    hadronises = np.zeros(len(pdg), dtype=bool)
    hadronises[previous[hadron & (previous >= 0)]] = True
    is_freed = ~hadron & (previous >= 0) & hadron[previous]
    return np.asarray((named | hadron) & ~hadronises & ~is_freed)


def split_cascade(
    events: Events, long_lived: tuple[int, ...], isotropic: bool = False, stretches: Iterable[tuple[int, float]] = ()
) -> Cascade:
    """Separate the particles with the PDG codes `long_lived`, and their descendants, from the rest.

    `isotropic` and `stretches` are as in `Process`.
    """
    every = events.columns
    is_parent = is_long_lived(events, long_lived)
    ancestor = events.ancestor(is_parent)
    if np.any(is_parent & (ancestor >= 0)):
        raise InputError(
            f"one of the long-lived particles {list(long_lived)} decays to another. "
            "Only one step of a cascade can take a new lifetime: name that step alone, as with --llp."
        )
    parents = every[is_parent]
    boost = tracks.norm(tracks.momentum_of(parents)) / np.maximum(parents.mass.astype(float), 1e-30)
    position = np.full(len(every) + 1, -1)  # the extra entry serves the index -1
    position[np.flatnonzero(is_parent)] = local_index(parents.counts)

    is_final = every.final & ~is_parent
    finals, parent = every.only(*_TRUTH)[is_final], ancestor[is_final]
    vertices = {
        start: finals.columns[start] - np.where(parent >= 0, every.columns[end][parent], 0.0)
        for start, end in zip(PRODUCTION, DECAY, strict=True)
    }
    finals = finals.with_columns(
        llp=position[parent],
        from_new=events.ancestor(every.new)[is_final] >= 0,
        key=dice.derive(events.key[finals.row], local_index(finals.counts)),
        **vertices,
    )
    finals = finals.with_columns(rest_momentum=rest_momenta(parents, finals) if isotropic else np.zeros(len(finals)))
    stretch = np.ones(len(parents))
    for code, factor in (one for one in stretches if one[1] != 1):
        stretch[is_long_lived(events, (code,))[is_parent]] = factor
    return Cascade(events, parents.with_columns(boost=np.maximum(boost, _SLOWEST), stretch=stretch), finals)


@dataclass(frozen=True)
class Decays:
    """What a search selects on: one row for each copy of each event, at truth level.

    A search treats a row as an event. The engine weights the rows for each lifetime and knows which of them
    share a generated event. Positions and times (ct) are in mm, momenta in GeV.
    """

    cascade: Cascade
    event: Array  # the generated event of each copy
    key: Array
    parents: Columns  # the long-lived particles of each copy, with DECAY and `decayed`
    lengths: DecayLengths
    exhaustive: bool = True  # whether an event's copies stand for every place its particles could decay
    redirect: bool = False  # whether `displace` gives products with a `rest_momentum` new directions
    _unconfined: Columns | None = None  # `parents` with the decays beyond the search's volume; see `confined`

    def __len__(self) -> int:
        return len(self.event)

    @property
    def copy(self) -> Array:
        """The copy that each row belongs to."""
        return np.arange(len(self))

    @property
    def probability(self) -> Array:
        """The probability of each row, given its copy."""
        return np.ones(len(self))

    @cached_property
    def llps(self) -> Jagged:
        """The long-lived particles: four-momenta with `pdg`, `charge`, `decayed`, the decay point `decay_x`,
        `decay_y`, `decay_z`, `decay_t` and its distance from the beam `decay_r`.

        A particle that leaves the search's `decays.volume` has `decayed` false and all of these infinite.
        """
        radius = np.hypot(self.parents.decay_x, self.parents.decay_y)
        return self.parents.only(*_TRUTH, *DECAY, "decayed").with_columns(decay_r=radius).jagged()

    @cached_property
    def products(self) -> Jagged:
        """The final-state descendants of the particles that decayed: four-momenta with `pdg`, `charge`,
        `invisible`, the vertex `vx`, `vy`, `vz`, `vt`, its distance from the beam `vr`, the impact parameters
        `d0` and `z0` of a straight track, and `llp`, their parent's position in `llps`.
        """
        return _truth(self.displace(self.cascade.finals))

    def tracks(self, min_pt: float = 0.0) -> Jagged:
        """The charged `products` above a pT, in one list for each of `llps`: rows × particles × tracks."""
        finals = self.cascade.finals
        charged = finals[(finals.llp >= 0) & (finals.charge != 0)]
        moved = self._displace_above(charged[np.lexsort((charged.llp, charged.row))], min_pt)
        by_parent = Columns(len(self.parents), self.parents.offsets[moved.row] + moved.llp, moved.columns)
        return ak.unflatten(_truth(by_parent), self.parents.counts)

    def particles(self, *codes: int, min_pt: float = 0.0) -> Jagged:
        """The final-state particles with the given PDG codes or their negatives, prompt or displaced, by
        falling pT. Their fields are those of `products`, with `llp` -1 for prompt ones.
        """
        if not codes:
            raise InputError("particles() needs PDG codes, as in particles(11, 13).")
        finals = self.cascade.finals
        finals = finals[has_code(finals.pdg, codes)]
        prompt = finals[(finals.llp < 0) & (np.hypot(finals.px, finals.py) >= min_pt)]
        both = Columns.merge([prompt.gather(self.event), self._displace_above(finals, min_pt)])
        return _truth(both.descending(np.hypot(both.px, both.py)))

    def _turns(self, finals: Columns) -> Array:
        """Which of them have another direction in each copy."""
        return np.asarray(self.redirect & (finals.rest_momentum != 0))

    def _displace_above(self, finals: Columns, min_pt: float) -> Columns:
        moved = self.displace(finals[self._turns(finals) | (np.hypot(finals.px, finals.py) >= min_pt)])
        return moved[np.hypot(moved.px, moved.py) >= min_pt] if self.redirect else moved

    def displace(self, objects: Columns) -> Columns:
        """Of per-event objects with `llp`, `key` and a vertex, those that descend from a decayed particle:
        copied to each row, moved to that decay, and given new keys.
        """
        moved = objects[objects.llp >= 0].gather(self.event)
        parent = self.parents.offsets[moved.row] + moved.llp
        moved, parent = moved[self.parents.decayed[parent]], parent[self.parents.decayed[parent]]
        vertices = {
            start: moved.columns[start] + self.parents.columns[end][parent]
            for start, end in zip(PRODUCTION, DECAY, strict=True)
        }
        if self.redirect and "rest_momentum" in moved.columns:
            moved = redirected(moved, self.parents, parent)
        return moved.with_columns(key=dice.derive(self.key[moved.row], moved.key), **vertices)


def _truth(particles: Columns) -> Jagged:
    vertex, momentum = tracks.vertex_of(particles), tracks.momentum_of(particles)
    return (
        particles.only(*_TRUTH, "llp")
        .with_columns(
            vr=np.hypot(particles.vx, particles.vy),
            d0=tracks.impact_d0(vertex, momentum),
            z0=tracks.impact_z0(vertex, momentum),
            **{name: particles.columns[name].astype(float) for name in MOMENTUM},
        )
        .jagged()
    )


def decay_after(parents: Columns, proper_length: Array) -> Columns:
    """The particles with their decay points after proper lengths in mm; an infinite one means no decay."""
    decayed = np.isfinite(proper_length)
    ct = np.where(decayed, proper_length, 0.0)
    flight = [*(tracks.unit(tracks.momentum_of(parents)) * parents.boost * ct), np.hypot(1, parents.boost) * ct]
    points = {
        end: np.where(decayed, parents.columns[start] + step, np.inf)
        for start, end, step in zip(PRODUCTION, DECAY, flight, strict=True)
    }
    momentum = {name: parents.columns[name].astype(float) for name in MOMENTUM}
    return parents.with_columns(decayed=decayed, **points, **momentum)


def place_decays(
    cascade: Cascade,
    distances: Array,
    prompt_below: float,
    volume: tracks.Barrel,
    redirect: bool = False,
    charged_volume: tracks.Barrel | None = None,
    replicas: int = 1,
) -> Decays:
    """`replicas` copies of each event for each rung of the ladder `distances`; see `geometry.lifetimes`.

    A particle that leaves `volume` counts as stable. Charged ones may be followed further, through `charged_volume`.
    """
    event, copy = np.divmod(np.arange(len(cascade.events) * len(distances) * replicas), len(distances) * replicas)
    key, rung = dice.derive(dice.derive(cascade.events.key, dice.key_of("copies"))[event], copy), copy % len(distances)

    path = tracks.vertex_of(cascade.parents), tracks.unit(tracks.momentum_of(cascade.parents))
    exit_distance = volume.exit_distance(*path)
    if charged_volume:
        exit_distance = np.where(cascade.parents.charge != 0, charged_volume.exit_distance(*path), exit_distance)
    parents = cascade.parents.with_columns(exit=exit_distance).gather(event)
    uniform = dice.uniform(dice.derive(key[parents.row], local_index(parents.counts)), "decay length")
    length, lengths = draw_decay_lengths(parents.with_columns(uniform=uniform), rung, distances, prompt_below)
    lengths = replace(lengths, log_density=lengths.log_density + np.log(replicas))
    if redirect:
        own_key = dice.derive(cascade.events.key[event[parents.row]], local_index(parents.counts))
        parents = parents.with_columns(**draw_directions(own_key, copy[parents.row]))
    return Decays(cascade, event, key, decay_after(parents, length * parents.stretch), lengths, redirect=redirect)


def keep_decays(cascade: Cascade, volume: tracks.Barrel) -> Decays:
    """One copy of each event, with the decays where the generator put them."""
    parents, events = cascade.parents, len(cascade.events)
    decayed = ~parents.final & volume.contains(tracks.decay_point_of(parents))
    points = {end: np.where(decayed, parents.columns[end], np.inf) for end in DECAY}
    momentum = {name: parents.columns[name].astype(float) for name in MOMENTUM}
    key = dice.derive(cascade.events.key, dice.key_of("copies"))
    placed = parents.with_columns(decayed=decayed, **points, **momentum)
    return Decays(cascade, np.arange(events), key, placed, DecayLengths.fixed(events))


def confined(decays: Decays, volume: tracks.Barrel) -> Decays:
    """The same copies, in which a particle that leaves `volume` counts as stable. `unconfined` undoes it."""
    parents = decays.parents
    inside = volume.contains(tracks.decay_point_of(parents))
    points = {end: np.where(inside, parents.columns[end], np.inf) for end in DECAY}
    return replace(decays, parents=parents.with_columns(decayed=inside, **points), _unconfined=parents)


def unconfined(decays: Decays) -> Decays:
    return decays if decays._unconfined is None else replace(decays, parents=decays._unconfined, _unconfined=None)
