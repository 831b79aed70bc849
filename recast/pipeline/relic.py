"""Cosmology alone, from a plan to its result."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from recast.core import units
from recast.core.arrays import Array
from recast.core.errors import InputError
from recast.core.versions import versions
from recast.cosmology.outcome import Condition, Cosmology, UndefinedCosmologyError
from recast.model.base import Model
from recast.model.offers import bounds_of
from recast.pipeline import cosmology as point
from recast.pipeline.card import CardLike
from recast.pipeline.plan import Plan, read_plan
from recast.results.relic import Curve, RelicPoint, RelicResult, Solved
from recast.results.run import SYMBOLS

_TRIALS = tuple(1.5**step for step in sorted(range(-20, 40), key=abs))  # masses in GeV, outwards from one


def _with_laboratory(found: Cosmology, model: Model) -> Cosmology:
    """Add the model's bounds that need no events."""
    laboratory = {
        name: Condition(f"a signal within the limit on {one.title}", 1 / one.strength if one.strength else math.inf, 1)
        for name, one in bounds_of(model).items()
    }
    return replace(found, conditions={**found.conditions, **laboratory})


def _stored(model: Model, found: Cosmology, bath: str, notes: Sequence[str] = ()) -> RelicPoint:
    ctau = model.ctau_mm
    return RelicPoint(
        parameters=model.parameters(),
        derived={"ctau_m": None if ctau is None else ctau / 1000} | model.derived(),
        cosmology=point.summary(found, bath),
        bounds=point.stored_bounds(found.conditions),
        warnings=[*found.warnings, *model.warnings(), *notes],
    )


def _solve(model: Model, name: str, target: float, quantity: str, bath: str) -> tuple[list[float], Solved, str]:
    """The solutions, their record, and the same in words."""
    marks, roots = point.landmarks(model, name), point.solve(model, name, target, bath)
    points = []
    for value in roots.values:
        one, notes = point.moved(model, name, value), point.looseness(model, name, value, target, bath)
        points.append(_stored(one, _with_laboratory(point.cosmology_of(one, bath), one), bath, notes))
    solved = Solved(
        parameter=name,
        target=target,
        searched=(marks[0], marks[-1]),
        reached=(roots.lowest, roots.highest),
        points=points,
    )
    unit = " m" if name == "ctau" else ""
    wanted, span = f"{SYMBOLS[quantity]} = {target:g}", f"between {marks[0]:.4g} and {marks[-1]:.4g}{unit}"
    if roots.values:
        listed = " and at ".join(f"{value:.4g}{unit}" for value in roots.values)
        words = f"{wanted} at {name} = {listed}. No other solution was found {span}."
    else:
        words = f"No {name} {span} gives {wanted}: it runs from {roots.lowest:.3g} to {roots.highest:.3g}."
    return roots.values, solved, words


def _rounded(values: Array) -> list[Any]:
    return [float(f"{value:.5g}") for value in values[::2]]


def read_point(
    card: CardLike, parameters: Mapping[str, object] | None, solve: str | None, **settings: Any
) -> tuple[Plan, list[str]]:
    """The plan and any warning. The card's value of the parameter to solve for need not fit."""
    given = dict(parameters or {})
    try:
        return read_plan(card, given, **settings), []
    except InputError:
        if solve is not None and solve not in given:
            for trial in _TRIALS:
                with suppress(InputError):
                    note = f"The card's {solve} does not fit the other parameters, so its point has {trial:.3g}."
                    return read_plan(card, given | {solve: float(f"{trial:.3g}")}, **settings), [note]
        raise


def relic_of(plan: Plan, notes: Sequence[str], solve: str | None, target: object) -> RelicResult:
    """`notes` are added to the warnings."""
    model = plan.model
    try:
        wanted = None if target is None else units.number(target)
    except InputError as error:
        raise InputError(f"--target: {error}") from None
    if wanted is not None and (solve is None or not 1e-200 < wanted < math.inf):
        raise InputError("--target needs --solve NAME, and must be a positive number.")
    try:
        found = _with_laboratory(point.cosmology_of(model, plan.bath), model)
    except UndefinedCosmologyError as error:
        raise InputError(f"{plan.name}: {error}") from None
    solutions: list[float] = []
    solved, verdict = None, point.verdict(found)
    if solve is not None:
        wanted = wanted or point.DEFAULT_TARGETS[found.quantity]
        solutions, solved, words = _solve(model, solve, wanted, found.quantity, plan.bath)
        verdict = f"At the card's point, {verdict} {words}"
    return RelicResult(
        **dict(_stored(model, found, plan.bath, notes)),
        model=plan.name,
        verdict=verdict,
        solutions=solutions,
        solve=solved,
        temperature=_rounded(found.temperature),
        curves={label: Curve(values=_rounded(y), equilibrium=_rounded(eq)) for label, (y, eq) in found.curves.items()},
        card=plan.record,
        seed=plan.seed,
        versions=versions(),
    )
