"""Sums over cones in (η, φ): isolation and overlap removal."""

from collections.abc import Mapping, Sequence

import numpy as np

from recast.arrays import Array, Columns, kernel
from recast.simulation.card import Isolation, Overlap


@kernel
def _cone_sums(centre: Array, row: Array, other: Array, offsets: Array, values: Array, radius: float) -> Array:
    sums = np.zeros(len(row))
    for i in range(len(row)):
        for j in range(offsets[row[i]], offsets[row[i] + 1]):
            d_eta = abs(centre[0, i] - other[0, j])
            if d_eta < radius:
                d_phi = abs(centre[1, i] - other[1, j])
                d_phi = min(d_phi, 2 * np.pi - d_phi)
                if d_eta**2 + d_phi**2 < radius**2:
                    sums[i] += values[j]
    return sums


def cone_sum(centres: Columns, others: Columns, values: Array, radius: float, row: Array | None = None) -> Array:
    """For each centre, the sum of `values` over the `others` within ΔR < `radius`.

    `row` gives each centre's row among the others, where that differs from its own.
    """
    return _cone_sums(
        np.array([centres.eta, centres.phi], dtype=float),
        np.ascontiguousarray(centres.row if row is None else row, dtype=np.int64),
        np.array([others.eta, others.phi], dtype=float),
        others.offsets,
        np.ascontiguousarray(values, dtype=float),
        float(radius),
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
        around = sum(cone_sum(objects, d, _activity(d, rule), rule.cone, row) for d, row in surroundings)
        isolated &= around - _activity(objects, rule) < rule.max_fraction * objects.pt
    return isolated


def remove_overlaps(objects: Mapping[str, Columns], steps: Sequence[Overlap]) -> dict[str, Columns]:
    """Apply the steps in order, each to what the earlier ones left."""
    left = dict(objects)
    for step in steps:
        near = left[step.near]
        left[step.remove] = left[step.remove][cone_sum(left[step.remove], near, np.ones(len(near)), step.within) == 0]
    return left
