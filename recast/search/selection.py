"""What a search selected from a batch of events, in a form that holds for every lifetime."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from recast.arrays import Array, Columns
from recast.geometry.decays import Decays
from recast.geometry.lifetimes import DecayLengths
from recast.search.cutflow import Cutflow

# For each region, the label of each step and its number among the search's distinct steps.
Layout = dict[str, list[tuple[str, int]]]


@dataclass(frozen=True)
class Selection:
    """The probability of each copy to pass each step.

    Attributes:
        layout: the regions and their steps.
        event_weight, event_key: of each generated event.
        event: the generated event of each copy.
        lengths: what weights each copy for a lifetime.
        exhaustive: as in `Decays`.
        passed: `copy`, `step` and `probability`, where that is not zero.
        observed: for each call of `observe`, the variables with `copy` and `probability`.
    """

    layout: Layout
    event_weight: Array
    event_key: Array
    event: Array
    lengths: DecayLengths
    exhaustive: bool
    passed: dict[str, Array]
    observed: list[dict[str, Array]]

    @classmethod
    def of(cls, decays: Decays, regions: Mapping[str, Cutflow]) -> "Selection":
        steps = {step: flow._copy for flow in regions.values() for step in flow._steps}
        number = {step: i for i, step in enumerate(steps)}
        per_copy = np.array([np.bincount(copy, step.weight, len(decays)) for step, copy in steps.items()], float)
        step_index, copy_index = np.nonzero(per_copy)
        observations = {seen: flow._copy for flow in regions.values() for seen in flow._observations}
        return cls(
            {name: [(step.label, number[step]) for step in flow._steps] for name, flow in regions.items()},
            decays.cascade.events.weight,
            decays.cascade.events.key,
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

    def to_cache(self) -> tuple[dict[str, Array], dict[str, Any]]:
        lengths = self.lengths
        groups = {
            "event": {"weight": self.event_weight, "key": self.event_key},
            "copy": {
                "event": self.event,
                "survived": lengths.survived,
                "drawn": lengths.drawn,
                "log_density": lengths.log_density,
            },
            "window": {"copy": lengths.windows.row, "width": lengths.windows.width},
            "passed": self.passed,
            **{f"observed{i}": columns for i, columns in enumerate(self.observed)},
        }
        arrays = {f"{group}/{name}": a for group, columns in groups.items() for name, a in columns.items()}
        return arrays, {"layout": self.layout, "exhaustive": self.exhaustive}

    @classmethod
    def from_cache(cls, arrays: Mapping[str, Array], header: Mapping[str, Any]) -> "Selection":
        groups: dict[str, dict[str, Array]] = {}
        for path, array in arrays.items():
            group, name = path.split("/", 1)
            groups.setdefault(group, {})[name] = array
        event, copy, window, passed = (groups.pop(name) for name in ("event", "copy", "window", "passed"))
        windows = Columns(len(copy["event"]), window["copy"], {"width": window["width"]})
        return cls(
            {name: [(label, i) for label, i in steps] for name, steps in header["layout"].items()},
            event["weight"],
            event["key"],
            copy["event"],
            DecayLengths(copy["survived"], copy["drawn"], windows, copy["log_density"]),
            header["exhaustive"],
            passed,
            list(groups.values()),
        )
