"""Sums over cones in (η, φ): isolation and overlap removal."""

from collections.abc import Mapping, Sequence

import numpy as np

from recast.core.arrays import Array, Columns, kernel
from recast.simulation.card import Isolation, Overlap, Shrinking


@kernel
def _cone_sums(centre: Array, row: Array, other: Array, offsets: Array, values: Array, radii: Array) -> Array:
    sums = np.zeros(len(row))
    for i, radius in enumerate(radii):
        eta, phi, total = centre[0, i], centre[1, i], 0.0
        for j in range(offsets[row[i]], offsets[row[i] + 1]):
            d_phi = abs(phi - other[1, j])
            if (eta - other[0, j]) ** 2 + min(d_phi, 2 * np.pi - d_phi) ** 2 < radius**2:
                total += values[j]
        sums[i] = total
    return sums


def cone_sum(
    centres: Columns, others: Columns, values: Array, radius: Array | float, row: Array | None = None
) -> Array:
    """For each centre, the sum of `values` over the `others` within ΔR < `radius`.

    `row` gives each centre's row among the others, where that differs from its own.
    """
    others = others.only("eta", "phi").with_columns(value=values)[values != 0]
    return _cone_sums(
        np.array([centres.eta, centres.phi], dtype=float),
        np.ascontiguousarray(centres.row if row is None else row, dtype=np.int64),
        np.array([others.eta, others.phi], dtype=float),
        others.offsets,
        np.ascontiguousarray(others.value, dtype=float),
        np.full(len(centres), radius, dtype=float),
    )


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
    left = dict(objects)
    for step in steps:
        near, doubtful = left[step.near], left[step.remove]
        radius = _radius(doubtful, step.within, step.shrinking)
        left[step.remove] = doubtful[cone_sum(doubtful, near, np.ones(len(near)), radius) == 0]
    return left
