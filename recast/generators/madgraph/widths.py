"""Widths and inputs that do not fit a point of a UFO model, and so falsify a lifetime or a cross section."""

import cmath
import math
import re
from collections.abc import Collection, Iterator, Mapping

from recast.core.constants import HBAR_C
from recast.events import species
from recast.events.slha import Spectrum
from recast.generators.madgraph.scaling import TOLERANCE, moved_masses, width_factor
from recast.generators.madgraph.theory import Settings, Theory
from recast.generators.settings import Physics

_LONG_LIVED = HBAR_C / 1e-3  # GeV, for cτ = 1 μm
_PARTONS_FROM = 2.0  # GeV; below, hadrons must be summed one by one (Bondarenko et al., arXiv:1805.08567)
_NOTICEABLE = 0.1  # of a width


def named_particles(theory: Theory, physics: Physics) -> dict[int, bool]:
    """The particles that the processes name, and whether each decays there."""
    codes = {name.lower(): code for code, own in theory.particles.items() for name in (own.name, own.antiname)}
    groups = {label.lower(): names for label, names in physics.groups.items()}
    found: dict[int, bool] = {}
    for process in physics.processes:
        for position, step in enumerate(process.lower().split(",")):
            sides = re.split("[/$]", step)[0].split(">")
            for i, side in enumerate(sides):
                for word in re.findall(r"[a-z][\w+~-]*", side):
                    for code in filter(None, (codes.get(name.lower()) for name in groups.get(word, (word,)))):
                        found[code] = found.get(code, False) or (i < len(sides) - 1 and position + i > 0)
    return found


def unfit_widths(
    theory: Theory, settings: Settings, decays: Mapping[int, bool], has_rate: bool, settled: Collection[int]
) -> Iterator[str]:
    """Of the new particles in `decays`, which says whether MadGraph decays each.

    The user has given the cross section if `has_rate`, and the lifetime and the decays of those in `settled`.
    """
    before, after = theory.values({}), theory.values(settings)
    for code, is_decayed in decays.items():
        entry = f"decay {code}"
        is_free = code in theory.particles and entry in theory.entries.values()
        if not (species.is_new(code) and is_free) or theory.is_automatic(code, settings):
            continue
        name, width, sets_rate = theory.name_of(entry), theory.width(code, after), is_decayed and not has_rate
        particle, fix = theory.particles[code].name, f"Write '{name}: auto' under generator.madgraph.parameters"
        if entry in settings:
            if sets_rate and 0 < width < _LONG_LIVED:
                yield (
                    f"{particle} decays in the process, so the cross section holds its partial width over {name}, "
                    f"which you fix whatever the couplings. {fix} and give the lifetime as ctau, or give the cross "
                    "section"
                )
        elif width and (sets_rate or code not in settled):
            factor = None if moved_masses(theory, before, after) else width_factor(theory, code, before, after)
            if factor is None or abs(factor - 1) > TOLERANCE:
                yield (
                    f"the width of {particle} stays at the model's default of {width:.3g} GeV, although masses or "
                    f"couplings are changed. {fix}, or a number"
                )


def noisy_widths(theory: Theory, settings: Settings, codes: Collection[int]) -> Iterator[str]:
    """The automatic widths whose leading couplings are lost in rounding, as a mixing angle from a difference can be."""
    if not (codes := [code for code in codes if code in theory.particles and theory.is_automatic(code, settings)]):
        return
    values = theory.values(settings)
    for code in codes:
        limit = 2 * theory.mass(code, values)  # of a vertex's masses, for a decay that is open
        names = {
            name
            for members, own in theory.vertices
            if members.count(code) == 1 and sum(theory.mass(other, values) for other in members) < limit
            for name in own
        }
        precise = theory.values(settings, names)
        pairs = [(values[name], true) for name in names if cmath.isfinite(true := complex(precise[name]))]
        largest = max((abs(true) for _, true in pairs), default=0.0)
        if any(abs(value - true) > _NOTICEABLE / 4 * largest for value, true in pairs):
            yield (
                f"the model's formulae for the couplings of {theory.particles[code].name} lose their digits to "
                "rounding here, so its width is noise. Use a larger coupling, and give the lifetime as ctau"
            )


def overfull_widths(theory: Theory, settings: Settings, resonances: Collection[int]) -> Iterator[str]:
    """The fixed widths of resonances that lack the model's new two-body decays, so that σ × BR is too large."""
    values = theory.values(settings)
    for code in sorted(set(resonances) & theory.partial_widths.keys()):
        width, is_new, parts = theory.width(code, values), species.is_new(code), theory.two_body_widths(code, values)
        new = sum(part for products, part in parts if is_new or any(map(species.is_new, products)))
        if new > (is_new + _NOTICEABLE) * width > 0:
            own = theory.particles[code]
            yield (
                f"the {'' if is_new else 'new '}decays of {own.name} have {new / width:.3g} times its fixed width, so "
                f"the cross section is too large. Write '{own.width}: auto' under generator.madgraph.parameters"
            )


def incomplete_widths(theory: Theory, settings: Settings, codes: Collection[int]) -> Iterator[str]:
    """The automatic widths that lack an open two-body decay, since MadGraph takes a decays.py to list them all."""
    values = theory.values(settings)
    for code in (code for code in codes if theory.partial_widths and theory.is_automatic(code, settings)):
        listed = [sorted(products) for products, _ in theory.partial_widths.get(code, ())]
        for members, names in theory.vertices:
            products = sorted(other for other in members if other != code)
            if len(members) != 3 or len(products) != 2 or products in listed or not any(values[n] for n in names):
                continue
            # A width into two massless particles may vanish, and is then rightly left out.
            is_open = 0 < sum(theory.mass(other, values) for other in products) < theory.mass(code, values)
            if is_open and not any(theory.particles[other].is_auxiliary for other in products):
                parent, first, second = (theory.particles[other].name for other in (code, *products))
                yield (
                    f"the model's decays.py lacks {parent} → {first} {second}, and so does the automatic width. "
                    "Delete that file, so that MadGraph computes every decay"
                )
                break


def altered_inputs(theory: Theory, settings: Settings, card: Spectrum) -> Iterator[str]:
    """The parameters that nobody set, and that MadGraph did not leave at their defaults."""
    for name, entry in theory.entries.items():
        block, *index = entry.split()
        found, default = card.blocks.get(block, {}).get(tuple(map(int, index))), theory.defaults[entry]
        if found is None or entry in settings or entry in theory.tied or name.lower() == "as" or block == "loop":
            continue
        if not math.isclose(found, float(default), rel_tol=1e-5, abs_tol=1e-90):
            yield f"MadGraph has changed {name} from {default:.7g} to {found:.7g}. Set it in the card"


def partonic_widths(theory: Theory, settings: Settings, card: Spectrum, codes: Collection[int]) -> Iterator[str]:
    """The automatic widths of long-lived particles for which free quarks and gluons are a poor guide."""

    def is_soft(code: int, products: tuple[int, ...]) -> bool:
        others = [abs(pdg) for pdg in products if abs(pdg) > 6 and pdg != 21]
        left = card.masses.get(code, math.inf) - sum(card.masses.get(other, 0.0) for other in others)
        return len(others) < len(products) and left < _PARTONS_FROM

    for code in codes:
        soft = sum(channel.fraction for channel in card.channels.get(code, ()) if is_soft(code, channel.products))
        if theory.is_automatic(code, settings) and soft > _NOTICEABLE:
            yield (
                f"MadGraph's width of {code} treats hadrons below {_PARTONS_FROM:g} GeV as free quarks and gluons, "
                "so the lifetime is unreliable. Give it as ctau"
            )
