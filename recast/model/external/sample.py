"""From a process's files and particles to its source of events, and to what the user is told of both."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from recast.core.errors import InputError
from recast.events import species
from recast.events.recorded import Expected, RecordedFile, RecordedSource
from recast.events.source import Source
from recast.generators.decay_tables import decay_table
from recast.generators.shower import LheFile, ShowerSource
from recast.model.external.grouping import Group
from recast.model.external.input import Input
from recast.model.external.particles import SHORTEST_LONG_LIVED, Particle, ctau_text, pythia_settings

_GIVE_DECAYS = "Give its decays: an SLHA file or parameter card as another --input, or 'input: particles:' in a card"


def _names(particles: list[Particle]) -> str:
    return ", ".join(map(str, particles))


@dataclass(frozen=True)
class Sample:
    """One process.

    Attributes:
        long_lived: the codes of the particles that the searches take as long-lived.
        reweighted: whether the toolkit places their decays, rather than keeping those of the events.
        remarks: further notes for the user.
    """

    group: Group
    particles: Mapping[int, Particle]
    given: Input
    long_lived: tuple[int, ...]
    reweighted: bool
    remarks: tuple[str, ...] = ()

    def _is_moved(self, p: Particle) -> bool:
        return self.reweighted and p.pdg in self.long_lived

    def _is_left(self, p: Particle) -> bool:
        """Whether it is in the final state of some events, even after Pythia."""
        will_decay = bool(p.channels) and (math.isfinite(p.ctau) or self._is_moved(p))
        return species.is_new(p.pdg) and not will_decay and (p.seen.undecayed > 0 or not p.seen.count)

    @cached_property
    def _left(self) -> list[Particle]:
        made = {code for code, p in self.particles.items() if p.seen.count or not species.is_new(code)}
        for _ in self.particles:
            decaying = [self.particles[code] for code in made if not self._is_left(self.particles[code])]
            made |= {abs(pdg) for p in decaying for c in p.channels for pdg in c.products} & set(self.particles)
        return [p for p in self.particles.values() if p.pdg in made and self._is_left(p)]

    @property
    def _decayed_here(self) -> list[Particle]:
        return [p for p in self.particles.values() if p.awaits_decay and not self._is_left(p)]

    @property
    def invisible(self) -> tuple[int, ...]:
        stored = self.group.files[0].stored
        return tuple(sorted({*self.given.invisible, *(stored.invisible if stored else ())}))

    def missing_decays(self, ctau: float | None) -> str | None:
        """Why there are no decay products, if a long-lived particle should decay but cannot."""
        for p in self._left:
            lifetime = p.ctau if ctau is None else ctau
            if p.pdg in self.long_lived and math.isfinite(lifetime) and not p.decays_in_file:
                fix = _GIVE_DECAYS if self.group.is_lhe else "Make the events with its decay, or give the LHE file"
                lack = "is not decayed in the events" + " and has no decay table" * self.group.is_lhe
                return (
                    f"{self.group.name}: {p} is unstable ({ctau_text(lifetime)}), but {lack}. {fix}; or --set ctau=inf."
                )
        return None

    def problems(self) -> list[str]:
        """What must be settled before the events can be analysed."""
        name, problems = self.group.name, []
        for p in self._left:
            if p.charge is None:
                problems.append(
                    f"{name}: does not settle whether the stable new particle {p} is seen. Give --invisible {p.pdg}, "
                    f"or its charge as 'input: particles: {{{p.pdg}: {{charge: 1}}}}' in a card."
                )
            elif self._is_moved(p) and p.decays_in_file:
                problems.append(
                    f"{name}: {p} decays in only some events, so it cannot take a new lifetime. "
                    "Leave out ctau, or make the events with every decay."
                )
            elif p.pdg in (*self.long_lived, *self.invisible) or not (p.charge or p.colour != 1):
                continue
            elif math.isfinite(p.ctau):
                problems.append(
                    f"{name}: {p} is left undecayed and has no decay table, but {p.ctau_origin} makes it "
                    f"unstable. {_GIVE_DECAYS}; or --set ctau=inf if it is stable."
                )
        for p in self.particles.values():
            if p.charge is None and p not in self._left and (p.pdg in self.long_lived or self.group.is_lhe):
                problems.append(
                    f"{name}: does not settle the charge of {p}. "
                    f"Write 'input: particles: {{{p.pdg}: {{charge: 0}}}}' in a card."
                )
        if self.reweighted:
            problems += [
                f"{name}: {p} is coloured and forms no R-hadron, so the hadrons from its decay cannot be told from "
                "the others and moved. Give the LHE file, or shower it with 'RHadrons:allow = on'."
                for p in self._colour_connected()
            ]
        return problems

    def source(self, label: str, cross_section_pb: float) -> Source:
        for file in self.group.files:
            if not (total := file.survey.weights.total[file.normalisation.column]) > 0:
                raise InputError(f"{file.name}: its nominal weights add up to {total:g}. Choose others with --weight.")
        if not self.group.is_lhe:
            return self._recorded(label, cross_section_pb)
        ctaus = {
            code: 0.0 if self._is_moved(p) or not p.is_long_lived else p.ctau for code, p in self.particles.items()
        }
        ctaus |= {p.pdg: math.inf for p in self._left}
        coloured = [p for p in self.particles.values() if p.colour != 1 and species.is_new(p.pdg)]
        hadronising = [p.pdg for p in coloured if ctaus[p.pdg] > 0 or p.pdg in self.long_lived]
        redrawn = [code for code, p in self.particles.items() if self._is_moved(p) or p.ctau_kind == "table"]
        return ShowerSource(
            tuple(
                LheFile.of(f.survey, str(f.normalisation.weight), f.normalisation.cross_section_pb or cross_section_pb)
                for f in self.group.files
            ),
            settings=(*pythia_settings(self.particles, ctaus, hadronising, self.group.name), *self.given.pythia),
            lifetimes=tuple((code, ctaus[code] if math.isfinite(ctaus[code]) else 0.0) for code in redrawn),
            invisible=self.invisible,
            label=label,
            decaying=tuple(p.pdg for p in self._decayed_here),
        )

    def _recorded(self, label: str, cross_section_pb: float) -> Source:
        files = []
        for file in self.group.files:
            survey, chosen = file.survey, file.normalisation
            scale = survey.index.events / survey.weights.total[chosen.column]
            files.append(RecordedFile(survey.kind, survey.index, chosen.weight, chosen.column, scale))
        charges = {code: p.charge for code, p in self.particles.items() if p.charge is not None}
        charges |= {code: own.charge for code, own in self.given.particles.items() if own.charge is not None}
        expected = Expected(
            tuple(sorted(charges.items())),
            self.invisible,
            tuple(code for code, p in self.particles.items() if self._is_moved(p) and p.decays_in_file),
            closed=not self.given.llp,
        )
        return RecordedSource(tuple(files), expected, cross_section_pb, label)

    def lifetime_owner(self) -> str:
        """The one stage that decides where the long-lived particles decay."""
        if self.reweighted:
            return "reweighting"
        if not self.group.is_lhe:
            return "the event file"
        chosen = (self.particles[code] for code in self.long_lived)
        return "Pythia" if any(p.ctau_kind == "table" and math.isfinite(p.ctau) for p in chosen) else "the LHE file"

    def findings(self) -> list[str]:
        chosen = (self.particles[code] for code in self.long_lived)
        return [f"{self.group.name}: Long-lived: {p}. As given: {ctau_text(p.ctau)} ({p.ctau_origin})." for p in chosen]

    def caveats(self) -> list[str]:
        """What is assumed, or may not be what the user meant."""
        notes = [*self._long_lived_notes(), *self._particle_notes(), *self._decay_notes(), *self.remarks]
        if self.group.beams is None:
            notes.append("The beams are not recorded, so the collision energy is not checked.")
        if not self.group.is_lhe and self.group.census.bare_partons:
            notes.append("The final state has quarks or gluons: the events are not showered, and are used as they are.")
        header = self.group.files[0].header
        if header and "parton_shower" in header.run_card:
            notes.append("These MC@NLO events need the shower that they were made for. Pythia's default is used.")
        if header and header.has_unmatched_jets:
            notes.append("Its processes differ by jets, but the header asks for no matching: jets are counted twice.")
        return [f"{self.group.name}: {note}" for note in notes]

    def _long_lived_notes(self) -> list[str]:
        chosen = [self.particles[code] for code in self.long_lived]
        notes = []
        prompt = [
            p for p in chosen or self.particles.values() if p.ctau < SHORTEST_LONG_LIVED and species.is_new(p.pdg)
        ]
        if not self.reweighted and (prompt := [p for p in prompt if p not in self._left]):
            notes.append(
                f"Every decay of {_names(prompt)} is prompt, at the origin: the file gives no long lifetime. "
                "For displaced decays, give one with --set ctau=1m."
            )
        elif not chosen:
            notes.append("No long-lived particle was found.")
        notes += [
            f"{p.seen.undecayed} of {p.seen.count} particles {p.pdg} do not decay, so the true cτ may be longer."
            for p in chosen
            if p.decays_in_file and p in self._left
        ]
        notes += [
            f"{p} is coloured but forms no R-hadron: the hadrons from its decay need not start at its vertex."
            for p in self._colour_connected()
        ]
        events = self.group.census.events
        if len(chosen) == 1 and chosen[0].decays_in_file and (having := chosen[0].seen.events) < events:
            notes.append(
                f"Only {having} of {events} events list {chosen[0]}. If the generator left it out of the others "
                "because it was off shell, its products there count as prompt: give it a small width."
            )
        if others := [p for p in self.particles.values() if p.is_long_lived and p not in chosen]:
            notes.append(f"Also long-lived, but not taken as such by the searches: {_names(others)}.")
        return notes

    def _particle_notes(self) -> list[str]:
        unseen = [
            f"{p} ({'as declared' if p.pdg in self.invisible else f'neutral: {p.charge_origin}'})"
            for p in self._left
            if p.pdg in self.invisible or (p.charge == 0 and p.colour == 1)
        ]
        notes = [f"Treated as invisible: {', '.join(unseen)}."] if unseen else []
        for p in self.particles.values():
            seen, listed = p.seen, p.listed_mass
            if seen.count and listed and abs(listed - seen.mass) > 0.02 * seen.mass + 2 * seen.mass_spread:
                notes.append(f"{p} has the mass {listed:.4g} GeV in the tables. That of the events is used.")
            if p in self._left and math.isfinite(p.ctau) and p.pdg not in self.long_lived and not p.charge:
                notes.append(f"{p} has a width but no decay table, and is left undecayed.")
        return notes

    def _decay_notes(self) -> list[str]:
        notes = []
        for p in self._decayed_here:
            total = sum(channel.fraction for channel in p.channels)
            if abs(total - 1) > 0.01:
                notes.append(f"The branching ratios of {p} add up to {total:.3g}, and are scaled to one.")
            if any(len(channel.products) > 2 for channel in p.channels):
                notes.append(f"Decays of {p} to three or more particles follow phase space alone.")
            try:
                if share := decay_table(p, self.particles, self.group.name).closed_share:
                    notes.append(f"Closed channels, {share:.2g} of the decays of {p}, are left out.")
            except InputError as refusal:
                notes.append(str(refusal).removeprefix(f"{self.group.name}: "))
        made = [p.pdg for p in self._decayed_here]
        for code, own in self.given.particles.items():
            if own.decays and code not in made and (species.is_new(code) or not self.group.is_lhe):
                notes.append(f"The card's decays of {code} are not used: only undecayed particles in LHE take them.")
        return notes

    def _colour_connected(self) -> list[Particle]:
        """The long-lived particles whose decay partons formed hadrons together with the rest of the event."""
        census = self.group.census
        if self.group.is_lhe or census.bare_partons or any(map(species.sparticle_in, census.new)):
            return []
        to_partons = {abs(decay[0]) for decay in census.decays if any(abs(x) <= 6 or x == 21 for x in decay[1:])}
        return [p for p in self.particles.values() if p.colour != 1 and p.pdg in to_partons & {*self.long_lived}]
