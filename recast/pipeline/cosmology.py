"""A model point's cosmology, and the values of a parameter that give a wanted density.

`cosmology_of` and `solve` are plain functions of a model point, for scans. The rest turns them into stored form.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from recast.core.errors import InputError, RecastError, unknown
from recast.core.plugins import located, place_of
from recast.cosmology.bath import DEFAULT_BATH, load_bath
from recast.cosmology.outcome import OBSERVED_OMEGA_H2, Condition, Cosmology, NoCosmologyError, UndefinedCosmologyError
from recast.cosmology.roots import Roots, all_roots
from recast.model.base import Model
from recast.results.relic import BoundResult
from recast.results.run import SYMBOLS, Result

DEFAULT_TARGETS = {"omega_h2": OBSERVED_OMEGA_H2, "delta_neff": 0.06}  # the second is the reach of CMB-S4

_ACCURACY = 0.2  # of a yield at tree level and with classical statistics
_NEIGHBOURHOOD = 3.0  # a parameter that can change by this factor within that accuracy is not determined


def cosmology_of(model: Model, bath: str = DEFAULT_BATH) -> Cosmology:
    """The density (`value`), the details and the named `conditions` at one point.

    Raises:
        UndefinedCosmologyError: if the model has no cosmology, or this point fixes none.
        RecastError: if the calculation fails.
    """
    try:
        found = model.cosmology(load_bath(bath))
    except ArithmeticError as error:
        raise RecastError(f"the calculation left the range of floating-point numbers ({error}).") from error
    except UndefinedCosmologyError:
        raise
    except RecastError as error:
        if message := located(error):
            raise type(error)(message) from error
        raise
    if found is None:
        raise NoCosmologyError("this model has no cosmology. A model gives one with its method cosmology(self, bath).")
    if not isinstance(found, Cosmology):
        raise InputError(f"{place_of(type(model), 'cosmology')}: write 'return Cosmology(\"omega_h2\", value)'.")
    if not 0 <= found.value < math.inf:
        raise RecastError(f"the calculation gave {found.quantity} = {found.value}.")
    return found


def moved(model: Model, name: str, value: float) -> Model:
    """The point with one parameter changed. A `ctau` is in metres."""
    return model.replace(**{name: f"{value!r} m" if name == "ctau" else value})


def landmarks(model: Model, name: str) -> Sequence[float]:
    """The rising values that span the range in which `solve` looks."""
    known = dict(model.solvable())
    couplings = [one for group in model.alternatives if "ctau" in group for one in group if one in known]
    if couplings:
        lifetimes = (moved(model, couplings[0], value).ctau_mm or 0.0 for value in known[couplings[0]])
        known["ctau"] = sorted(ctau / 1000 for ctau in lifetimes)
    if name not in known:
        raise InputError(f"--solve: {unknown('parameter', name, known)}")
    return known[name]


def solve(
    model: Model, name: str, target: float, bath: str = DEFAULT_BATH, within: Sequence[float] | None = None
) -> Roots:
    """Every value of the parameter `name` at which the density is `target`, with the other parameters fixed.

    `within` gives the two ends of a range to search in place of the model's own. A `ctau` is in metres.
    """
    marks = landmarks(model, name)
    if within is not None:
        marks = [within[0], *(mark for mark in marks if within[0] < mark < within[-1]), within[-1]]
    return all_roots(lambda value: cosmology_of(moved(model, name, value), bath).value, target, marks)


def looseness(model: Model, name: str, value: float, target: float, bath: str = DEFAULT_BATH) -> list[str]:
    """A warning if the density hardly depends on the parameter `name` on one side of its solution `value`."""
    marks = landmarks(model, name)

    def fits(other: float) -> bool:
        if not marks[0] <= other <= marks[-1]:
            return False
        return abs(cosmology_of(moved(model, name, other), bath).value / target - 1) < _ACCURACY

    for factor in (_NEIGHBOURHOOD, 1 / _NEIGHBOURHOOD):
        if fits(value * factor) and fits(value * math.sqrt(factor)):
            return [
                f"The density barely fixes {name}: at {value * factor:.3g} it still meets the target within the "
                f"calculation's {_ACCURACY:.0%}."
            ]
    return []


def summary(found: Cosmology, bath: str) -> dict[str, Any]:
    """The density and the details, as JSON holds them."""
    values = {found.quantity: found.value, "treatment": found.treatment, "bath": bath, **found.details}
    return {key: None if isinstance(v, float) and not math.isfinite(v) else v for key, v in values.items()}


def stored_bounds(conditions: Mapping[str, Condition]) -> dict[str, BoundResult]:
    return {name: BoundResult.model_validate(one, from_attributes=True) for name, one in conditions.items()}


def verdict(found: Cosmology) -> str:
    """The density and the broken bounds, in words."""
    stated = f"{SYMBOLS[found.quantity]} = {found.value:.3g} (treatment {found.treatment})"
    share = found.value / OBSERVED_OMEGA_H2
    if found.quantity == "delta_neff":
        sentences = [f"{stated}."]
    elif abs(share - 1) <= _ACCURACY:
        sentences = [f"{stated}: the observed dark matter, within the calculation's {_ACCURACY:.0%}."]
    elif share > 1:
        sentences = [f"{stated}: too much dark matter, {share:.3g} times the observed."]
    else:
        sentences = [f"{stated}: only {100 * share:.2g}% of the observed dark matter."]
    sentences += [f"Ruled out by {name}, which requires {one.title}." for name, one in found.broken("bound").items()]
    if doubts := found.broken("assumption"):
        sentences.append(f"This lies outside the calculation's validity ({', '.join(doubts)}).")
    return " ".join(sentences)


Outcome = tuple[dict[str, Any], list[str], str]  # the stored form, the warnings, and the verdict's words


def outcome_of(model: Model, bath: str = DEFAULT_BATH) -> Outcome | None:
    """A point's cosmology, if it has any. Whatever goes wrong there costs a warning, and not the result."""
    try:
        found = cosmology_of(model, bath)
    except NoCosmologyError:
        return None
    except Exception as error:
        reason = str(error) if isinstance(error, RecastError) else located(error) or f"{type(error).__name__}: {error}"
        blank: dict[str, Any] = dict.fromkeys(SYMBOLS) | {"bath": bath, "bounds": {}}
        return blank, [f"No cosmology: {reason}"], "unknown; see the warning."
    bounds = {name: bound.model_dump() for name, bound in stored_bounds(found.conditions).items()}
    return summary(found, bath) | {"bounds": bounds}, found.warnings, verdict(found)


def with_cosmology(result: Result, outcome: Outcome | None) -> Result:
    if outcome is None:
        return result
    cosmology, warnings, words = outcome
    words = f"{result.verdict} Cosmology: {words}"
    return result.model_copy(update={"cosmology": cosmology, "warnings": result.warnings + warnings, "verdict": words})
