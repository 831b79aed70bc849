"""New particles and their decay tables as Pythia settings.

Pythia never sees the SLHA text, whose meaning it would change by the model that it takes the file for. Each
particle gets its own table and lifetime, so making one long-lived alters no other.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from particle import Particle as KnownParticle
from particle.exceptions import MatchingIDNotFound
from particle.particle import ParticleNotFound

from recast.core.errors import InputError
from recast.core.sm import M_W, M_Z
from recast.events import species
from recast.events.slha import Channel

NARROW = 1e-8  # GeV: a width that fixes the mass, yet lets Pythia decay the resonance
_SHOWERED_ABOVE = 1.0  # GeV released; Pythia's resonance decays, which radiate, fail near threshold
_RESONANCE_MARGIN, _PARTICLE_MARGIN = 0.1, 0.0005  # GeV that Pythia wants a decay to release
_TOLERATED_CLOSED = 0.05  # spectrum calculators list small channels that are closed for Pythia's masses
# In GeV: Pythia's masses of the quarks, and the lower ends of its line shapes. The Higgs boson's has no tail.
_QUARKS = {1: 0.33, 2: 0.33, 3: 0.5, 4: 1.5, 5: 4.8}
_OFF_SHELL = {6: 86.0, 23: 10.0, 24: 10.0, 25: 125.0}
_POLES = {6: 172.5, 23: M_Z, 24: M_W}
_COLOUR_TYPES = {1: 0, 3: 1, -3: -1, 8: 2, 6: 3, -6: -3}
_HADRONISING = {species.GLUINO: "Gluino", 1_000_005: "Sbottom", 2_000_005: "Sbottom"}
_HADRONISING |= {1_000_006: "Stop", 2_000_006: "Stop"}


@dataclass(frozen=True)
class ParticleData:
    """A particle with a positive code, and its antiparticle. None stands for unknown. `colour` is 1, 3, -3 or 8."""

    pdg: int
    mass: float | None
    charge: float | None
    colour: int
    spin_states: int
    channels: tuple[Channel, ...]


def least_mass(pdg: int, particles: Mapping[int, ParticleData], where: str) -> float:
    """The least that a decay product can weigh."""
    code = abs(pdg)
    if species.is_new(code):
        if (mass := particles[code].mass) is None:
            raise InputError(
                f"{where}: nothing gives the mass of the decay product {code}. "
                f"Add it to the MASS block, or write 'input: particles: {{{code}: {{mass: ...}}}}' in a card."
            )
        return mass
    if code in (least := _QUARKS | _OFF_SHELL):
        return least[code]
    try:
        return (KnownParticle.from_pdgid(code).mass or 0.0) / 1000
    except (ParticleNotFound, MatchingIDNotFound):
        raise InputError(f"{where}: the decay product {pdg} is no known particle.") from None


def nominal_mass(pdg: int, particles: Mapping[int, ParticleData]) -> float:
    return _POLES.get(abs(pdg)) or least_mass(pdg, particles, "")


def charge_of(pdg: int, particles: Mapping[int, ParticleData]) -> float:
    own = particles.get(abs(pdg))
    return (own.charge or 0.0) * math.copysign(1, pdg) if own else species.standard_charge(pdg) or 0.0


def _where_decay(p: ParticleData, channel: Channel, where: str) -> str:
    return f"{where}: the decay {p.pdg} → {' '.join(map(str, channel.products))}"


def _released(p: ParticleData, channel: Channel, particles: Mapping[int, ParticleData], where: str) -> float:
    """The energy that a channel releases, which is negative if it is closed."""
    decay = _where_decay(p, channel, where)
    if not 2 <= len(channel.products) <= 8:
        raise InputError(f"{decay} must have two to eight products.")
    needed = sum(least_mass(pdg, particles, where) for pdg in channel.products)
    if abs(sum(charge_of(pdg, particles) for pdg in channel.products) - charge_of(p.pdg, particles)) > 0.01:
        raise InputError(f"{decay} does not conserve charge: {p.pdg} has {charge_of(p.pdg, particles):.3g}.")
    return (math.inf if p.mass is None else p.mass) - needed


class Table(NamedTuple):
    """The channels that Pythia can make, the share of the others, and whether it showers the products."""

    channels: list[Channel]
    closed_share: float
    is_resonance: bool


def _needs_shower(p: ParticleData, channels: Iterable[Channel], particles: Mapping[int, ParticleData]) -> bool:
    products = {abs(pdg) for channel in channels for pdg in channel.products}
    return (p.colour != 1 or p.pdg in _OFF_SHELL) or any(
        code <= 6 or code in (21, *_OFF_SHELL) or (code in particles and particles[code].channels) for code in products
    )


def margin_of(p: ParticleData, particles: Mapping[int, ParticleData]) -> float:
    """The energy in GeV that each of its decays must release."""
    return _RESONANCE_MARGIN if _needs_shower(p, p.channels, particles) else _PARTICLE_MARGIN


def decay_table(p: ParticleData, particles: Mapping[int, ParticleData], where: str) -> Table:
    """Pythia would silently give the share of a closed channel to the others, so more than a little is an error."""
    released = {channel: _released(p, channel, particles, where) for channel in p.channels}
    possible = {channel: energy for channel, energy in released.items() if energy > 0}
    has_room = min(possible.values(), default=0.0) > _SHOWERED_ABOVE
    is_resonance = has_room or _needs_shower(p, possible, particles)
    margin = _RESONANCE_MARGIN if is_resonance else _PARTICLE_MARGIN
    closed = [channel for channel in p.channels if released[channel] <= margin]
    share = sum(channel.fraction for channel in closed) / sum(channel.fraction for channel in p.channels)
    if share > _TOLERATED_CLOSED:
        worst = max(closed)
        needed = sum(least_mass(pdg, particles, where) for pdg in worst.products) + margin
        to_quarks = any(abs(pdg) <= 5 for pdg in worst.products)
        raise InputError(
            f"{_where_decay(p, worst, where)} is closed: Pythia needs {needed:.6g} GeV for it, and the particle has "
            f"{p.mass:.6g} GeV. Closed channels make up {share:.0%} of the table. "
            + ("List hadrons in place of quarks." if to_quarks else "Correct the table or the masses.")
        )
    return Table([channel for channel in p.channels if channel not in closed], share, is_resonance)


def table_settings(p: ParticleData, particles: Mapping[int, ParticleData], where: str) -> list[str]:
    channels, _, is_resonance = decay_table(p, particles, where)
    total = sum(channel.fraction for channel in channels)
    lines = [f"{p.pdg}:isResonance = {'on' if is_resonance else 'off'}", f"{p.pdg}:mayDecay = on"]
    for i, (fraction, own) in enumerate(channels):
        # Mode 100 is a fixed branching ratio and flat phase space. With any lower one, Pythia recomputes the table
        # from its own model for codes such as 32, 54 and 9900012, even if they are not resonances.
        lines.append(f"{p.pdg}:{'add' if i else 'one'}Channel = 1 {fraction / total!r} 100 {' '.join(map(str, own))}")
    return lines


def declaration(p: ParticleData, ctau: float, has_antiparticle: bool, where: str) -> list[str]:
    if p.colour not in _COLOUR_TYPES:
        raise InputError(f"{where}: Pythia cannot shower {p.pdg}, which has {p.colour} colours.")
    names = f"X{p.pdg} {f'X{p.pdg}bar' if has_antiparticle or p.charge or p.colour not in (1, 8) else 'void'}"
    numbers = f"{p.spin_states} {round(3 * (p.charge or 0))} {_COLOUR_TYPES[p.colour]} {p.mass!r} {NARROW} 0 0"
    lifetime = f"{p.pdg}:tau0 = {ctau if math.isfinite(ctau) else 0.0!r}"
    return [f"{p.pdg}:new = {names} {numbers}", f"{p.pdg}:tauCalc = off", lifetime]


def hadronisation(
    codes: Sequence[int], ctaus: Mapping[int, float], where: str, like: Mapping[int, int] | None = None
) -> list[str]:
    """`like` gives, for other codes, the sparticle whose R-hadrons they form."""
    kinds = {_HADRONISING.get((like or {}).get(code, code)): code for code in codes}
    if None in kinds or len(kinds) < len(codes):
        raise InputError(
            f"{where}: the coloured long-lived particles {list(codes)} would form hadrons, which Pythia does only for "
            "one gluino (1000021), one stop and one sbottom. Use these codes, or give showered events."
        )
    decaying = {math.isfinite(ctaus[code]) for code in codes}
    if len(decaying) > 1:
        raise InputError(f"{where}: Pythia cannot decay the hadrons of only some of the particles {list(codes)}.")
    switches = ["RHadrons:allow = on", f"RHadrons:allowDecay = {'on' if all(decaying) else 'off'}"]
    return [*switches, *(f"RHadrons:id{kind} = {kinds.get(kind, 0)}" for kind in ("Gluino", "Stop", "Sbottom"))]
