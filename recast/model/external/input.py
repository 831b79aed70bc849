"""The `input` section of a card: the user's own event files, and what they leave open."""

import os
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from recast.core.errors import InputError
from recast.core.schema import OneOrMany, Schema, Whole, parse
from recast.core.units import CrossSection, Energy, Lifetime, Number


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


class Input(Schema):
    """See docs/your-own-events.md. `files` may also name SLHA files and parameter cards."""

    files: OneOrMany[Text] = ()
    slha: OneOrMany[Text] = ()
    processes: dict[Text, FileGroup] = Field(default_factory=dict)
    cross_section: CrossSection | None = Field(default=None, gt=0)
    weight: Text | None = None
    llp: OneOrMany[Species] = ()
    invisible: OneOrMany[Species] = ()
    particles: dict[Annotated[Code, Field(gt=0)], ParticleChanges] = Field(default_factory=dict)
    pythia: OneOrMany[str] = ()
    allow_partial: bool = False

    @model_validator(mode="wrap")
    @classmethod
    def _files_alone(cls, data: Any, build: Any) -> Any:
        return build({"files": data} if isinstance(data, str | os.PathLike | list | tuple) else data)

    def located(self, folder: Path) -> Self:
        """With every path absolute. Relative ones start at `folder`."""

        def absolute(section: Schema, *keys: str) -> dict[str, object]:
            names = {key: getattr(section, key) for key in keys if key in section.model_fields_set}
            return {key: tuple(str((folder / _expanded(n)).absolute()) for n in own) for key, own in names.items()}

        changes = absolute(self, "files", "slha")
        if self.processes:
            changes["processes"] = {n: g.model_copy(update=absolute(g, "files")) for n, g in self.processes.items()}
        return self.model_copy(update=changes)

    def changed(self, arguments: object) -> Self:
        """With the values that a command or a call gives. Files given there replace all event files."""
        given = parse(Input, arguments, "input").located(Path.cwd())
        changes = {key: getattr(given, key) for key in given.model_fields_set}
        return self.model_copy(update={"files": (), "processes": {}} | changes if given.has_events else changes)

    @property
    def has_events(self) -> bool:
        return bool(self.files or self.processes)
