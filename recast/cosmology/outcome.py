"""What a model's cosmology gives at one point: a density, and the conditions that it meets or breaks."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import InitVar, dataclass, field
from typing import Literal

import numpy as np

from recast.core.arrays import Array
from recast.core.errors import InputError, unknown
from recast.cosmology.bath import PLANCK_MASS
from recast.cosmology.boltzmann import COLDEST, History

OBSERVED_OMEGA_H2 = 0.12  # Planck, arXiv:1807.06209
LOWEST_REHEATING = 4e-3  # GeV; Hannestad, arXiv:astro-ph/0403291

_ENTROPY_TODAY, _CRITICAL_DENSITY = 2891.2, 1.0537e-5  # 1/cm³, and h² GeV/cm³
_UNSETTLED = 0.05  # the change of the yield in the last e-fold of T
_REMEMBERED = 0.1  # the final yield over the first; a freeze-out forgets up to about that share of its start


class UndefinedCosmologyError(InputError):
    """The model point is valid at a collider but fixes no thermal history."""


class NoCosmologyError(UndefinedCosmologyError):
    """The model has no thermal history at any point."""


@dataclass(frozen=True)
class Condition:
    """A quantity and the largest value that it may have, or the smallest with `lower`.

    Attributes:
        title: what is required, in words that follow "requires" or "assumes".
        kind: a broken `bound` rules the point out, a broken `assumption` puts the calculation in doubt, and a
            broken `projection` means that a future experiment would see the point.
    """

    title: str
    value: float
    limit: float
    kind: Literal["bound", "assumption", "projection"] = "bound"
    lower: bool = False

    @property
    def ratio(self) -> float:
        """Above one where the condition is broken, so that its border is a contour of this."""
        top, bottom = (self.limit, self.value) if self.lower else (self.value, self.limit)
        return float(top / bottom) if bottom else math.inf if top else 0.0

    @property
    def violated(self) -> bool:
        return bool(self.ratio > 1)


def _doubts(history: History) -> dict[str, Condition]:
    """Where a result depends on how its solution was started or stopped."""
    temperature, total = history.temperature, np.sum(list(history.yields.values()), axis=0)
    found = {}
    change = abs(np.interp(-math.e * temperature[-1], -temperature, total) / max(total[-1], 1e-100) - 1)
    if total[-1] > 1e-100 and temperature[-1] > COLDEST:
        title = f"a yield that has settled by {temperature[-1]:.3g} GeV, the `last` of the model's Boltzmann"
        found["settled"] = Condition(title, float(change), _UNSETTLED, "assumption")
    if history.thermal:
        title = "reactions that forget the equilibrium in which the model's Boltzmann starts at `first`"
        kept = total[-1] / total[0] if total[0] > 1e-100 else 1.0
        found["thermal-start"] = Condition(title, float(kept), _REMEMBERED, "assumption")
    return {name: one for name, one in found.items() if one.violated}


@dataclass(frozen=True)
class Cosmology:
    """One point's thermal history.

    Attributes:
        quantity, value: Ωh² of the dark matter, or ΔN_eff of the dark radiation.
        treatment: `full`, or `paper` for what reproduces the model's paper.
        details: further results, with the unit in the name where it is not GeV.
        conditions: by name.
        notes: warnings that no condition expresses.
        temperature, curves: for the plot; each curve is a pair of the solution and its equilibrium value.
        history: a solution to take those two from.
    """

    quantity: Literal["omega_h2", "delta_neff"]
    value: float
    treatment: str = "full"
    details: Mapping[str, float | bool | str | None] = field(default_factory=dict)
    conditions: Mapping[str, Condition] = field(default_factory=dict)
    notes: Sequence[str] = ()
    temperature: Array = field(default_factory=lambda: np.empty(0), repr=False)
    curves: Mapping[str, tuple[Array, Array]] = field(default_factory=dict, repr=False)
    history: InitVar[History | None] = None

    def __post_init__(self, history: History | None) -> None:
        if self.quantity not in ("omega_h2", "delta_neff"):
            raise InputError(unknown("quantity", self.quantity, ("omega_h2", "delta_neff")))
        if history:
            curves = {f"${one.label}$": (values, history.equilibrium[one]) for one, values in history.yields.items()}
            object.__setattr__(self, "temperature", history.temperature)
            object.__setattr__(self, "curves", curves)
            object.__setattr__(self, "conditions", {**self.conditions, **_doubts(history)})

    def broken(self, kind: str) -> dict[str, Condition]:
        return {name: one for name, one in self.conditions.items() if one.kind == kind and one.violated}

    @property
    def warnings(self) -> list[str]:
        failed = self.broken("assumption").values()
        return [f"The cosmology assumes {one.title}. That fails here." for one in failed] + list(self.notes)


def omega_h2(mass: float, final_yield: float) -> float:
    return mass * final_yield * _ENTROPY_TODAY / _CRITICAL_DENSITY


def require_lifetime(ctau_mm: float) -> None:
    """Refuse the lifetimes that stand for a limit, and not for a coupling."""
    if not 1e-40 < ctau_mm < 1e200:
        limit = "0" if ctau_mm < 1 else "inf"
        raise UndefinedCosmologyError(f"ctau = {limit} fixes no coupling. Give a finite lifetime, or the coupling.")


def reheating(t_rh: float) -> dict[str, Condition]:
    """The condition on the reheating temperature. One at which no plasma can be followed is refused."""
    if not 1e-6 <= t_rh <= PLANCK_MASS:
        raise UndefinedCosmologyError(f"t_rh = {t_rh:g} GeV must lie between 1 keV and the Planck mass.")
    title = "reheating above 4 MeV, as nucleosynthesis needs"
    return {"reheating": Condition(title, t_rh, LOWEST_REHEATING, "assumption", lower=True)}
