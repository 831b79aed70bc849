"""Where a field may dip below zero between two nodes at which it is positive.

A limit on a coupling is such a valley, and towards its largest mass the excluded part grows thinner than any grid.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from recast.core.arrays import Array
from recast.scan.mesh import CAP, Mesh

_SHALLOW = 0.002  # in log μ; a smaller dip is not worth a point


@dataclass(frozen=True)
class Dip:
    """Between two computed nodes on a line along `axis`. `middle` is the node halfway, or else the first."""

    axis: int
    middle: tuple[int, ...]
    position: Array

    def cell(self, shape: Sequence[int]) -> tuple[int, ...]:
        return tuple(min(index, size - 1) for index, size in zip(self.middle, shape, strict=True))


def _floors(x: Array, f: Array) -> Array:
    """For each interval, the least that a convex function through these values can be.

    It lies above the straight continuations of the two intervals beside it, of which one may be unknown.
    """
    step, rise = np.diff(x), np.diff(f)
    slopes = np.r_[np.nan, np.where(np.maximum(f[:-1], f[1:]) < CAP, rise / step, np.nan), np.nan]
    fall, climb = -slopes[:-2] * step, slopes[2:] * step
    left, right = f[:-1] - fall, f[1:] - climb  # each at the interval's other end
    with np.errstate(divide="ignore", invalid="ignore"):
        crossing = f[:-1] - fall * (climb - rise) / (fall + climb)
    floor = np.where(np.isnan(climb), left, np.where(np.isnan(fall), right, crossing))
    return np.where((fall <= 0) | (climb <= 0), np.nan, floor)


def dips(mesh: Mesh, values: Array, computed: Array, noise: Array, precision: float) -> list[Dip]:
    """Those that are deeper than twice the field's `noise`, and further than `precision` from its known zeros."""
    found = []
    for axis, nodes in enumerate(mesh.nodes):
        for line in np.ndindex(*np.delete(values.shape, axis)):
            along = (*line[:axis], slice(None), *line[axis:])
            known = np.flatnonzero(computed[along])
            if len(known) < 3:
                continue
            f = values[along][known]
            lower = np.arange(len(f) - 1) + (f[1:] < f[:-1])
            least = np.maximum(2 * noise[along][known[lower]], _SHALLOW)
            floor = _floors(nodes[known], f)
            for i in np.flatnonzero((f[lower] >= 0) & (floor < 0) & (f[lower] - floor > least) & ~np.isnan(np.diff(f))):
                middle = (*line[:axis], int(known[i] + known[i + 1]) // 2, *line[axis:])
                position = np.array([x[j] for x, j in zip(mesh.nodes, middle, strict=True)])
                position[axis] = (nodes[known[i]] + nodes[known[i + 1]]) / 2
                found.append(Dip(axis, middle, position))
    if found and (lines := mesh.smoothed(values).lines()):
        zeros = np.concatenate(lines)
        return [dip for dip in found if np.linalg.norm(zeros - dip.position, axis=1).min() > precision]
    return found
