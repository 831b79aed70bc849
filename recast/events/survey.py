"""What one pass over an event file finds, whatever the format."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from recast.core.arrays import Array
from recast.events.census import Census
from recast.events.stream import Index

Kind = Literal["lhe", "hepmc2", "hepmc3", "delphes"]

_STEPS_WATCHED = 100


@dataclass
class WeightSums:
    """Sums over events, with one entry for each of the file's weights."""

    events: int = 0
    total: list[float] = field(default_factory=list)
    squares: list[float] = field(default_factory=list)
    zeros: list[int] = field(default_factory=list)
    negatives: list[int] = field(default_factory=list)

    def add(self, weights: Array | Sequence[Sequence[float]]) -> None:
        """`weights` has a row for each event."""
        table = np.asarray(weights, dtype=float)
        if len(table):
            self.events += len(table)
            with np.errstate(over="ignore", invalid="ignore"):
                terms = {"total": table, "squares": table**2, "zeros": table == 0, "negatives": table < 0}
                for name, values in terms.items():
                    setattr(self, name, (values.sum(axis=0) + (getattr(self, name) or 0)).tolist())


@dataclass(frozen=True)
class CrossSectionRecord:
    """The generator's estimate in the last event that has one, in pb.

    Attributes:
        pb_per_weight: for each weight, its unit if the record is the running sum of that weight, and else zero.
    """

    value: float
    error: float
    pb_per_weight: tuple[float, ...] = ()


class RecordWatch:
    """Follows the cross section that each event carries."""

    def __init__(self) -> None:
        self._last: tuple[float, float] | None = None
        self._steps: list[float] = []
        self._weights: list[Sequence[float]] = []

    def see(self, value: float, error: float, weights: Sequence[float]) -> None:
        """Values that no process has are placeholders or unset memory."""
        if not 1e-20 < value < 1e14:
            return
        if len(self._steps) < _STEPS_WATCHED and (step := value - (self._last[0] if self._last else 0.0)):
            self._steps.append(step)
            self._weights.append(weights)
        self._last = (value, abs(error) if abs(error) < 1e14 else 0.0)

    def _unit(self, weights: Array) -> float:
        """A running sum grows by a fixed multiple of each weight. Unless that is one, it must also start at zero."""
        steps = np.array(self._steps)
        first = np.argmax(weights != 0)
        units = [1.0, *([steps[first] / weights[first]] if weights[first] and len(steps) > 3 else [])]
        for unit in units:
            fits = (np.abs(steps - unit * weights) < 0.02 * np.abs(steps))[1:]
            if unit > 0 and fits.sum() > np.count_nonzero(weights[1:]) / 2:
                return float(unit)
        return 0.0

    def record(self) -> CrossSectionRecord | None:
        if self._last is None:
            return None
        with np.errstate(over="ignore", invalid="ignore"):
            return CrossSectionRecord(*self._last, tuple(map(self._unit, np.array(self._weights, dtype=float).T)))


@dataclass(frozen=True)
class Beams:
    pdg: tuple[int, int]
    sqrt_s: float  # GeV


@dataclass(frozen=True)
class Survey:
    """
    Attributes:
        header: the text before the first event.
        weight_names: one for each column of `weights`; none if the events have no weights, which then are one.
        census: of all events of an LHE file, and of events spread through any other.
        by_process: the weights of each process of an LHE file.
        most_partons: the largest number of light partons that an LHE event's hard process gives.
        trials: the generator's attempts, if the LHE events count them, as Sherpa's do.
    """

    kind: Kind
    index: Index
    header: str
    beams: Beams | None
    weight_names: tuple[str, ...]
    weights: WeightSums
    census: Census
    record: CrossSectionRecord | None = None
    by_process: dict[int, WeightSums] = field(default_factory=dict)
    most_partons: int = 0
    trials: int = 0
