"""The base classes of searches."""

import os
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar

from recast.core.errors import InputError
from recast.core.plugins import helpers_beside
from recast.core.schema import Schema, parse
from recast.core.table_files import read_tables
from recast.core.text import read_yaml
from recast.events.source import Process
from recast.geometry.decays import Cascade, Decays, confined, keep_decays, place_decays
from recast.model.base import Model
from recast.model.glimpse import glimpse
from recast.model.offers import at_energy
from recast.search.cutflow import Cutflow
from recast.search.metadata import Description, SearchInfo
from recast.simulation.card import Volume, load_detector
from recast.simulation.reconstruction import Reconstructed, reconstruct
from recast.stats.published import DOWNLOAD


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
        excluded: at the search's level. A point outside the published range is not excluded, and has a warning.
        mu_observed, mu_expected: limits on the signal strength, if the search gives any.
        cross_section_pb: the one that was compared with the published limit.
        cross_section_error: its relative error.
        doubts: why the point lies outside what the limit was checked on. An exclusion is then only marginal.
        accuracy: of this limit, in place of that in `search.yaml`.
    """

    method: str
    excluded: bool
    mu_observed: float | None = None
    mu_expected: float | None = None
    cross_section_pb: float | None = None
    warnings: tuple[str, ...] = ()
    cross_section_error: float = 0.0
    doubts: tuple[str, ...] = ()
    accuracy: tuple[float, float] | None = None


class PointSearch(Constraint, ABC):
    """A search that needs no events: it compares a model's parameters with published limits."""

    def __init__(self, folder: Path, options: Mapping[str, object] | None = None) -> None:
        super().__init__(folder, options)
        self.info = parse(Description, read_yaml(folder / "search.yaml"), folder / "search.yaml")

    @abstractmethod
    def evaluate(self, model: Model) -> Finding: ...


def _likelihood_source(options: dict[str, object], search_id: str) -> str | None:
    """Take the option `likelihood` out of a search's options."""
    if "likelihood" not in options:
        return None
    source = options.pop("likelihood")
    if not isinstance(source, str | os.PathLike) or not source:
        raise InputError(f"search_options: {search_id}: likelihood: must be a folder or '{DOWNLOAD}', not {source!r}.")
    return DOWNLOAD if source == DOWNLOAD else str(Path(source).expanduser().resolve())


def _recoiling(processes: Sequence[Process], recoil: float) -> Sequence[Process]:
    """Heavy particles have that pT often enough, and then share their samples with the other searches."""
    first = next((process for process in processes if process.source.recoiling(recoil)), None)
    if first is None or glimpse(first.source, first.long_lived).heaviest > 1.5 * recoil:
        return processes
    return [replace(p, source=p.source.recoiling(recoil) or p.source) for p in processes]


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
        self._likelihood = _likelihood_source(options, folder.name) if has_likelihood else None
        super().__init__(folder, options)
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

    def _processes(self, model: Model) -> tuple[float, Sequence[Process]]:
        """The collision energy, and the model's samples there."""
        wanted = model.processes_with_lepton if self.info.needs_prompt_lepton else model.processes
        processes = [at_energy(process, self.info.sqrt_s) for process in wanted(self.info.sqrt_s)]
        return self.info.sqrt_s, _recoiling(processes, self.info.needs_recoil) if self.info.needs_recoil else processes

    def _files(self) -> list[Path]:
        """What the selection is read from; a change to one of them outdates the cached selections."""
        return [*self.folder.rglob("*"), *helpers_beside(self.folder)]

    def _keep(self, cascade: Cascade) -> Decays:
        own = self.info.decays.volume.barrel
        if self.detector is None:
            return keep_decays(cascade, own)
        return confined(keep_decays(cascade, own._enclosing(self.detector.muon_stations)), own)

    def _place(self, cascade: Cascade, replicas: int = 1) -> Decays:
        """The detector sees the decays in all of itself, however small the volume that the search looks at."""
        rules, own = self.info.decays, self.info.decays.volume.barrel
        if self.detector is None:
            return place_decays(cascade, rules.distances, rules.prompt_below, own, rules.redirect, replicas=replicas)
        neutral, charged = own._enclosing(self.detector.calorimeter.outer), own._enclosing(self.detector.muon_stations)
        distances = rules.model_copy(update={"volume": Volume.model_construct(**vars(neutral))}).distances
        placed = place_decays(cascade, distances, rules.prompt_below, neutral, rules.redirect, charged, replicas)
        return confined(placed, own)
