"""The base class of a search, and loading one from its folder."""

import math
import os
from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path

from recast import catalog
from recast.errors import InputError
from recast.geometry.decays import Cascade, Decays, place_decays
from recast.geometry.lifetimes import ladder
from recast.inputs.card import LimitSource
from recast.inputs.schema import parse
from recast.inputs.text import read_yaml
from recast.search.cutflow import Cutflow
from recast.search.metadata import SearchInfo
from recast.search.tally import Estimate
from recast.simulation.card import load_detector
from recast.simulation.reconstruction import Reconstructed, reconstruct
from recast.stats.counting import event_limit
from recast.stats.limits import UpperLimit


class Search(ABC):
    """A search: a folder with `search.yaml` and a `search.py` that holds one subclass of this.

        class MissingMomentum(Search):
            def select(self, decays):
                event = self.reconstruct(decays)
                return {"signal": Cutflow(event).cut("MET > 200 GeV", event.met.pt > 200)}

    Attributes:
        id: the folder's name.
        folder: where the search's files are.
    """

    def __init__(self, folder: Path) -> None:
        self.id = folder.name
        self.folder = folder
        metadata = folder / "search.yaml"
        self.info = parse(SearchInfo, read_yaml(metadata), metadata)
        name = self.info.detector
        self.detector = load_detector(name, self.info.detector_changes, metadata) if name else None

    @abstractmethod
    def select(self, decays: Decays) -> Mapping[str, Cutflow]:
        """The cutflow of each region that `search.yaml` lists."""

    def reconstruct(self, decays: Decays) -> Reconstructed:
        """What the detector named in `search.yaml` sees of the events."""
        if self.detector is None:
            raise InputError(
                f"{self.folder / 'search.yaml'}: reconstruct() needs a line such as 'detector: atlas'."
            )
        return reconstruct(decays, self.detector)

    def _place(self, cascade: Cascade) -> Decays:
        rules = self.info.decays
        distances = ladder(rules.prompt_below, rules.sensitive, rules.copies)
        return place_decays(cascade, distances, rules.prompt_below, rules.volume.barrel)

    def _event_limit(self, name: str, signal: Estimate, source: LimitSource) -> UpperLimit:
        """The limit on the signal events of one region."""
        region = self.info.regions[name]
        computed = event_limit(region.counts, math.hypot(self.info.signal_error, signal.relative_error))
        if source == "published" and region.published_limit is not None:
            return UpperLimit(region.published_limit, computed.expected, "the published limit on events")
        return computed

    def _strength_limit(
        self, signals: Mapping[str, Estimate], source: LimitSource
    ) -> tuple[str, UpperLimit] | None:
        """The deciding region and its limit on the signal strength, or None if there is no signal.

        Regions may overlap, so one decides. Choosing it by the expected limit keeps the data out of the choice.
        """
        limits = {
            name: self._event_limit(name, signals[name], source).scaled(1 / signals[name].value)
            for name in self.info.deciding_regions or self.info.regions
            if signals[name].is_signal
        }
        return min(limits.items(), key=lambda item: item[1].expected[2], default=None)


def load_search(name: str | os.PathLike[str]) -> Search:
    """The search with this id, or in this folder."""
    folder = catalog.find("search", name)
    return catalog.load_class(folder / "search.py", Search)(folder)  # type: ignore[type-abstract]
