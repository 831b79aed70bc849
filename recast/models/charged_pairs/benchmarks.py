"""What the validations of the searches for charged particles share."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from recast import catalog
from recast.arrays import Array
from recast.events.source import Process
from recast.generators.pairs import PairSource
from recast.inputs.card import load_card
from recast.models.charged_pairs.base import RUN_2, ChargedPairs
from recast.pipeline.measurement import Measurement
from recast.search import Check, Finding, PointSearch, Validation
from recast.search.loader import load_search

# The recoil against initial-state radiation, photon radiation in the decays, and τ decays are all kept.
_WITHOUT_UNDERLYING_EVENT = ("PartonLevel:MPI = off",)
_WITHOUT_HADRONS = (*_WITHOUT_UNDERLYING_EVENT, "PartonLevel:FSRinProcess = off", "HadronLevel:Hadronize = off")


def point(card: str, **parameters: object) -> ChargedPairs:
    _, model = load_card(card, parameters)
    assert isinstance(model, ChargedPairs)
    return model


def light_processes(model: ChargedPairs, sqrt_s: float = RUN_2, hadrons: bool = False) -> list[Process]:
    """The model's samples without the underlying event and, unless asked for, hadrons. They are far cheaper."""
    changes: dict[str, Any] = {"settings": _WITHOUT_HADRONS, "chunk_events": 2500}
    if hadrons:
        changes = {"settings": _WITHOUT_UNDERLYING_EVENT}
    processes = []
    for process in model.processes(sqrt_s):
        assert isinstance(process.source, PairSource)
        processes.append(replace(process, source=replace(process.source, **changes)))
    return processes


def strength_limit(measurement: Measurement, lifetime: int = 0) -> float:
    """The observed limit on the signal strength; infinite if no event passes."""
    decided = measurement.search._strength_limit(measurement.signals(lifetime), "computed")
    return decided[1].observed if decided else math.inf


def strength_limits(
    validation: Validation, search: str, model: ChargedPairs, lifetimes: Sequence[str], events: int
) -> Array:
    """The observed limit of any search at each lifetime, from light samples; infinite where it has none."""
    folder = catalog.find("search", search)
    loaded = load_search(folder)
    if isinstance(loaded, PointSearch):
        return np.array([loaded.evaluate(model.replace(ctau=ctau)).mu_observed or math.inf for ctau in lifetimes])
    processes = light_processes(model, loaded.info.sqrt_s, hadrons=loaded.detector is not None)
    measured = replace(validation, folder=folder).measure(processes, lifetimes, events)
    measured.search.prepare(model)
    return np.array([strength_limit(measured, i) for i in range(len(lifetimes))])


def excluded_range(x: ArrayLike, strengths: ArrayLike) -> tuple[float, float]:
    """The first and the last x at which the limit on the signal strength crosses one, its logarithm taken as linear.

    An end is NaN if the exclusion reaches beyond the points, and both are if nothing is excluded.
    """
    places, log_mu = np.asarray(x, dtype=float), np.log(np.minimum(strengths, 1e30))
    excluded = np.flatnonzero(log_mu < 0)

    def crossing(inside: int, outside: int) -> float:
        if not 0 <= outside < len(places):
            return math.nan
        return float(np.interp(0.0, log_mu[[inside, outside]], places[[inside, outside]]))

    if len(excluded) == 0:
        return math.nan, math.nan
    return crossing(excluded[0], excluded[0] - 1), crossing(excluded[-1], excluded[-1] + 1)


def mass_reach(strengths: Mapping[float, float] | Mapping[int, float]) -> float:
    """The highest excluded mass, from the limits on the signal strength at rising masses."""
    masses: Sequence[float] = list(strengths)
    return excluded_range(masses, list(strengths.values()))[1]


def reach_check(name: str, strength: Callable[[float], float | None], published: float, source: str) -> Check:
    """The highest mass that a search without events excludes, beside the published one, to 5%."""
    masses = np.arange(50.0, 901.0, 50.0)
    near = masses[np.abs(masses - published) < 110]
    reach = mass_reach({mass: strength(mass) or math.inf for mass in near.tolist()})
    return Check(f"{name}: mass limit [GeV]", reach, 0.0, published, source, 0.05)


def judged(folder: Path, card: str, **parameters: object) -> Finding:
    """What the search without events in `folder` says of a point."""
    search = _point_search(folder)
    return search.evaluate(point(card, **parameters))


@cache
def _point_search(folder: Path) -> PointSearch:
    search = load_search(folder)
    assert isinstance(search, PointSearch)
    return search
