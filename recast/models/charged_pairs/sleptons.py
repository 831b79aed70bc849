"""Comparing a model with limits that were published for sleptons."""

import math
from dataclasses import dataclass

import numpy as np

from recast.models.base import Model
from recast.models.charged_pairs.base import LEPTONS, RUN_2, ChargedPairs
from recast.search import NotApplicableError, Table
from recast.tables import Axis

# An invisible particle of this share of the parent's mass takes 1% of the lepton's energy.
_NEARLY_MASSLESS = 0.1


@dataclass(frozen=True)
class Sleptons:
    """A model point in the experiments' terms. The cross section is that of one flavour at 13 TeV."""

    mass: float
    ctau_mm: float
    flavours: tuple[str, ...]
    chiralities: frozenset[str]
    cross_section_pb: float


def as_sleptons(model: Model) -> Sleptons:
    """The point as sleptons with a nearly massless partner. Any other model is not applicable."""
    sources = list(model.sources(RUN_2).values()) if isinstance(model, ChargedPairs) else []
    parents = [parent for source in sources for parent in source.parents]
    if not isinstance(model, ChargedPairs) or any(parent.spin != "scalar" for parent in parents):
        raise NotApplicableError(
            "Its limits describe pairs of scalars that each decay to one flavour of lepton, as in the models slepton "
            "and dark-radiation. Use a search on events for this model."
        )
    heaviest, invisible_mass = _NEARLY_MASSLESS * model.long_lived_mass, sources[0].invisible[1]
    if invisible_mass > heaviest:
        raise NotApplicableError(
            f"Its limits assume a nearly massless invisible particle (here, up to {heaviest:g} GeV), not one of "
            f"{invisible_mass:g} GeV. Use a search on events for this point."
        )
    codes = {code for source in sources for code, _ in source.leptons}
    return Sleptons(
        model.long_lived_mass,
        model.ctau_mm,
        tuple(name for name, code in LEPTONS.items() if code in codes),
        frozenset(parent.chirality for parent in parents),
        model.pair_cross_section_pb(RUN_2) / len(sources),
    )


def published_value(table: Table, *point: float) -> float | None:
    """A table of limits, interpolated in the logarithms of its values and of its last axis, the lifetime.

    None if the point lies outside the table or next to an entry that was not published, which is stored as zero.
    """
    if not point[-1] > 0:
        return None
    lifetime = table.axes[-1]
    axes = (*table.axes[:-1], Axis(name=lifetime.name, points=tuple(np.log(lifetime.points))))
    # Converting between τ and cτ must not move a published point off its node.
    places = [
        next((node for node in axis.points if math.isclose(node, x, abs_tol=1e-9)), x)
        for axis, x in zip(axes, (*point[:-1], math.log(point[-1])), strict=True)
    ]
    if not all(axis.points[0] <= x <= axis.points[-1] for axis, x in zip(axes, places, strict=True)):
        return None
    missing = table.grid == 0
    gap, log_value = (
        float(Table(axes=axes, values=grid.tolist(), outside="hold")(*places))
        for grid in (missing.astype(float), np.log(table.grid + missing))
    )
    return None if gap > 0 else math.exp(log_value)
