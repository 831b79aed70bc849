"""From a search's published counts and its signal events to its limit and its pyhf workspace."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np

from recast.core.arrays import Array
from recast.core.checks import Estimate
from recast.core.errors import InputError, unknown
from recast.results.run import PROJECTED
from recast.search.base import Search
from recast.search.far import FarDetector
from recast.stats.bins import Bins
from recast.stats.combined import FullLikelihood, combined_limit
from recast.stats.counting import event_limit
from recast.stats.limits import SIGMAS, UpperLimit
from recast.stats.published import PublishedLikelihood, load_workspace
from recast.stats.workspace import Workspace, background_workspace, with_signal

LimitSource = Literal["default", "computed", "published"]
Signals = Mapping[str, Estimate]  # expected events, by region and optionally by combination

_PUBLISHED = "the published limit on events"


@lru_cache(maxsize=8)
def _full_likelihood(published: PublishedLikelihood, bins: Bins, source: str, search_id: str) -> FullLikelihood:
    """The workspace from `source`, once its observed counts are found to be those of the regions."""
    workspace = load_workspace(published, source, search_id)
    counts = {observation["name"]: observation["data"] for observation in workspace["observations"]}
    where = f"search {search_id}: likelihood.channels"
    for (channel, i), observed in zip(published.places, bins.observed, strict=True):
        if channel not in counts:
            raise InputError(f"{where}: {unknown('channel', channel, counts)}")
        if not 0 <= i < len(counts[channel]):
            raise InputError(f"{where}: {channel} has no bin {i}. Bins count from 0.")
        if abs(counts[channel][i] - observed) > 1e-3:
            raise InputError(
                f"{where}: {channel} has {counts[channel][i]:g} events, but its region {observed}. Check their order."
            )
    return FullLikelihood(workspace, published.places)


@dataclass(frozen=True)
class Limits:
    """The statistics of one search. A `name` is that of a region or of a combination."""

    search: Search
    source: LimitSource = "computed"

    @property
    def is_projection(self) -> bool:
        return isinstance(self.search, FarDetector) and self.search.card.observed is None

    @property
    def _alpha(self) -> float:
        return round(1 - self.search.info.confidence_level, 12)

    @property
    def _published(self) -> bool:
        return (self.search.info.default_limit if self.source == "default" else self.source) == "published"

    def likelihood(self, name: str) -> FullLikelihood | None:
        """The published likelihood of a combination, if it has one and the user has asked for it."""
        info, source = self.search.info, self.search._likelihood
        published = info.combinations[name].likelihood if name in info.combinations else None
        return _full_likelihood(published, info.bins(name), source, self.search.id) if published and source else None

    def signal(self, name: str, signals: Signals) -> tuple[Array, float]:
        """The events in each region of `name`, and the simulation's relative error on what the limit rests on."""
        info = self.search.info
        own = [signals[member] for member in info.members(name)]
        # Negative generator weights can leave a thinly filled bin below zero.
        signal = np.array([max(one.value, 0.0) for one in own])
        if name not in info.combinations or not any(one.is_signal for one in own):
            return signal, own[0].relative_error
        importance, errors = info.bins(name).importance(signal), np.array([one.error for one in own])
        # Regions that rest on the same simulated events fluctuate together, as the error of their sum shows.
        shared = max(signals[name].error / np.linalg.norm(errors), 1.0) if name in signals and errors.any() else 1.0
        return signal, float(shared * np.linalg.norm(importance * errors / (importance @ signal)))

    def on_events(self, name: str, simulation_error: float = 0.0) -> UpperLimit:
        """The limit on the signal events of one region."""
        search, region = self.search, self.search.info.regions[name]
        published = region.published_limit if self._published else None
        if isinstance(search, FarDetector) and (events := search.options.events or published):
            limit = UpperLimit(events, (events,) * len(SIGMAS), f"{events:g} signal events")
        else:
            limit = event_limit(region.counts, math.hypot(search.info.signal_error, simulation_error), self._alpha)
            limit = UpperLimit(published, limit.expected, _PUBLISHED) if published else limit
        return replace(limit, method=PROJECTED + limit.method) if self.is_projection else limit

    def on_strength(self, name: str, signals: Signals) -> UpperLimit:
        info, (signal, simulation_error) = self.search.info, self.signal(name, signals)
        if name not in info.combinations:
            return self.on_events(name, simulation_error).scaled(1 / signals[name].value)
        error = math.hypot(info.signal_error, simulation_error)
        computed = combined_limit(info.bins(name), signal, error, self.likelihood(name), self._alpha)
        if self._published and (events := info.combinations[name].published_limit):
            return UpperLimit(events / float(signal.sum()), computed.expected, _PUBLISHED)
        return computed

    def deciding(self, signals: Signals) -> tuple[str, UpperLimit] | None:
        """The region or combination that decides and its limit on the signal strength, or None without a signal.

        They may overlap, so one decides. Choosing it by the expected limit keeps the data out of the choice.
        """

        def at_best(name: str) -> float:
            """A region's expected limit without any error on the signal, which is computed only once."""
            return 0.0 if name in info.combinations else self.on_events(name).expected[2] / signals[name].value

        info, best = self.search.info, None
        filled = [name for name in info.contenders if any(signals[member].is_signal for member in info.members(name))]
        for name in sorted(filled, key=at_best):
            if best and at_best(name) >= best[1].expected[2]:
                break
            limit = self.on_strength(name, signals)
            if best is None or limit.expected[2] < best[1].expected[2]:
                best = name, limit
        return best

    def workspace(self, name: str, signals: Signals, simulation_error: float | None = None) -> Workspace:
        """For pyhf, with this signal, which must not be empty."""
        info, full = self.search.info, self.likelihood(name)
        members, bins = info.members(name), info.bins(name)
        signal, own_error = self.signal(name, signals)
        background = full.workspace if full else background_workspace(bins, members)
        places = full.places if full else [(member, 0) for member in members]
        error = math.hypot(info.signal_error, simulation_error or own_error)
        return with_signal(background, places, signal, error, bins.rough_limit(signal))
