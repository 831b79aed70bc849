"""The reaction that makes given particles: from the gauge couplings where those fix it, and else only its shape."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from recast.core.arrays import Array
from recast.core.sm import COS2_THETA_W, GAMMA_W, GAMMA_Z, M_W, M_Z, SIN2_THETA_W
from recast.events import species
from recast.generators.decay_tables import nominal_mass
from recast.generators.hard.partons import GLUON, QUARKS
from recast.generators.hard.reactions import (
    SIDES,
    ColouredPair,
    Electroweak,
    Exchange,
    Flat,
    Leg,
    Partons,
    Reaction,
    Side,
    SquarkGluino,
    Squarks,
)
from recast.generators.hard.source import colour_flows
from recast.model.spectrum.mixing import FIELDS, Mixing, fields
from recast.model.spectrum.states import (
    CHARGINOS,
    DOWN_SQUARKS,
    GLUINO,
    NEUTRALINOS,
    SLEPTONS,
    SNEUTRINOS,
    UP_SQUARKS,
    standard_colour,
)

_E2 = 4 * math.pi / 127.9  # at the weak scale
_G, _G_PRIME = math.sqrt(_E2 / SIN2_THETA_W), math.sqrt(_E2 / COS2_THETA_W)
_DECOUPLED = 1e7  # GeV, for a sparticle that the file lacks
_SQUARKS = (*DOWN_SQUARKS, *UP_SQUARKS)
_CHARGED_CURRENT = {1: ((2, -1), (4, -3)), -1: ((1, -2), (3, -4)), 0: tuple((quark, -quark) for quark in QUARKS)}


class Generators(NamedTuple):
    """The electric charge, T₃ and T₊ as matrices over some fields."""

    charge: Array
    isospin: Array
    raising: Array


def _fermion_generators() -> Generators:
    raising = np.zeros((8, 8))
    for (to, start), value in {
        ("Hu+", "Hu0"): 1,
        ("Hd0", "Hd-"): 1,
        ("W+", "W3"): -(2**0.5),
        ("W3", "W-"): 2**0.5,
    }.items():
        raising[FIELDS.index(to), FIELDS.index(start)] = value
    return Generators(np.diag([0, 0, 0, 0, 1, 1, -1, -1]), np.diag([0, 0, 0.5, -0.5, 1, 0.5, -1, -0.5]), raising)


_FERMIONS = _fermion_generators()
# Over three sneutrinos, three left sleptons and three right ones.
_SLEPTONS = Generators(
    np.diag(np.repeat([0, -1, -1], 3)),
    np.diag(np.repeat([0.5, -0.5, 0], 3)),
    np.kron([[0, 1, 0], [0] * 3, [0] * 3], np.eye(3)),
)


def _quark(quark: int, side: Side) -> tuple[float, float]:
    """Its charge and T₃."""
    return (2 / 3, 0.5 * (side == "left")) if quark % 2 == 0 else (-1 / 3, -0.5 * (side == "left"))


def _s_channel(charge: int, of: Generators) -> Iterator[tuple[Partons, Side, float, float, Array]]:
    """For each boson that carries this charge: its mass and width, and the product of its two couplings."""
    for partons in _CHARGED_CURRENT.get(charge, ()):
        if charge:
            yield partons, "left", M_W, GAMMA_W, _G**2 / 2 * (of.raising if charge > 0 else of.raising.T)
            continue
        for side in SIDES:
            own, isospin = _quark(partons[0], side)
            to_z = _G**2 / COS2_THETA_W * (isospin - own * SIN2_THETA_W)
            yield partons, side, 0.0, 0.0, _E2 * own * of.charge
            yield partons, side, M_Z, GAMMA_Z, to_z * (of.isospin - SIN2_THETA_W * of.charge)


def _gaugino(quark: int, side: Side, is_up_squark: bool) -> Array:
    """The coupling of each field to a quark and a squark of its generation."""
    charge, isospin = _quark(quark, side)
    if is_up_squark == (quark % 2 == 0):
        return math.sqrt(2) * fields({"W3": _G * isospin, "B": _G_PRIME * (charge - isospin)})
    return fields({"W+" if is_up_squark else "W-": _G * (side == "left")})


def _electroweak(legs: tuple[Leg, ...], are_scalars: bool, exchanges: list[Exchange]) -> Reaction | None:
    kept = tuple(one for one in exchanges if abs(one.left) + abs(one.right) > 1e-9)
    return Electroweak(legs, are_scalars, kept) if kept else None


class Couplings:
    def __init__(self, mixing: Mixing) -> None:
        self.mixing, self.states = mixing, mixing.states

    def _legs(self, *codes: int) -> tuple[Leg, ...]:
        return tuple(Leg(pdg, nominal_mass(pdg, self.states), self.states.colour(pdg)) for pdg in codes)

    def _charge(self, *codes: int) -> float:
        return round(sum(map(self.states.charge, codes)), 3)

    def is_among(self, pdg: int, codes: tuple[int, ...]) -> bool:
        return abs(pdg) in codes and abs(pdg) in self.states and self.states[abs(pdg)].is_sparticle

    @cached_property
    def _squarks(self) -> list[tuple[int, bool, float]]:
        """Each one's quark, whether it is left-handed, and its mass, if it is light enough to be exchanged."""
        present = [code for code in _SQUARKS if self.is_among(code, _SQUARKS) and self.states[code].mass < 5e4]
        return [(*self.mixing.partner(code), self.states[code].mass) for code in present]

    def _gauginos(self, first: int, second: int) -> Reaction | None:
        one, other = self.mixing.fermion(first), self.mixing.fermion(second)
        anti_one, anti_other = (self.mixing.fermion(self.states.conjugate(pdg)).conj() for pdg in (first, second))

        def sides(matrix: Array) -> tuple[complex, complex]:
            return complex(one @ matrix @ anti_other), -complex(other @ matrix @ anti_one)

        charge = round(self._charge(first, second))
        currents = _s_channel(charge, _FERMIONS)
        found = [Exchange(pair, hand, "s", m, w, *sides(matrix)) for pair, hand, m, w, matrix in currents]
        for partons in _CHARGED_CURRENT.get(charge, ()):
            for flavour, is_left, mass in self._squarks:
                if (flavour + 1) // 2 == (partons[0] + 1) // 2 and (is_left or not charge):
                    side: Side = "left" if is_left else "right"
                    taken, given = (_gaugino(abs(quark), side, flavour % 2 == 0) for quark in partons)
                    left, right = sides(np.outer(given, taken) * (-0.5 if is_left else 0.5))
                    found.append(Exchange(partons, side, "u" if is_left else "t", mass, 0.0, left, 0))
                    found.append(Exchange(partons, side, "t" if is_left else "u", mass, 0.0, 0, right))
        return _electroweak(self._legs(first, second), False, found)

    def _sleptons(self, slepton: int, anti: int) -> Reaction | None:
        def content(code: int) -> Array:
            return np.roll(np.append(self.mixing.sfermion(code), np.zeros(3)), 3 * (code in SLEPTONS))

        one, other = content(slepton), content(-anti).conj()
        currents = _s_channel(round(self._charge(slepton, anti)), _SLEPTONS)
        found = [
            Exchange(pair, side, "s", m, w, complex(one @ matrix @ other), 0) for pair, side, m, w, matrix in currents
        ]
        return _electroweak(self._legs(slepton, anti), True, found)

    def _strong(self, first: int, second: int) -> Reaction | None:
        """The gluino comes second."""
        legs = self._legs(first, second)
        if first == GLUINO:
            return ColouredPair(legs, False, tuple((quark, mass) for quark, _, mass in self._squarks if quark < 6))
        quark, is_left = self.mixing.partner(abs(first))
        quark *= 1 if first > 0 else -1
        if second == GLUINO:
            return SquarkGluino(legs, quark) if abs(quark) < 6 else None
        other, other_is_left = self.mixing.partner(abs(second))
        if 6 in (abs(quark), other) and first != -second:
            return None
        gluino = self.states[GLUINO].mass if self.is_among(GLUINO, (GLUINO,)) else _DECOUPLED
        return Squarks(legs, (quark, other if second > 0 else -other), is_left == other_is_left, gluino)

    def _current(self, first: int, second: int, are_scalars: bool, of: Generators) -> Reaction | None:
        currents = _s_channel(round(self._charge(first, second)), of)
        found = [Exchange(pair, side, "s", m, w, own.item(), own.item()) for pair, side, m, w, own in currents]
        return _electroweak(self._legs(first, second), are_scalars, found)

    def predicted(self, first: int, second: int) -> Reaction | None:
        """None if the gauge couplings do not make the pair. Beyond the MSSM, a particle is an SU(2) singlet."""

        def both(codes: tuple[int, ...]) -> bool:
            return self.is_among(first, codes) and self.is_among(second, codes)

        if both((*NEUTRALINOS, *CHARGINOS)):
            return self._gauginos(first, second)
        if both((*SLEPTONS, *SNEUTRINOS)):
            return self._sleptons(max(first, second), min(first, second)) if first * second < 0 else None
        if both((*_SQUARKS, GLUINO)):
            return self._strong(*sorted((first, second), key=lambda pdg: (pdg == GLUINO, -pdg)))
        state = self.states.get(abs(first))
        if state is None or second != self.states.conjugate(first):
            return None
        pair, are_scalars = (state.pdg, self.states.conjugate(state.pdg)), state.spin_states != 2
        if state.colour != 1:
            return ColouredPair(self._legs(*pair), are_scalars)
        return self._current(*pair, are_scalars, Generators(np.array(state.charge), np.zeros(()), np.zeros(())))

    def are_partners(self, first: int, second: int) -> bool:
        """Whether they may belong to one SU(2) multiplet, which the file does not say. A W boson then makes both."""
        one, other = self.states[abs(first)], self.states[abs(second)]
        is_near = abs(one.mass - other.mass) < max(0.2 * one.mass, 30)
        is_alike = is_near and self._is_fermion(first) == self._is_fermion(second)
        is_plain = all(own.colour == 1 and not own.is_sparticle for own in (one, other))
        return is_alike and is_plain and abs(self._charge(first, second)) == 1

    def _is_fermion(self, pdg: int) -> bool:
        own = self.states.get(abs(pdg))
        return own.spin_states in (2, 4) if own else abs(pdg) <= 16

    def shaped(self, codes: tuple[int, ...]) -> Reaction | None:
        """For particles with a given cross section. None for more than two, or with a jet or a photon."""
        is_known = all(abs(pdg) in self.states or abs(pdg) in (6, *range(11, 17), 23, 24, 25) for pdg in codes)
        if len(codes) > 2 or not is_known:
            return None
        if len(codes) == 2 and (found := self.predicted(*codes)):
            return found
        legs, charge = self._legs(*codes), self._charge(*codes)
        fermions = sum(map(self._is_fermion, codes))
        is_colourless = all(leg.colour == 1 for leg in legs)
        if is_colourless and len(codes) == 2 and fermions != 1 and charge in _CHARGED_CURRENT:
            return self._current(codes[0], codes[1], not fermions, Generators(np.zeros(()), np.ones(()), np.ones(())))
        if is_colourless and not charge and len(codes) == 1 and self.states[abs(codes[0])].spin_states == 1:
            return Flat(legs, ((GLUON, GLUON),))
        quarks = (1, 2, -1, -2)
        pairs = (
            [(quark, GLUON) for quark in quarks]
            if fermions == 1
            else [(a, b) for a in quarks for b in quarks if a >= b]
        )
        fitting = tuple(
            pair
            for pair in pairs
            if abs(sum(species.standard_charge(pdg) or 0 for pdg in pair) - charge) < 0.01
            and colour_flows((*map(standard_colour, pair), *(leg.colour for leg in legs)))
        )
        return Flat(legs, fitting) if fitting and all(abs(leg.colour) != 6 for leg in legs) else None
