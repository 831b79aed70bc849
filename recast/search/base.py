"""The base class of a search, and loading one from its folder."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from recast.errors import InputError
from recast.events.source import Process
from recast.geometry.decays import Cascade, Decays, keep_decays, place_decays
from recast.inputs.card import LimitSource
from recast.inputs.schema import Schema, parse
from recast.inputs.tables import read_tables
from recast.inputs.text import read_yaml
from recast.models.base import Model
from recast.result import SearchResult
from recast.search.cutflow import Cutflow
from recast.search.metadata import Description, SearchInfo
from recast.search.statistics import full_likelihood, likelihood_source, signal_of, workspace_of
from recast.search.tally import Estimate
from recast.simulation.card import load_detector
from recast.simulation.reconstruction import Reconstructed, reconstruct
from recast.stats.combined import FullLikelihood, combined_limit
from recast.stats.counting import event_limit
from recast.stats.limits import UpperLimit
from recast.stats.workspace import Workspace


class NotApplicableError(InputError):
    """The search cannot judge this model. The run reports why, and goes on with the other searches."""


class Constraint:
    """What the two kinds of search share. Each model point gets its own instance.

    Attributes:
        id: the folder's name.
        folder: where the search's files are.
        options: the card's `search_options` for this search, checked against the class's `Options`.
        tables: those of the folder's `tables.yaml`, by name.
        warnings: shown with the result. `prepare` and `evaluate` may add to them.
    """

    Options: ClassVar[type[Schema]] = Schema
    info: Description

    def __init__(self, folder: Path, options: Mapping[str, object] | None = None) -> None:
        self.id = folder.name
        self.folder = folder
        self.options: Any = parse(self.Options, dict(options or {}), f"search_options: {self.id}")
        self.tables = read_tables(folder / "tables.yaml") if (folder / "tables.yaml").exists() else {}
        self.warnings: list[str] = []

    def prepare(self, model: Model) -> None:
        """Adapt to the model point before any work, or raise `NotApplicableError`.

        It must not depend on the lifetime, since one selection serves them all.
        """


@dataclass(frozen=True)
class Finding:
    """What a `PointSearch` says of a model point.

    Attributes:
        method: in words, how the point was judged, or why it could not be. One that starts with "outside"
            tells the verdict that the point lies beyond the published range.
        excluded: at 95% CL. A point outside the published range is not excluded, and has a warning.
        mu_observed, mu_expected: limits on the signal strength, if the search gives any.
        cross_section_pb: the one that was compared with the published limit.
    """

    method: str
    excluded: bool
    mu_observed: float | None = None
    mu_expected: float | None = None
    cross_section_pb: float | None = None
    warnings: tuple[str, ...] = ()


class PointSearch(Constraint, ABC):
    """A search that needs no events: it compares a model's parameters with published limits."""

    def __init__(self, folder: Path, options: Mapping[str, object] | None = None) -> None:
        super().__init__(folder, options)
        self.info = parse(Description, read_yaml(folder / "search.yaml"), folder / "search.yaml")

    @abstractmethod
    def evaluate(self, model: Model) -> Finding: ...


class Search(Constraint, ABC):
    """A search on events: a folder with `search.yaml` and a `search.py` that holds one subclass of this.

        class MissingMomentum(Search):
            def select(self, decays):
                event = self.reconstruct(decays)
                return {"signal": Cutflow(event).cut("MET > 200 GeV", event.met.pt > 200)}

    Methods whose names start with an underscore are for the engine's own kinds of search.
    """

    info: SearchInfo

    def __init__(self, folder: Path, options: Mapping[str, object] | None = None) -> None:
        metadata, options = folder / "search.yaml", dict(options or {})
        self.info = parse(SearchInfo, read_yaml(metadata), metadata)
        has_likelihood = any(combination.likelihood for combination in self.info.combinations.values())
        self._likelihood_source = likelihood_source(options, folder.name) if has_likelihood else None
        super().__init__(folder, options)
        for combination in self.info.combinations:
            self._full_likelihood(combination)  # a missing or wrong file stops the run before any work
        name = self.info.detector
        self.detector = load_detector(name, self.info.detector_changes, metadata) if name else None

    @abstractmethod
    def select(self, decays: Decays) -> Mapping[str, Cutflow]:
        """The cutflow of each region that `search.yaml` lists."""

    def reconstruct(self, decays: Decays) -> Reconstructed:
        """What the detector named in `search.yaml` sees of the events."""
        if self.detector is None:
            raise InputError(f"{self.folder / 'search.yaml'}: reconstruct() needs a line such as 'detector: atlas'.")
        return reconstruct(decays, self.detector)

    def set_regions(self, counts: Mapping[str, object] | None = None, *, deciding: Sequence[str] | None = None) -> None:
        """For `prepare`: replace the entries of some `regions`, or the `deciding_regions`, of `search.yaml`."""
        changes: dict[str, object] = {"regions": {**self.info.regions, **(counts or {})}}
        if deciding is not None:
            changes["deciding_regions"] = deciding
        self.info = parse(type(self.info), dict(self.info) | changes, f"{self.id}: set_regions")

    def _processes(self, model: Model) -> Sequence[Process]:
        return (model.processes_with_lepton if self.info.needs_prompt_lepton else model.processes)(self.info.sqrt_s)

    def _files(self) -> list[Path]:
        """What the selection is read from; a change to one of them outdates the cached selections."""
        return list(self.folder.rglob("*"))

    def _keep(self, cascade: Cascade) -> Decays:
        return keep_decays(cascade, self.info.decays.volume.barrel)

    def _place(self, cascade: Cascade) -> Decays:
        rules = self.info.decays
        return place_decays(cascade, rules.distances, rules.prompt_below, rules.volume.barrel, rules.redirect)

    def _event_limit(self, name: str, signal: Estimate, source: LimitSource) -> UpperLimit:
        """The limit on the signal events of one region."""
        region = self.info.regions[name]
        computed = event_limit(region.counts, math.hypot(self.info.signal_error, signal.relative_error))
        if source == "published" and region.published_limit is not None:
            return UpperLimit(region.published_limit, computed.expected, "the published limit on events")
        return computed

    def _full_likelihood(self, name: str) -> FullLikelihood | None:
        """The published likelihood of a combination, if it has one and the user has asked for it."""
        published = self.info.combinations[name].likelihood if name in self.info.combinations else None
        if published is None or self._likelihood_source is None:
            return None
        return full_likelihood(published, self.info.bins(name), self._likelihood_source, self.id)

    def _limit(self, name: str, signals: Mapping[str, Estimate], source: LimitSource) -> UpperLimit:
        """The limit on the signal strength from one region or combination."""
        if name not in self.info.combinations:
            return self._event_limit(name, signals[name], source).scaled(1 / signals[name].value)
        signal, simulation_error = signal_of(self.info, name, signals)
        error = math.hypot(self.info.signal_error, simulation_error)
        computed = combined_limit(self.info.bins(name), signal, error, self._full_likelihood(name))
        if source == "published" and (events := self.info.combinations[name].published_limit):
            return UpperLimit(events / float(signal.sum()), computed.expected, "the published limit on events")
        return computed

    def _strength_limit(self, signals: Mapping[str, Estimate], source: LimitSource) -> tuple[str, UpperLimit] | None:
        """The deciding region or combination and its limit on the signal strength, or None if there is no signal.

        They may overlap, so one decides. Choosing it by the expected limit keeps the data out of the choice.
        """

        def at_best(name: str) -> float:
            """A region's expected limit without any error on the signal, which is computed only once."""
            if name in self.info.combinations:
                return 0.0
            return self._event_limit(name, Estimate(1.0, 0.0), "computed").expected[2] / signals[name].value

        info, best = self.info, None
        filled = [name for name in info.contenders if any(signals[member].is_signal for member in info.members(name))]
        for name in sorted(filled, key=at_best):
            if best and at_best(name) >= best[1].expected[2]:
                break
            limit = self._limit(name, signals, source)
            if best is None or limit.expected[2] < best[1].expected[2]:
                best = name, limit
        return best

    def _simulation_error(self, name: str, signals: Mapping[str, Estimate]) -> float:
        """The relative statistical error of the signal on which a region's or combination's limit rests."""
        return (
            signal_of(self.info, name, signals)[1] if name in self.info.combinations else signals[name].relative_error
        )

    def _workspace(self, result: SearchResult) -> Workspace | None:
        """The pyhf workspace of what decided this search's `result`, with its signal; None if nothing did."""
        name = result.mu_limit.region
        if name is None or not all(member in self.info.regions for member in self.info.members(name)):
            return None
        signals = {region: Estimate(r.signal or 0.0, r.signal_error or 0.0) for region, r in result.regions.items()}
        return workspace_of(self.info, name, signals, self._full_likelihood(name))
