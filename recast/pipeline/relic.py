"""Cosmology alone, from a card to its result."""

import math
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from recast.arrays import Array
from recast.cosmology.outcome import Condition, Cosmology, UndefinedCosmologyError
from recast.errors import InputError
from recast.inputs import units
from recast.inputs.card import Card, load_card
from recast.models.base import Model
from recast.pipeline import cosmology as point
from recast.pipeline.run import versions
from recast.relic_result import Curve, RelicPoint, RelicResult, Solved

_TRIALS = tuple(1.5**step for step in sorted(range(-20, 40), key=abs))  # masses in GeV, outwards from one


def _with_laboratory(found: Cosmology, model: Model) -> Cosmology:
    """Add the model's bounds that need no events."""
    laboratory = {
        name: Condition(f"a signal within the limit on {one.title}", 1 / one.strength if one.strength else math.inf, 1)
        for name, one in model.bounds().items()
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
    wanted, span = f"{point.SYMBOLS[quantity]} = {target:g}", f"between {marks[0]:.4g} and {marks[-1]:.4g}{unit}"
    if roots.values:
        listed = " and at ".join(f"{value:.4g}{unit}" for value in roots.values)
        words = f"{wanted} at {name} = {listed}. No other solution was found {span}."
    else:
        words = f"No {name} {span} gives {wanted}: it runs from {roots.lowest:.3g} to {roots.highest:.3g}."
    return roots.values, solved, words


def _rounded(values: Array) -> list[Any]:
    return [float(f"{value:.5g}") for value in values[::2]]


def load_point(
    card: str | os.PathLike[str] | Mapping[str, Any],
    parameters: Mapping[str, object] | None,
    solve: str | None,
    **settings: Any,
) -> tuple[Card, Model, list[str]]:
    """The checked card, its point and any warning. The card's value of the parameter to solve for need not fit."""
    given = dict(parameters or {})
    try:
        return *load_card(card, given, **settings), []
    except InputError:
        if solve is not None and solve not in given:
            for trial in _TRIALS:
                with suppress(InputError):
                    note = f"The card's {solve} does not fit the other parameters, so its point has {trial:.3g}."
                    return *load_card(card, given | {solve: float(f"{trial:.3g}")}, **settings), [note]
        raise


def relic_card(
    card: Card, model: Model, notes: Sequence[str] = (), solve: str | None = None, target: object = None
) -> RelicResult:
    """The result for a checked card. `notes` are added to its warnings."""
    try:
        wanted = None if target is None else units.number(target)
    except InputError as error:
        raise InputError(f"--target: {error}") from None
    if wanted is not None and (solve is None or not 1e-200 < wanted < math.inf):
        raise InputError("--target needs --solve NAME, and must be a positive number.")
    try:
        found = _with_laboratory(point.cosmology_of(model, card.bath), model)
    except UndefinedCosmologyError as error:
        raise InputError(f"{card.model}: {error}") from None
    solutions: list[float] = []
    solved, verdict = None, point.verdict(found)
    if solve is not None:
        wanted = wanted or point.DEFAULT_TARGETS[found.quantity]
        solutions, solved, words = _solve(model, solve, wanted, found.quantity, card.bath)
        verdict = f"At the card's point, {verdict} {words}"
    return RelicResult(
        **dict(_stored(model, found, card.bath, notes)),
        model=card.model,
        verdict=verdict,
        solutions=solutions,
        solve=solved,
        temperature=_rounded(found.temperature),
        curves={label: Curve(values=_rounded(y), equilibrium=_rounded(eq)) for label, (y, eq) in found.curves.items()},
        card=card.model_dump(mode="json"),
        seed=card.seed,
        versions=versions(),
    )


def relic(
    card: str | os.PathLike[str] | Mapping[str, Any],
    parameters: Mapping[str, object] | None = None,
    *,
    solve: str | None = None,
    target: float | None = None,
    bath: str | None = None,
) -> RelicResult:
    """The relic density or ΔN_eff of one model point, and its bounds. `RelicResult.save` writes the result folder.

    Args:
        card: a built-in card's name, a YAML file, or a mapping with the same keys.
        parameters: values that replace the card's, such as `{"m_phi": 30, "t_rh": 2}`.
        solve: a parameter, of which every value that gives `target` is put in `RelicResult.solutions`.
        target: by default Ωh² = 0.12, or ΔN_eff = 0.06.
        bath: the table of g*, in place of the card's.

    Raises:
        InputError: if the card or an argument is wrong, or the point fixes no cosmology.
    """
    return relic_card(*load_point(card, parameters, solve, bath=bath), solve, target)
