"""Objects at particle level, for searches whose published efficiencies start from the truth record."""

from dataclasses import dataclass, replace

import awkward as ak
import numpy as np

from recast.core import dice
from recast.core.arrays import Array, Columns, Jagged, local_index, offsets_of
from recast.core.errors import InputError
from recast.events.record import MOMENTUM, PRODUCTION
from recast.events.species import ELECTRON, MUON, PHOTON, has_code
from recast.geometry import tracks
from recast.geometry.decays import Decays
from recast.simulation.cones import cone_sum
from recast.simulation.jets import anti_kt
from recast.simulation.outcomes import enumerate_outcomes

_FOUR_MOMENTUM = ("px", "py", "pz", "E")


def _require_fixed_directions(decays: Decays, function: str) -> None:
    if decays.redirect:
        raise InputError(f"{function}() works once for all copies of an event. Remove 'redirect' from search.yaml.")


def _sum_present(decays: Decays, particles: Columns, slot: Array, slots: Array, names: tuple[str, ...]) -> Columns:
    """Add up columns of per-event particles in each row, leaving out the products of what did not decay.

    Event i has `slots[i]` sums, and each particle adds to its `slot`. The particles of one origin are added
    first, so that the copies cost little.
    """
    origins = int(particles.llp.max(initial=-1)) + 2
    width = int(slots.max(initial=1))
    groups, group = np.unique((particles.row * width + slot) * origins + particles.llp + 1, return_inverse=True)
    columns = {name: np.bincount(group, particles.columns[name], len(groups)) for name in names}
    columns |= {"llp": groups % origins - 1, "slot": groups // origins % width}
    pieces = Columns(particles.rows, groups // (origins * width), columns).gather(decays.event)

    present = pieces.llp < 0
    displaced = np.flatnonzero(~present)
    present[displaced] = decays.parents.decayed[decays.parents.offsets[pieces.row[displaced]] + pieces.llp[displaced]]
    counts = slots[decays.event]
    index = offsets_of(counts)[pieces.row] + pieces.slot
    sums = {name: np.bincount(index, pieces.columns[name] * present, counts.sum()).astype(float) for name in names}
    return Columns.from_counts(counts, sums)


def truth_met(decays: Decays) -> Jagged:
    """The summed transverse momentum of the invisible particles, as a two-vector for each row.

    A neutral long-lived particle that leaves the search's `decays.volume` counts in place of its products.
    """
    _require_fixed_directions(decays, "truth_met")
    unseen = decays.cascade.finals.only("px", "py", "llp")[decays.cascade.finals.invisible]
    total = _sum_present(
        decays, unseen, np.zeros(len(unseen), dtype=int), np.ones(unseen.rows, dtype=int), ("px", "py")
    )
    parents = decays.parents
    escaped = parents.invisible & ~parents.decayed
    met = {name: total.columns[name] + parents.sum(parents.columns[name] * escaped) for name in ("px", "py")}
    return ak.zip(met, with_name="Momentum2D")


def truth_escaping(decays: Decays, *, radius: float, half_length: float) -> Jagged:
    """What leaves a calorimeter of this outer size in mm without a shower: four-momenta with `pdg` and `charge`.

    These are the long-lived particles that decay outside it, in place of their products, and all other muons,
    invisible particles and stable new particles. The search's `decays.volume` must enclose it.
    """
    parents, finals = decays.parents, decays.cascade.finals
    leaves = ~tracks.Barrel(radius, half_length).contains(np.array([parents.decay_x, parents.decay_y, parents.decay_z]))
    passing = finals[finals.invisible | finals.new | has_code(finals.pdg, (MUON,))]
    products = decays.displace(passing)
    products = products[~leaves[parents.offsets[products.row] + products.llp]]
    prompt = passing[passing.llp < 0].gather(decays.event)
    return Columns.merge([parents[leaves].only("pdg", "charge", *MOMENTUM), products, prompt]).jagged()


def truth_leptons(decays: Decays, *, dressing: float) -> Jagged:
    """Electrons and muons as from `decays.particles`, with the photons within ΔR < `dressing` added to their pT.

    Only photons that descend from a new particle count, and a lepton keeps its direction.
    """
    _require_fixed_directions(decays, "truth_leptons")
    finals = decays.cascade.finals
    photons = tracks.with_direction(finals[(finals.pdg == PHOTON) & finals.from_new])
    bare = tracks.with_direction(finals[has_code(finals.pdg, (ELECTRON, MUON))])
    px, py, pz = tracks.momentum_of(bare) * (1 + cone_sum(bare, photons, photons.pt, dressing) / bare.pt)
    dressed = replace(decays.cascade, finals=bare.with_columns(px=px, py=py, pz=pz))
    return replace(decays, cascade=dressed).particles(ELECTRON, MUON)


def truth_isolation(decays: Decays, *, radius: float) -> Jagged:
    """For each of `decays.llps`, sums over the visible particles within ΔR < `radius`: their `energy`, and the
    `track_pt` of the charged ones. Long-lived particles and their products do not count.
    """
    parents, finals = tracks.with_direction(decays.cascade.parents), decays.cascade.finals
    others = tracks.with_direction(finals[(finals.llp < 0) & ~finals.invisible])
    sums = parents.only().with_columns(
        track_pt=cone_sum(parents, others, others.pt * (others.charge != 0), radius),
        energy=cone_sum(parents, others, np.hypot(tracks.norm(tracks.momentum_of(others)), others.mass), radius),
    )
    sums = sums.gather(decays.event)
    return ak.unflatten(ak.zip(sums.columns), sums.counts)


@dataclass(frozen=True)
class TagOutcomes:
    """One row for each row of the decays and each way to tag its objects.

    Attributes:
        copy: the row of the decays, so that `values[outcomes.copy]` carries a truth variable over.
        probability: of each row, given its copy.
        tagged: true or false for each of `objects[outcomes.copy]`.
    """

    copy: Array
    probability: Array
    tagged: Jagged


def tag_outcomes(decays: Decays, objects: Jagged, probability: Jagged) -> TagOutcomes:
    """Rows for a `Cutflow` whose cuts depend on which objects are tagged, each with its own `probability`.

    The four hardest objects in doubt are summed over exactly. Seeded dice decide the others.
    """
    if len(objects) != len(decays):
        raise InputError("tag_outcomes needs one list of objects for each row of the decays.")
    counts = ak.to_numpy(ak.num(objects, axis=1))
    pt, chance = (
        np.ma.filled(ak.to_numpy(ak.flatten(values)).astype(float), np.nan)
        for values in ak.broadcast_arrays(objects.pt, probability)
    )
    valid = (chance >= 0) & (chance <= 1 + 1e-9)
    if not np.all(valid):
        raise InputError(f"the probability of a tag must lie between 0 and 1, but is {chance[~valid][0]:g}.")
    key = dice.derive(np.repeat(decays.key, counts), local_index(counts))
    outcomes = enumerate_outcomes({"all": Columns.from_counts(counts, {"pt": pt, "efficiency": chance, "key": key})})
    rows = outcomes.objects["all"]
    return TagOutcomes(outcomes.copy, outcomes.probability, ak.unflatten(rows.found, rows.counts))


def _members(particles: Columns, radius: float, min_pt: float) -> tuple[Columns, Array]:
    """The particles that belong to a jet, with its position `jet` in the event; and each event's jet count."""
    counts, jet = np.zeros(particles.rows, dtype=np.int64), np.full(len(particles), -1)
    busy = np.flatnonzero(particles.sum(particles.pt) > min_pt)
    if len(busy):
        positions = anti_kt(particles.only(*_FOUR_MOMENTUM).gather(busy), radius).constituent_index(min_pt)
        counts[busy] = ak.to_numpy(ak.num(positions, axis=1))
        sizes = ak.to_numpy(ak.flatten(ak.num(positions, axis=2)))
        starts = np.repeat(np.repeat(particles.offsets[:-1], counts), sizes)
        jet[starts + ak.to_numpy(ak.flatten(positions, axis=None)).astype(int)] = np.repeat(local_index(counts), sizes)
    return particles.with_columns(jet=jet)[jet >= 0], counts


def truth_jets(decays: Decays, *, radius: float, min_pt: float, max_d0: float = np.inf) -> Jagged:
    """Anti-kt jets of the visible final-state particles, prompt and displaced, by falling pT.

    Each has `track_pt`, the scalar sum of the pT of its charged particles with |d0| below `max_d0` in mm.
    Momenta are those at the particles' own vertices, so an event is clustered once for all its copies. The
    products of a particle that leaves the search's `decays.volume` are then taken out of their jets.
    """
    _require_fixed_directions(decays, "truth_jets")
    finals = decays.cascade.finals
    seen = finals[~finals.invisible & ~finals.new]
    momentum = tracks.momentum_of(seen)
    seen = seen.only("charge", "llp", "key", *PRODUCTION).with_columns(
        **dict(zip(_FOUR_MOMENTUM, (*momentum, np.hypot(tracks.norm(momentum), seen.mass)), strict=True)),
        pt=tracks.transverse(momentum),
    )
    members, counts = _members(seen, radius, min_pt)

    def track_pt(particles: Columns) -> Array:
        d0 = tracks.impact_d0(np.array([particles.vx, particles.vy]), np.array([particles.px, particles.py]))
        return np.asarray(particles.pt * ((particles.charge != 0) & (np.abs(d0) < max_d0)))

    members = members.with_columns(track_pt=track_pt(members) * (members.llp < 0))
    jets = _sum_present(decays, members, members.jet, counts, (*_FOUR_MOMENTUM, "track_pt"))
    moved = decays.displace(
        members.only("charge", "llp", "key", "px", "py", "pt", "jet", *PRODUCTION)[members.charge != 0]
    )
    late = np.bincount(jets.offsets[moved.row] + moved.jet, track_pt(moved), len(jets))
    jets = jets.with_columns(track_pt=jets.track_pt + late)
    jets = jets[np.hypot(jets.px, jets.py) > min_pt]
    return jets.descending(np.hypot(jets.px, jets.py)).jagged()
