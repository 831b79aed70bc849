"""What one pass over an event file finds, whatever the format."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from recast.arrays import Array
from recast.events.census import Census
from recast.events.stream import Index

Kind = Literal["lhe", "hepmc2", "hepmc3", "delphes"]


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
        accumulates: whether it grows by each event's weight, and so is a running sum rather than an estimate.
    """

    value: float
    error: float
    accumulates: bool = False


class RecordWatch:
    """Follows the cross section that each event carries."""

    def __init__(self) -> None:
        self._last: tuple[float, float] | None = None
        self._steps = self._sums = 0

    def see(self, value: float, error: float, weights: Sequence[float]) -> None:
        """Values that no process has are placeholders or unset memory."""
        if not 1e-20 < value < 1e14:
            return
        if self._last and (step := value - self._last[0]):
            self._steps += 1
            self._sums += any(abs(step - weight) < 0.02 * abs(step) for weight in (*weights[:2], *weights[-2:]))
        self._last = (value, abs(error) if abs(error) < 1e14 else 0.0)

    def record(self) -> CrossSectionRecord | None:
        return CrossSectionRecord(*self._last, self._sums > self._steps / 2) if self._last else None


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
