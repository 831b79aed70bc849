"""Whether the events of one point of a UFO model serve another, and with which rate and widths.

They do if no mass changes, all diagrams of the process change by one factor, and so do all diagrams of each
automatic width. Anything that cannot be shown to be so needs events of its own.
"""

import cmath
import itertools
import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from recast.events import species
from recast.generators.madgraph.diagrams import Term
from recast.generators.madgraph.theory import Settings, Theory, Values

TOLERANCE = 2e-3  # between the factors of two diagrams
_SAME_NEW_MASS = 1e-9  # a small gap between two masses may decide everything
_MOST_PRODUCTS = 4  # as in MadGraph's widths
_MOST_BRANCHES = 40

# How a line can end in lighter particles: by their number and the rounded factor, their least mass and the factor.
_Branches = dict[tuple[int, complex], tuple[float, complex]]


class NewEventsError(Exception):
    """The message completes "It needs events of its own, since ..."."""


@dataclass(frozen=True)
class Scaling:
    """
    Attributes:
        rate: the factor on the cross section.
        widths: the factors on those that change.
        resonances: how often each of those particles must be on shell in an event, for `rate` to hold.
    """

    rate: float
    widths: Mapping[int, float]
    resonances: Mapping[int, int]


def _ratio(before: complex, after: complex) -> complex:
    return 1.0 if before == after else after / before if before else math.nan


def _factors(theory: Theory, before: Values, after: Values) -> dict[str, complex]:
    """Of the couplings that are not zero at both points."""
    return {name: _ratio(before[name], after[name]) for name in theory.couplings if before[name] or after[name]}


def _common(factors: Iterable[complex]) -> float | None:
    """The square of the one factor that they all are, if there is one."""
    first, *others = [*factors] or [1.0]
    alike = 0 < abs(first) < math.inf and all(abs(other / first - 1) < TOLERANCE for other in others)
    return abs(first) ** 2 if alike else None


def _joined(
    lines: Sequence[_Branches], factors: Collection[complex], most: int, mass: float
) -> Iterator[tuple[int, float, complex]]:
    """The ways in which the lines from one vertex end in at most so many particles, below a mass."""
    for parts in itertools.product(*(line.items() for line in lines)):
        count, least = sum(key[0] for key, _ in parts), sum(value[0] for _, value in parts)
        if count <= most and not least >= mass:
            below = math.prod(value[1] for _, value in parts)
            yield from ((count, least, factor * below) for factor in factors)


def _rounded(factor: complex) -> complex:
    if not 0 < abs(factor) < math.inf:
        return math.inf
    logarithm = cmath.log(factor) * 10 / TOLERANCE
    return complex(round(logarithm.real), round(logarithm.imag))


def width_factor(theory: Theory, code: int, before: Values, after: Values) -> float | None:
    """The factor on a particle's width between two points of equal masses; None if its branching ratios may change.

    Every decay at tree level counts, however rare: one that is negligible at one point may lead at the other.
    """
    changes, mass = _factors(theory, before, after), theory.mass(code, after)
    vertices = [(codes, {changes[n] for n in names if n in changes}) for codes, names in theory.vertices]
    vertices = [(codes, factors) for codes, factors in vertices if factors]
    lines: dict[int, _Branches] = {other: {(1, 0): (theory.mass(other, after), 1.0)} for other in theory.particles}
    for _ in range(_MOST_PRODUCTS - 2):
        earlier = {other: dict(line) for other, line in lines.items()}
        for codes, factors in vertices:
            for i, parent in enumerate(() if code in codes else codes):
                others = [earlier[other] for other in (*codes[:i], *codes[i + 1 :])]
                for count, least, factor in _joined(others, factors, _MOST_PRODUCTS - 1, mass):
                    if not lines[parent].get(key := (count, _rounded(factor)), (math.inf,))[0] <= least:
                        lines[parent][key] = least, factor
                if len(lines[parent]) > _MOST_BRANCHES:
                    return None
    found: list[complex] = []
    for codes, factors in vertices:
        if codes.count(code) == 1:
            products = [other for other in codes if other != code]
            if sum(theory.mass(other, after) for other in products) < mass:
                found += factors  # what its products then do is their own decay
            else:
                found += (way[2] for way in _joined([lines[p] for p in products], factors, _MOST_PRODUCTS, mass))
    return _common(found)


def moved_masses(theory: Theory, before: Values, after: Values) -> list[int]:
    """The particles whose masses differ between two points."""
    return [
        code
        for code in theory.particles
        if not math.isclose(
            *(theory.mass(code, values) for values in (before, after)),
            rel_tol=_SAME_NEW_MASS if species.is_new(code) else TOLERANCE / 10,
        )
    ]


def _check_inputs(theory: Theory, changed: Collection[str], before: Values, after: Values) -> None:
    if not theory.is_complete:
        raise NewEventsError("the model's vertices are made by code, and could not be read")
    if moved := moved_masses(theory, before, after):
        raise NewEventsError(f"it changes the mass of {theory.particles[moved[0]].name}")
    if any(entry.startswith(("sminputs ", "loop ")) for entry in changed):
        raise NewEventsError("it is an input of the Standard Model")
    if theory.tied.intersection(changed):
        raise NewEventsError("the restriction merges it with another parameter")
    hidden = (name for name in (*theory.entries, *theory.derived) if name.lower() in theory.opaque)
    if any(not abs(_ratio(before[name], after[name]) - 1) < TOLERANCE for name in hidden):
        raise NewEventsError("it enters a form factor, a propagator or a running coupling")


def _width_factors(theory: Theory, settings: Settings, before: Values, after: Values) -> dict[int, float]:
    widths = {}
    for code, own in theory.particles.items():
        if theory.is_automatic(code, settings):
            if (factor := width_factor(theory, code, before, after)) is None:
                raise NewEventsError(f"it changes the branching ratios of {own.name}")
            if own.is_coloured and abs(factor - 1) > TOLERANCE:
                raise NewEventsError(f"MadGraph drops the smaller partial widths of {own.name}, which is coloured")
        elif (factor := _common([_ratio(theory.width(code, before), theory.width(code, after)) ** 0.5])) is None:
            raise NewEventsError(f"the width of {own.name} is zero or unknown at one of the two values")
        if abs(factor - 1) > 1e-9:
            widths[code] = factor
    return widths


def scaling(theory: Theory, terms: Sequence[Term], made: Settings, wanted: Settings) -> Scaling:
    """From the events of the parameters `made` to those of `wanted`. It raises NewEventsError if there is none."""
    before, after = theory.values(made), theory.values(wanted)
    _check_inputs(theory, [entry for entry in wanted if wanted[entry] != made[entry]], before, after)
    if not terms:
        raise NewEventsError("the diagrams could not be read from MadGraph's code")
    widths = _width_factors(theory, wanted, before, after)
    factors = {name.upper(): factor for name, factor in _factors(theory, before, after).items()}
    vanishing = {name.upper() for name in theory.couplings} - factors.keys()
    terms = [term for term in terms if vanishing.isdisjoint(term)]
    # The square of a narrow propagator integrates to π/(mΓ).
    names = {code: theory.particles[code].width.upper() for code in widths}
    factors |= {names[code]: factor**-0.5 for code, factor in widths.items()}
    if (rate := _common(math.prod(factors.get(name, 1.0) for name in term) for term in terms)) is None:
        raise NewEventsError("the diagrams of the process depend on it in different ways")
    counts = {code: max((term.count(name) for term in terms), default=0) for code, name in names.items()}
    resonances = {code: n for code, n in counts.items() if n and abs(widths[code] - 1) > TOLERANCE}
    return Scaling(rate, widths, resonances)
