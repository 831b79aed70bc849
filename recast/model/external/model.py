"""Your own events, from LHE, HepMC or Delphes files, with their own lifetime or any other.

See docs/your-own-events.md.
"""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Self

from pydantic import ConfigDict, Field, PrivateAttr, model_validator

from recast.core.errors import InputError, NotApplicableError
from recast.core.schema import parse
from recast.core.units import Lifetime, format_ctau
from recast.events import species
from recast.events.cache import Cache
from recast.events.slha import parse_slha
from recast.events.source import Process
from recast.model.base import Model
from recast.model.external.grouping import Group, grouping_note, same_energy
from recast.model.external.input import CTAU, Input, Value, law_value
from recast.model.external.particles import Particle, ctau_text, find_particles, unused_tables
from recast.model.external.sample import Sample
from recast.model.external.supply import Files, Point, Supplied, Supply, check_names, value_text
from recast.model.glimpse import common_mass

_PROTONS = (2212, 2212)
HELD_FIXED = "held fixed"


def _one_lifetime(particles: Sequence[Particle]) -> bool:
    """Whether their lifetimes agree, within the errors of those that are measured."""

    def error(p: Particle) -> float:
        return 4 / math.sqrt(p.seen.count) if p.ctau_kind == "events" and 0 < p.ctau < math.inf else 0.005

    first = particles[0]
    return all(math.isclose(p.ctau, first.ctau, rel_tol=min(error(p) + error(first), 0.99)) for p in particles)


def _mean_ctau(particles: Sequence[Particle]) -> float | None:
    if not (particles and _one_lifetime(particles)):
        return None
    counts = [p.seen.count or 1 for p in particles]
    return sum(p.ctau * count for p, count in zip(particles, counts, strict=True)) / sum(counts)


def _listing(particles: Sequence[Particle]) -> str:
    return "; ".join(f"{p}, {ctau_text(p.ctau)}" for p in particles) or "none"


def _long_lived(group: Group, particles: Mapping[int, Particle], given: Input, ctau: float | None) -> list[int]:
    """The particles that are named, or else those that the files make long-lived."""
    new = [p for p in particles.values() if species.is_new(p.pdg)]
    stored = group.files[0].stored
    named = [species.sparticle_in(code) or code for code in given.llp or (stored.long_lived if stored else ())]
    if named:
        return [p.pdg for p in new if p.pdg in named]
    new = [p for p in new if p.pdg not in given.invisible or p.decays_in_file or p.channels]
    found = [p for p in new if p.is_long_lived]
    if ctau is None or (found and _one_lifetime(found)):
        return [p.pdg for p in found]
    # The lifetime is to be imposed, and the files single out no particle for it.
    unstable = [p for p in new if p.seen.count and (p.channels or math.isfinite(p.ctau))]
    candidates = found or [p for p in unstable if p.charge or p.channels or p.decays_in_file] or unstable or new
    if len(candidates) == 1 or (ctau == 0 and not found):
        return [p.pdg for p in candidates[: len(candidates) == 1]]
    if not candidates:
        raise InputError(f"{group.name}: holds no new particle that could be long-lived. Leave out ctau.")
    raise InputError(f"{group.name}: name the particle that takes the lifetime with --llp: {_listing(candidates)}.")


class External(Model):
    """Its parameters other than ctau are a UFO model's, or those that the card's `input` section names."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Value] = Field(init=False)

    ctau: Lifetime | None = None

    _supply: Supply = PrivateAttr(default_factory=lambda: Supply(Input(), Cache(None)))

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        return data  # only the supply knows them

    @classmethod
    def from_layers(cls, layers: Sequence[Mapping[str, object]], where: object) -> Self:
        merged = {name: value for layer in layers for name, value in layer.items()}
        for name in (name for name, value in merged.items() if value is None or value == ""):
            raise InputError(f"{where}: {name}: has no value.")
        return parse(cls, merged, where)

    @property
    def point(self) -> Point:
        return self.model_extra or {}

    @property
    def supply(self) -> Supply:
        return self._supply

    def check(self, given: Input, has_ufo: bool) -> None:
        """What the card alone shows to be wrong. A UFO model's names are checked once it is read."""
        if fault := given.fault():
            raise InputError(fault)
        if not has_ufo:
            check_names(given, list(self.point))
        for name, law in given.power_law.items():
            if law.ctau and name in self.point and self.ctau is not None:
                raise InputError(f"input.power_law.{name}: sets the lifetime, and so does ctau. Give only one of them.")

    def with_supply(self, supply: Supply) -> Self:
        point = super().replace()
        point._supply = supply
        return point

    def with_input(self, given: Input, cache: Cache) -> Self:
        """The same point on the files of a card's `input` section. `cache` keeps the first pass over each."""
        return self.with_supply(Supply(given, cache))

    def replace(self, **parameters: object) -> Self:
        return super().replace(**parameters).with_supply(self._supply)

    @cached_property
    def supplied(self) -> Supplied:
        """MadGraph runs here, if it must."""
        return self._supply.at(self.point, self.ctau is not None)

    @property
    def _input(self) -> Input:
        return self.supplied.input

    @cached_property
    def _files(self) -> Files:
        groups, spectra = self._supply.opened(self._input)
        if widths := "".join(f"DECAY {code} {width!r}\n" for code, width in self.supplied.widths.items()):
            spectra = [("the header, rescaled", parse_slha(widths, "rescaled widths")), *spectra]
        return groups, spectra

    def _own_ctau(self, name: str) -> float:
        """The one lifetime that the events have, from which the power law of a parameter starts."""
        chosen = [sample.particles[code] for sample in self._resolve(None)[0] for code in sample.long_lived]
        if not 0 < (ctau := _mean_ctau(chosen) or 0.0) < math.inf:
            fix = "Add 'at: 1 m', the lifetime that their cross section holds for"
            if name != CTAU:
                fix = "Give it as in 'particles: {CODE: {ctau: 1 m}}'"
            groups = ", ".join(group.name for group in self._files[0])
            raise InputError(f"input.power_law.{name}: {groups} has no one finite lifetime to start from. {fix}.")
        return ctau

    def _step(self, name: str) -> float:
        """The value of a parameter that has a power law, over that of the events."""
        at = self._input.power_law[name].at
        if name == CTAU:
            own = self._own_ctau(name) if self.ctau is None else law_value(name, format_ctau(self.ctau))
            return own / (self._own_ctau(name) if at is None else law_value(name, at))
        try:
            return law_value(name, self.point.get(name, at)) / law_value(name, at)
        except InputError as error:
            raise InputError(f"parameters.{name}: {error}") from None

    def _scale(self, is_given: bool) -> float:
        """The factor on a cross section. One that the user gives follows only the user's own laws."""
        tied = math.prod(self._step(name) ** law.cross_section for name, law in self._input.power_law.items())
        return float(tied * (1.0 if is_given else self.supplied.rate))

    @cached_property
    def _resolved(self) -> tuple[list[Sample], float | None]:
        powers = {name: law.ctau for name, law in self._input.power_law.items() if law.ctau and name in self.point}
        if not powers:
            return self._resolve(self.ctau)
        if self.ctau is not None:
            raise InputError(f"input.power_law.{min(powers)}: sets the lifetime, so it can take no other.")
        return self._resolve(self._own_ctau(min(powers)) * math.prod(self._step(n) ** p for n, p in powers.items()))

    def _resolve(self, imposed: float | None) -> tuple[list[Sample], float | None]:
        """The samples, and the lifetime to which they are reweighted."""
        (groups, spectra), given = self._files, self._input
        found = [find_particles(group, spectra, given) for group in groups]
        new = {code: p for particles in found for code, p in particles.items() if species.is_new(code)}
        for code in given.llp:
            if (species.sparticle_in(code) or code) not in new:
                where = ", ".join(group.name for group in groups)
                raise InputError(
                    f"--llp {code}: is not among the new particles of {where}: {_listing([*new.values()])}."
                )
        codes = [_long_lived(group, own, given, imposed) for group, own in zip(groups, found, strict=True)]
        chosen = [own[code] for own, listed in zip(found, codes, strict=True) for code in listed]

        # A lifetime that is known exactly is imposed too, which uses each event many times.
        ctau = imposed
        exact = chosen and all(p.ctau_kind == "table" for p in chosen) and _one_lifetime(chosen)
        if ctau is None and exact and (math.isfinite(chosen[0].ctau) or any(p.decays_in_file for p in chosen)):
            ctau = chosen[0].ctau
        samples = [
            Sample(g, p, given, tuple(c), ctau is not None, tuple(unused_tables(g, spectra, given)))
            for g, p, c in zip(groups, found, codes, strict=True)
        ]
        if imposed is None:
            _check_headers(samples)
        return samples, ctau

    @property
    def samples(self) -> list[Sample]:
        return self._resolved[0]

    @property
    def _chosen(self) -> list[Particle]:
        return [sample.particles[code] for sample in self.samples for code in sample.long_lived]

    @property
    def ctau_mm(self) -> float | None:
        return self._resolved[1]

    @property
    def long_lived_mass(self) -> float | None:
        """None unless the long-lived particles share one mass."""
        return common_mass([p.mass for p in self._chosen if p.mass is not None])

    @property
    def missing_decays(self) -> str | None:
        return next(filter(None, (sample.missing_decays(self.ctau_mm) for sample in self.samples)), None)

    def processes(self, sqrt_s: float) -> Sequence[Process]:
        groups = self._files[0]
        fitting = [same_energy(g.beams, sqrt_s) and (g.beams is None or g.beams.pdg == _PROTONS) for g in groups]
        if not any(fitting):
            made = "; ".join(
                f"{g.name} has beams of {g.beams.pdg[0]} and {g.beams.pdg[1]} at √s = {g.beams.sqrt_s / 1000:.4g} TeV"
                for g in groups
                if g.beams
            )
            raise NotApplicableError(f"it needs protons at a collision energy of {sqrt_s / 1000:g} TeV, but {made}.")
        samples = [sample for sample, fits in zip(self.samples, fitting, strict=True) if fits]
        if problems := [problem for sample in samples for problem in sample.problems()]:
            raise InputError(problems[0])
        if self._input.cross_section and not all(fitting):
            raise InputError("--cross-section cannot serve files of different beams. Give one for each process.")
        processes = []
        for sample, given_pb in zip(samples, _given_cross_sections(samples, self._input.cross_section), strict=True):
            group = sample.group
            if not (cross_section := given_pb or group.own_pb):
                reason = group.files[0].normalisation.origin
                raise InputError(f"{group.name}: has no cross section ({reason}). Give one: --cross-section '0.4 fb'.")
            source = sample.source(str(self.samples.index(sample)), cross_section)
            origin = "given by the user" if given_pb else group.files[0].normalisation.origin
            isotropic = all(
                f.stored and f.stored.isotropic and f.stored.long_lived == sample.long_lived for f in group.files
            )
            scale = self._scale(bool(given_pb))
            process = Process(group.name, source, sample.long_lived, given_pb, origin, isotropic=isotropic)
            if scale != 1:
                process = dataclasses.replace(process, normalisation=f"{origin}, times {scale:.6g}", scale=scale)
            processes.append(dataclasses.replace(process, doubts=self.supplied.doubts))
        return processes

    def derived(self) -> dict[str, float | None]:
        ctau = _mean_ctau(self._chosen) if self.ctau_mm is None else self.ctau_mm
        return {"ctau_m": None if ctau is None else ctau / 1000, "llp_mass": self.long_lived_mass}

    def rate_law(self, name: str) -> str:
        """How the cross section follows ctau, or another parameter that has a power law."""
        law = self._supply.given.power_law.get(name)
        return f"∝ {name}^{law.cross_section:g}" if law and law.cross_section else HELD_FIXED

    def _law_notes(self) -> list[str]:
        notes = []
        for name, law in self._input.power_law.items():
            start = ctau_text(self._own_ctau(name)) if law.at is None else f"{name} = {value_text(law.at)}"
            lifetime = f" and the lifetime ∝ {name}^{law.ctau:g}" * bool(law.ctau)
            notes.append(
                f"By the card's power law, the cross section is {self.rate_law(name)}{lifetime}, from {start}."
            )
        if self.ctau is not None and CTAU not in self._input.power_law:
            notes.append(
                "The cross section is held fixed, whatever ctau. If one coupling sets both, tie them with "
                "'input: power_law:'."
            )
        return notes

    def warnings(self) -> list[str]:
        doubts = (f"{doubt[0].upper()}{doubt[1:]}." for doubt in self.supplied.doubts)
        notes = [*doubts, *self.supplied.notes, *self._law_notes(), *grouping_note(self._files[0])]
        headers = (file.header.spectrum for group in self._files[0] for file in group.files if file.header)
        notes += [text for one in (*headers, *(spectrum for _, spectrum in self._files[1])) for text in one.warnings]
        for sample in self.samples:
            notes += sample.findings() + sample.caveats()
            is_given = self._input.cross_section or sample.group.given_pb
            scale = self._scale(bool(is_given))
            times = f", times {scale:.4g} at this point" * (scale != 1)
            for file in sample.group.files:
                chosen = file.normalisation
                own = f"{chosen.cross_section_pb or 0:.4g} pb from {chosen.origin}"
                notes.append(
                    f"{file.name}: Cross section: {'as you gave it' if is_given else own}{times}. "
                    f"Nominal weight: {chosen.weight or 'none'} ({chosen.weight_rule})."
                )
                notes += [f"{file.name}: {warning}" for warning in chosen.warnings]
        if owners := sorted({sample.lifetime_owner() for sample in self.samples if sample.long_lived}):
            value = "" if self.ctau_mm is None else f": {ctau_text(self.ctau_mm)}"
            notes.append(f"The lifetime comes from {' and '.join(owners)}{value}.")
        if missing := self.missing_decays:
            notes.append(f"Decay products are missing, also from the missing momentum. {missing}")
        return notes


def _check_headers(samples: Sequence[Sample]) -> None:
    """Files that are joined take the first one's lifetimes, so they must not state others."""
    for sample in samples:
        headers = [file.header for file in sample.group.files if file.header]
        for code in sample.long_lived:
            widths = [header.spectrum.widths.get(code, 0.0) for header in headers]
            stored = {file.stored.ctau for file in sample.group.files if file.stored}
            if len(stored) > 1 or (widths and max(widths) > 1.01 * min(widths)):
                raise InputError(
                    f"{sample.group.name}: its files give {code} different lifetimes. Set one: --set ctau=1m."
                )


def _given_cross_sections(samples: Sequence[Sample], total: float | None) -> list[float | None]:
    """The user's cross section for each process. A total is shared in the ratio of the files' own."""
    groups = [sample.group for sample in samples]
    if total is None:
        return [group.given_pb for group in groups]
    if len(groups) == 1:
        return [total]
    shares = [group.given_pb or group.own_pb or 0.0 for group in groups]
    matched = any((h := g.files[0].header) and h.run_number("ickkw") and not g.given_pb for g in groups)
    if matched or not all(shares):
        raise InputError(
            f"--cross-section cannot be shared among {len(groups)} processes whose own are unknown or not yet matched. "
            "Give each a cross_section under 'input: processes:' in a card."
        )
    return [total * share / sum(shares) for share in shares]
