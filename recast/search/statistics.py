"""From a search's signal events to its limit and its pyhf workspace."""

import math
import os
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

import numpy as np

from recast.arrays import Array
from recast.errors import InputError, unknown
from recast.search.cutflow import Cutflow
from recast.search.metadata import SearchInfo
from recast.search.tally import Estimate
from recast.stats.bins import Bins
from recast.stats.combined import FullLikelihood
from recast.stats.published import DOWNLOAD, PublishedLikelihood, load_workspace
from recast.stats.workspace import Workspace, background_workspace, with_signal


def signal_of(info: SearchInfo, name: str, signals: Mapping[str, Estimate]) -> tuple[Array, float]:
    """The events in each region of `name`, and the simulation's relative error on what the limit rests on."""
    # Negative generator weights can leave a thinly filled bin below zero.
    signal = np.array([max(signals[member].value, 0.0) for member in info.members(name)])
    errors = np.array([signals[member].error for member in info.members(name)])
    if not any(signals[member].is_signal for member in info.members(name)):
        return signal, 0.0
    importance = info.bins(name).importance(signal)
    return signal, float(np.linalg.norm(importance * errors / (importance @ signal)))


def check_disjoint(info: SearchInfo, regions: Mapping[str, Cutflow], copies: int) -> None:
    """Refuse a combination that counts an event more than once, which would make its limit too strong."""
    for name, combination in info.combinations.items():
        flows = [regions[member] for member in combination.regions]
        if np.any(sum(np.bincount(flow._copy, flow._weight, copies) for flow in flows) > 1 + 1e-6):
            raise InputError(f"combinations.{name}: its regions share events. Only disjoint ones can be combined.")


def likelihood_source(options: dict[str, object], search_id: str) -> str | None:
    """Take the option `likelihood` out of a search's options."""
    if "likelihood" not in options:
        return None
    source = options.pop("likelihood")
    if not isinstance(source, str | os.PathLike) or not source:
        raise InputError(f"search_options: {search_id}: likelihood: must be a folder or '{DOWNLOAD}', not {source!r}.")
    return DOWNLOAD if source == DOWNLOAD else str(Path(source).expanduser().resolve())


@lru_cache(maxsize=8)
def full_likelihood(published: PublishedLikelihood, bins: Bins, source: str, search_id: str) -> FullLikelihood:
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


def workspace_of(
    info: SearchInfo, name: str, signals: Mapping[str, Estimate], full: FullLikelihood | None
) -> Workspace:
    """The pyhf workspace of a region or combination with this signal, which must not be empty."""
    members, bins = info.members(name), info.bins(name)
    signal, simulation_error = signal_of(info, name, signals)
    background = full.workspace if full else background_workspace(bins, members)
    places = full.places if full else [(member, 0) for member in members]
    error = math.hypot(info.signal_error, simulation_error)
    return with_signal(background, places, signal, error, bins.rough_limit(signal))
