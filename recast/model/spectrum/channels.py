"""The production channels of a spectrum file at one collision energy, with their cross sections."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from recast.core.errors import InputError
from recast.events import species
from recast.events.slha import Rate
from recast.generators.drell_yan import PARTON_DENSITIES
from recast.generators.hard.phase_space import leading_order_pb
from recast.generators.hard.reactions import Reaction
from recast.model.spectrum.couplings import Couplings
from recast.model.spectrum.states import States
from recast.model.spectrum.tabulated import Correction, correction

# Relative errors. The next orders add about a third to electroweak rates, and double strong ones.
_LEADING_ERRORS = {False: 0.3, True: 1.0}
_FILE_ERROR = 0.1  # of an XSECTION entry beyond the leading order
_UNKNOWN_MIXING = 2.5  # a left slepton's or a wino's rate is up to 3.5 times that of the other pure state
_SAME_ENERGY = 0.005
_LACKING = "the XSECTION blocks lack it"
_ORDERS = ("LO", "NLO", "beyond NLO")

Codes = tuple[int, ...]


@dataclass(frozen=True)
class Production:
    """A channel together with its conjugate.

    Attributes:
        reactions: each with its cross section in pb. There are none if the channel cannot be generated.
        error: of `pb`, relative.
        assumptions: in words, what was chosen where the file is silent.
        left_out: why it is not generated.
    """

    codes: Codes
    name: str
    reactions: tuple[tuple[Reaction, float], ...]
    pb: float
    error: float
    origin: str
    assumptions: tuple[str, ...] = ()
    left_out: str = ""


def _with_conjugate(codes: Codes, states: States) -> list[Codes]:
    return sorted({tuple(sorted(map(turn, codes), reverse=True)) for turn in (states.tidy, states.conjugate)})[::-1]


def _name(forms: list[Codes], states: States) -> str:
    return " ".join(map(states.name, forms[0])) + " + c.c." * (len(forms) > 1)


def _assumptions(codes: Codes, couplings: Couplings) -> Iterator[tuple[str, bool]]:
    for code in dict.fromkeys(map(abs, codes)):
        state = couplings.states[code]
        if code in couplings.mixing.assumed:
            yield couplings.mixing.assumed[code]
        elif not state.is_sparticle:
            how = "gluons" if state.colour != 1 else "γ and Z, as an SU(2) singlet"
            spin = " and a scalar" * (state.spin_states not in (1, 2))
            yield f"{code} is made only in pairs by {how}{spin}, which gives about the least rate", False


def _computed(couplings: Couplings, sqrt_s: float) -> Iterator[Production]:
    states = couplings.states
    light = [code for code, state in states.items() if state.mass < 0.75 * sqrt_s and not states.is_mssm_higgs(code)]
    signed = {pdg for code in light for pdg in (code, states.conjugate(code))}
    for pair in sorted(
        {_with_conjugate(pair, states)[0] for pair in itertools.combinations_with_replacement(signed, 2)}
    ):
        forms = _with_conjugate(pair, states)
        if (mass := sum(states[abs(pdg)].mass for pdg in pair) / 2) > 0.4 * sqrt_s:
            continue
        rates = [(one, leading_order_pb(one, sqrt_s)) for form in forms if (one := couplings.predicted(*form))]
        if not (total := sum(pb for _, pb in rates)):
            if couplings.are_partners(*pair):
                pb = sum(leading_order_pb(one, sqrt_s) for form in forms if (one := couplings.shaped(form)))
                why = "the file does not say whether these two form an SU(2) multiplet; add XSECTION blocks"
                yield Production(pair, _name(forms, states), (), pb, 1.0, "LO, if a doublet", left_out=why)
            continue
        known = correction(pair, mass, total, sqrt_s) if states[abs(pair[0])].is_sparticle else None
        factor, error, origin = known or Correction(
            1, _LEADING_ERRORS[rates[0][0].is_strong], f"LO, {PARTON_DENSITIES}"
        )
        assumed = dict(_assumptions(pair, couplings))
        error = _UNKNOWN_MIXING if any(assumed.values()) else error
        reactions = tuple((one, factor * pb) for one, pb in rates if pb)
        yield Production(pair, _name(forms, states), reactions, factor * total, error, origin, tuple(assumed))


def _given(couplings: Couplings, blocks: Mapping[Codes, Rate], given_at: float, sqrt_s: float) -> Iterator[Production]:
    states, where = couplings.states, couplings.mixing.where
    together: dict[Codes, dict[Codes, Rate]] = {}
    for codes, rate in blocks.items():
        if lacking := [abs(pdg) for pdg in codes if species.is_new(pdg) and abs(pdg) not in states]:
            raise InputError(f"{where}, line {rate.line}: {lacking[0]} has a cross section. Add its MASS and QNUMBERS.")
        if any(map(species.is_new, codes)):
            own = tuple(sorted(map(states.tidy, codes), reverse=True))
            together.setdefault(_with_conjugate(codes, states)[0], {})[own] = rate
    for key, rates in together.items():
        order = min(max(rate.qcd_order, 0) for rate in rates.values())
        total, origin = sum(rate.pb for rate in rates.values()), f"XSECTION, {_ORDERS[min(order, 2)]}"
        channel = Production(key, _name(list(rates), states), (), total, 0.0, origin)
        shapes = [(one, rate) for codes, rate in rates.items() if (one := couplings.shaped(codes))]
        if len(shapes) < len(rates):
            yield replace(channel, left_out="it has no built-in matrix element; give the model's UFO or events")
            continue
        if closed := [rate.line for one, rate in shapes if not leading_order_pb(one, given_at)]:
            if sum(leg.mass for leg in shapes[0][0].legs) < given_at:
                continue  # the parton densities have ended
            raise InputError(
                f"{where}, line {closed[0]}: {channel.name} is too heavy for that energy. Correct its mass."
            )
        error = _FILE_ERROR if order else 0.5 if shapes[0][0].is_strong else 0.2
        if len(key) == 1 or not couplings.predicted(*key):
            channel = replace(channel, assumptions=("XSECTION's channels have the shape of a current or phase space",))
        if not math.isclose(given_at, sqrt_s, rel_tol=_SAME_ENERGY):
            origin, error = f"{origin}, scaled from {given_at / 1000:g} TeV by the leading order", error + 0.1
        scaled = (
            (one, rate.pb * leading_order_pb(one, sqrt_s) / leading_order_pb(one, given_at)) for one, rate in shapes
        )
        if reactions := tuple((one, pb) for one, pb in scaled if pb):
            yield replace(channel, reactions=reactions, pb=sum(pb for _, pb in reactions), error=error, origin=origin)
        for form in _with_conjugate(key, states):
            if form not in rates and reactions and (other := couplings.shaped(form)):
                pb = reactions[0][1] * leading_order_pb(other, sqrt_s) / leading_order_pb(reactions[0][0], sqrt_s)
                yield Production(form, _name([form], states), (), pb, 1.0, "its conjugate's", left_out=_LACKING)


def find_channels(couplings: Couplings, sqrt_s: float) -> list[Production]:
    """By falling cross section. With XSECTION blocks, the channels that they lack are listed as left out."""
    spectrum, found = couplings.mixing.spectrum, list(_computed(couplings, sqrt_s))
    if spectrum.faults:
        raise InputError(spectrum.faults[0])
    if spectrum.cross_sections:
        nearest = min(spectrum.cross_sections, key=lambda energy: abs(energy - sqrt_s))
        blocks = spectrum.cross_sections[nearest]
        listed = {_with_conjugate(codes, couplings.states)[0] for codes in blocks}
        lacking = [replace(one, left_out=_LACKING) for one in found if one.codes not in listed]
        lacking = [one for one in lacking if one.reactions]  # who gives cross sections knows the multiplets
        found = [*_given(couplings, blocks, nearest, sqrt_s), *lacking]
    return sorted(found, key=lambda one: -one.pb)
