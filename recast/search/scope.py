"""What a search looks for, and where it was checked."""

import math
from collections.abc import Iterable, Iterator
from typing import Annotated, Literal, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Field

from recast.core.errors import InputError
from recast.core.schema import OneOrMany, Schema
from recast.core.units import Energy, Lifetime, Number, energy_gev, format_ctau

Charge: TypeAlias = Literal["neutral", "charged"]
Where: TypeAlias = Literal["prompt", "tracker", "calorimeter", "muon-system", "outside"]
Gives: TypeAlias = Literal["leptons", "taus", "photons", "hadrons", "nothing"]


def _rising(ends: tuple[float, float]) -> tuple[float, float]:
    if not 0 <= ends[0] <= ends[1]:
        raise InputError("needs two ends that are not negative, the lower one first.")
    return ends


def _around_one(factors: tuple[float, float]) -> tuple[float, float]:
    if not 0 < factors[0] <= 1 <= factors[1]:
        raise InputError("needs two factors on the limit, one up to 1 and one from 1, as in [0.8, 1.3].")
    return factors


# The experiment's limit lies between these two multiples of ours.
Accuracy = Annotated[tuple[Number, Number], AfterValidator(_around_one)]
_Highest = Annotated[float, BeforeValidator(lambda x: math.inf if x in ("inf", math.inf) else energy_gev(x))]
Energies = Annotated[tuple[Energy, _Highest], AfterValidator(_rising)]


class Signature(Schema):
    """Long-lived particles by their charge, where they decay and what they give. A key left out allows any."""

    charge: Charge | None = None
    where: OneOrMany[Where] = ()
    gives: OneOrMany[Gives] = ()

    def includes(self, charge: Charge, where: Where, gives: tuple[Gives, ...]) -> bool:
        gives_one = not self.gives or bool({*self.gives} & {*gives})
        return self.charge in (None, charge) and where in (self.where or (where,)) and gives_one


def needs_charge(signatures: Iterable[Signature]) -> bool:
    return all(signature.charge == "charged" for signature in signatures)


class DoubtfulRegions(Schema):
    names: tuple[str, ...] = Field(min_length=1)
    max_share: Number = Field(ge=0, le=1)


class Domain(Schema):
    """Where a search was checked. Outside it a limit below one is only marginal.

    Attributes:
        coloured: false if the long-lived particle must not be an R-hadron.
        mass: of the long-lived particle.
        mass_gap: that mass, less those of the new particles that it decays to.
        ctau: its lifetime.
        min_efficiency: in the regions that set the limit, of all generated events.
        min_efficiency_in: the same for single regions or combinations, in its place.
        doubtful_regions: those that may hold no more than a share of that signal.
    """

    coloured: bool = True
    mass: Energies = (0.0, math.inf)
    mass_gap: Energies = (0.0, math.inf)
    ctau: Annotated[tuple[Lifetime, Lifetime], AfterValidator(_rising)] = (0.0, math.inf)
    min_efficiency: Number = Field(default=0.0, ge=0, le=1)
    min_efficiency_in: dict[str, Annotated[Number, Field(ge=0, le=1)]] = Field(default_factory=dict)
    doubtful_regions: DoubtfulRegions | None = None

    def least_efficiency(self, region: str | None) -> float:
        return self.min_efficiency_in.get(region or "", self.min_efficiency)

    def doubts(self, coloured: bool, mass: float | None, mass_gap: float | None, ctau: float | None) -> Iterator[str]:
        """How a particle lies outside. What is None is unknown, and raises no doubt."""
        if coloured and not self.coloured:
            yield "it was not checked on R-hadrons"
        for name, value, (low, high), shown in (
            ("masses", mass, self.mass, "{:.4g} GeV".format),
            ("mass gaps", mass_gap, self.mass_gap, "{:.4g} GeV".format),
            ("cτ", ctau, self.ctau, lambda mm: format_ctau(float(f"{mm:.3g}"))),
        ):
            if value is not None and not 0.99 * low <= value <= 1.01 * high:
                side = f"from {shown(low)}" if value < low else f"up to {shown(high)}"
                yield f"it was checked for {name} {side}, not {shown(value)}"
