"""What is known of the new particles of a process, from its events, its header, SLHA files and the card."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from particle import pdgid

from recast.core.constants import HBAR_C
from recast.core.errors import InputError
from recast.events import species
from recast.events.census import Census, Seen
from recast.events.slha import Channel, Spectrum
from recast.generators.decay_tables import ParticleData, declaration, hadronisation, table_settings
from recast.model.external.grouping import Group
from recast.model.external.input import Input

SHORTEST_LONG_LIVED = 1e-3  # mm
_STABLE_BEYOND = 1e18  # mm: longer than any width that is not a rounding error gives
_HEAVY = (6, 23, 24, 25)
_FEWEST_PAIRS = 10

# "table": a width or the card gives it. "events": it is measured in the events.
LifetimeKind = Literal["table", "events"]


@dataclass(frozen=True)
class Particle(ParticleData):
    """With what the files say of it.

    Attributes:
        seen: in the events; its count is zero if it only comes from a decay that is still to be made.
        mass, listed_mass: in GeV: the one that counts, and the one that the card or a MASS block gives.
        ctau: in mm: zero for a prompt decay, infinite for none.
        ctau_origin, charge_origin: in words.
    """

    seen: Seen
    listed_mass: float | None
    charge_origin: str
    has_antiparticle: bool
    ctau: float
    ctau_kind: LifetimeKind
    ctau_origin: str

    @property
    def decays_in_file(self) -> bool:
        return self.seen.count > self.seen.undecayed

    @property
    def awaits_decay(self) -> bool:
        """Whether its table is of use: it has one, and the file has not made all its decays."""
        return bool(self.channels) and (self.seen.undecayed > 0 or not self.seen.count)

    @property
    def is_long_lived(self) -> bool:
        """Stable particles count if they can leave a track."""
        if not species.is_new(self.pdg):
            return False
        if math.isinf(self.ctau):
            return bool(self.charge) or self.colour != 1
        return self.ctau >= SHORTEST_LONG_LIVED

    def __str__(self) -> str:
        return f"{self.pdg}" if self.mass is None else f"{self.pdg} ({self.mass:.4g} GeV)"


def ctau_text(ctau: float) -> str:
    return "stable" if math.isinf(ctau) else "prompt" if ctau == 0 else f"cτ = {ctau / 1000:.3g} m"


def _with_hadrons_folded(census: Census) -> dict[int, Seen]:
    """R-hadrons stand for their gluino or squark, which the record also lists before and after them."""
    seen = {code: own for code, own in census.new.items() if not species.sparticle_in(code)}
    hadrons: dict[int, Seen] = {}
    for code, own in census.new.items():
        if inside := species.sparticle_in(code):
            inside += 1_000_000 * (inside not in seen and inside + 1_000_000 in seen)
            hadrons[inside] = hadrons.get(inside, Seen()) + own
    for code, own in hadrons.items():
        mass = seen.get(code, own).mass
        seen[code] = replace(own, mass_sum=mass * own.count, mass_squares=mass**2 * own.count)
    return seen


def _lifetime(
    seen: Seen, table: tuple[float, str] | None, imposed: bool, is_lhe: bool
) -> tuple[float, LifetimeKind, str]:
    """`table` is a cτ from a width or the card, with its origin; it is `imposed` if the user added it."""
    if table and imposed:
        return table[0], "table", table[1]
    if seen.displaced:
        timed = seen.count if is_lhe else seen.count - seen.undecayed
        mean = seen.length_sum / timed
        if table and abs(mean / (table[0] or math.inf) - 1) < 0.01 + 5 / math.sqrt(timed) and table[0] < 100 * mean:
            return table[0], "table", f"{table[1]}, with which the lifetime column agrees"
        origin = f"the mean of {timed} " + ("entries of the lifetime column" if is_lhe else "decays in the events")
        return mean, "events", origin + (f", although {table[1]} gives {ctau_text(table[0])}" if table else "")
    if table and (math.isfinite(table[0]) or seen.undecayed == seen.count):
        return table[0], "table", table[1]
    if seen.undecayed == seen.count:
        return math.inf, "events", "it does not decay in the events"
    return 0.0, "events", "every decay is at the origin"


def _colour_of(code: int, seen: Seen) -> int:
    if code == species.GLUINO:
        return 8
    if code in (6, 7, 8) or (code // 1_000_000 in (1, 2) and code % 1_000_000 <= 6):
        return 3
    return (3 if seen.anti else 8) if seen.coloured else 1


def _complete_charges(particles: dict[int, Particle], census: Census) -> None:
    def conserve() -> None:
        known = {code: p.charge for code, p in particles.items() if p.charge is not None}
        tables = [(code, *channel.products) for code, p in particles.items() for channel in p.channels]
        for code, charge in species.conserved_charges([*census.decays, *tables], known).items():
            if code in particles:
                particles[code] = replace(particles[code], charge=charge, charge_origin="charge conservation")

    conserve()
    for code, p in particles.items():
        # A charged particle that is made in pairs comes with its antiparticle.
        if p.charge is None and not p.seen.anti and p.seen.count >= 2 * p.seen.events >= 2 * _FEWEST_PAIRS:
            particles[code] = replace(p, charge=0.0, charge_origin="it comes in pairs with no antiparticle")
            conserve()


class _Tables:
    """The header, then the SLHA files, then the card: the last that speaks of a thing decides it."""

    def __init__(self, group: Group, spectra: Sequence[tuple[str, Spectrum]], given: Input) -> None:
        header, self.stored = group.files[0].header, group.files[0].stored
        self.group, self.given = group, given
        self.layers = [*([("the header", header.spectrum)] if header else []), *spectra][::-1]

    def qnumbers(self, code: int) -> Mapping[int, int]:
        return next((spectrum.qnumbers[code] for _, spectrum in self.layers if code in spectrum.qnumbers), {})

    def _conjugate(self, pdg: int) -> int:
        code = abs(pdg)
        if species.is_new(code):
            is_sneutrino = code // 1_000_000 in (1, 2) and code % 1_000_000 in species.NEUTRINOS
            is_majorana = species.standard_charge(code) == 0 and not is_sneutrino
            return -pdg if self.qnumbers(code).get(4, not is_majorana) else pdg
        is_own_meson = pdgid.is_meson(code) and code // 10 % 10 == code // 100 % 10
        return pdg if code in (21, 22, 23, 25, 130, 310) or is_own_meson else -pdg

    def _listed(self, code: int) -> tuple[list[Channel], bool]:
        """The last table of the particle or else of its antiparticle, and whether the two have different ones."""
        for _, spectrum in self.layers:
            own, anti = spectrum.channels.get(code, []), spectrum.channels.get(-code, [])
            if own or anti:
                a, b = ({(round(c.fraction, 3), *sorted(map(abs, c.products))) for c in t} for t in (own, anti))
                mirrored = [Channel(c.fraction, tuple(map(self._conjugate, c.products))) for c in anti]
                return own or mirrored, bool(own and anti and a != b)
        return [], False

    def channels(self, code: int, is_used: bool = False) -> tuple[Channel, ...]:
        if not self.group.is_lhe or not (species.is_new(code) or code in _HEAVY):
            return ()
        if (own := self.given.particles.get(code)) and own.decays:
            return tuple(Channel(decay.fraction, decay.products) for decay in own.decays)
        listed, is_asymmetric = self._listed(code)
        if is_used and is_asymmetric:
            raise InputError(f"{self.group.name}: {code} and {-code} have different decay tables. Give one for both.")
        open_channels = tuple(channel for channel in listed if channel.fraction > 0)
        # Pythia's own t, W and Z decays are better than a card's, unless that adds a new one.
        is_news = any(species.is_new(pdg) for channel in open_channels for pdg in channel.products)
        return open_channels if species.is_new(code) or code == 25 or is_news else ()

    def ctau(self, code: int) -> tuple[tuple[float, str] | None, bool]:
        if (own := self.given.particles.get(code)) and own.ctau is not None:
            return (own.ctau, "the card"), True
        for name, spectrum in self.layers:
            if code in spectrum.widths:
                ctau = HBAR_C / spectrum.widths[code] if spectrum.widths[code] * _STABLE_BEYOND > HBAR_C else math.inf
                if name != "the header" and not self.group.is_lhe and ctau < SHORTEST_LONG_LIVED:
                    break  # a whole spectrum lists the prompt particles too
                return (ctau, f"the width in {name}"), name != "the header"
        if self.stored and self.stored.ctau is not None and code in self.stored.long_lived:
            return (self.stored.ctau, "the run that wrote the file"), True
        return None, False

    def charge(self, code: int, numbers: Mapping[int, int]) -> tuple[float | None, str]:
        own = self.given.particles.get(code)
        choices = (
            (own.charge if own else None, "the card"),
            (numbers[1] / 3 if 1 in numbers else None, "QNUMBERS"),
            (self.stored.charges.get(code) if self.stored else None, "the run that wrote the file"),
            (species.standard_charge(code), "its PDG code"),
            (0.0 if code in self.given.invisible else None, "declared invisible"),
        )
        return next((choice for choice in choices if choice[0] is not None), (None, ""))

    def particle(self, code: int, seen: Seen) -> Particle:
        own = self.given.particles.get(code)
        numbers = self.qnumbers(code)
        masses = [own.mass if own else None, *(spectrum.masses.get(code) for _, spectrum in self.layers)]
        listed = next((mass for mass in masses if mass is not None), None)
        channels, (table, imposed) = self.channels(code, seen.undecayed > 0 or not seen.count), self.ctau(code)
        if channels and table is None and not seen.displaced:
            table = (0.0, "a decay table without a width")
        ctau, kind, origin = _lifetime(seen, table, imposed, self.group.is_lhe)
        mass, (charge, charge_origin) = seen.mass if seen.count else listed, self.charge(code, numbers)
        data = (code, mass, charge, numbers.get(3, _colour_of(code, seen)), numbers.get(2, 0), channels)
        return Particle(*data, seen, listed, charge_origin, bool(numbers.get(4) or seen.anti), ctau, kind, origin)


def find_particles(group: Group, spectra: Sequence[tuple[str, Spectrum]], given: Input) -> dict[int, Particle]:
    """The new particles in the events and in the decays that are still to be made, and the known particles
    whose decay table is to be used.
    """
    for code, own in given.particles.items():
        if own.decays and not species.is_new(code) and code not in _HEAVY:
            raise InputError(
                f"input.particles.{code}: of the known particles, only t, W, Z and h take decays. "
                f"Change those of others under 'input: pythia:', as in '{code}:onMode = off'."
            )
    tables, seen = _Tables(group, spectra, given), _with_hadrons_folded(group.census)
    present = {abs(int(trait.partition(">")[2])) for trait in group.census.traits}
    waiting = [*seen, *(code for code in _HEAVY if code in present), *(c for c in given.particles if c in _HEAVY)]
    waiting += [24] * (6 in present)
    particles: dict[int, Particle] = {}
    while waiting:
        code = waiting.pop()
        if code in particles or not (species.is_new(code) or tables.channels(code)):
            continue
        p = particles[code] = tables.particle(code, seen.get(code, Seen()))
        if p.awaits_decay:
            waiting += [abs(pdg) for channel in p.channels for pdg in channel.products]
    _complete_charges(particles, group.census)
    return dict(sorted(particles.items()))


def unused_tables(group: Group, spectra: Sequence[tuple[str, Spectrum]], given: Input) -> list[str]:
    """Notes on what the header or the SLHA files say of particles that count as Standard Model ones."""
    tables = _Tables(group, spectra, given)
    listed = {
        abs(code)
        for _, spectrum in tables.layers
        for code, channels in spectrum.channels.items()
        if group.is_lhe and any(c.fraction > 0 and any(map(species.is_new, c.products)) for c in channels)
    }
    notes = [
        f"The decay table of {code} is not used: of the known particles, only t, W, Z and h take one."
        for code in sorted(listed)
        if not species.is_new(code) and code not in _HEAVY
    ]
    declared = {code for _, spectrum in tables.layers for code in spectrum.qnumbers if code > 1_000_000}
    return notes + [
        f"{code} has a QNUMBERS block, but is the code of a known hadron and is treated as that. Give it another code."
        for code in sorted(declared)
        if not species.is_new(code)
    ]


def pythia_settings(
    particles: Mapping[int, Particle], ctaus: Mapping[int, float], hadronising: Sequence[int], where: str
) -> tuple[str, ...]:
    """`ctaus` has the lifetime in mm with which Pythia is to decay each particle; an infinite one keeps it."""
    barred = {-pdg for p in particles.values() for channel in p.channels for pdg in channel.products}
    declared, tables = [], []
    for code, p in particles.items():
        if species.is_new(code):
            if p.mass is None:
                continue  # the product of a decay that is not made, or else `table_settings` refuses it
            declared += declaration(p, ctaus[code], p.has_antiparticle or code in barred, where)
        if p.awaits_decay and math.isfinite(ctaus[code]):
            tables += table_settings(p, particles, where)
        elif species.is_new(code):
            # One that decays in the file stays a resonance, so that the shower keeps its mass.
            tables += [f"{code}:isResonance = {'on' if p.decays_in_file else 'off'}", f"{code}:mayDecay = off"]
    return (*declared, *tables, *(hadronisation(hadronising, ctaus, where) if hadronising else ()))
