"""What a `validation.py` works with. `recast.api.validation` supplies the methods that run the pipeline."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, Protocol, Self

import numpy as np

from recast.core import catalog, units
from recast.core.arrays import Array
from recast.core.checks import Estimate
from recast.core.errors import InputError
from recast.core.text import read_yaml
from recast.events.cache import Cache
from recast.events.record import Events
from recast.events.source import Process
from recast.generators.pythia import NO_HADRONS
from recast.geometry.decays import Decays, split_cascade
from recast.model.base import Model
from recast.search.base import PointSearch, Search
from recast.search.loader import load_search
from recast.stats.limits import excluded_spans


class Strength(NamedTuple):
    """The limits on the signal strength, infinite if no event passes, and their relative error from the samples."""

    observed: float
    expected: float
    error: float


class Measured(Protocol):
    """A search on some samples. `lifetime` is a position in the list of lifetimes that was measured."""

    @property
    def cross_section_pb(self) -> float: ...
    def cutflow(self, region: str, lifetime: int = 0) -> dict[str, Estimate]: ...
    def efficiency(self, region: str, lifetime: int = 0) -> Estimate: ...
    def signals(self, lifetime: int = 0) -> dict[str, Estimate]: ...
    def contributing_events(self, region: str, lifetime: int = 0) -> float: ...
    def histogram(self, name: str) -> Array: ...
    def limit(self, lifetime: int = 0, signals: Mapping[str, Estimate] | None = None) -> Strength: ...


def lightened(search: Search, processes: Sequence[Process]) -> list[Process]:
    """See `Validation.light_processes`."""
    settings = ["PartonLevel:MPI = off"]
    settings += [] if search.detector else ["PartonLevel:FSRinProcess = off", NO_HADRONS]
    return [process.with_settings(*settings) for process in processes]


@dataclass(frozen=True)
class Validation(ABC):
    """The argument of the function `validate` in a `validation.py`, which yields `Check`s.

    A `card` is a known name, or a file in the folder. The command's `--events` replaces any number of `events`.
    """

    folder: Path
    _cache: Cache
    _events: int | None
    _seed: int
    _options: Mapping[str, Mapping[str, object]] | None

    @abstractmethod
    def model(self, card: str, **parameters: object) -> Any:
        """A model point."""

    @abstractmethod
    def run(
        self,
        card: str,
        parameters: Mapping[str, object] | None = None,
        *,
        events: int,
        lifetimes: Sequence[str] | None = (),
    ) -> Any:
        """As `recast.run`, with this search alone. `lifetimes=None` gives the model's own lifetime curve."""

    @abstractmethod
    def measure(
        self, processes: Sequence[Process], lifetimes: Sequence[str] | None, events: int, model: Model | None = None
    ) -> Measured:
        """This search on your own samples, prepared for `model` if there is one. No `lifetimes` keeps the decays."""

    @abstractmethod
    def inside(self, measured: Measured, lifetime: int = 0) -> bool:
        """Whether a run would find these events inside the search's domain."""

    @abstractmethod
    def event_limit(
        self, region: str, card: str | None = None, parameters: Mapping[str, object] | None = None
    ) -> tuple[float, float]:
        """The observed and the expected limit on a region's signal events, as computed from its counts.

        `card` and `parameters` give the model point, if the counts depend on it.
        """

    def read(self, name: str) -> dict[str, Any]:
        """A YAML file from the folder."""
        return read_yaml(self.folder / name)

    def search(self) -> Search | PointSearch:
        """A new instance of this search."""
        return load_search(self.folder, self._options)

    def _on_events(self, model: Model | None = None) -> Search:
        if not isinstance(search := self.search(), Search):
            raise InputError(f"{search.id} looks at no events. Use validation.run.")
        if model:
            search.prepare(model)
        return search

    def light_processes(self, model: Model) -> list[Process]:
        """The model's samples for this search without the underlying event, which are far cheaper.

        For a search at truth level they also lack hadrons, so it must need no jets. Recoil and τ decays are kept.
        """
        search = self._on_events()
        return lightened(search, search._processes(model)[1])

    def limits(self, model: Model, lifetimes: Sequence[str], events: int) -> Array:
        """The observed limit on the signal strength at each lifetime, from light samples; infinite without one."""
        if isinstance(search := self.search(), PointSearch):
            return np.array([search.evaluate(model.replace(ctau=ctau)).mu_observed or np.inf for ctau in lifetimes])
        measured = self.measure(self.light_processes(model), lifetimes, events, model)
        return np.array([measured.limit(i).observed for i in range(len(lifetimes))])

    def events(self, process: Process, events: int) -> Iterator[Events]:
        """A sample as it was generated, batch by batch."""
        chunks = process.source.chunks(self._events or events, self._seed)
        return (chunk.events(self._cache) for chunk in chunks)

    def decays(self, process: Process, lifetimes: Sequence[str], events: int) -> Iterator[tuple[Decays, Array]]:
        """What `select` gets, batch by batch, with the share of an event that each row stands for at each lifetime."""
        search, ctaus = self._on_events(), np.array([units.ctau_mm(ctau) for ctau in lifetimes])
        for batch in self.events(process, events):
            decays = search._place(split_cascade(batch, process.long_lived, process.isotropic))
            yield decays, decays.lengths.weights(ctaus)

    def of(self, search: str) -> Self:
        """The same for another search."""
        return replace(self, folder=catalog.find("search", search))

    def with_options(self, **options: object) -> Self:
        """The same, with these `search_options` for this search."""
        return replace(self, _options={catalog.search_id(self.folder): options})

    def reseeded(self, offset: int) -> Self:
        """The same, with independent events."""
        return replace(self, _seed=self._seed + offset)


def excluded_range(x: Sequence[float] | Array, strengths: Sequence[float] | Array) -> tuple[float, float]:
    """The first and the last x at which the limit on the signal strength crosses one, its logarithm taken as linear.

    An end is NaN if the exclusion reaches beyond the points, and both are if nothing is excluded.
    """
    spans = excluded_spans(x, np.asarray(strengths, dtype=float))
    return (spans[0][0], spans[-1][1]) if spans else (np.nan, np.nan)
