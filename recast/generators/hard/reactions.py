"""Squared matrix elements for two partons to two particles.

Each gives dσ/dt times s² for every pair of partons, with t between the first parton and the first particle. The strong
ones are those of Dawson, Eichten and Quigg (Phys. Rev. D 31, 1581) and Beenakker et al. (hep-ph/9610490).
"""

import math
from abc import ABC, abstractmethod
from collections import defaultdict
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from recast.core.arrays import Array
from recast.generators.hard.partons import GLUON, QUARKS, alpha_s

Side = Literal["left", "right"]
Partons = tuple[int, int]
SIDES: tuple[Side, ...] = ("left", "right")


class Leg(NamedTuple):
    """An outgoing particle. `colour` is 1, 3, -3 or 8."""

    pdg: int
    mass: float
    colour: int = 1


@dataclass(frozen=True)
class Reaction(ABC):
    legs: tuple[Leg, ...]

    @property
    def is_strong(self) -> bool:
        return any(leg.colour != 1 for leg in self.legs)

    @property
    def mean_mass(self) -> float:
        return sum(leg.mass for leg in self.legs) / len(self.legs)

    @property
    def boson(self) -> int:
        """The colourless boson that the events list between the partons and the particles, if any."""
        return 0

    @abstractmethod
    def squared(self, s: Array, t: Array, u: Array) -> dict[Partons, Array]: ...

    def _transverse(self, t: Array, u: Array) -> Array:
        """s times the squared pT."""
        return np.asarray(u * t - (self.legs[0].mass * self.legs[1].mass) ** 2)

    def _strong(self, shapes: dict[Partons, Array]) -> dict[Partons, Array]:
        return {partons: math.pi * alpha_s(self.mean_mass) ** 2 * shape for partons, shape in shapes.items()}


@dataclass(frozen=True)
class Flat(Reaction):
    """For one particle, or for a pair whose couplings are unknown. Its rate means nothing."""

    partons: tuple[Partons, ...]

    def squared(self, s: Array, t: Array, u: Array) -> dict[Partons, Array]:
        return dict.fromkeys(self.partons, np.ones_like(t))


class Exchange(NamedTuple):
    """A diagram, as the product of a quark's current and the pair's, over `channel` - mass² + i mass width.

    `left` and `right` are the coefficients for the two chiralities of a fermion pair. Scalars have only the first.
    """

    partons: Partons
    side: Side
    channel: Literal["s", "t", "u"]
    mass: float
    width: float
    left: complex
    right: complex


@dataclass(frozen=True)
class Electroweak(Reaction):
    """A quark and an antiquark to two scalars or two fermions."""

    are_scalars: bool
    exchanges: tuple[Exchange, ...]

    @property
    def boson(self) -> int:
        """With it Pythia corrects the hardest jet, as in `slepton`. Fermions go without, as in `electroweakino`."""
        quark, antiquark = self.exchanges[0].partons
        return self.are_scalars * (23 if quark == -antiquark else -24 if quark % 2 else 24)

    def squared(self, s: Array, t: Array, u: Array) -> dict[Partons, Array]:
        amplitudes: dict[tuple[Partons, Side], Array] = defaultdict(lambda: np.zeros((2, *t.shape), dtype=complex))
        for one in self.exchanges:
            propagator = 1 / ({"s": s, "t": t, "u": u}[one.channel] - one.mass**2 + 1j * one.mass * one.width)
            amplitudes[one.partons, one.side] += np.multiply.outer([one.left, one.right], propagator)
        first, second = self.legs
        average = 1 / (16 * math.pi * 3 * (2 if first.pdg == second.pdg else 1))
        shapes: dict[Partons, Array] = defaultdict(lambda: np.zeros(t.shape))
        for (partons, side), (left, right) in amplitudes.items():
            if self.are_scalars:
                shapes[partons] += average * abs(left) ** 2 * self._transverse(t, u)
                continue
            alike, unlike = (left, right) if side == "left" else (right, left)
            by_u, by_t = ((x - first.mass**2) * (x - second.mass**2) for x in (u, t))
            flip = 2 * (alike * unlike.conj()).real * first.mass * second.mass * s
            shapes[partons] += average * (abs(alike) ** 2 * by_u + abs(unlike) ** 2 * by_t + flip)
        return shapes


@dataclass(frozen=True)
class ColouredPair(Reaction):
    """A triplet or octet and its antiparticle, through their coupling to gluons.

    `squarks` lists the quark and the mass of each squark that a pair of gluinos can exchange.
    """

    are_scalars: bool
    squarks: tuple[tuple[int, float], ...] = ()

    def squared(self, s: Array, t: Array, u: Array) -> dict[Partons, Array]:
        first, second = self.legs
        m2, (casimir, index) = first.mass**2, (3, 3) if first.colour == 8 else (4 / 3, 1 / 2)
        a, b, rho = (m2 - t) / s, (m2 - u) / s, 4 * m2 / s
        r = rho / (4 * a * b)
        if self.are_scalars:
            by_gluons, by_quarks = a * b * (1 - 2 * r + 2 * r**2), self._transverse(t, u) / s**2
        else:
            by_gluons, by_quarks = a**2 + b**2 + rho * (1 - r), a**2 + b**2 + rho / 2
        shapes = {(GLUON, GLUON): (casimir / (a * b) - 3) * index / 4 * by_gluons}
        shapes |= {(quark, -quark): 8 / 9 * index * by_quarks for quark in QUARKS}
        for quark, mass in self.squarks:
            x, y = (mass**2 - t) / s, (mass**2 - u) / s
            mixed = 3 * (a**2 + rho / 4) / x + 3 * (b**2 + rho / 4) / y
            shapes[quark, -quark] += 4 / 9 * (4 / 3 * ((a / x) ** 2 + (b / y) ** 2) + rho / (12 * x * y) - mixed)
        return self._strong({partons: shape / (1 + (first.pdg == second.pdg)) for partons, shape in shapes.items()})


@dataclass(frozen=True)
class Squarks(Reaction):
    """Two squarks or antisquarks. `quarks` are their partners, with their signs; `gluino` is its mass."""

    quarks: Partons
    same_side: bool
    gluino: float

    def squared(self, s: Array, t: Array, u: Array) -> dict[Partons, Array]:
        (first, second), (one, other) = self.legs, self.quarks
        by_t, by_u = 1 / (t - self.gluino**2), 1 / (u - self.gluino**2)
        flips = self.same_side == (one * other > 0)  # whether the gluino's mass must turn the helicity
        size = 2 / 9 * (self.gluino**2 * s if flips else self._transverse(t, u))
        shape = size * by_t**2
        if first.pdg == second.pdg:
            shape = size * (by_t**2 + by_u**2 - 2 / 3 * by_t * by_u) / 2
        elif one == other:
            shape = size * (by_t**2 + by_u**2)
        shapes = {self.quarks: shape} if {abs(one), abs(other)} <= {*QUARKS} else {}
        if first.pdg != -second.pdg:
            return self._strong(shapes)
        total = ColouredPair(self.legs, are_scalars=True).squared(s, t, u)
        for partons, own in self._strong({key: own - 2 / 3 * size * by_t / s for key, own in shapes.items()}).items():
            total[partons] = total.pop((abs(one), -abs(one))) + own
        return total


@dataclass(frozen=True)
class SquarkGluino(Reaction):
    """The squark comes first. `quark` is its partner, with its sign."""

    quark: int

    def squared(self, s: Array, t: Array, u: Array) -> dict[Partons, Array]:
        squark, gluino = (leg.mass**2 for leg in self.legs)
        t_g, u_q = t - gluino, u - squark
        colour = 24 * (1 - 2 * s * u_q / t_g**2) - 8 / 3
        spin = -t_g / s + 2 * (gluino - squark) * t_g / (s * u_q) * (1 + squark / u_q + gluino / t_g)
        return self._strong({(self.quark, GLUON): colour * spin / 96})
