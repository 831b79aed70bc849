"""The decay of a light particle, down to what lives long enough to reach a detector. Each step follows phase space."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np

from recast.core import dice, kinematics
from recast.core.arrays import Array
from recast.core.errors import InputError
from recast.events import species

Decays = tuple[tuple[tuple[int, ...], float], ...]  # products, and their branching ratio
_STABLE = 10.0  # mm of cτ; K_S and Λ leave a forward detector before they decay
_TOLERATED_CLOSED = 0.05  # an interpolated table lets a channel run a little below its threshold
_TRIALS = 32  # sets of intermediate masses, of which one is kept in proportion to its phase space


@dataclass(frozen=True)
class NewParticle:
    pdg: int
    mass: float
    charge: float
    decays: Decays


@cache
def _standard() -> Any:
    import pythia8mc

    return pythia8mc.Pythia("", False)


@cache
def standard_mass(pdg: int) -> float:
    """In GeV, from Pythia's table."""
    return float(_standard().particleData.m0(pdg))


def _is_parton(pdg: int) -> bool:
    return bool(_standard().particleData.colType(pdg)) or 81 <= abs(pdg) <= 100


def _standard_decays(pdg: int) -> Decays:
    data = _standard().particleData
    if not data.canDecay(pdg) or data.tau0(pdg) > _STABLE:
        return ()
    entry = data.particleDataEntryPtr(pdg)
    channels = [entry.channel(i) for i in range(entry.sizeChannels())]
    return tuple((tuple(one.product(i) for i in range(one.multiplicity())), one.bRatio()) for one in channels)


class Species:
    """The masses, charges and decays of some new particles and of the Standard Model's."""

    def __init__(self, new: tuple[NewParticle, ...]) -> None:
        self._new: Mapping[int, NewParticle] = {one.pdg: one for one in new}
        self._tables: dict[int, tuple[Array, Array]] = {}

    def mass(self, pdg: int) -> float:
        return self._new[abs(pdg)].mass if abs(pdg) in self._new else standard_mass(pdg)

    def charge(self, pdg: int) -> float:
        if abs(pdg) in self._new:
            return self._new[abs(pdg)].charge * math.copysign(1, pdg)
        return float(_standard().particleData.charge(pdg))

    def _conjugate(self, pdg: int) -> int:
        return -pdg if abs(pdg) in self._new or _standard().particleData.hasAnti(pdg) else pdg

    def _hadronised(self, mother: int, products: tuple[int, ...]) -> Iterator[tuple[tuple[int, ...], float]]:
        """Quarks and gluons become about 3√(W/GeV) pions, a third of them neutral, where W is the mass left."""
        rest = tuple(pdg for pdg in products if abs(pdg) in self._new or not _is_parton(pdg))
        heavy = sum(self.mass(pdg) for pdg in products if abs(pdg) in (4, 5, 6))
        if rest == products or heavy + sum(map(self.mass, rest)) >= self.mass(mother):  # the second is closed
            yield products, 1.0
            return
        left = max(self.mass(mother) - sum(map(self.mass, rest)), 0.0)
        charge = round(self.charge(mother) - sum(map(self.charge, rest)))
        pions = min(round(3 * math.sqrt(left / (1 + len(rest)))), int(left / standard_mass(211)), 12)
        pions = max(pions, abs(charge), 1 if rest else 2)
        odds = {n: math.comb(pions, n) * 2**n for n in range(abs(charge), pions + 1, 2)}
        for n, one in odds.items():
            charged = (211,) * ((n + charge) // 2) + (-211,) * ((n - charge) // 2)
            yield (*rest, *charged, *(111,) * (pions - n)), one / sum(odds.values())

    def _check(self, particle: NewParticle, open_share: float) -> None:
        for products, _ in particle.decays:
            if unknown := [
                pdg for pdg in products if abs(pdg) not in self._new and not _standard().particleData.isParticle(pdg)
            ]:
                raise InputError(f"the particle {particle.pdg} decays to {unknown[0]}, which is no known particle.")
            if len(products) < 2 or abs(sum(map(self.charge, products)) - particle.charge) > 0.1:
                raise InputError(
                    f"the decay of {particle.pdg} to {products} must conserve charge, with two products or more."
                )
        if particle.decays and open_share < 1 - _TOLERATED_CLOSED:
            closed = f"{1 - open_share:.0%} of the decays of {particle.pdg} are closed"
            raise InputError(f"{closed} at a mass of {particle.mass:g} GeV. Leave out those below their threshold.")

    def table(self, pdg: int) -> tuple[Array, Array]:
        """The products of each open channel, filled up with zeros, and the running sum of the branching ratios."""
        if pdg not in self._tables:
            own = self._new.get(abs(pdg))
            decays = [
                (hadrons if pdg > 0 else tuple(map(self._conjugate, hadrons)), ratio * share)
                for products, ratio in (own.decays if own else _standard_decays(abs(pdg)))
                for hadrons, share in self._hadronised(abs(pdg), products)
                if sum(map(self.mass, hadrons)) < self.mass(pdg) * (1 + 1e-3 * (len(hadrons) == 1))
            ]
            if own:
                self._check(own, sum(ratio for _, ratio in decays))
            most = max((len(products) for products, _ in decays), default=0)
            padded = [(*products, *[0] * (most - len(products))) for products, _ in decays]
            self._tables[pdg] = np.array(padded, dtype=int), np.cumsum([ratio for _, ratio in decays])
        return self._tables[pdg]

    def masses(self, pdg: Array) -> Array:
        codes, index = species.distinct(pdg.ravel())
        return np.array([self.mass(int(code)) for code in codes])[index].reshape(pdg.shape)

    def decay(self, pdg: int, momentum: Array, keys: Array) -> tuple[Array, Array, Array]:
        """For particles of one code, each final product's particle, code and four-momentum, in the particles' order."""
        finals, waiting = [], [(np.arange(len(keys)), np.full(len(keys), pdg), momentum, keys)]
        for _ in range(20):
            owner, code, p, key = (np.concatenate(parts, axis=-1) for parts in zip(*waiting, strict=True))
            products, waiting = self._channels(code, key), []
            count = np.count_nonzero(products, axis=0)
            finals.append((owner[count == 0], code[count == 0], p[:, count == 0]))
            for n in np.unique(count[count > 0]):
                which = count == n
                own = products[:n, which]
                momenta = phase_space(p[:, which], self.masses(code[which]), self.masses(own), key[which])
                waiting += [(owner[which], own[i], momenta[i], dice.derive(key[which], i)) for i in range(n)]
            if not waiting:
                break
        owner, code, p = (np.concatenate(parts, axis=-1) for parts in zip(*finals, strict=True))
        order = np.argsort(owner, kind="stable")
        return owner[order], code[order], p[:, order]

    def _channels(self, pdg: Array, keys: Array) -> Array:
        tables = {int(code): table for code in np.unique(pdg) if len((table := self.table(int(code)))[1])}
        products = np.zeros((max((rows.shape[1] for rows, _ in tables.values()), default=1), len(pdg)), dtype=int)
        for code, (rows, ratios) in tables.items():
            drawn = np.searchsorted(ratios, ratios[-1] * dice.uniform(keys[pdg == code], "channel"))
            products[: rows.shape[1], pdg == code] = rows[drawn].T
        return products


species_with = lru_cache(maxsize=8)(Species)


def phase_space(parent: Array, mass: Array, masses: Array, keys: Array) -> list[Array]:
    """The four-momenta of products with `masses`, of shape (products, decays), by James's method (CERN 68-15)."""
    n, least = len(masses), np.cumsum(masses, axis=0)
    # The first i + 1 products have the mass joint[i] together.
    joint = np.concatenate([least[:-1], [mass]])
    if n > 2:
        trials = dice.derive(keys, np.arange(_TRIALS)[:, None])
        shares = np.sort([dice.uniform(trials, f"mass {i}") for i in range(n - 2)], axis=0)
        tried = np.repeat(joint[:, None], _TRIALS, axis=1)
        tried[1:-1] += shares * (mass - least[-1])
        odds = np.cumsum(kinematics.two_body_momentum(tried[1:], tried[:-1], masses[1:, None]).prod(0), axis=0)
        joint = tried[:, (odds < dice.uniform(keys, "trial") * odds[-1]).sum(0), np.arange(len(keys))]
    momenta = []
    for i in range(n - 1, 0, -1):
        direction = kinematics.direction(2 * dice.uniform(keys, f"cos {i}") - 1, dice.azimuth(keys, f"azimuth {i}"))
        p = kinematics.two_body_momentum(joint[i], joint[i - 1], masses[i]) * direction
        momenta.append(kinematics.boost(kinematics.on_shell(p, masses[i]), parent, joint[i]))
        parent = kinematics.boost(kinematics.on_shell(-p, joint[i - 1]), parent, joint[i])
    return [parent, *reversed(momenta)]
