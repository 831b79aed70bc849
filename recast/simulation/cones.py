"""Sums over cones in (η, φ): isolation and overlap removal."""

from collections.abc import Mapping, Sequence

import numpy as np

from recast.core.arrays import Array, Columns, kernel
from recast.simulation.card import Isolation, Overlap, Shrinking


@kernel
def _in_cones(
    centre: Array, row: Array, other: Array, offsets: Array, values: Array, radii: Array, sums: Array, pairs: Array
) -> int:
    """Fill `sums`, and `pairs` as far as it has room. Returns the number of pairs."""
    found = 0
    for i in range(len(row)):
        eta, phi, radius, total = centre[0, i], centre[1, i], radii[i], 0.0
        for j in range(offsets[row[i]], offsets[row[i] + 1]):
            d_eta, d_phi = eta - other[0, j], abs(phi - other[1, j])
            d_phi = d_phi if d_phi < np.pi else 2 * np.pi - d_phi
            if d_eta * d_eta + d_phi * d_phi < radius * radius:
                total += values[j]
                if found < pairs.shape[1]:
                    pairs[0, found], pairs[1, found] = i, j
                found += 1
        sums[i] = total
    return found


def _cones(
    centres: Columns, others: Columns, values: Array, radius: Array | float, row: Array | None, room: int = 0
) -> tuple[Array, Array, int]:
    sums, pairs = np.empty(len(centres)), np.empty((2, room), dtype=np.int64)
    found = _in_cones(
        np.array([centres.eta, centres.phi], dtype=float),
        np.ascontiguousarray(centres.row if row is None else row, dtype=np.int64),
        np.array([others.eta, others.phi], dtype=float),
        others.offsets,
        np.ascontiguousarray(values, dtype=float),
        np.full(len(centres), radius, dtype=float),
        sums,
        pairs,
    )
    return sums, pairs[:, :found], found


def cone_sum(
    centres: Columns, others: Columns, values: Array, radius: Array | float, row: Array | None = None
) -> Array:
    """For each centre, the sum of `values` over the `others` within ΔR < `radius`.

    `row` gives each centre's row among the others, where that differs from its own.
    """
    if not np.all(values):
        others, values = others.only("eta", "phi")[values != 0], values[values != 0]
    return _cones(centres, others, values, radius, row)[0]


def neighbours(centres: Columns, others: Columns, radius: Array, row: Array) -> tuple[Array, Array]:
    """For each pair that `cone_sum` would count, the index of the centre and that of the other."""
    _, pairs, found = _cones(centres, others, others.eta, radius, row, 16 * len(centres))
    if found > pairs.shape[1]:
        pairs = _cones(centres, others, others.eta, radius, row, found)[1]
    return pairs[0], pairs[1]


@kernel
def _hardest_near(group: Array, eta: Array, phi: Array, radius: float, seed: Array) -> None:
    first = 0
    for i in range(len(group)):
        if group[i] != group[first]:
            first = i
        for j in range(first, i):
            d_eta, d_phi = eta[i] - eta[j], abs(phi[i] - phi[j])
            d_phi = d_phi if d_phi < np.pi else 2 * np.pi - d_phi
            if seed[j] == j and d_eta * d_eta + d_phi * d_phi < radius * radius:
                seed[i] = j
                break


def seeds(objects: Columns, group: Array, radius: float) -> Array:
    """For each object, the index of the one that it merges into: the hardest of its `group` within ΔR < `radius`
    that does not merge into another. That may be itself.
    """
    seed = np.arange(len(objects))
    crowded = np.flatnonzero(np.bincount(group)[group] > 1)
    order = crowded[np.lexsort((-objects.pt[crowded], group[crowded]))]
    eta, phi = (np.ascontiguousarray(x[order], dtype=float) for x in (objects.eta, objects.phi))
    _hardest_near(group[order].astype(np.int64), eta, phi, float(radius), hardest := np.arange(len(order)))
    seed[order] = order[hardest]
    return seed


def _radius(objects: Columns, widest: float, rule: Shrinking | None) -> Array | float:
    return widest if rule is None else np.clip(rule.offset + rule.scale / objects.pt, rule.smallest, widest)


def dressed(leptons: Columns, deposits: Columns, radius: float) -> Columns:
    """The leptons with the photons around them, which then do not spoil their isolation."""
    if radius == 0:
        return leptons
    photon_pt = cone_sum(leptons, deposits, deposits.photon_pt, radius)
    added = photon_pt - leptons.photon_pt
    return leptons.with_columns(
        pt=leptons.pt + added, energy=leptons.energy * (1 + added / leptons.pt), photon_pt=photon_pt
    )


def clusters(showers: Columns, deposits: Columns, radius: float) -> Columns:
    """The `showers` that are the hardest within `radius`, with the photons there added to their energy and to the
    momentum along which they point.
    """
    if radius == 0:
        return showers
    showers = showers[seeds(showers, showers.row, radius) == np.arange(len(showers))]
    photons = deposits.only("eta", "phi", "photon_pt", "px", "py", "pz")[deposits.photon_pt > 0]
    merged = dressed(showers, photons, radius)
    several = np.flatnonzero(merged.photon_pt > showers.photon_pt)
    own, momentum = showers[several], {name: showers.columns[name].astype(float) for name in ("px", "py", "pz")}
    for name, values in momentum.items():
        values[several] += cone_sum(own, photons, photons.columns[name], radius) - values[several] * (own.photon_pt > 0)
    return merged.with_columns(**momentum)


def _activity(deposits: Columns, rule: Isolation) -> Array:
    from_tracks = rule.tracks * deposits.track_pt * (deposits.track_pt > rule.min_track_pt)
    return np.asarray(
        from_tracks + rule.photons * deposits.photon_pt + rule.neutral_hadrons * deposits.neutral_hadron_pt
    )


def is_isolated(
    objects: Columns, rules: Sequence[Isolation], surroundings: Sequence[tuple[Columns, Array | None]]
) -> Array:
    """Whether each object meets every rule.

    `surroundings` are measured particles, each set with the objects' rows in it as for `cone_sum`. Together
    they must hold each object once.
    """
    isolated = np.ones(len(objects), dtype=bool)
    for rule in rules:
        radius = _radius(objects, rule.cone, rule.shrinking)
        around = sum(cone_sum(objects, d, _activity(d, rule), radius, row) for d, row in surroundings)
        isolated &= around - _activity(objects, rule) < rule.max_fraction * objects.pt
    return isolated


def remove_overlaps(objects: Mapping[str, Columns], steps: Sequence[Overlap]) -> dict[str, Columns]:
    """Apply the steps in order, each to what the earlier ones left."""
    left = {name: one.only("pt", "eta", "phi").with_columns(index=np.arange(len(one))) for name, one in objects.items()}
    for step in steps:
        near, doubtful = left[step.near], left[step.remove]
        radius = _radius(doubtful, step.within, step.shrinking)
        if len(near) and (overlaps := cone_sum(doubtful, near, np.ones(len(near)), radius) > 0).any():
            left[step.remove] = doubtful[~overlaps]
    return {name: one if len(left[name]) == len(one) else one[left[name].index] for name, one in objects.items()}
