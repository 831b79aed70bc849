"""FASER's exclusion curves, for the searches that read them from their `published.yaml`."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from recast.search import Check, Validation

EVENTS = 10_000
_EDGE, _TIP = 0.25, 0.15  # the tolerances


def _run(validation: Validation, curve: Mapping[str, Any], mass: float, coupling: float, whole: bool) -> Any:
    parameters = {"m_a": mass, curve["coupling"]: coupling}
    return validation.run(curve["model"], parameters, events=EVENTS, lifetimes=None if whole else ())


def edges(validation: Validation, curve: Mapping[str, Any], mass: float) -> tuple[float, float] | None:
    found = _run(validation, curve, mass, 1e-5, whole=True).limits[validation.search().id].edges
    return found[0] if found else None


def tip(validation: Validation, curve: Mapping[str, Any]) -> float:
    low, high = curve["tip"] / 1.5, curve["tip"] * 1.5
    for _ in range(6):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if edges(validation, curve, middle) else (low, middle)
    return math.sqrt(low * high)


def check_curves(validation: Validation, misses: Mapping[float, float], note: str = "") -> Iterator[Check]:
    """`misses` has, by mass, the known ratio of a lower edge."""
    curves, validation = validation.read("published.yaml")["curves"], validation.of(validation.folder.name)
    for curve in curves:
        model, source = curve["model"], curve["source"]
        for mass, published in curve["edges"].items():
            ours = edges(validation, curve, mass) or (math.nan, math.nan)
            for side, own, theirs in zip(("lower", "upper"), ours, published, strict=True):
                place, known = (
                    f"{model}, {1000 * mass:g} MeV, {side} edge",
                    misses.get(mass) if side == "lower" else None,
                )
                numbers = (f"{place}: {curve['coupling']}", own, 0.0, theirs, source, _EDGE)
                yield Check(*numbers, known_ratio=known, note=note * bool(known), kind="experiment")
                limit = _run(validation, curve, mass, theirs, whole=False).searches[validation.search().id].mu_limit
                mu = limit.observed, limit.observed * limit.errors.simulation
                yield Check(f"{place}: our limit on μ there", *mu, 1.0, source, kind="experiment", measures="limit")
        name = f"{model}: largest excluded mass [GeV]"
        yield Check(name, tip(validation, curve), 0.0, curve["tip"], source, _TIP, kind="experiment")
