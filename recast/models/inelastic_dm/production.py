"""pp → V → χ₁χ₂ for V = A′ or Z on its mass shell, followed by the decay of χ₂.

An aimed event is the choice among many candidates, of which only the direction and energy of χ₂ are worked out
(resampled importance sampling, Talbot, Cline and Egbert 2005). One of those that point at the detector is kept,
with the weight of them all. Events stay independent, and each is a function of its key.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from recast import dice
from recast.arrays import Array, Columns
from recast.events import species
from recast.events.cache import digest
from recast.events.record import PRODUCTION, Events, build_events
from recast.events.source import Chunk, Source
from recast.generators import resonance
from recast.generators.aim import AIMED, Aim, AimableSource
from recast.geometry import kinematics
from recast.models import hypercharge
from recast.models.inelastic_dm import decay, widths
from recast.versions import version

DARK_PHOTON, CHI1, CHI2 = 9000003, 9000004, 9000005

_CHUNK_EVENTS = 2500
# Candidates for each event. With recoil they share one boson, which is dear, and differ only in its decay.
_CANDIDATES, _CANDIDATES_WITH_RECOIL = 32, 256
_ANY_RAPIDITY = 0.1  # the share of candidates drawn without regard to the energy that is needed
_TOO_SOFT = 0.02  # the odds of a χ₂ that must fail the energy cut; a few keep the cutflow true before that cut
_MOTHERS = (-1, 0, 0, 2, 2, 2)  # of V, χ₁, χ₂ and the three products of χ₂


@cache
def _pythia() -> str:
    return f"Pythia {version('pythia8mc')}"


@cache
def _recipe() -> str:
    """Changes with the code and the tables that make the events."""
    files = [Path(str(module.__file__)) for module in (decay, resonance, hypercharge, kinematics, widths)]
    files += [Path(__file__), Path(hypercharge.__file__).with_name("r_ratio.yaml")]
    return digest(_pythia(), [file.read_text(encoding="utf-8") for file in files])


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
class PairSource(AimableSource):
    """Events that hold the boson, χ₁, χ₂ and its products, and no jets.

    The boson's couplings set its rapidity and its own cross section. They are those of ε = 1, so that the events
    depend on neither ε nor the lifetime.
    """

    pdg: int
    boson: resonance.Vector
    m_chi1: float
    delta: float
    m_a: float
    recoil: bool
    aim: Aim | None = None

    def aimed(self, aim: Aim) -> Source:
        return replace(self, aim=aim)

    def chunks(self, events: int, seed: int) -> Sequence[Chunk]:
        # Neighbouring masses share their random numbers, which keeps a contour smooth.
        return [
            _PairChunk(self, dice.key_of(seed, "pairs", self.pdg, first), min(_CHUNK_EVENTS, events - first))
            for first in range(0, events, _CHUNK_EVENTS)
        ]

    def cross_section_pb(self, infos: Sequence[Mapping[str, Any]]) -> float:
        return self.boson.cross_section_pb

    def provenance(self) -> dict[str, Any]:
        return {
            "generator": "llp-recast, q q̄ → V → χ₁χ₂ at leading order and narrow width",
            "parton_densities": f"{resonance.PDF_NAME}, from {_pythia()}",
            "sqrt_s": self.boson.sqrt_s,
            "recoil": "Pythia's initial-state shower" if self.recoil else "none",
            "aim": self.aim and {"angles": list(self.aim.angles), "visible_energy": self.aim.visible_energy},
        }

    def outcome(self, infos: Sequence[Mapping[str, Any]]) -> tuple[dict[str, Any], list[str]]:
        if self.aim is None:
            return {}, ["The events hold χ₁χ₂ and no jets, so a search that needs jets underrates the signal."]
        if self.aim.is_forward and not self.recoil and self.pdg == DARK_PHOTON:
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
        return _Pairs(rapidity, pt, cos_theta, kinematics.any_azimuth(keys, "azimuth"), weight)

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
        drawn = _Pairs(rapidity, pt, cos_theta, kinematics.any_azimuth(candidates, "azimuth"), weight)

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
        made = decay.draw_decays(
            widths.decay_channels(self.m_chi1, self.delta, self.m_a), self.m_chi1, self.delta, keys
        )
        products = [kinematics.boost(p, chi2, self._m_chi2) for p in (made.chi1, made.particle, made.antiparticle)]

        turn, side = kinematics.any_azimuth(keys, "turn"), np.sign(dice.uniform(keys, "side") - 0.5)
        _, px, py, pz = np.stack([kinematics.about_z(p, turn) for p in (chi1 + chi2, chi1, chi2, *products)], axis=-1)

        def column(*values: Array | float) -> Array:
            return np.stack(np.broadcast_arrays(keys, *values)[1:], axis=-1).ravel()

        columns = {
            "pdg": column(self.pdg, CHI1, CHI2, CHI1, made.pdg, -made.pdg),
            "final": column(False, True, False, True, True, True),
            "mother": column(*_MOTHERS),
            "px": px.ravel(),
            "py": py.ravel(),
            "pz": (pz * side[:, None]).ravel(),
            "mass": column(self.boson.mass, self.m_chi1, self._m_chi2, self.m_chi1, made.mass, made.mass),
        } | dict.fromkeys(PRODUCTION, np.zeros(px.size))
        tree = Columns.from_counts(np.full(size, len(_MOTHERS)), columns)
        events = build_events(tree, pairs.weight, keys, _charge)
        return replace(events, info={AIMED: True} if self.aim else {})


def _charge(pdg: int) -> float:
    return 0.0 if species.is_new(pdg) else species.standard_charge(pdg) or 0.0


@dataclass(frozen=True)
class _PairChunk(Chunk):
    source: PairSource
    seed: int
    size: int

    @property
    def key(self) -> str:
        return digest("inelastic pairs", _recipe(), asdict(self.source), self.seed, self.size)

    def produce(self) -> Events:
        return self.source.generate(self.size, self.seed)
