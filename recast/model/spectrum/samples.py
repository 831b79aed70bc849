"""Sorting the channels of a spectrum into a few samples, and what is left out of them."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from recast.core.errors import InputError
from recast.core.sm import M_HIGGS
from recast.events import species
from recast.events.source import Process
from recast.generators.decay_tables import table_settings
from recast.generators.hard.source import ReactionSource
from recast.model.base import RUN_2
from recast.model.higgs import RATES_PB, higgs_process
from recast.model.spectrum.cascades import Cascades
from recast.model.spectrum.channels import Production, find_channels
from recast.model.spectrum.codes import HIGGS, SAME_HIGGS
from recast.model.spectrum.couplings import Couplings
from recast.model.spectrum.decays import Loss, is_soft
from recast.model.spectrum.states import SLEPTONS, SNEUTRINOS

_OFTEN = 0.05  # of a channel's events must hold a long-lived particle for it to be sampled as such
_ONE_EVENT = 1 / 140e3  # pb, in Run 2
_TAIL = 1e-3  # of a sample's cross section
_TOLERATED_FAULTS = 0.01  # of the whole cross section
# Rough numbers of each made at 13 TeV, in pb. They only tell how much is left out.
_UNSIMULATED_PARENTS = {6: ("t", 2e3), 23: ("Z", 6e4), 24: ("W", 2e5)}
_NO_HADRONS = "Pythia hadronises only one neutral octet and one triplet each of charge 2/3 and -1/3, all stable or not"
RARE, INVISIBLE = "it is too rare to matter", "it gives nothing that can be seen"


class Kind(NamedTuple):
    """What the channels of a sample share. `tau_parent` is the slepton whose τ is polarised, or zero."""

    family: str
    lifetime: float | None  # the decade of that of its main long-lived particle
    tau_parent: int
    coloured: tuple[int, ...]  # the particles that form R-hadrons


@dataclass(frozen=True)
class Entry:
    """A channel with its fate. `kind` is None if it is left out, and `loss` is the part of it that is."""

    channel: Production
    loss: Loss
    long_lived: float  # the share of its generated events that hold such a particle
    kind: Kind | None = None

    @property
    def generated_pb(self) -> float:
        return self.channel.pb * (1 - self.loss.share)

    @property
    def lacking_pb(self) -> float:
        """What a search could see, but is not given."""
        return self.channel.pb * self.loss.share * (self.loss.reason not in (RARE, INVISIBLE))

    def dropped(self, reason: str) -> "Entry":
        return replace(self, loss=Loss(1.0, reason), kind=None)


@dataclass(frozen=True)
class Samples:
    couplings: Couplings
    cascades: Cascades
    sqrt_s: float

    def _from_known_parents(self) -> Iterator[Production]:
        states, spectrum = self.couplings.states, self.couplings.mixing.spectrum

        def exotic(code: int) -> float:
            """A Z's decays to sparticles are among the pairs already."""
            return sum(
                fraction
                for (fraction, products), _ in states.table(code, spectrum)
                if any(map(species.is_new, products)) and not (code == 23 and self.couplings.predicted(*products[:2]))
            )

        if self.sqrt_s >= RUN_2 and (ratio := exotic(HIGGS)):  # the searches at 8 TeV lose little without it
            if self.sqrt_s > RUN_2:
                raise InputError(
                    f"Higgs production has cross sections at 13 TeV only, not at {self.sqrt_s / 1000:g} TeV."
                )
            is_ours = abs(spectrum.masses.get(HIGGS, M_HIGGS) - M_HIGGS) <= SAME_HIGGS
            assumed = ("the Higgs boson is made as in the Standard Model",)
            pb, origin = ratio * sum(RATES_PB[RUN_2].values()), "de Florian et al., arXiv:1610.07922, times the BR"
            yield Production(
                (HIGGS,), "h → new", (), pb, 0.07, origin, assumed, "" if is_ours else "h is not at 125 GeV"
            )
        for code, (name, pb) in _UNSIMULATED_PARENTS.items():
            if ratio := exotic(code):
                why = f"new decays of {name} are not simulated; give the model's UFO or events"
                yield Production((code,), f"{name} → new", (), ratio * pb, 1.0, "a rough estimate", (), why)

    def _entry(self, channel: Production) -> Entry:
        decays, chance = self.cascades.decays, self.cascades.chance
        own = [decays[abs(pdg)] for pdg in channel.codes if abs(pdg) in decays]
        if len(own) == len(channel.codes) and all(math.isinf(one.ctau) and not one.is_long_lived for one in own):
            return Entry(channel, Loss(1.0, INVISIBLE), 0.0)
        reached = self.cascades.reached(channel.codes)
        long_lived = [code for code in reached if decays[code].is_long_lived]
        entry = Entry(channel, Loss(), chance(channel.codes, long_lived))
        if channel.left_out:
            return entry.dropped(channel.left_out)
        if any(abs(decays[code].state.colour) == 6 for code in reached):
            return entry.dropped("sextets are not simulated, and this is the rate of a triplet")
        loss = max(one.loss for one in own)._replace(share=1 - math.prod(1 - one.loss.share for one in own))
        if loss.share >= 1:
            return replace(entry, loss=loss)
        if (hadrons := self.cascades.hadron_codes(channel.codes)) is None:
            return entry.dropped(_NO_HADRONS)

        def commonest(codes: Collection[int]) -> int:
            best = max(codes, key=lambda code: chance(channel.codes, [code]), default=0)
            return best if best and chance(channel.codes, codes) >= _OFTEN else 0

        def is_in(codes: tuple[int, ...]) -> bool:
            return all(self.couplings.is_among(pdg, codes) for pdg in channel.codes)

        main = commonest([code for code in long_lived if not self.cascades.is_hidden(code)]) or commonest(long_lived)
        decade = (
            None if not main else math.inf if math.isinf(decays[main].ctau) else round(math.log10(decays[main].ctau))
        )
        family = "strong" if any(one.state.colour != 1 for one in own) else "electroweak"
        family = "Higgs" if channel.codes == (HIGGS,) else "slepton" if is_in((*SLEPTONS, *SNEUTRINOS)) else family
        decaying = (code for code in reached if code == main or family == "slepton")
        staus = list(filter(self._tau_daughter, decaying))
        return replace(entry, loss=loss, kind=Kind(family, decade, commonest(staus), tuple(hadrons)))

    def _tau_daughter(self, code: int) -> int | None:
        """What comes with the τ in a slepton's main decay, if that gives one."""
        channels = self.cascades.decays[code].state.channels
        products = max(channels).products if channels and self.couplings.is_among(code, SLEPTONS) else ()
        return abs(sum(products) - species.TAU) if len(products) == 2 and species.TAU in products else None

    @cached_property
    def entries(self) -> list[Entry]:
        """By falling cross section. A fault in the file is an error if it costs more than a little."""
        channels = [*find_channels(self.couplings, self.sqrt_s), *self._from_known_parents()]
        entries = [self._entry(channel) for channel in sorted(channels, key=lambda one: -one.pb)]
        faults = [one for one in entries if one.loss.is_fault]
        visible = sum(one.generated_pb + one.lacking_pb for one in entries)
        if sum(one.lacking_pb for one in faults) > _TOLERATED_FAULTS * visible:
            raise InputError(max(faults, key=lambda one: one.lacking_pb).loss.reason)
        totals: dict[Kind | None, float] = {}
        for one in entries:
            totals[one.kind] = totals.get(one.kind, 0.0) + one.generated_pb

        def matters(entry: Entry) -> bool:
            """The prompt searches have more background, and need more events."""
            assert entry.kind
            least = min(_ONE_EVENT * (10 if entry.kind.lifetime is None else 1), max(totals.values()))
            return totals[entry.kind] >= least and entry.generated_pb > _TAIL * totals[entry.kind] / 10

        return [one if one.kind is None or matters(one) else one.dropped(RARE) for one in entries]

    @property
    def generated(self) -> list[Entry]:
        return [one for one in self.entries if one.kind]

    @property
    def generated_pb(self) -> float:
        return sum(one.generated_pb for one in self.generated)

    @property
    def total_pb(self) -> float:
        """With all that is left out."""
        return sum(one.channel.pb for one in self.entries)

    @property
    def lacking_share(self) -> float:
        """Of all that could be seen or, if that is more and would give an event, of the long-lived particles."""
        lacking = [(one.lacking_pb, one.lacking_pb * one.long_lived) for one in self.entries]
        made = [(one.generated_pb, one.generated_pb * one.long_lived) for one in self.generated]
        (lost, lost_long), (kept, kept_long) = np.sum(lacking, axis=0), np.sum(made, axis=0)
        return float(max(lost / (lost + kept), lost_long / (lost_long + kept_long) if lost_long > _ONE_EVENT else 0))

    def rate_pb(self, codes: Collection[int]) -> float:
        """Of the generated events that hold one of these particles."""
        return sum(one.generated_pb * self.cascades.chance(one.channel.codes, codes) for one in self.generated)

    def _settings(
        self, kind: Kind, codes: Sequence[int], named: Sequence[int]
    ) -> tuple[tuple[str, ...], tuple[int, ...]]:
        settings, decaying = self.cascades.settings(codes, named)
        states = [self.cascades.states[code] for code in named]
        if kind.tau_parent and (daughter := self._tau_daughter(kind.tau_parent)):
            polarisation = self.couplings.mixing.tau_polarisation(kind.tau_parent, daughter)
            settings += ("TauDecays:mode = 2", f"TauDecays:tauMother = {kind.tau_parent}")
            settings += (f"TauDecays:tauPolarization = {polarisation:.3f}",)
        if any(state.colour != 1 for state in states):
            settings += ("TimeShower:MEcorrections = off",)  # for the reason given in the model `gluino`
        elif kind.family == "electroweak" and states and all(is_soft(one, self.cascades.states) for one in states):
            settings += ("PartonLevel:MPI = off",)  # as in the model `electroweakino`
        return settings, decaying

    def _doubts(self, codes: Sequence[int]) -> tuple[str, ...]:
        """Of the lifetimes that a search could see."""
        cascades = self.cascades
        doubted = (one for code in cascades.reached(codes) if (one := cascades.decays[code]).doubt)
        return tuple(one.doubt for one in doubted if math.isinf(one.ctau) or not cascades.is_hidden(one.state.pdg))

    def processes(self, named: Mapping[int, float]) -> Iterator[Process]:
        """`named` has the long-lived particles, each with its cτ over the model's."""
        kinds = dict.fromkeys(one.kind for one in self.generated if one.kind)
        for kind in kinds:
            entries = [one for one in self.generated if one.kind == kind]
            codes = [pdg for one in entries for pdg in one.channel.codes]
            own = tuple(code for code in self.cascades.reached(codes) if code in named)
            settings, decaying = self._settings(kind, codes, own)
            hadrons = self.cascades.hadron_codes(codes) or {}
            stretches = {hadrons.get(code, code): named[code] for code in own}
            doubts = self._doubts(codes)
            for process in self._made(entries, settings, decaying):
                yield replace(process, long_lived=tuple(stretches), doubts=doubts, _stretches=tuple(stretches.items()))

    def _made(self, entries: Sequence[Entry], settings: tuple[str, ...], decaying: tuple[int, ...]) -> list[Process]:
        pb, first = sum(one.generated_pb for one in entries), entries[0].channel
        if first.codes == (HIGGS,):
            table = table_settings(self.cascades.decays[HIGGS].state, self.cascades.states, self.cascades.where)
            settings, ratio = (*settings, "25:m0 = 125", *table), pb / sum(RATES_PB[RUN_2].values())
            return [higgs_process(mode, mode, settings, (), ratio) for mode in RATES_PB[RUN_2]]
        reactions = ((own, rate * (1 - one.loss.share)) for one in entries for own, rate in one.channel.reactions)
        source = ReactionSource(tuple(reactions), self.sqrt_s, settings, decaying)
        name = first.name + f" and {len(entries) - 1} more" * (len(entries) > 1)
        origin = "; ".join(dict.fromkeys(one.channel.origin.partition(", times")[0] for one in entries))
        error = sum(one.generated_pb * one.channel.error for one in entries) / pb
        return [Process(name, source, (), pb, origin, cross_section_error=error)]
