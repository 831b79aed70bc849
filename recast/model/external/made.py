"""The events of the points of a UFO model. MadGraph makes a sample only where no other one can be rescaled."""

import math
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from recast.core.errors import InputError, RecastError
from recast.events import species
from recast.events.cache import Cache
from recast.events.slha import Spectrum, read_slha
from recast.generators.madgraph import widths
from recast.generators.madgraph.diagrams import Term
from recast.generators.madgraph.driver import Run
from recast.generators.madgraph.own import by_entry, own_model, own_run
from recast.generators.madgraph.scaling import NewEventsError, Scaling, moved_masses, scaling
from recast.generators.madgraph.theory import Settings, Theory, read_theory
from recast.generators.settings import MadGraphSettings
from recast.model.external.grouping import Group
from recast.model.external.input import CTAU, Input
from recast.model.external.particles import Particle, find_particles
from recast.model.external.supply import Point, Supplied, Supply, point_text

_NARROW = 1e-3  # of the mass
_ON_SHELL = 0.99  # of the events


@dataclass(frozen=True)
class Order:
    """What MadGraph is asked for at each point. The energies in `if_charged` are left out for neutral particles."""

    settings: MadGraphSettings
    energies: Sequence[float]
    if_charged: Sequence[float]
    events: int
    seed: int
    jobs: int


@dataclass(frozen=True)
class Reuse:
    """The parameters at which a point's events are made, how they are rescaled, and why others need new events."""

    made: Settings
    scaling: Scaling | None = None
    notes: tuple[str, ...] = ()


class MadGraphSupply(Supply):
    """The card's `generator.madgraph.parameters` give the values at which the events of a coupling are made."""

    def __init__(self, given: Input, cache: Cache, order: Order) -> None:
        super().__init__(given, cache)
        for name in given.power_law.keys() - {CTAU}:
            raise InputError(f"input.power_law.{name}: is for files. Scan the UFO model's parameter, which needs none.")
        self.order = order
        self.theory: Theory = read_theory(own_model(order.settings)[1], order.settings.restriction)
        self.fixed = by_entry(self.theory, order.settings.parameters, "generator.madgraph.parameters")
        # Workers get these with the supply, and so never start MadGraph.
        self._made: dict[str, Input | RecastError] = {}
        self._told: set[str] = set()

    def _run(self, parameters: Settings, sqrt_s: float) -> Run:
        settings = self.order.settings.model_copy(update={"parameters": parameters})
        return own_run(settings, sqrt_s, self.order.events, self.order.seed)

    @cached_property
    def _terms(self) -> list[Term]:
        return self._run({}, self.order.energies[0]).terms(self.cache, self.theory.couplings)

    def entries(self, point: Point) -> dict[str, float | str]:
        return by_entry(self.theory, point, "parameters", external_only=True)

    def reuse(self, point: Point, has_ctau: bool) -> Reuse:
        """What the model and its diagrams allow. It makes no events, and refuses widths that do not fit."""
        own = self.entries(point)
        wanted = self.fixed | own
        if point:
            self._require_free(own, wanted, has_ctau)
            self._require_widths(wanted, widths.named_particles(self.theory, self.order.settings), has_ctau)
        found, values = Reuse(wanted), self.theory.values(wanted)
        for entry, value in own.items():
            if (reference := self.fixed.get(entry, value)) == value or "auto" in (reference, value):
                continue
            made = {**found.made, entry: reference}
            if moved_masses(self.theory, self.theory.values(made), values):
                continue
            try:
                found = replace(found, made=made, scaling=scaling(self.theory, self._terms, made, wanted))
            except NewEventsError as reason:
                found = replace(found, notes=(*found.notes, self._needs_events([entry], reason)))
        return found

    def _needs_events(self, entries: Sequence[str], reason: Exception) -> str:
        return f"Each value of {', '.join(map(self.theory.name_of, entries))} needs events of its own, since {reason}."

    def _unfit(self, wanted: Settings, decays: Mapping[int, bool], has_ctau: bool) -> Iterator[str]:
        def is_settled(code: int) -> bool:
            own = self.given.particles.get(code)
            has_lifetime = has_ctau or (own is not None and own.ctau is not None)
            has_table = decays[code] or code not in self.theory.tabled or bool(own and own.decays)
            return any(code in spectrum.widths for _, spectrum in self._spectra) or (has_lifetime and has_table)

        settled = [*filter(is_settled, decays)]
        yield from widths.unfit_widths(self.theory, wanted, decays, bool(self.given.cross_section), settled)
        yield from widths.noisy_widths(self.theory, wanted, decays)

    @cached_property
    def _spectra(self) -> list[tuple[str, Spectrum]]:
        return [(name, read_slha(Path(name))) for name in self.given.slha]

    def _require_free(self, own: Settings, wanted: Settings, has_ctau: bool) -> None:
        """What the card's `input` gives would take the place of what follows the point's parameters."""
        for code in filter(species.is_new, self.theory.particles):
            name, changes = self.theory.particles[code].name, self.given.particles.get(code)
            has_width = not has_ctau and (self.theory.is_automatic(code, wanted) or f"decay {code}" in own)
            has_mass = f"mass {code}" in own
            if changes and ((has_width and changes.ctau is not None) or (has_mass and changes.mass is not None)):
                raise InputError(
                    f"input.particles.{code}: fixes what should follow the parameters. Give only its decays."
                )
            for file, spectrum in self._spectra:
                if has_width and code in spectrum.widths:
                    place, fix = f"{file}, line {spectrum.lines['decay', code]}", f"Write 'DECAY {code} auto' there"
                    raise InputError(f"{place}: fixes the width of {name}, whatever the parameters. {fix}.")
                if has_mass and code in spectrum.masses:
                    place = f"{file}, line {spectrum.lines['mass', code]}"
                    raise InputError(f"{place}: fixes the mass of {name}, which is a parameter. Remove the line.")

    def _require_widths(self, wanted: Settings, decays: Mapping[int, bool], has_ctau: bool) -> None:
        for fault in self._unfit(wanted, decays, has_ctau):
            raise InputError(f"generator.madgraph.parameters: {fault}.")

    def _particles(self, given: Input) -> dict[int, Particle]:
        groups, spectra = self.opened(given)
        return {code: p for code, p in find_particles(groups[0], spectra, given).items() if species.is_new(code)}

    def _generate(self, parameters: Settings) -> Input:
        def at(energies: Sequence[float]) -> Input:
            runs = [self._run(parameters, sqrt_s) for sqrt_s in sorted(energies)]
            files = tuple(str(run.events(self.cache, self.order.jobs).index.path) for run in runs)
            return self.given.model_copy(update={"files": files})

        given, further = at(self.order.energies), self.order.if_charged
        if further and any(p.charge != 0 or p.colour != 1 for p in self._particles(given).values()):
            return at([*self.order.energies, *further])
        return given

    def _input(self, parameters: Settings) -> Input:
        """A sample that failed is not tried again for each point that would share it."""
        if (key := repr(parameters)) not in self._made:
            try:
                self._made[key] = self._generate(parameters)
            except RecastError as failure:
                self._made[key] = failure
        if isinstance(made := self._made[key], RecastError):
            raise made
        return made

    def _widths(self, group: Group, scaled: Scaling) -> dict[int, float]:
        """The point's. The rate follows them only for particles that are narrow and on shell in the events."""
        assert group.files[0].header
        card, census = group.files[0].header.spectrum, group.census
        found = {code: card.widths[code] * factor for code, factor in scaled.widths.items() if code in card.widths}
        for code, count in scaled.resonances.items():
            name, seen = self.theory.particles[code].name, census.new.get(code)
            if seen is None or seen.count - seen.undecayed < _ON_SHELL * count * census.events:
                raise NewEventsError(f"it changes the width of {name}, which is not on shell in all diagrams")
            if max(card.widths[code], found[code]) > _NARROW * seen.mass:
                raise NewEventsError(f"it changes the width of {name}, which is not narrow")
        return found

    def _rescaled(self, wanted: Settings, reuse: Reuse) -> Supplied:
        for note in set(reuse.notes) - self._told:  # now, since it may mean hours
            self._told.add(note)
            print(note, file=sys.stderr)
        given = self._input(reuse.made)
        if (scaled := reuse.scaling) is None:
            return Supplied(given, notes=reuse.notes)
        changed = {entry: value for entry, value in reuse.made.items() if value != wanted[entry]}
        try:
            own, *_ = [self._widths(group, scaled) for group in self.opened(given)[0]]
        except NewEventsError as reason:
            return Supplied(self._input(wanted), notes=(*reuse.notes, self._needs_events([*changed], reason)))
        factors = {"MadGraph's cross section": scaled.rate}
        factors |= {f"the width of {self.theory.particles[code].name}": scaled.widths[code] for code in own}
        named = {self.theory.name_of(entry): value for entry, value in changed.items()}
        steps = [abs(float(wanted[entry]) / float(value)) for entry, value in changed.items() if value]
        if len(steps) == len(named) == 1 and steps[0] != 1:
            powers = {what: round(math.log(factor) / math.log(steps[0]), 2) + 0.0 for what, factor in factors.items()}
            laws = [f"{what} is ∝ {min(named)}^{power:g}" for what, power in powers.items()]
        else:
            laws = [f"{what} is {factor:.4g} times theirs" for what, factor in factors.items()]
        note = f"The events are made at {point_text(named)}. By the model's diagrams, {' and '.join(laws)}."
        return Supplied(given, scaled.rate, own, (*reuse.notes, note))

    def at(self, point: Point, has_ctau: bool) -> Supplied:
        wanted = self.fixed | self.entries(point)
        supplied = self._rescaled(wanted, self.reuse(point, has_ctau))
        group, particles = self.opened(supplied.input)[0][0], self._particles(supplied.input)
        decays = {code: p.decays_in_file for code, p in particles.items()}
        if point:
            self._require_widths(wanted, decays, has_ctau)
        doubts = [*self._unfit(wanted, decays, has_ctau)]
        doubts += widths.incomplete_widths(self.theory, wanted, particles)
        if not self.given.cross_section:
            doubts += widths.overfull_widths(self.theory, wanted, [abs(decay[0]) for decay in group.census.decays])
        header = group.files[0].header
        assert header
        doubts += widths.altered_inputs(self.theory, wanted, header.spectrum)
        if not has_ctau:
            from_header = [code for code, p in particles.items() if "the width in the header" in p.ctau_origin]
            long_lived = [code for code in from_header if particles[code].is_long_lived or code in supplied.widths]
            doubts += widths.partonic_widths(self.theory, wanted, header.spectrum, long_lived)
        return replace(supplied, doubts=tuple(doubts))
