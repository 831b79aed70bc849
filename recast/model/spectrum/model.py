"""An SLHA spectrum or parameter card, with the production that its particles imply."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from pydantic import Field

from recast.core.errors import InputError, NotApplicableError
from recast.core.schema import Whole
from recast.core.units import Lifetime
from recast.events.slha import read_slha
from recast.events.source import Process
from recast.events.stream import stamp_of
from recast.model.base import RUN_2, Model
from recast.model.pairs import PairProduction
from recast.model.spectrum.cascades import Cascades
from recast.model.spectrum.codes import recoded
from recast.model.spectrum.couplings import Couplings
from recast.model.spectrum.decays import ESCAPES, read_decays
from recast.model.spectrum.mixing import Mixing
from recast.model.spectrum.samples import Samples
from recast.model.spectrum.sleptons import slepton_pairs
from recast.model.spectrum.states import NEUTRALINOS, States, read_states, unread

_WORTH_A_WORD = 0.01  # of the cross section
_TRACK = 1000.0  # mm that a particle must fly for the searches that choose their regions by its mass
_MOST_NAMED = 6


@lru_cache(maxsize=32)
def _samples(path: Path, stamp: object, preferred: int | None, sqrt_s: float) -> Samples:
    spectrum, where = recoded(read_slha(path)), str(path)
    states = read_states(spectrum, where)
    cascades = Cascades(read_decays(spectrum, states, where), where, preferred)
    return Samples(Couplings(Mixing(spectrum, States(cascades.states), where)), cascades, sqrt_s)


def _lifetime(ctau: float) -> str:
    return "stable" if math.isinf(ctau) else f"cτ = {ctau / 1000:.3g} m"


class SpectrumFile(Model):
    file: str = Field(min_length=1)
    folder: str | None = None  # where `file` is looked for
    llp: Whole | None = Field(default=None, gt=0)
    ctau: Lifetime | None = None

    @property
    def path(self) -> Path:
        return Path(self.folder or "") / Path(self.file).expanduser()

    def _at(self, sqrt_s: float) -> Samples:
        return _samples(self.path, stamp_of(self.path), self.llp, sqrt_s)

    @cached_property
    def _samples(self) -> Samples:
        """At 13 TeV, which decides what counts as long-lived."""
        samples = self._at(RUN_2)
        if samples.generated:
            return samples
        if lacking := max(samples.entries, key=lambda one: one.lacking_pb, default=None):
            reason = lacking.loss.reason.removeprefix(f"{self.path}, ")
            raise InputError(
                f"{self.path}: no channel can be simulated. The largest is {lacking.channel.name}: {reason}."
            )
        raise InputError(
            f"{self.path}: nothing in it is made at the LHC through its charge, its colour or a decay of the Higgs "
            "boson. Add XSECTION blocks, with MASS and QNUMBERS for their particles, or give the model's UFO or events."
        )

    @cached_property
    def _rates(self) -> dict[int, float]:
        """For each long-lived particle that is made, the cross section in pb of the events that hold it."""
        cascades = self._samples.cascades
        made = cascades.reached(pdg for one in self._samples.generated for pdg in one.channel.codes)
        return {code: self._samples.rate_pb([code]) for code in made if cascades.decays[code].is_long_lived}

    @cached_property
    def _named(self) -> dict[int, float]:
        """The file's cτ in mm for each particle that the searches take as long-lived, the main one first."""
        cascades = self._samples.cascades
        if self.llp and self.llp not in self._rates:
            made = ", ".join(map(str, self._rates)) or "none"
            raise InputError(f"llp: {self.llp} is not among the long-lived particles that {self.path} gives: {made}.")
        if self.ctau is not None and not self._rates:
            raise InputError(f"ctau: {self.path} has no long-lived particle to take it. Give one a small width there.")

        def merit(code: int) -> tuple[bool, bool, bool, float]:
            is_finite = math.isfinite(cascades.decays[code].ctau)
            return is_finite, code == self.llp, not cascades.is_hidden(code), self._rates[code]

        codes = sorted(cascades.named(self._rates), key=merit, reverse=True)
        return {code: cascades.decays[code].ctau for code in codes}

    @property
    def has_long_lived(self) -> bool:
        return bool(self._named)

    @property
    def ctau_mm(self) -> float | None:
        own = next(iter(self._named.values()), None)
        return own if self.ctau is None else self.ctau

    def _stretch(self, code: int) -> float:
        own, main = self._named[code], next(iter(self._named.values()))
        return 1.0 if own == main else float(f"{own / main:.4g}")

    def _ctau_of(self, code: int) -> float:
        stretch = self._stretch(code)
        return stretch if math.isinf(stretch) else stretch * (self.ctau_mm or 0.0)

    @property
    def longest_track(self) -> float:
        """The largest cτ in mm of a charged or coloured particle."""
        states = self._samples.cascades.states
        return max((self._ctau_of(code) for code in self._named if states[code].leaves_track), default=0.0)

    @property
    def long_lived_mass(self) -> float | None:
        """Of the particle that most often leaves a long track. It rests on the file's lifetimes, and not on `ctau`."""
        states = self._samples.cascades.states

        def merit(code: int) -> tuple[bool, float]:
            return states[code].leaves_track, math.log(self._rates[code]) - _TRACK / self._named[code]

        return states[max(self._named, key=merit)].mass if self._named else None

    @property
    def missing_decays(self) -> str | None:
        cascades = self._samples.cascades
        for code in self._named:
            state, ctau = cascades.states[code], self._ctau_of(code)
            if not state.channels and math.isfinite(ctau) and not (state.leaves_track and ctau > ESCAPES):
                return (
                    f"{self.path}: {state} is unstable ({_lifetime(ctau)}), but has no decays, or not all. "
                    f"Give DECAY {code} a width above zero, and channels that add up to 1."
                )
        return None

    def processes(self, sqrt_s: float) -> Sequence[Process]:
        named = {code: self._stretch(code) for code in self._named}
        if not (found := list(self._at(sqrt_s).processes(named))):
            raise NotApplicableError(f"nothing in the spectrum is made at {sqrt_s / 1000:g} TeV.")
        # The doubts are of the file's widths, which `ctau` replaces.
        return found if self.ctau is None else [replace(one, doubts=()) for one in found]

    def slepton_pairs(self) -> tuple[list[PairProduction], float, float]:
        return slepton_pairs(self._samples, {code: self._ctau_of(code) for code in self._named})

    def derived(self) -> dict[str, float | None]:
        total, generated = self._samples.total_pb, self._samples.generated_pb
        return {
            "cross_section_pb": generated,
            "share_left_out": max(1 - generated / total, 0.0),
            "llp_mass": self.long_lived_mass,
        }

    def production(self) -> list[dict[str, Any]]:
        """Each channel at 13 TeV, as a result holds it."""
        return [
            {"channel": one.channel.name, "codes": one.channel.codes, "cross_section_pb": one.channel.pb}
            | {"origin": one.channel.origin, "long_lived": one.long_lived}
            | {"left_out": one.loss.share, "reason": one.loss.reason}
            for one in self._samples.entries
            if one.kind or one.channel.pb > 1e-4 * self._samples.entries[0].channel.pb
        ]

    @cached_property
    def _unnamed(self) -> list[int]:
        """The long-lived steps of a chain that no search looks at, though one might see them."""
        return [code for code in self._rates if code not in self._named and not self._samples.cascades.is_hidden(code)]

    @property
    def unsimulated(self) -> float:
        """The share of the visible signal that the searches are not given."""
        samples = self._samples
        unnamed = samples.rate_pb(self._unnamed) / samples.generated_pb
        return 1 - (1 - samples.lacking_share) * (1 - unnamed)

    def _assumptions(self) -> Iterator[str]:
        samples, decays = self._samples, self._samples.cascades.decays
        lightest = min((decays[code].state.mass for code in NEUTRALINOS if code in decays), default=math.inf)
        least = _WORTH_A_WORD * samples.generated_pb
        yield from (text for one in samples.generated if one.generated_pb > least for text in one.channel.assumptions)
        for code in (code for code, pb in self._rates.items() if pb > least):
            if not decays[code].has_line:
                yield f"{decays[code].state.name} is stable, as it has no DECAY line"
            elif math.isinf(self._ctau_of(code) if code in self._named else 0) and decays[code].state.mass > lightest:
                yield "a width of zero means stable, although a lighter neutralino exists"
        for code in unread(samples.couplings.mixing.spectrum, samples.couplings.states)[:_MOST_NAMED]:
            yield f"{code}, which lacks a mass or QNUMBERS, is not made"

    def remarks(self) -> list[str]:
        """What the verdict itself must say."""
        found = [] if self._named else ["No long-lived particle is simulated, so only prompt searches apply."]
        if assumed := list(dict.fromkeys(self._assumptions())):
            found.append(f"It is assumed that {'; '.join(assumed)}.")
        cascades = self._samples.cascades
        for code in self._rates.keys() - self._named.keys():
            if code in self._unnamed or cascades.decays[code].ctau > ESCAPES:
                other = f"{cascades.states[code]}, {_lifetime(cascades.decays[code].ctau)}"
                found.append(f"The searches look at one step of a long-lived chain. For {other}, set llp={code}.")
        if self._samples.couplings.mixing.spectrum.warnings:
            found.append("The program that wrote the spectrum gave a warning.")
        return found

    def warnings(self) -> list[str]:
        samples, cascades = self._samples, self._samples.cascades
        spectrum = samples.couplings.mixing.spectrum
        notes = list(spectrum.warnings)
        if spectrum.recoded:
            listed = [f"{new} for {old}" for old, new in spectrum.recoded.items()]
            notes.append(f"Some codes would mean something else to Pythia, so these stand in: {', '.join(listed)}.")
        if self._named:
            listed = [f"{cascades.states[code]}, {_lifetime(self._ctau_of(code))}" for code in self._named]
            notes.append(f"Long-lived: {'; '.join(listed)}.")
        others = (one.state for code, one in cascades.decays.items() if one.is_long_lived and code not in self._rates)
        if unmade := [str(state) for state in others if state.mass < RUN_2 / 2]:
            notes.append(f"Long-lived, but in no channel that is simulated: {', '.join(unmade[:_MOST_NAMED])}.")
        reasons: dict[str, float] = {}
        for one in samples.entries:
            reasons[one.loss.reason] = reasons.get(one.loss.reason, 0.0) + one.lacking_pb
        total = samples.total_pb
        for reason, pb in sorted(reasons.items(), key=lambda item: -item[1])[:_MOST_NAMED]:
            if pb > _WORTH_A_WORD * total:
                notes.append(f"{pb / total:.1%} of the cross section is left out: {reason.rstrip('.')}.")
        notes.append("Decays follow phase space, and only a slepton's τ is polarised.")
        return [*notes, *filter(None, [self.missing_decays])]
