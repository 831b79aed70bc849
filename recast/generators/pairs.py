"""Pairs of charged particles from `drell_yan`, showered, hadronised and with their τ leptons decayed by Pythia."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from recast.core import dice
from recast.core.arrays import Array
from recast.core.sm import LEPTON_MASSES
from recast.core.versions import version
from recast.events.record import Events
from recast.events.source import CallChunk, Chunk, Recipe, Source
from recast.generators.drell_yan import PARTON_SETTING, Parent, generate, leading_order_pb
from recast.generators.mixture import SPARE_EVENTS, mixed_lhe
from recast.generators.pythia import CHUNK_EVENTS, NO_HADRONS, PythiaChunk

# Raise it whenever the same seed would give different hard events: it is part of the cache key.
_HARD_PROCESS_VERSION = 1
_COLOUR, _UNPOLARISED = 501, 9


@dataclass(frozen=True)
class PairSource(Source):
    """pp → X⁻X⁺, X → lepton + invisible. The decays are prompt: the toolkit places them.

    Attributes:
        parents: the kinds of X, which occur in the ratio of their cross sections.
        leptons: the code of each lepton with its branching ratio. Without any, `settings` declare X and its decays.
        invisible: the code and the mass in GeV of the invisible particle.
        sqrt_s: in GeV.
        settings: further settings for Pythia.
    """

    parents: tuple[Parent, ...]
    leptons: tuple[tuple[int, float], ...]
    invisible: tuple[int, float]
    sqrt_s: float
    settings: tuple[str, ...] = ()

    def chunks(self, events: int, seed: int) -> Sequence[Chunk]:
        # Pythia's settings leave the hard events as they are, which sharpens comparisons between them.
        hard = replace(self, settings=())
        size = CHUNK_EVENTS * (5 if NO_HADRONS in self.settings else 1)  # cheap events would mostly pay for starts
        firsts = range(0, events, size)
        return [self._chunk(dice.key_of(seed, hard, first), min(size, events - first)) for first in firsts]

    def _chunk(self, seed: int, size: int) -> Chunk:
        shower = PythiaChunk(self._recipe().settings, seed, size)
        return CallChunk(partial(self._produce, shower), (_HARD_PROCESS_VERSION, repr(self), shower.key), size)

    def _produce(self, shower: PythiaChunk) -> Events:
        return shower.produce(self.les_houches(shower.size + SPARE_EVENTS, shower.seed))

    def _recipe(self) -> Recipe:
        settings = (*self.pythia_settings(), "Beams:frameType = 4")
        return Recipe(settings, identity=repr((_HARD_PROCESS_VERSION, self)), les_houches=self.les_houches)

    def with_settings(self, settings: tuple[str, ...]) -> Source:
        return replace(self, settings=(*self.settings, *settings))

    def cross_section_pb(self, infos: Sequence[Mapping[str, Any]]) -> float:
        return sum(leading_order_pb(parent, self.sqrt_s) for parent in self.parents)

    def provenance(self) -> dict[str, Any]:
        return {
            "generator": f"built-in Drell-Yan matrix element at leading order, Pythia {version('pythia8mc')}",
            "parents": [asdict(parent) for parent in self.parents],
            "branching_ratios": {str(code): ratio for code, ratio in self.leptons},
            "sqrt_s": self.sqrt_s,
            "settings": list(self.pythia_settings()),
        }

    def pythia_settings(self) -> tuple[str, ...]:
        code, mass = self.invisible
        is_scalar = self.parents[0].spin == "scalar"
        # name, antiparticle, 2s+1, three times the charge, colour, mass
        particles = (
            *(f"{p.pdg}:new = X{p.pdg}- X{p.pdg}+ {1 if is_scalar else 2} -3 0 {p.mass}" for p in self.parents),
            f"{code}:new = invisible void {2 if is_scalar else 1} 0 0 {mass}",
            f"{code}:isResonance = off",
            f"{code}:mayDecay = off",
        )
        return (
            *(particles if self.leptons else ()),
            PARTON_SETTING,
            "SLHA:readFrom = 0",
            "TauDecays:externalMode = 1",  # the helicity is the one in the file
            *self.settings,
        )

    def les_houches(self, count: int, seed: int) -> str:
        """The text of an LHE file of `count` hard events."""
        rates = [(parent, leading_order_pb(parent, self.sqrt_s)) for parent in self.parents]
        return mixed_lhe(rates, self._events, self.sqrt_s, count, seed)

    def _events(self, parent: Parent, count: int, rng: np.random.Generator) -> Iterator[str]:
        leptons = self.leptons or ((11, 1.0),)  # the pair's momenta do not depend on its decays
        codes, ratios = np.array(leptons).T
        choice = rng.choice(len(codes), (2, count), p=ratios / ratios.sum())
        masses = np.array([LEPTON_MASSES[code] for code, _ in leptons])[choice]
        hard = generate(parent, self.sqrt_s, masses, self.invisible[1], rng)
        pair_mass = np.sqrt(hard.pair[0] ** 2 - hard.pair[3] ** 2)

        def entry(pdg: Any, status: int, mothers: Any, p: Array, mass: Any, spin: int = _UNPOLARISED) -> Array:
            colours = (_COLOUR * (status < 0) * (sign * pdg > 0) for sign in (1, -1))
            return np.array(np.broadcast_arrays(pdg, status, *mothers, *colours, *p[1:], p[0], mass, 0, spin))

        entries = []
        for sign in (1, -1):
            beam = np.outer([1, 0, 0, sign], (hard.pair[0] + sign * hard.pair[3]) / 2)
            entries.append(entry(sign * hard.side * hard.quark, -1, (0, 0), beam, 0))
        # Seeing the virtual boson, Pythia corrects its hardest emission to the matrix element with one jet.
        entries.append(entry(23, 2, (1, 2), hard.pair, pair_mass))
        status = 2 if self.leptons else 1
        entries += [
            entry(sign * parent.pdg, status, (3, 3), hard.parents[i], parent.mass) for i, sign in enumerate((1, -1))
        ]
        helicity = 1 if parent.chirality == "right" else -1
        for i, sign in enumerate((1, -1) if self.leptons else ()):
            mothers, lepton = (4 + i, 4 + i), hard.leptons[i]
            entries.append(entry(sign * codes[choice[i]], 1, mothers, lepton, masses[i], sign * helicity))
            entries.append(entry(self.invisible[0], 1, mothers, hard.parents[i] - lepton, self.invisible[1]))
        lines = ("%d " * 6 + "%.15g " * 5 + "%d %d\n") * len(entries)
        for scale, event in zip(pair_mass, np.array(entries).reshape(13 * len(entries), count).T, strict=True):
            yield f"<event>\n{len(entries)} 1 1 {scale} -1 -1\n{lines % tuple(event)}</event>\n"
