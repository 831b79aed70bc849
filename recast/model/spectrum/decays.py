"""The decay tables of a spectrum file, as Pythia can make them.

What the file does not say, or says wrongly, is left out and never shared among the other channels: each table is that
of the cascades that are known to their end, and a cross section is multiplied by their share.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from recast.core.constants import HBAR_C
from recast.core.errors import InputError
from recast.core.sm import CHARGED_LEPTONS, M_HIGGS, M_W, M_Z, NEUTRINOS, QUARKS, SIN2_THETA_W
from recast.events import species
from recast.events.slha import Channel, Spectrum
from recast.generators.decay_tables import least_mass, margin_of
from recast.model.spectrum.codes import HIGGS
from recast.model.spectrum.states import CHARGINOS, GRAVITINO, NEUTRALINOS, State, States, unread

SHORTEST = 1e-3  # mm: a shorter cτ is prompt
ESCAPES = 1e5  # mm: with a longer cτ nearly all leave the detectors
_STABLE_BEYOND = 1e18  # mm
_SOFT = 5.0  # GeV: no search sees a decay that releases less
_HADRONS_BELOW = 2.0  # GeV for two quarks, which is too little for a string
_LARGEST_SHIFT = 0.02  # of a mass, to open a channel that Pythia's masses and margins would close
_NEGLIGIBLE = 1e-5  # a branching ratio
_CURRENT_MASSES = {1: 0.0, 2: 0.0, 3: 0.0, 4: 1.2, 5: 4.1, 21: 0.0}
_LIGHT = (*QUARKS[:5], *CHARGED_LEPTONS, *NEUTRINOS)
_MESON_MASSES = {4: 1.87, 5: 5.28}
# The mass of each boson, and its decays in proportion to their rates.
_OFF_SHELL: dict[int, tuple[float, Mapping[tuple[int, int], float]]] = {
    24: (M_W, {(-11, 12): 1, (-13, 14): 1, (-15, 16): 1, (2, -1): 3, (4, -3): 3}),
    23: (
        M_Z,
        {(f.pdg, -f.pdg): f.colours * (f.isospin**2 + (f.isospin - 2 * f.charge * SIN2_THETA_W) ** 2) for f in _LIGHT},
    ),
}


class Loss(NamedTuple):
    """The share of a particle's cascades that is left out, and the main reason. A fault is the file's."""

    share: float = 0.0
    reason: str = ""
    is_fault: bool = False


@dataclass(frozen=True)
class Decays:
    """A particle with the channels that are made.

    Attributes:
        ctau: in mm; zero if the file gives none.
        has_line: whether a DECAY line gives that.
        doubt: why its lifetime may be wrong.
    """

    state: State
    ctau: float
    loss: Loss = Loss()  # noqa: RUF009
    has_line: bool = True
    doubt: str = ""

    @property
    def is_long_lived(self) -> bool:
        """Stable particles count if they leave a track."""
        return self.loss.share < 1 and (self.state.leaves_track if math.isinf(self.ctau) else self.ctau >= SHORTEST)


def is_soft(state: State, states: Mapping[int, State]) -> bool:
    """Whether all its decays give a new particle of nearly its mass."""
    kept = (sum(states[abs(pdg)].mass for pdg in channel.products if abs(pdg) in states) for channel in state.channels)
    return bool(state.channels) and state.mass - min(kept) < min(_SOFT, state.mass / 2)


class _Reader:
    """Takes the particles by rising mass, so that each finds its products in `done`."""

    def __init__(self, spectrum: Spectrum, states: States, where: str) -> None:
        self.spectrum, self.states, self.where = spectrum, states, where
        self.done: dict[int, Decays] = {}
        self.made = States(states)  # with their channels, and their masses as generated
        candidates = [code for code in states if code in spectrum.masses and not states.is_mssm_higgs(code)]
        self.lightest = min((states[code].mass for code in candidates), default=0.0)

    def _least(self, products: Sequence[int]) -> float:
        """By the file's masses, and without those that Pythia gives to quarks."""
        known = (self.spectrum.masses.get(HIGGS) if pdg == HIGGS else _CURRENT_MASSES.get(abs(pdg)) for pdg in products)
        return sum(
            least_mass(pdg, self.states, "") if own is None else own for pdg, own in zip(products, known, strict=True)
        )

    def _fault(self, parent: State, products: tuple[int, ...]) -> str | None:
        for code in map(abs, products):
            if species.is_new(code) and code not in self.states:
                lack = "QNUMBERS block" if code in self.spectrum.masses else "mass"
                return f"gives {code}, which has no {lack}. Add it"
        try:
            least = self._least(products)
        except InputError:
            return "has a product that is no known particle. Correct its code"
        if not 2 <= len(products) <= 8:
            return "must have two to eight products"
        if abs(sum(map(self.states.charge, products)) - parent.charge) > 0.01:
            return f"does not conserve the charge {parent.charge:.3g}. Correct the signs of the codes"
        colours = [-parent.colour, *map(self.states.colour, products)]
        if sum(colour // 3 for colour in colours if abs(colour) == 3) % 3 or sum(abs(c) > 1 for c in colours) == 1:
            return "does not conserve colour. Correct the codes, or give QNUMBERS for a coloured particle"
        if least >= parent.mass or any(abs(pdg) in self.states.keys() - self.done for pdg in products):
            return (
                f"is closed: it needs {least:.6g} GeV, and there are {parent.mass:.6g}. Correct the masses or the table"
            )
        return None

    def _with_signs(self, parent: State, channel: Channel) -> Channel:
        """SOFTSUSY and SPheno give the wrong sign to a sparticle in some tables, and older SARAH to all charginos."""

        def is_balanced(products: tuple[int, ...]) -> bool:
            return abs(sum(map(self.states.charge, products)) - parent.charge) < 0.01

        if not (self.spectrum.has_program and parent.is_sparticle) or is_balanced(channel.products):
            return channel
        is_new, flip = species.is_new, self.states.conjugate
        choices = [tuple(flip(pdg) if is_new(pdg) and self.states.charge(pdg) else pdg for pdg in channel.products)]
        if parent.pdg in CHARGINOS:
            choices.append(tuple(pdg if abs(pdg) in CHARGINOS else flip(pdg) for pdg in channel.products))
        return channel._replace(products=next(filter(is_balanced, choices), channel.products))

    def _on_shell(self, parent: State, channel: Channel) -> list[Channel]:
        """micrOMEGAs lists virtual W and Z bosons. They become their fermions."""
        fraction, products = channel
        boson = next((pdg for pdg in products if abs(pdg) in _OFF_SHELL), 0)
        rest = [pdg for pdg in products if abs(pdg) not in _OFF_SHELL]
        if not boson or len(rest) != len(products) - 1 or not all(abs(pdg) in self.states for pdg in rest):
            return [channel]
        (mass, pairs), room = _OFF_SHELL[abs(boson)], parent.mass - self._least(rest)
        fitting = {
            pair: weight for pair, weight in pairs.items() if self._least(pair) + 0.3 * (abs(pair[0]) < 6) < room
        }
        if room > mass - 5 or not fitting:
            return [channel]
        sign, total = 1 if boson > 0 else -1, sum(fitting.values())
        return [Channel(fraction * weight / total, (*rest, sign * a, sign * b)) for (a, b), weight in fitting.items()]

    def _hadronic(self, parent: State, products: tuple[int, ...]) -> tuple[int, ...] | None:
        """With pions for two partons that have little energy; None if not even one fits."""
        partons = [pdg for pdg in products if abs(pdg) in _CURRENT_MASSES]
        rest = [pdg for pdg in products if abs(pdg) not in _CURRENT_MASSES]
        room = parent.mass - self._least(rest)
        if len(partons) != 2 or parent.colour != 1 or any(self.states.colour(pdg) != 1 for pdg in rest):
            return products
        if room > max(_HADRONS_BELOW, sum(_MESON_MASSES.get(abs(pdg), 0.5) for pdg in partons) + 0.3):
            return products
        pion = 211 * round(sum(map(self.states.charge, partons)))
        choices = ((pion, 111), (pion,)) if pion else ((211, -211), (111,))
        return next(((*rest, *own) for own in choices if self._least(own) < room and len([*rest, *own]) > 1), None)

    def _channels(
        self, state: State, listed: Sequence[tuple[Channel, int]], is_timed: bool
    ) -> Iterator[tuple[Channel, Loss, bool]]:
        """Each as it is made, with what is lost of it, and whether pions stand for its quarks."""
        for given, line in listed:
            for fraction, products in self._on_shell(state, self._with_signs(state, given)):
                fault = self._fault(state, products)
                made = products if fault else self._hadronic(state, products)
                if made is None:
                    fault = "leaves no room for a pion, so the width is wrong. Compute it without these quarks"
                if fault or made is None:
                    decay = f"{self.where}, line {line}: the decay {state.pdg} → {' '.join(map(str, given.products))}"
                    # Masses are often changed without the tables. That matters only where it spoils a lifetime.
                    is_fault = is_timed or not str(fault).startswith("is closed")
                    yield Channel(fraction, products), Loss(1.0, f"{decay} {fault}.", is_fault), False
                    continue
                losses = [self.done[abs(pdg)].loss for pdg in made if abs(pdg) in self.done]
                share = 1 - math.prod(1 - loss.share for loss in losses)
                yield Channel(fraction, made), max(losses, default=Loss())._replace(share=share), made != products

    def _opened(self, state: State) -> State:
        """With the mass at which Pythia takes all channels, if that is near; else without those that it would not."""

        def needed(channel: Channel) -> float:
            return sum(least_mass(pdg, self.made, "") for pdg in channel.products) + 1.1 * margin

        margin = margin_of(state, self.made)
        kept = tuple(one for one in state.channels if needed(one) < (1 + _LARGEST_SHIFT) * state.mass)
        return replace(state, channels=kept, mass=max([state.mass, *map(needed, kept)]))

    def with_table(self, state: State, ctau: float, listed: Sequence[tuple[Channel, int]]) -> Decays:
        place = f"{self.where}, line {self.spectrum.lines['decay', state.pdg]}: the branching ratios of {state.pdg}"
        total = sum(channel.fraction for channel, _ in listed)
        if total > 1.05:
            return Decays(state, ctau, Loss(1.0, f"{place} add up to {total:.3g}. Make them add up to 1.", True))
        whole = total if total > 0.99 else 1.0
        found = list(self._channels(state, listed, ctau >= SHORTEST))
        channels = (Channel(one.fraction * (1 - loss.share) / whole, one.products) for one, loss, _ in found)
        wanted = tuple(channel for channel in channels if channel.fraction > _NEGLIGIBLE)
        made = self._opened(replace(state, channels=wanted))
        known = sum(channel.fraction for channel in made.channels)
        losses = [loss._replace(share=loss.share * one.fraction) for one, loss, _ in found]
        losses.append(Loss(whole - total, f"{place} add up to only {total:.3g}"))
        closed = sum(channel.fraction for channel in wanted) - known
        losses.append(Loss(closed, f"{place} include decays too close to their threshold for Pythia"))
        loss = max(losses)._replace(share=1 - known) if known < 0.999 else Loss()
        made = replace(made, channels=tuple(Channel(one.fraction / known, one.products) for one in made.channels))
        if ctau > ESCAPES and state.leaves_track and loss.share:
            return Decays(state, ctau)  # its track is seen, however it would decay
        doubt = f"the width of {state.name} was computed with quarks, though it decays to a few mesons"
        return Decays(made, ctau, loss, doubt=doubt * (sum(one.fraction for one, _, changed in found if changed) > 0.1))

    def _doubt_of_stable(self, state: State) -> str:
        """Calculators write a width of zero if they have none of the open channels."""
        blocks, fix = self.spectrum.blocks, "give its width, or set ctau=inf"
        if state.pdg not in self.spectrum.widths and state.leaves_track and self.spectrum.has_program:
            return f"the calculator gave no decays for {state.name}: {fix}"
        if state.pdg not in self.spectrum.widths:
            is_broken = blocks.get("modsel", {}).get((4,)) or any(name.startswith("rvlam") for name in blocks)
            return f"R-parity is broken, but {state.name} has no DECAY line" * bool(is_broken and state.is_sparticle)
        gap = state.mass - min(
            (self.states[code].mass for code in NEUTRALINOS if code in self.states), default=math.inf
        )
        low, high = (0.14, M_W) if state.pdg in CHARGINOS else (0.0, 175.0) if state.colour == 3 else (0.0, 0.0)
        is_computed = state.is_sparticle and self.spectrum.has_program and low < gap < high
        return f"{state.name} has a width of zero, though it is {gap:.3g} GeV above a neutralino: {fix}" * is_computed

    def read(self, state: State) -> Decays:
        width, listed = self.spectrum.widths.get(state.pdg), list(self.states.table(state.pdg, self.spectrum))
        if width is not None:
            ctau = HBAR_C / width if width * _STABLE_BEYOND > HBAR_C else math.inf
            if listed and math.isfinite(ctau):
                return self.with_table(state, ctau, listed)
            if ctau >= SHORTEST:
                return Decays(state, ctau, doubt=self._doubt_of_stable(state) * math.isinf(ctau))
        line = self.spectrum.lines.get(("decay", state.pdg))
        # Whether or not a neutral particle falls to the lightest one with so little energy, neither is seen.
        is_last = state.mass <= self.lightest + _SOFT * (not state.leaves_track) * (self.lightest > _SOFT)
        if state.pdg == GRAVITINO or (is_last and line is None):
            return Decays(
                state, math.inf, has_line=False, doubt=self._doubt_of_stable(state) * (state.pdg != GRAVITINO)
            )
        if line is None:
            line, lack = self.spectrum.lines["mass", state.pdg], "has no DECAY line"
        else:
            lack = "has a width that is still to be computed" if width is None else "has a width but no channels"
        fix = f"Add its decay table, or 'DECAY {state.pdg} 0' if it is stable"
        return Decays(state, 0.0, Loss(1.0, f"{self.where}, line {line}: {state.pdg} {lack}. {fix}"))


def read_decays(spectrum: Spectrum, states: States, where: str) -> dict[int, Decays]:
    """By rising mass. The Higgs boson comes last if it decays to new particles, with those channels alone."""
    for code in unread(spectrum, states):
        if 0 < spectrum.widths.get(code, 0) * SHORTEST < HBAR_C:
            lack = "a QNUMBERS block" if code in spectrum.masses else "its mass"
            raise InputError(f"{where}, line {spectrum.lines['decay', code]}: {code} is long-lived. Add {lack}.")
    reader = _Reader(spectrum, states, where)
    for state in sorted(states.values(), key=lambda state: state.mass):
        reader.done[state.pdg] = reader.read(state)
        reader.made[state.pdg] = reader.done[state.pdg].state
    exotic = [(one, line) for one, line in states.table(HIGGS, spectrum) if any(map(species.is_new, one.products))]
    if total := sum(one.fraction for one, _ in exotic):
        if (whole := sum(one.fraction for one, _ in states.table(HIGGS, spectrum))) > 1.05:
            place = f"{where}, line {spectrum.lines['decay', HIGGS]}"
            raise InputError(f"{place}: the Higgs boson's branching ratios add up to {whole:.3g}. Make that 1.")
        higgs = State(HIGGS, M_HIGGS, 0.0, 1, 1, (), False, False, "h")
        shares = [(Channel(one.fraction / total, one.products), line) for one, line in exotic]
        return reader.done | {HIGGS: reader.with_table(higgs, 0.0, shares)}
    return reader.done
