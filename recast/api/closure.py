"""The closure test: each search's outcome at the published points of its `closure.yaml`."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from recast.core import catalog, units
from recast.core.closure import ClosurePoint
from recast.core.errors import InputError, unknown
from recast.core.plugins import PluginError
from recast.core.schema import FormatOne, Schema, Whole, parse
from recast.core.text import read_yaml
from recast.pipeline.measurement import measure
from recast.pipeline.plan import read_plan
from recast.pipeline.preparation import prepare
from recast.pipeline.run import interpret
from recast.pipeline.workers import Workers
from recast.results.run import SearchResult
from recast.search.validation import lightened

FILE = "closure.yaml"


def _published(value: object) -> object:
    if value in ("excluded", "allowed"):
        return value
    with suppress(InputError):
        if (mu := units.number(value)) > 0:
            return mu
    raise InputError(f"must be the limit on the signal strength, 'excluded' or 'allowed', not {value!r}.")


def _lifetime(value: object) -> str:
    units.ctau_mm(value)
    return str(value)


_Lifetime = Annotated[str, BeforeValidator(_lifetime)]


class Sample(Schema):
    """Points that differ only in the lifetime, and so share their events."""

    parameters: dict[str, Any] = Field(default_factory=dict)
    published: dict[_Lifetime, Annotated[float | Literal["excluded", "allowed"], BeforeValidator(_published)]] = Field(
        min_length=1
    )
    known_misses: dict[_Lifetime, str] = Field(default_factory=dict)
    events: Whole | None = Field(default=None, ge=1)

    @model_validator(mode="after")
    def _misses_are_points(self) -> Self:
        for lifetime in self.known_misses.keys() - self.published.keys():
            raise InputError(f"known_misses: {unknown('lifetime', lifetime, self.published)}")
        return self


class Closure(Schema):
    """See "Validation" in docs/writing-a-search.md."""

    format: FormatOne = 1
    source: str
    model: str
    events: Whole = Field(default=2000, ge=1)
    light: bool = True
    samples: tuple[Sample, ...] = Field(min_length=1)


def _results(
    search: Path, closure: Closure, sample: Sample, workers: Workers, events: int | None, seed: int | None
) -> list[SearchResult]:
    """As `recast run` gives them at each of the sample's lifetimes."""
    size, name = events or sample.events or closure.events, catalog.search_id(search)
    card = catalog.beside(search / FILE, closure.model) if search.is_dir() else closure.model
    parameters = sample.parameters | {"ctau": next(iter(sample.published))}
    plan = read_plan(card, parameters, [search], events=size, seed=seed)
    setup = prepare(plan, plan.model, plan.load_searches())
    if closure.light:
        setup = replace(setup, wanted={one: lightened(one, processes) for one, processes in setup.wanted.items()})
    measured = measure(setup.wanted, list(map(units.ctau_mm, sample.published)), plan.events, plan.seed, workers)
    points = [plan.model.replace(ctau=ctau) for ctau in sample.published]
    return [interpret(plan, point, setup, measured, i).searches[name] for i, point in enumerate(points)]


def closure_points(
    search: Path, file: Path, workers: Workers, events: int | None, seed: int | None
) -> Iterator[ClosurePoint]:
    """`search` is a search's folder or a far detector's card."""
    try:
        closure = parse(Closure, read_yaml(file), file)
    except InputError as fault:
        raise PluginError(str(fault)) from None
    for sample in closure.samples:
        results = _results(search, closure, sample, workers, events, seed)
        for (ctau, published), result in zip(sample.published.items(), results, strict=True):
            limit, mu = result.mu_limit, math.nan if isinstance(published, str) else published
            values = ", ".join(f"{key} {value}" for key, value in (sample.parameters | {"ctau": ctau}).items())
            yield ClosurePoint(
                f"{closure.model}: {values}",
                limit.observed or math.nan,
                (limit.observed or 0.0) * (limit.errors.simulation if limit.errors else 0.0),
                mu,
                closure.source,
                note=sample.known_misses.get(ctau, ""),
                kind="experiment" if result.samples else "round trip",
                inside=not result.doubts,
                search=catalog.search_id(search),
                published=published if isinstance(published, str) else "excluded" if mu < 1 else "allowed",
                outcome=result.outcome or "undecided",
                reason=result.reason,
                range=limit.range,
                excluded=result.excluded,
            )
