"""The `input` section of a card: the user's own event files, and what they leave open."""

import math
import os
from pathlib import Path
from typing import Annotated, Any, Self, cast

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from recast.core.errors import InputError
from recast.core.schema import OneOrMany, Schema, Whole, parse
from recast.core.units import CrossSection, Energy, Lifetime, Number, ctau_mm, energy_gev, number

CTAU = "ctau"
_NO_EVENTS: dict[str, Any] = {"files": (), "processes": {}, "samples": ()}


def _text(value: object) -> object:
    """Weights are often named by numbers."""
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _expanded(name: str) -> Path:
    if "\0" in name:
        raise InputError(f"{name!r} is not a file name.")
    return Path.home() / name[2:] if name.startswith("~/") else Path(name)


def _code(code: int) -> int:
    if not 0 < abs(code) < 2**31:
        raise InputError(f"{code} is not a PDG code.")
    return code


def _value(given: object) -> float | str:
    """A number, in GeV if it has a unit of energy. What else a parameter may be depends on where it is used."""
    try:
        return energy_gev(given)
    except InputError:
        if not isinstance(given, str) or not given:
            raise InputError("must be a number or a word.") from None
        return given


Value = Annotated[float | str, BeforeValidator(_value)]
Text = Annotated[str, BeforeValidator(_text)]
Code = Annotated[Whole, AfterValidator(_code)]
Species = Annotated[Code, AfterValidator(abs)]  # a particle and its antiparticle


class Decay(Schema):
    products: tuple[Code, ...] = Field(min_length=2, max_length=8)
    fraction: Number = Field(default=1.0, gt=0, le=1)


class ParticleChanges(Schema):
    """What the card says of a particle with a positive code. It replaces what any file says."""

    mass: Energy | None = Field(default=None, ge=0)
    charge: Number | None = Field(default=None, ge=-100, le=100)
    ctau: Lifetime | None = None
    decays: OneOrMany[Decay] = ()


class FileGroup(Schema):
    """Files that hold the same process."""

    files: OneOrMany[Text] = Field(min_length=1)
    cross_section: CrossSection | None = Field(default=None, gt=0)


Changes = dict[Annotated[Code, Field(gt=0)], ParticleChanges]


class FileSample(Schema):
    """The files of the parameters `at`. The other keys replace those of `Input`, or add to `slha` and `particles`."""

    at: dict[str, Value] = Field(min_length=1)
    files: OneOrMany[Text] = ()
    slha: OneOrMany[Text] = ()
    processes: dict[Text, FileGroup] = Field(default_factory=dict)
    cross_section: CrossSection | None = Field(default=None, gt=0)
    particles: Changes = Field(default_factory=dict)

    @model_validator(mode="after")
    def _has_events(self) -> Self:
        if not (self.files or self.processes):
            raise InputError("has no events. Give its 'files'.")
        return self


class PowerLaw(Schema):
    """The powers of a parameter with which the cross section and the lifetime go, from the files' own value `at`."""

    at: Value | None = None
    cross_section: Number = Field(default=0.0, ge=-20, le=20)
    ctau: Number = Field(default=0.0, ge=-20, le=20)


def law_value(name: str, given: object) -> float:
    """Of a parameter that has a power law; in mm for ctau."""
    if not 0 < (value := ctau_mm(given) if name == CTAU else number(given)) < math.inf:
        raise InputError(f"a power law needs a finite {name} above zero, not {given}.")
    return value


def _absolute(section: Schema, folder: Path) -> Any:
    """The section with every path in it absolute."""
    changes: dict[str, object] = {}
    for key in section.model_fields_set:
        own = getattr(section, key)
        if key in ("files", "slha"):
            changes[key] = tuple(str((folder / _expanded(name)).absolute()) for name in own)
        elif key == "processes":
            changes[key] = {name: _absolute(group, folder) for name, group in own.items()}
        elif key == "samples":
            changes[key] = tuple(_absolute(sample, folder) for sample in own)
    return section.model_copy(update=changes)


class Input(Schema):
    """See docs/your-own-events.md. `files` may also name SLHA files and parameter cards."""

    files: OneOrMany[Text] = ()
    slha: OneOrMany[Text] = ()
    processes: dict[Text, FileGroup] = Field(default_factory=dict)
    cross_section: CrossSection | None = Field(default=None, gt=0)
    weight: Text | None = None
    llp: OneOrMany[Species] = ()
    invisible: OneOrMany[Species] = ()
    particles: Changes = Field(default_factory=dict)
    pythia: OneOrMany[str] = ()
    allow_partial: bool = False
    samples: OneOrMany[FileSample] = ()
    power_law: dict[str, PowerLaw] = Field(default_factory=dict)

    @model_validator(mode="wrap")
    @classmethod
    def _files_alone(cls, data: Any, build: Any) -> Any:
        return build({"files": data} if isinstance(data, str | os.PathLike | list | tuple) else data)

    def located(self, folder: Path) -> Self:
        """With every path absolute. Relative ones start at `folder`."""
        return cast(Self, _absolute(self, folder))

    def changed(self, arguments: object) -> Self:
        """With the values that a command or a call gives. Files given there replace all event files."""
        given = parse(Input, arguments, "input").located(Path.cwd())
        changes = {key: getattr(given, key) for key in given.model_fields_set}
        if given.cross_section and self.samples and not given.has_events:
            changes["samples"] = tuple(sample.model_copy(update={"cross_section": None}) for sample in self.samples)
        return self.model_copy(update=_NO_EVENTS | changes if given.has_events else changes)

    @property
    def has_events(self) -> bool:
        return bool(self.files or self.processes or self.samples)

    @property
    def labels(self) -> list[str]:
        """The parameters that choose among the samples."""
        return [name for sample in self.samples[:1] for name in sample.at if name not in self.power_law]

    def of_sample(self, sample: FileSample) -> Self:
        laws = {n: law.model_copy(update={"at": sample.at.get(n, law.at)}) for n, law in self.power_law.items()}
        both = {
            code: self.particles[code].model_copy(update={key: value for key, value in own if value not in (None, ())})
            for code, own in sample.particles.items()
            if code in self.particles
        }
        own = _NO_EVENTS | {"files": sample.files, "processes": sample.processes, "power_law": laws}
        own |= {"slha": (*self.slha, *sample.slha), "particles": self.particles | sample.particles | both}
        return self.model_copy(update=own | {"cross_section": sample.cross_section or self.cross_section})

    def fault(self) -> str | None:
        """What is wrong with the samples or the power laws, after the place in the card."""
        if self.samples and (self.files or self.processes):
            return "input.samples: each has its own files, so remove 'files' and 'processes' beside them."
        places = [{name: value for name, value in s.at.items() if name not in self.power_law} for s in self.samples]
        for i, place in enumerate(places):
            if CTAU in place:
                return f"input.samples.{i}.at.ctau: one sample serves every lifetime. Remove it, or add its power_law."
            if place.keys() != places[0].keys():
                return f"input.samples.{i}.at: must name what the first sample does: {', '.join(self.labels)}."
            if place in places[:i]:
                return f"input.samples.{i}.at: repeats an earlier sample's. List the files of both under one."
        for name, law in self.power_law.items():
            if not (law.cross_section or law.ctau) or (name == CTAU and law.ctau):
                example = "{cross_section: -1}" if name == CTAU else "{at: 1e-6, cross_section: 1, ctau: -1}"
                return f"input.power_law.{name}: give its powers, as in {example}."
            if law.ctau and CTAU in self.power_law:
                return f"input.power_law.{name}: sets the lifetime, so ctau can have no law of its own. Remove one."
            references = {f"input.samples.{i}.at.{name}": s.at.get(name) for i, s in enumerate(self.samples)}
            for place_in_card, value in ({f"input.power_law.{name}.at": law.at} | references).items():
                try:
                    if value is not None:
                        law_value(name, value)
                except InputError as error:
                    return f"{place_in_card}: {error}"
            if name != CTAU and law.at is None and (not references or None in references.values()):
                return f"input.power_law.{name}: add 'at', the value of {name} at which the events were made."
        return None
