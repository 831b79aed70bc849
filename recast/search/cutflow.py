"""A selection, written as a chain of labelled steps."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

import awkward as ak
import numpy as np

from recast.core.arrays import Array, Jagged
from recast.core.errors import InputError

_LARGEST_RATIO = 2  # a larger one is probably in percent


class Rows(Protocol):
    """What a cutflow selects among: `Decays` at truth level, or `Reconstructed`."""

    @property
    def copy(self) -> Array: ...

    @property
    def probability(self) -> Array: ...


@dataclass(frozen=True, eq=False)
class Step:
    label: str
    weight: Array  # of each row after this step


@dataclass(frozen=True, eq=False)
class Observation:
    weight: Array
    variables: Mapping[str, Array]


class Cutflow:
    """The steps applied so far. Every method returns a new cutflow, so regions can share their first steps.

    flow = Cutflow(event).cut("MET > 50 GeV", event.met.pt > 50)
    one, two = flow.cut("one photon", photons == 1), flow.cut("two photons", photons == 2)
    """

    def __init__(self, rows: Rows) -> None:
        self._copy = rows.copy
        self._weight = rows.probability
        self._steps: tuple[Step, ...] = ()
        self._observations: tuple[Observation, ...] = ()
        self._doubts: tuple[Step, ...] = ()  # whose weights are one for the rows in doubt
        self._is_scaled = False  # then the weights are right on average, but are no probabilities

    @property
    def passed(self) -> Array:
        """The probability of each row to have passed all steps."""
        return self._weight

    def _per_row(self, label: str, values: Jagged, missing: float) -> Array:
        if isinstance(values, ak.Array):
            if values.ndim != 1:
                raise InputError(f"'{label}' needs one value per event, not a list: reduce it, as with ak.any.")
            values = ak.to_numpy(values, allow_missing=True)
        is_masked = isinstance(values, np.ma.MaskedArray)
        values = np.asarray(np.where(values.mask, missing, values.data) if is_masked else values, dtype=float)
        if values.shape not in ((), self._weight.shape):
            raise InputError(f"'{label}' has {values.shape} values for {len(self._weight)} events.")
        return np.broadcast_to(values, self._weight.shape)

    def _then(self, label: str, weight: Array) -> "Cutflow":
        if any(step.label == label for step in self._steps):
            raise InputError(f"two steps of one region have the label '{label}'.")
        after = copy.copy(self)
        after._weight, after._steps = weight, (*self._steps, Step(label, weight))
        return after

    def cut(self, label: str, passes: Jagged) -> "Cutflow":
        """Keep the events for which `passes` is true. Those for which it is None fail."""
        if np.isscalar(passes):
            raise InputError(
                f"the cut '{label}' is the same for all events. Count objects with count(), not len(); "
                "a step that keeps everything is weight(label, 1)."
            )
        values = self._per_row(label, passes, 0.0)
        if np.any((values != 0) & (values != 1)):
            raise InputError(f"the cut '{label}' needs true or false for each event; use weight() for probabilities.")
        return self._then(label, self._weight * values)

    def _times(self, kind: str, label: str, factors: Jagged, largest: float, rounding: float = 0.0) -> "Cutflow":
        values = np.where(self._weight > 0, self._per_row(label, factors, 0.0), 0.0)
        valid = (values >= 0) & (values <= largest + rounding)
        if not np.all(valid):
            raise InputError(f"the {kind} '{label}' must lie between 0 and {largest}, but is {values[~valid][0]:g}.")
        return self._then(label, self._weight * values)

    def weight(self, label: str, efficiency: Jagged) -> "Cutflow":
        """Keep each event with the probability `efficiency`, as a weight. None counts as zero."""
        return self._times("efficiency", label, efficiency, 1, rounding=1e-9)

    def scale(self, label: str, ratio: Jagged) -> "Cutflow":
        """As `weight`, for a published ratio of reconstructed to accepted events, which may exceed one."""
        after = self._times("ratio", label, ratio, _LARGEST_RATIO)
        after._is_scaled = True
        return after

    def doubt(self, reason: str, applies: Jagged) -> "Cutflow":
        """Mark events that the search was not checked on. If they are most of the signal, it is outside the domain."""
        after = copy.copy(self)
        after._doubts = (*self._doubts, Step(reason, self._per_row(reason, applies, 0.0) != 0))
        return after

    def observe(self, **variables: Jagged) -> "Cutflow":
        """Record one value per event of each variable at this step, for distributions and export."""
        values = {name: self._per_row(name, variable, np.nan) for name, variable in variables.items()}
        after = copy.copy(self)
        after._observations = (*self._observations, Observation(self._weight, values))
        return after

    def plus(self, other: "Cutflow") -> "Cutflow":
        """The union of two regions that split at one step and share no event.

        Steps before the split are kept. Those after it are added in pairs, and where their labels differ they
        are joined with "or".
        """
        if len(self._steps) != len(other._steps):
            raise InputError("regions can be added only if they have equally many steps.")
        union = copy.copy(self)
        union._steps = tuple(
            a if a is b else Step(a.label if a.label == b.label else f"{a.label} or {b.label}", a.weight + b.weight)
            for a, b in zip(self._steps, other._steps, strict=True)
        )
        if np.any((self._weight > 0) & (other._weight > 0)):
            raise InputError("regions can be added only if no event is in both.")
        union._weight, union._is_scaled = self._weight + other._weight, self._is_scaled or other._is_scaled
        union._doubts = tuple(
            Step(one.label, one.weight * (flow._weight > 0)) for flow in (self, other) for one in flow._doubts
        )
        union._observations = (*self._observations, *other._observations)
        return union
