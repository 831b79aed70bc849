"""Whether the events of one point of a UFO model serve another, and with which rate and widths.

They do if no mass changes, all diagrams of the process change by one factor, and so do all diagrams of each
automatic width. Anything that cannot be shown to be so needs events of its own.
"""

import cmath
import itertools
import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from recast.events import species
from recast.generators.madgraph.diagrams import Term
from recast.generators.madgraph.theory import Settings, Theory, Values

TOLERANCE = 2e-3  # between the factors of two diagrams
_SAME_NEW_MASS = 1e-9  # a small gap between two masses may decide everything
_MOST_PRODUCTS = 4  # as in MadGraph's widths
_MOST_BRANCHES = 40
_NEGLIGIBLE = 1e-6  # of a width, for a generous estimate of one diagram


class _Tree(NamedTuple):
    """A part of a decay diagram.

    Attributes:
        products, mass: the number of particles in which it ends, and their least mass.
        factor: by which it changes between the two points.
        before, after: at most its size at each, in units of the decaying particle's mass.
    """

    products: int
    mass: float
    factor: complex
    before: float
    after: float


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


def _joined(parts: Sequence[Iterable[_Tree]], most: int, limit: float) -> Iterator[_Tree]:
    """The ways to take one of each part that end in at most so many particles, below a mass."""
    for chosen in itertools.product(*parts):
        products, masses, *sizes = zip(*chosen, strict=True)
        if sum(products) <= most and not sum(masses) >= limit:
            yield _Tree(sum(products), sum(masses), *map(math.prod, sizes))


def _rounded(factor: complex) -> complex:
    if not 0 < abs(factor) < math.inf:
        return math.inf
    logarithm = cmath.log(factor) * 10 / TOLERANCE
    return complex(round(logarithm.real), round(logarithm.imag))


def _line(theory: Theory, code: int, values: Values, scale: float, is_final: bool) -> _Tree:
    """A product, or a propagator. One that can be on shell is no larger than with that particle as a product."""
    ratio, states = theory.mass(code, values) / scale, theory.particles[code].spin_states
    size = ratio ** ((2 - states) * (2 - is_final)) if 0 < ratio < 1 and states > 2 else 1.0  # longitudinal modes
    if is_final:
        return _Tree(1, ratio * scale, 1.0, size, size)
    if ratio > 1:
        size = (1 if states % 2 else ratio + 1) / (ratio**2 - 1)
    return _Tree(0, 0.0, 1.0, size, size)


def width_factor(theory: Theory, code: int, before: Values, after: Values) -> float | None:
    """The factor on a particle's width between two points of equal masses; None if its branching ratios may change.

    Every decay at tree level counts, unless it is surely negligible beside the two-body ones at both points.
    """
    changes, mass = _factors(theory, before, after), theory.mass(code, after)
    if not mass > 0:
        return 1.0 if mass == 0 else None

    def coupling(name: str) -> _Tree:
        unit = mass ** theory.dimensions[name]
        sizes = (abs(values[name]) / unit if unit > 0 else math.inf for values in (before, after))
        return _Tree(0, 0.0, changes[name], *sizes)

    vertices = [(codes, [coupling(name) for name in names if name in changes]) for codes, names in theory.vertices]
    vertices = [(codes, couplings) for codes, couplings in vertices if couplings]
    # How each particle can end in lighter ones. Trees of equal products and factor are kept as one.
    lines = {other: {(1, 0j): _line(theory, other, after, mass, True)} for other in theory.particles}
    propagators = {other: [_line(theory, other, after, mass, False)] for other in theory.particles}
    for _ in range(_MOST_PRODUCTS - 2):
        earlier = {other: [*line.values()] for other, line in lines.items()}
        for codes, couplings in vertices:
            for i, parent in enumerate(() if code in codes else codes):
                others = (earlier[other] for other in (*codes[:i], *codes[i + 1 :]))
                for tree in _joined([propagators[parent], couplings, *others], _MOST_PRODUCTS - 1, mass):
                    old = lines[parent].get(key := (tree.products, _rounded(tree.factor)), tree)
                    sizes = max(old.before, tree.before), max(old.after, tree.after)
                    lines[parent][key] = _Tree(tree.products, min(old.mass, tree.mass), tree.factor, *sizes)
                if len(lines[parent]) > _MOST_BRANCHES:
                    return None

    floors = [_NEGLIGIBLE * sum(part for _, part in theory.two_body_widths(code, v)) for v in (before, after)]

    def is_negligible(tree: _Tree) -> bool:
        phase_space = mass / (8 * math.pi) / (16 * math.pi**2) ** (tree.products - 2)
        return phase_space * tree.before**2 < floors[0] and phase_space * tree.after**2 < floors[1]

    found: list[_Tree] = []
    for codes, couplings in vertices:
        if codes.count(code) == 1:
            products = [other for other in codes if other != code]
            if sum(theory.mass(other, after) for other in products) < mass:
                found += couplings  # what its products then do is their own decay
            else:
                trees = _joined([couplings, *(lines[other].values() for other in products)], _MOST_PRODUCTS, mass)
                found += itertools.filterfalse(is_negligible, trees)
    return _common(tree.factor for tree in found)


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
