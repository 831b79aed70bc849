"""One model point, from its card to its result."""

import os
import platform
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from importlib.metadata import version
from typing import Any

from recast.errors import InputError
from recast.inputs import units
from recast.inputs.card import Card, LimitSource, load_card
from recast.models.base import Model
from recast.pipeline import interpretation
from recast.pipeline.measurement import Measurement, measure
from recast.pipeline.workers import Workers
from recast.result import CurvePoint, Result
from recast.search.base import Search, load_search

_PACKAGES = (
    "llp-recast",
    "pythia8mc",
    "fastjet",
    "pyhf",
    "numpy",
    "scipy",
    "awkward",
    "pylhe",
    "pyhepmc",
    "uproot",
)


def versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {name: version(name) for name in _PACKAGES}


def load_searches(names: Sequence[str]) -> list[Search]:
    searches: dict[str, Search] = {}
    for search in map(load_search, names):
        if searches.setdefault(search.id, search).folder != search.folder:
            raise InputError(
                f"{search.folder} and {searches[search.id].folder} have the same name. Rename one."
            )
    return list(searches.values())


def _derived(model: Model, measurements: Mapping[str, Measurement]) -> dict[str, float | None]:
    """The cross section is that of the first search; each search records its own."""
    ctau = model.ctau_mm
    cross_section = next((m.cross_section_pb for m in measurements.values()), None)
    return {
        "ctau_m": None if ctau is None else ctau / 1000,
        "cross_section_pb": cross_section,
    } | model.derived()


def _curve_point(
    model: Model, measurements: Mapping[str, Measurement], lifetime: int, card: Card
) -> CurvePoint:
    searches = {
        name: interpretation.search_result(m, lifetime, card.limit) for name, m in measurements.items()
    }
    return CurvePoint(
        derived=_derived(model, measurements),
        regions={name: search.regions for name, search in searches.items()},
        limits=interpretation.limits_of(model, searches),
    )


def interpret(card: Card, model: Model, measurements: Mapping[str, Measurement], lifetime: int = 0) -> Result:
    """The result for a model point whose lifetime has the position `lifetime` in the measurements."""
    searches = {
        name: interpretation.search_result(m, lifetime, card.limit) for name, m in measurements.items()
    }
    limits = interpretation.limits_of(model, searches)
    excluded, verdict = interpretation.verdict_of(searches, limits)
    warnings = [
        w for name, m in measurements.items() for w in interpretation.search_warnings(m, searches[name])
    ]
    return Result(
        model=card.model,
        parameters=model.parameters(),
        derived=_derived(model, measurements),
        searches=searches,
        limits=limits,
        warnings=model.warnings() + warnings,
        excluded=excluded,
        verdict=verdict,
        card=card.model_dump(mode="json") | {"parameters": model.parameters()},
        seed=card.seed,
        versions=versions(),
    )


def run_card(card: Card, model: Model, workers: Workers, lifetimes: Sequence[object] | None = None) -> Result:
    """The result for a checked card. `lifetimes` replaces the model's own lifetime curve."""
    searches = load_searches(card.searches)
    curve = model.lifetime_curve()
    others = curve.ctaus_mm if lifetimes is None else [units.ctau_mm(ctau) for ctau in lifetimes]
    neighbours = [model.replace(ctau=units.format_ctau(ctau)) for ctau in others]
    if model.ctau_mm is None and others:
        raise InputError("a list of lifetimes needs a ctau for the point itself.")
    ctaus = None if model.ctau_mm is None else [model.ctau_mm, *others]

    wanted = {search: model.processes(search.info.sqrt_s) for search in searches}
    measurements = measure(wanted, ctaus, card.events, card.seed, workers)
    extras = {
        "lifetime_curve": [
            _curve_point(point, measurements, i, card) for i, point in enumerate(neighbours, 1)
        ],
        "plots": {
            "caption": curve.caption,
            "panels": [asdict(p) | {"labels": list(p.labels)} for p in curve.panels],
        },
    }
    return interpret(card, model, measurements).model_copy(update=extras)


def run(
    card: str | os.PathLike[str] | Mapping[str, Any],
    parameters: Mapping[str, object] | None = None,
    *,
    searches: Sequence[str | os.PathLike[str]] | None = None,
    lifetimes: Sequence[str] | None = None,
    events: int | None = None,
    seed: int | None = None,
    limit: LimitSource | None = None,
    jobs: int | None = None,
    cache: bool = True,
    progress: bool = False,
) -> Result:
    """Test one model point. Nothing is written but the cache; `Result.save` writes the result folder.

    Args:
        card: a built-in card's name, a YAML file, or a mapping with the same keys.
        parameters: values that replace the card's, such as `{"m_phi": 30, "ctau": "2 m"}`.
        searches: ids or folders, in place of the card's.
        lifetimes: further lifetimes, such as `["10 cm", "3 ns"]`, for `Result.lifetime_curve`.
        events: how many to generate for each process.
        seed: the same card and seed give the same numbers.
        limit: "published" takes a search's published limit on events where it has one.
        jobs: worker processes; by default one for each core.
        cache: whether to read and write the cache.
        progress: whether to draw a progress bar on standard error.

    Raises:
        InputError: before any work starts, if the card or an argument is wrong.
    """
    checked, model = load_card(card, parameters, searches, events=events, seed=seed, limit=limit)
    return run_card(checked, model, Workers.local(jobs, cache, progress), lifetimes)
