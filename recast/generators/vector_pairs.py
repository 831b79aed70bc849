"""pp → V → χ₁χ₂ for a narrow vector and two fermions, followed by the decay of χ₂, which the model draws.

An aimed event is the choice among many candidates, of which only the direction and energy of χ₂ are worked out
(resampled importance sampling, Talbot, Cline and Egbert 2005). One of those that point at the detector is kept,
with the weight of them all. Events stay independent, and each is a function of its key.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, is_dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np

from recast.core import catalog, dice, kinematics
from recast.core.arrays import Array, Columns, local_index
from recast.core.errors import InputError
from recast.core.versions import version
from recast.events import species
from recast.events.cache import content_digest, digest
from recast.events.record import MOMENTUM, PRODUCTION, Events, build_events
from recast.events.source import AIMED, Aim, Chunk, Source, keyed_chunks
from recast.generators import resonance

_CHUNK_EVENTS = 2500
# Candidates for each event. With recoil they share one boson, which is dear, and differ only in its decay.
_CANDIDATES, _CANDIDATES_WITH_RECOIL = 32, 256
_ANY_RAPIDITY = 0.1  # the share of candidates drawn without regard to the energy that is needed
_TOO_SOFT = 0.02  # the odds of a χ₂ that must fail the energy cut; a few keep the cutflow true before that cut

# A PDG code, a mass and a four-momentum. The first two may differ from event to event.
Product = tuple[Array | int, Array | float, Array]
Decay = Callable[[Callable[[str], Array]], Sequence[Product]]


@cache
def _engine() -> str:
    """Changes with the code and the tables that make the events."""
    parts = ("core/*.py", "cosmology/current.py", "cosmology/r_ratio.yaml", "generators/*.py")
    return digest(version("pythia8mc"), content_digest(file for part in parts for file in catalog.PACKAGE.glob(part)))


def _charge(pdg: int) -> float:
    return 0.0 if species.is_new(pdg) else species.standard_charge(pdg) or 0.0


@dataclass(frozen=True)
class OwnDecay:
    """A model's decay of the particle `pdg`."""

    pdg: int
    mass: float
    draw: Decay

    def __repr__(self) -> str:
        """For the cache's key. The name of a plug-in's module changes with its code."""
        return repr((self.pdg, self.mass, type(self.draw).__module__, self.draw, _engine()))

    def products(self, keys: Array, parent: Array) -> list[Product]:
        """In the frame of the four-momenta `parent`."""
        at_rest = self.draw(partial(dice.uniform, keys))
        total = np.sum([p for *_, p in at_rest], axis=0)
        if not np.allclose(total.T / self.mass, [1, 0, 0, 0], atol=1e-6):
            raise InputError(f"the products of {self.draw} must add up to a mass of {self.mass:g} GeV at rest.")
        return [(pdg, mass, kinematics.boost(p, parent, self.mass)) for pdg, mass, p in at_rest]

    def __call__(self, chunk: Chunk) -> Events:
        """The events of another generator, with the particle decayed."""
        events = chunk.produce()
        particles = events.columns.only("pdg", "final", "mother", *MOMENTUM, *PRODUCTION)
        decaying = particles.final & (particles.pdg == self.pdg)
        parents = particles[decaying]
        keys = dice.derive(events.key[parents.row], local_index(parents.counts))
        momentum = kinematics.on_shell(np.array([parents.px, parents.py, parents.pz], dtype=float), self.mass)
        parts = [particles.with_columns(final=particles.final & ~decaying)]
        for pdg, mass, (_, px, py, pz) in self.products(keys, momentum):
            codes, masses, mother = np.broadcast_arrays(pdg, mass, local_index(particles.counts)[decaying])
            parts.append(parents.with_columns(pdg=codes, mass=masses, mother=mother, px=px, py=py, pz=pz))
        return replace(build_events(Columns.merge(parts), events.weight, events.key, _charge), info=events.info)


def _to_lab(p: Array, mass: float, rapidity: Array, pt: Array) -> Array:
    """From the Collins-Soper frame of a boson whose pT points along x."""
    transverse_mass = np.hypot(mass, pt)
    energy, px = (transverse_mass * p[0] + pt * p[1]) / mass, (transverse_mass * p[1] + pt * p[0]) / mass
    cosh, sinh = np.cosh(rapidity), np.sinh(rapidity)
    return np.array([energy * cosh + p[3] * sinh, px, p[2], p[3] * cosh + energy * sinh])


@dataclass(frozen=True)
class _Pairs:
    """The boson's rapidity and pT, the direction of χ₂ in its frame, and the event's weight."""

    rapidity: Array
    pt: Array
    cos_theta: Array
    azimuth: Array
    weight: Array


@dataclass(frozen=True)
class VectorSource(Source):
    """Events that hold a vector boson, two neutral fermions χ₁ and χ₂, the products of χ₂, and no jets.

    Attributes:
        pdg: the boson's code.
        boson: its couplings set its rapidity. Leave out a common factor, and one sample serves all its values.
        fermions: the codes of χ₁ and of the long-lived χ₂.
        m_chi1, delta: the mass of χ₁, and how much heavier χ₂ is, in GeV.
        decay: a frozen dataclass that holds all that the decay depends on. It is called with a function that gives
            a random number for each event and a named purpose. It returns each product's PDG code, mass and
            four-momentum in the rest frame of χ₂. New particles among them count as neutral.
        recoil: whether the boson takes its pT from Pythia's initial-state shower.
    """

    pdg: int
    boson: resonance.VectorBoson
    fermions: tuple[int, int]
    m_chi1: float
    delta: float
    decay: Decay
    recoil: bool = False
    aim: Aim | None = None

    def __post_init__(self) -> None:
        if not is_dataclass(self.decay):
            raise InputError("VectorSource: decay must be a frozen dataclass, whose fields tell its samples apart.")
        if not 0 < self.m_chi1 < self._m_chi2 < self.boson.mass - self.m_chi1:
            raise InputError("VectorSource: m_chi1 and delta must be positive, and the boson's decay must be open.")

    @property
    def own_decay(self) -> OwnDecay:
        return OwnDecay(self.fermions[1], self._m_chi2, self.decay)

    def aimed(self, aim: Aim) -> Source:
        return replace(self, aim=aim)

    def chunks(self, events: int, seed: int) -> Sequence[Chunk]:
        content = (repr(self), repr(self.own_decay))
        return keyed_chunks(self.generate, content, events, _CHUNK_EVENTS, seed, "pairs", self.pdg)

    def cross_section_pb(self, infos: Sequence[Mapping[str, Any]]) -> float:
        return self.boson.cross_section_pb

    def provenance(self) -> dict[str, Any]:
        return {
            "generator": "llp-recast, q q̄ → V → χ₁χ₂ at leading order and narrow width",
            "parton_densities": f"{self.boson.PARTON_DENSITIES}, from Pythia {version('pythia8mc')}",
            "sqrt_s": self.boson.sqrt_s,
            "recoil": "Pythia's initial-state shower" if self.recoil else "none",
            "aim": self.aim and {"angles": list(self.aim.angles), "visible_energy": self.aim.visible_energy},
        }

    def outcome(self, infos: Sequence[Mapping[str, Any]]) -> tuple[dict[str, Any], list[str]]:
        if self.aim is None:
            return {}, ["The events hold χ₁χ₂ and no jets, so a search that needs jets underrates the signal."]
        if self.aim.is_forward and not self.recoil and species.is_new(self.pdg):
            return {}, ["The boson has no recoil. With it (--set recoil=true), a forward signal can fall by half."]
        return {}, []

    @property
    def _m_chi2(self) -> float:
        return self.m_chi1 + self.delta

    @property
    def _momentum(self) -> float:
        return float(kinematics.two_body_momentum(self.boson.mass, self.m_chi1, self._m_chi2))

    @property
    def _angular_shape(self) -> tuple[float, float]:
        """The density of cos θ is flat + curved cos²θ, since the quarks polarise the boson transversely."""
        curved = 2 * self._momentum**2
        flat = self.boson.mass**2 - self.delta**2 - curved
        return flat / (2 * flat + 2 * curved / 3), curved / (2 * flat + 2 * curved / 3)

    def _in_lab(self, pairs: _Pairs, sign: int, mass: float) -> Array:
        momentum = sign * self._momentum * kinematics.direction(pairs.cos_theta, pairs.azimuth)
        return _to_lab(kinematics.on_shell(momentum, mass), self.boson.mass, pairs.rapidity, pairs.pt)

    def _radiate(self, rapidity: Array, weight: Array, keys: Array, seed: int) -> tuple[Array, Array]:
        if not self.recoil:
            return rapidity, np.zeros(rapidity.shape)
        y, pt = self.boson.shower(rapidity.ravel(), weight.ravel(), dice.uniform(keys.ravel(), "quarks"), seed)
        return y.reshape(rapidity.shape), pt.reshape(rapidity.shape)

    def _plain_pairs(self, keys: Array, seed: int) -> _Pairs:
        weight = np.ones(len(keys))
        rapidity, pt = self._radiate(self.boson.rapidity(dice.uniform(keys, "rapidity")), weight, keys, seed)
        cos_theta = kinematics.quadratic_cosine(*self._angular_shape, dice.uniform(keys, "polar angle"))
        return _Pairs(rapidity, pt, cos_theta, dice.azimuth(keys, "azimuth"), weight)

    def _aimed_pairs(self, keys: Array, seed: int, aim: Aim) -> _Pairs:
        candidates = dice.derive(keys[:, None], np.arange(_CANDIDATES_WITH_RECOIL if self.recoil else _CANDIDATES))
        needed = aim.visible_energy / (1 - (self.m_chi1 / self._m_chi2) ** 2)  # χ₁ takes the rest, or more

        # Rapidities are flat, and mostly where the boson has the energy that χ₂ needs.
        boson_keys, last = candidates[:, :1] if self.recoil else candidates, self.boson.largest_rapidity
        first = min(math.acosh(max(needed / self.boson.mass, 1.0)), 0.95 * last)
        edges, shares = np.array([0, first, last]), np.array([_ANY_RAPIDITY * first, last - _ANY_RAPIDITY * first])
        rapidity = kinematics.quantile(edges, shares, dice.uniform(boson_keys, "rapidity"))
        density = self.boson.density(rapidity)
        weight = density * last / np.where(rapidity < first, _ANY_RAPIDITY, shares[1] / (last - first))
        rapidity, pt = self._radiate(rapidity, weight, boson_keys, seed)

        # Polar angles crowd towards the beams, from where a χ₂ without recoil reaches a forward detector.
        u = math.pi * dice.uniform(candidates, "polar angle")
        theta = math.pi / 2 * (1 - np.cos(u))
        cos_theta, (flat, curved) = np.cos(theta), self._angular_shape
        weight = weight * (flat + curved * cos_theta**2) * np.sin(theta) * np.sin(u) * math.pi**2 / 2
        drawn = _Pairs(rapidity, pt, cos_theta, dice.azimuth(candidates, "azimuth"), weight)

        energy, px, py, pz = self._in_lab(drawn, 1, self._m_chi2)
        angle = np.arctan2(np.hypot(px, py), np.abs(pz))
        seen = (angle >= aim.angles[0]) & (angle <= aim.angles[1])
        # Rare rapidities are favoured: at short lifetimes only the fastest particles arrive.
        favour = np.where(energy >= needed, 1.0, _TOO_SOFT) / np.sqrt(np.maximum(density, 1e-30))
        odds = np.cumsum(weight * favour * seen, axis=1)
        kept = np.arange(len(keys)), (odds < dice.uniform(keys, "candidate")[:, None] * odds[:, -1:]).sum(1)
        values = (np.broadcast_to(column, seen.shape)[kept] for column in (rapidity, pt, cos_theta, drawn.azimuth))
        y, pt, cos_theta, azimuth = values
        return _Pairs(y, pt, cos_theta, azimuth, odds[:, -1] / seen.shape[1] / favour[kept])

    def generate(self, size: int, seed: int) -> Events:
        keys = dice.derive(np.array([seed], dtype=np.uint64), np.arange(size))
        pairs = self._aimed_pairs(keys, seed, self.aim) if self.aim else self._plain_pairs(keys, seed)
        chi1, chi2 = self._in_lab(pairs, -1, self.m_chi1), self._in_lab(pairs, 1, self._m_chi2)
        codes, masses, products = zip(*self.own_decay.products(keys, chi2), strict=True)
        turn, side = dice.azimuth(keys, "turn"), np.sign(dice.uniform(keys, "side") - 0.5)
        _, px, py, pz = np.stack([kinematics.about_z(p, turn) for p in (chi1 + chi2, chi1, chi2, *products)], axis=-1)

        def column(*values: Array | float) -> Array:
            return np.stack(np.broadcast_arrays(keys, *values)[1:], axis=-1).ravel()

        columns = {
            "pdg": column(self.pdg, *self.fermions, *codes),
            "final": column(False, True, False, *[True] * len(codes)),
            "mother": column(-1, 0, 0, *[2] * len(codes)),
            "px": px.ravel(),
            "py": py.ravel(),
            "pz": (pz * side[:, None]).ravel(),
            "mass": column(self.boson.mass, self.m_chi1, self._m_chi2, *masses),
        } | dict.fromkeys(PRODUCTION, np.zeros(px.size))
        tree = Columns.from_counts(np.full(size, 3 + len(codes)), columns)
        events = build_events(tree, pairs.weight, keys, _charge)
        return replace(events, info={AIMED: True} if self.aim else {})
