"""Which channels have a published cross section.

A channel is the tabulated one if its leading order is near that of the table's own spectrum at the same mass. It then
gets the table's ratio of the higher order to the leading one, so that its own mixing and squark exchange still count.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from recast.core.errors import InputError
from recast.events.slha import Spectrum
from recast.generators.drell_yan import Parent
from recast.generators.hard.phase_space import leading_order_pb
from recast.generators.pair_rates import pair_cross_section
from recast.model.base import RUN_2
from recast.model.higgsinos import higgsino_rates
from recast.model.sparticle_rates import sparticle_rate
from recast.model.spectrum.couplings import Couplings
from recast.model.spectrum.mixing import Mixing
from recast.model.spectrum.states import CHARGINOS, GLUINO, NEUTRALINOS, SLEPTONS, SNEUTRINOS, read_states

_NEAR = 1.6  # a factor on the leading order
_UNLIKE = 0.3  # the share of that difference which the higher orders may change
_OTHER_ENERGY = 0.1  # the error of using the ratio at 13 TeV
(_N1, _N2, *_), _C1, _STOP, _SMUON, _SNEUTRINO = NEUTRALINOS, CHARGINOS[0], 1_000_006, 1_000_013, 1_000_014


class Table(NamedTuple):
    """`pairs` are those of the table's sum. `codes` are its spectrum, all at one mass."""

    name: str
    pairs: tuple[tuple[int, int], ...]
    codes: tuple[int, ...]


class Correction(NamedTuple):
    factor: float
    error: float  # relative
    origin: str


def _tables(first: int, second: int) -> Iterator[Table]:
    gauginos, sleptons = ([abs(pdg) in own for pdg in (first, second)] for own in (CHARGINOS, SLEPTONS))
    if {abs(first), abs(second)} <= {*NEUTRALINOS, *CHARGINOS}:
        pairs = (((_N1, _N2),), ((_C1, _N1), (-_C1, _N1)), ((_C1, -_C1),))[sum(gauginos)]
        yield Table(f"higgsino {('N1N2', 'N1C1', 'C1C1')[sum(gauginos)]}", pairs, (_N1, _N2, _C1))
        if any(gauginos):
            yield Table("wino pairs" if all(gauginos) else "wino and neutralino", pairs, (_N1, _C1))
    elif all(sleptons):
        yield from (Table(side, ((code, -code),), (code,)) for side, code in (("left", _SMUON), ("right", 2_000_013)))
    elif any(sleptons):
        yield Table("slepton and sneutrino", ((_SMUON, -_SNEUTRINO), (_SNEUTRINO, -_SMUON)), (_SMUON, _SNEUTRINO))
    elif abs(first) in SNEUTRINOS:
        yield Table("sneutrino pairs", ((_SNEUTRINO, -_SNEUTRINO),), (_SNEUTRINO,))
    elif first == second == GLUINO:
        yield Table("gluino pairs", ((GLUINO, GLUINO),), (GLUINO,))
    elif first == -second:
        yield Table("stop pairs", ((_STOP, -_STOP),), (_STOP,))


@lru_cache(maxsize=1024)
def _leading_order(table: Table, mass: float, sqrt_s: float) -> float:
    spectrum = Spectrum({"mass": {(code,): mass for code in table.codes}})
    couplings = Couplings(Mixing(spectrum, read_states(spectrum, ""), ""))
    reactions = (couplings.predicted(*pair) for pair in table.pairs)
    return sum(leading_order_pb(reaction, sqrt_s) for reaction in reactions if reaction)


def _published(table: Table, mass: float, sqrt_s: float) -> Correction:
    if table.name in ("left", "right"):
        rate = pair_cross_section(Parent(_SMUON, mass, "scalar", "left" if table.name == "left" else "right"), sqrt_s)
        return Correction(rate.pb / _leading_order(table, mass, sqrt_s), rate.error, rate.origin)
    if table.name.startswith("higgsino"):
        rates, error, origin = higgsino_rates(mass)
        pb = rates[table.name.split()[1]]
    else:
        pb, error, origin = sparticle_rate(table.name, mass)
    if sqrt_s != RUN_2:
        error, origin = math.hypot(error, _OTHER_ENERGY), f"LO, scaled as at 13 TeV to {origin}"
    return Correction(pb / _leading_order(table, mass, RUN_2), error, origin)


def correction(pair: tuple[int, ...], mass: float, leading_order: float, sqrt_s: float) -> Correction | None:
    """For two sparticles with this mean mass in GeV. `leading_order` is in pb, with the conjugate channel."""
    ratios = {one: leading_order / pb for one in _tables(*pair) if (pb := _leading_order(one, mass, sqrt_s))}
    table = min(ratios, key=lambda one: abs(math.log(ratios[one])), default=None)
    if table is None or not 1 / _NEAR < (ratio := ratios[table]) < _NEAR:
        return None
    try:
        factor, error, origin = _published(table, mass, sqrt_s)
    except InputError:  # the mass is beyond the table
        return None
    origin += f", times {ratio:.2f} for this spectrum at LO" * (abs(ratio - 1) > 0.02)
    return Correction(factor, math.hypot(error, _UNLIKE * math.log(ratio)), origin)
