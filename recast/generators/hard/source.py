"""Events of several reactions, which Pythia decays, showers and hadronises."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np

from recast.core import dice
from recast.core.versions import version
from recast.events.record import Events
from recast.events.source import CallChunk, Chunk, Recipe, Source
from recast.generators.drell_yan import PARTON_SETTING
from recast.generators.hard.partons import GLUON
from recast.generators.hard.phase_space import generate
from recast.generators.hard.reactions import Reaction
from recast.generators.mixture import SPARE_EVENTS, mixed_lhe
from recast.generators.pythia import CHUNK_EVENTS, PythiaChunk, require_decayed

# Raise it whenever the same seed would give different hard events: it is part of the cache key.
_VERSION = 1
_SETTINGS = (PARTON_SETTING, "Beams:frameType = 4", "SLHA:readFrom = 0", "LesHouches:setLifetime = 2")


@cache
def colour_flows(colours: tuple[int, ...]) -> list[list[list[int]]]:
    """The ways to join two incoming and the outgoing particles, each as a colour and an anticolour for every one."""
    ends = [(i, kind) for i, own in enumerate(colours) for kind in (0, 1) if own in (8, (3, -3)[kind])]
    sources, sinks = ([(i, kind) for i, kind in ends if ((i < 2) == (kind == 0)) == wanted] for wanted in (True, False))
    flows = []
    for order in itertools.permutations(sinks) if len(sources) == len(sinks) else ():
        lines = list(zip(sources, order, strict=True))
        crosses = any((a < 2) != (b < 2) for (a, _), (b, _) in lines)
        # Two particles that only join each other would be made by a colourless exchange.
        is_split = len(colours) == 4 and len({frozenset((a, b)) for (a, _), (b, _) in lines}) < len(lines)
        if all(a != b for (a, _), (b, _) in lines) and ((crosses and not is_split) or set(colours[2:]) == {1}):
            flows.append(flow := [[0, 0] for _ in colours])
            for tag, line in enumerate(lines, 501):
                for i, kind in line:
                    flow[i][kind] = tag
    return flows


def _events(sqrt_s: float, reaction: Reaction, count: int, rng: np.random.Generator) -> Iterator[str]:
    partons, momenta = generate(reaction, sqrt_s, count, rng)
    legs, boson = reaction.legs, reaction.boson

    def entry(pdg: int, status: int, mothers: str, colours: Sequence[int], p: Sequence[float], mass: float) -> str:
        return f"{pdg} {status} {mothers} {colours[0]} {colours[1]} {p[1]} {p[2]} {p[3]} {p[0]} {mass} 0 9\n"

    for codes, p in zip(partons.tolist(), np.moveaxis(momenta, -1, 0), strict=True):
        incoming = (8 if code == GLUON else 3 if code > 0 else -3 for code in codes)
        flows = colour_flows((*incoming, *(leg.colour for leg in legs)))
        flow, mass = flows[rng.integers(len(flows))], 2 * math.sqrt(p[0, 0] * p[1, 0])
        lines = [entry(codes[i], -1, "0 0", flow[i], p[i], 0) for i in ((0, 1) if p[0, 3] > 0 else (1, 0))]
        lines += [entry(boson, 2, "1 2", (0, 0), p[0] + p[1], mass)] * bool(boson)
        mothers = "3 3" if boson else "1 2"
        for i, leg in enumerate(legs, 2):
            lines.append(entry(leg.pdg, 1, mothers, flow[i], p[i], leg.mass if legs[1:] else mass))
        scale = math.hypot(reaction.mean_mass, p[2, 1], p[2, 2]) if not boson else mass
        yield f"<event>\n{len(lines)} 1 1 {scale} -1 -1\n{''.join(lines)}</event>\n"


@dataclass(frozen=True)
class ReactionSource(Source):
    """Reactions in given proportions.

    Attributes:
        reactions: each with its cross section in pb.
        sqrt_s: in GeV.
        settings: for Pythia. They declare the new particles and their decays.
        decaying: the positive codes of those that must not be left in the final state.
    """

    reactions: tuple[tuple[Reaction, float], ...]
    sqrt_s: float
    settings: tuple[str, ...]
    decaying: tuple[int, ...] = ()

    def chunks(self, events: int, seed: int) -> Sequence[Chunk]:
        hard, settings = repr((self.reactions, self.sqrt_s)), self._recipe().settings
        showers = (
            PythiaChunk(settings, dice.key_of(seed, hard, first), min(CHUNK_EVENTS, events - first))
            for first in range(0, events, CHUNK_EVENTS)
        )
        return [CallChunk(partial(self._produce, one), (_VERSION, hard, one.key), one.size) for one in showers]

    def _produce(self, shower: PythiaChunk) -> Events:
        return require_decayed(shower.produce(self.les_houches(shower.size + SPARE_EVENTS, shower.seed)), self.decaying)

    def _recipe(self) -> Recipe:
        hard = repr((_VERSION, self.reactions, self.sqrt_s))
        return Recipe((*_SETTINGS, *self.settings), "", hard, self.les_houches, self.decaying)

    def les_houches(self, count: int, seed: int) -> str:
        """The text of an LHE file of `count` hard events."""
        return mixed_lhe(self.reactions, partial(_events, self.sqrt_s), self.sqrt_s, count, seed)

    def with_settings(self, settings: tuple[str, ...]) -> Source:
        return replace(self, settings=(*self.settings, *settings))

    def cross_section_pb(self, infos: Sequence[Mapping[str, Any]]) -> float:
        return sum(pb for _, pb in self.reactions)

    def provenance(self) -> dict[str, Any]:
        return {
            "generator": f"built-in matrix elements at leading order, Pythia {version('pythia8mc')}",
            "reactions": {" ".join(str(leg.pdg) for leg in one.legs): pb for one, pb in self.reactions},
            "sqrt_s": self.sqrt_s,
            "settings": [*_SETTINGS, *self.settings],
        }
