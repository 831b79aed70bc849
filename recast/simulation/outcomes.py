"""Summing over which objects are found, in place of throwing dice for each."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from recast.core import dice
from recast.core.arrays import Array, Columns, local_index

# Each object doubles the rows. Beyond the hardest few, dice are cheaper than the variance they add.
MOST_SUMMED = 4


@dataclass(frozen=True)
class Outcomes:
    """One row for each combination of found and lost objects of each copy.

    Attributes:
        copy: the copy that each row belongs to.
        probability: of each row. Those of a copy add up to one.
        objects: each collection's objects in every row of their copy, with the column `found`.
    """

    copy: Array
    probability: Array
    objects: dict[str, Columns]


def enumerate_outcomes(collections: Mapping[str, Columns]) -> Outcomes:
    """The outcomes for objects with the columns `efficiency`, `pt` and `key`."""
    starts = np.cumsum([0, *(len(objects) for objects in collections.values())])
    every = Columns.merge(
        [
            objects.only("efficiency", "pt").with_columns(index=start + np.arange(len(objects)))
            for objects, start in zip(collections.values(), starts, strict=False)
        ]
    )
    uncertain = every[(every.efficiency > 0) & (every.efficiency < 1)]
    uncertain = uncertain.descending(uncertain.pt)
    rank = local_index(uncertain.counts)
    bits = np.full(len(every), -1)
    bits[uncertain.index] = np.where(rank < MOST_SUMMED, rank, -1)

    combinations = 1 << np.minimum(uncertain.counts, MOST_SUMMED)
    copy, pattern = np.repeat(np.arange(every.rows), combinations), local_index(combinations)
    probability = np.ones(len(copy))
    expanded = {}
    for (name, objects), start in zip(collections.items(), starts, strict=False):
        lucky = dice.uniform(objects.key, "identification") < objects.efficiency
        rows = objects.with_columns(bit=bits[start : start + len(objects)], found=lucky).gather(copy)
        summed = rows.bit >= 0
        found = np.where(summed, (pattern[rows.row] >> np.maximum(rows.bit, 0)) & 1 == 1, rows.found)
        np.multiply.at(probability, rows.row[summed], np.where(found, rows.efficiency, 1 - rows.efficiency)[summed])
        expanded[name] = rows.with_columns(found=found)
    return Outcomes(copy, probability, expanded)
