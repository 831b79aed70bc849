"""Pair cross sections: the leading order, times the ratio to a higher-order table where there is one."""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, Literal

import numpy as np

from recast.core.text import read_yaml
from recast.generators.drell_yan import PARTON_DENSITIES, Parent, leading_order_pb

Order = Literal["highest", "lo"]
_TABLE_ERROR = 0.05  # the published ones for sleptons run from 2% at 100 GeV to 5% at 900 GeV


@dataclass(frozen=True)
class PairCrossSection:
    """A cross section, in words where it comes from, a warning if the mass is beyond its table, and its error."""

    pb: float
    origin: str
    warning: str = ""
    error: float = 0.2  # relative; about the size of the next order


@cache
def _tables() -> list[dict[str, Any]]:
    return list(read_yaml(Path(__file__).with_name("pair_rates.yaml"))["tables"])


def pair_cross_section(parent: Parent, sqrt_s: float, order: Order = "highest") -> PairCrossSection:
    """σ(pp → X⁻X⁺) for one kind of parent, at a collision energy in GeV."""
    lowest = leading_order_pb(parent, sqrt_s)
    found = [table for table in _tables() if (table["spin"], table["sqrt_s"]) == (parent.spin, sqrt_s)]
    if order == "lo" or not found:
        reason = "" if order == "lo" else f"; there is no higher-order table at {sqrt_s / 1000:g} TeV"
        return PairCrossSection(lowest, f"LO, computed with {PARTON_DENSITIES}{reason}")

    # The ratio varies slowly, so it interpolates far better than the cross section does.
    table = found[0]
    masses, values = table["mass"], table[f"{parent.chirality}_fb"]
    above = int(np.clip(np.searchsorted(masses, parent.mass), 1, len(masses) - 1))
    ratios = [values[i] / 1000 / leading_order_pb(replace(parent, mass=masses[i]), sqrt_s) for i in (above - 1, above)]
    ratio = float(np.interp(parent.mass, masses[above - 1 : above + 1], ratios))
    origin = f"{table['order']}, {table['source']}"
    if masses[0] <= parent.mass <= masses[-1]:
        return PairCrossSection(lowest * ratio, origin, error=_TABLE_ERROR)
    warning = (
        f"A mass of {parent.mass:g} GeV is outside the {table['order']} table of cross sections at "
        f"{sqrt_s / 1000:g} TeV ({masses[0]:g} to {masses[-1]:g} GeV). The leading order is scaled by the ratio at the "
        "table's end; order=lo leaves it unscaled."
    )
    return PairCrossSection(lowest * ratio, f"LO, scaled as at the end of the table: {origin}", warning)
