"""What a search selected from a batch of events, in a form that holds for every lifetime."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from recast.core.arrays import Array, Columns
from recast.geometry.decays import Decays
from recast.geometry.lifetimes import DecayLengths
from recast.search.cutflow import Cutflow, Step

# For each region, the label of each step and its number among the search's distinct steps.
Layout = dict[str, list[tuple[str, int]]]
DOUBTS = "\ndoubts"  # after a region's name: the reasons of its doubts, and the steps that hold the signal in doubt


@dataclass(frozen=True)
class Selection:
    """The probability of each copy to pass each step.

    Attributes:
        layout: the regions and their steps.
        event_weight, event_key, variations: of each generated event.
        event: the generated event of each copy.
        lengths: what weights each copy for a lifetime.
        exhaustive: as in `Decays`.
        passed: `copy`, `step` and `probability`, where that is not zero.
        observed: for each call of `observe`, the variables with `copy` and `probability`.
    """

    layout: Layout
    event_weight: Array
    event_key: Array
    variations: dict[str, Array]
    event: Array
    lengths: DecayLengths
    exhaustive: bool
    passed: dict[str, Array]
    observed: list[dict[str, Array]]

    @classmethod
    def of(cls, decays: Decays, regions: Mapping[str, Cutflow]) -> "Selection":
        lists = {name: (flow._steps, flow._copy) for name, flow in regions.items()}
        for name, flow in regions.items():
            if doubted := tuple(Step(one.label, one.weight * flow.passed) for one in flow._doubts):
                lists[name + DOUBTS] = doubted, flow._copy
        steps = {step: copy for own, copy in lists.values() for step in own}
        number = {step: i for i, step in enumerate(steps)}
        per_copy = np.array([np.bincount(copy, step.weight, len(decays)) for step, copy in steps.items()], float)
        step_index, copy_index = np.nonzero(per_copy)
        observations = {seen: flow._copy for flow in regions.values() for seen in flow._observations}
        return cls(
            {name: [(step.label, number[step]) for step in own] for name, (own, _) in lists.items()},
            decays.cascade.events.weight,
            decays.cascade.events.key,
            dict(decays.cascade.events.variations),
            decays.event,
            decays.lengths,
            decays.exhaustive,
            {"copy": copy_index, "step": step_index, "probability": per_copy[step_index, copy_index]},
            [
                {name: values[seen.weight > 0] for name, values in columns.items()}
                for seen, copy in observations.items()
                for columns in [{**seen.variables, "copy": copy, "probability": seen.weight}]
            ],
        )

    def to_cache(self) -> dict[str, Any]:
        windows = self.lengths.windows
        return vars(self) | {"lengths": vars(self.lengths) | {"windows": (windows.rows, windows.row, windows.columns)}}

    @classmethod
    def from_cache(cls, entry: dict[str, Any]) -> "Selection":
        entry["lengths"] = DecayLengths(**entry["lengths"] | {"windows": Columns(*entry["lengths"]["windows"])})
        entry["layout"] = {name: list(map(tuple, steps)) for name, steps in entry["layout"].items()}
        return cls(**entry)
