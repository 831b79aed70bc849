"""Which particles of a spectrum the searches take as long-lived, and how Pythia is to treat all of them."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from recast.generators.decay_tables import declaration, hadronisation, table_settings
from recast.model.spectrum.codes import HIGGS
from recast.model.spectrum.decays import ESCAPES, Decays, is_soft
from recast.model.spectrum.states import States

_HADRONS = {(8, 0): 1_000_021, (3, 2): 1_000_006, (3, -1): 1_000_005}  # by colour, and three times the charge
_NEARLY_PROMPT = 1.0  # mm


@dataclass(frozen=True)
class Cascades:
    """The particles by rising mass. `preferred` is the step of a long-lived chain that the user chose."""

    decays: Mapping[int, Decays]
    where: str
    preferred: int | None = None

    @cached_property
    def states(self) -> States:
        return States({code: one.state for code, one in self.decays.items() if code != HIGGS})

    @cached_property
    def descendants(self) -> dict[int, frozenset[int]]:
        found: dict[int, frozenset[int]] = {}
        for code, one in self.decays.items():
            products = {abs(pdg) for channel in one.state.channels for pdg in channel.products} & found.keys()
            found[code] = frozenset(products.union(*(found[product] for product in products)))
        return found

    def is_hidden(self, code: int) -> bool:
        """Whether a search loses nothing if it does not take this long-lived particle as such."""
        one = self.decays[code]
        if is_soft(one.state, self.states):
            return one.ctau < _NEARLY_PROMPT or not one.state.leaves_track
        return one.ctau < _NEARLY_PROMPT / 10 or (one.ctau > ESCAPES and not one.state.leaves_track)

    def named(self, made: Collection[int]) -> frozenset[int]:
        """Of a chain of long-lived particles among those `made`, only one step can be reweighted."""

        def merit(code: int) -> tuple[bool, ...]:
            one = self.decays[code]
            return code == self.preferred, not self.is_hidden(code), one.ctau >= _NEARLY_PROMPT, one.state.leaves_track

        chosen: set[int] = set()
        for code in sorted((c for c in self.decays if c in made and self.decays[c].is_long_lived), key=merit)[::-1]:
            if not any(code in self.descendants[other] or other in self.descendants[code] for other in chosen):
                chosen.add(code)
        return frozenset(chosen)

    def reached(self, codes: Iterable[int]) -> list[int]:
        """With all new particles that they decay to, by rising mass."""
        own = {abs(pdg) for pdg in codes} & self.descendants.keys()
        own = own.union(*(self.descendants[code] for code in own))
        return [code for code in self.decays if code in own]

    def chance(self, codes: Iterable[int], wanted: Collection[int]) -> float:
        """That one of the `wanted` is among these particles or in their cascades."""
        codes = list(codes)
        misses: dict[int, float] = {}

        def missed(products: Iterable[int]) -> float:
            return math.prod(misses.get(abs(pdg), 1.0) for pdg in products)

        for code in self.reached(codes):
            channels = self.decays[code].state.channels
            own = sum(channel.fraction * missed(channel.products) for channel in channels) if channels else 1.0
            misses[code] = 0.0 if code in wanted else own
        return max(1 - missed(codes), 0.0)

    def hadron_codes(self, codes: Iterable[int]) -> dict[int, int] | None:
        """For each coloured long-lived particle in these cascades, the sparticle whose R-hadrons it forms.

        None if Pythia cannot make them: it has one slot for each, and decays all of them or none.
        """
        own = [
            one for code in self.reached(codes) if (one := self.decays[code]).state.colour != 1 and one.is_long_lived
        ]
        found = {one.state.pdg: _HADRONS.get((one.state.colour, round(3 * one.state.charge)), 0) for one in own}
        is_possible = len({*found.values()} - {0}) == len(found) and len({bool(one.state.channels) for one in own}) < 2
        return found if is_possible else None

    def settings(self, codes: Collection[int], named: Collection[int]) -> tuple[tuple[str, ...], tuple[int, ...]]:
        """For the cascades of these particles, and the codes that decay in them. The `named` do so at once."""
        particles = [self.decays[code] for code in self.reached(codes) if code != HIGGS]
        ctaus, declared, tables = {}, [], []
        for one in particles:
            state = one.state
            is_moved = state.pdg in named or not one.is_long_lived
            decays = state.channels and (is_moved or one.ctau <= ESCAPES or state.colour != 1)
            ctaus[state.pdg] = math.inf if not decays else 0.0 if is_moved else one.ctau
            declared += declaration(state, ctaus[state.pdg], state.has_antiparticle, self.where)
            stable = [f"{state.pdg}:isResonance = off", f"{state.pdg}:mayDecay = off"]
            tables += table_settings(state, self.states, self.where) if decays else stable
        coloured = self.hadron_codes(codes) or {}
        hadrons = hadronisation(list(coloured), ctaus, self.where, coloured) if coloured else []
        return (*declared, *tables, *hadrons), tuple(code for code, ctau in ctaus.items() if math.isfinite(ctau))
