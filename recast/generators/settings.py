"""The `generator` section of a run card.

Whatever reaches MadGraph's command file is checked here against the few characters that it needs. MadGraph
reads `;` and a new line as the start of another command, and `!` as a call to the shell.
"""

import re
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from recast.core.errors import InputError
from recast.core.schema import OneOrMany, Schema, Whole
from recast.core.units import Duration, number

RunCardValue = bool | int | float | str | dict[int, float]

# Run-card settings that the driver makes, and what sets them.
_RESERVED = {
    "nevents": "the card's 'events'",
    "iseed": "the card's 'seed'",
    "python_seed": "the card's 'seed'",
    **dict.fromkeys(("ebeam1", "ebeam2", "lpp1", "lpp2"), "the search's collision energy"),
    **dict.fromkeys(("time_of_flight", "gridpack", "run_tag", "event_norm"), "the driver"),
}


def _matching(pattern: str, kind: str) -> BeforeValidator:
    def check(value: object) -> str:
        if not isinstance(value, str) or not re.fullmatch(pattern, value.strip(" "), re.ASCII):
            raise InputError(f"{value!r:.100} is not {kind}.")
        return " ".join(value.split())

    return BeforeValidator(check)


def _process(text: str) -> str:
    if ">" not in text or text.count("(") != text.count(")") or re.search(r"(^| )-", text):
        raise InputError(f"'{text}' is not a process. Write it as in 'p p > w+ h, (h > b b~)'.")
    if text.split()[0] in ("generate", "add"):
        raise InputError(f"'{text}': give the process alone, without the MadGraph command before it.")
    return text


def _entry(text: str) -> str:
    block, *indices = text.split()
    return " ".join([block.lower(), *(str(int(index)) for index in indices)]) if indices else text


def _parameter(value: object) -> float | str:
    return "auto" if isinstance(value, str) and value.lower() == "auto" else number(value)


def parameter_value(entry: str, given: object) -> float | str:
    """A value for the block and index `entry`."""
    value, is_width = _parameter(given), entry.startswith("decay ")
    if value == "auto" and not is_width:
        raise InputError("only a width can be 'auto'.")
    if is_width and isinstance(value, float) and value < 0:
        raise InputError("a width must not be negative.")
    return value


def _run_card_value(value: object) -> RunCardValue:
    if isinstance(value, dict):  # a cut for each PDG code
        if not all(re.fullmatch(r"[0-9]{1,10}", str(code)) for code in value):
            raise InputError("a table of cuts takes PDG codes as its keys, as in {9000001: 100}.")
        return {int(code): number(cut) for code, cut in value.items()}
    if isinstance(value, bool | int):
        return value
    if isinstance(value, str) and re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,59}", value):
        return {"true": True, "false": False}.get(value.lower(), value)
    try:
        return number(value)
    except InputError:
        raise InputError(f"{value!r:.100} is not a number, true, false or a single word.") from None


def _as_words(value: object) -> object:
    return value.split(" ") if isinstance(value, str) else value


Label = Annotated[str, _matching(r"[A-Za-z][A-Za-z0-9_+~-]{0,39}", "a particle's name")]
ProcessText = Annotated[
    str,
    _matching(r"[A-Za-z0-9_+~>,()/$=<^{}|. -]{1,1000}", "a leading-order process, such as 'p p > w+ h, h > b b~'"),
    AfterValidator(_process),
]
Entry = Annotated[
    str,
    _matching(
        r"[A-Za-z][A-Za-z0-9_]{0,39}( +[0-9]{1,10}){0,4}", "a parameter's name, or a block with an index: 'mass 25'"
    ),
    AfterValidator(_entry),
]
SettingName = Annotated[str, _matching(r"[A-Za-z][A-Za-z0-9_]{0,59}", "a run-card name"), AfterValidator(str.lower)]
Program = Annotated[str, _matching(r"[^-=\x00-\x1f][^=\x00-\x1f]{0,999}", "a program's name or path (without '=')")]


class Placement(Schema):
    """Where a generator runs."""

    runtime: str
    image: Annotated[str, _matching(r"[^-\x00-\x1f][^\x00-\x1f]{0,999}", "an image's name or path")] | None = None
    program: Program | None = None
    timeout: Duration | None = Field(default=None, gt=0, le=1e8)

    @model_validator(mode="after")
    def _fits_the_runtime(self) -> Self:
        in_container = self.runtime not in ("in-process", "native")
        if in_container and self.image is None:
            raise InputError(f"runtime: {self.runtime} needs an 'image'.")
        if self.image is not None and not in_container:
            raise InputError("an image needs 'runtime: docker', 'podman' or 'apptainer'.")
        if self.runtime == "in-process" and (self.program or self.timeout):
            raise InputError("'program' and 'timeout' need Pythia in a process of its own: add 'runtime: native'.")
        return self

    def beside(self, folder: Path) -> Self:
        """With the paths on the host taken from `folder`."""
        paths = {}
        if self.runtime == "apptainer" and self.image:
            paths["image"] = self.image
        if self.runtime == "native" and self.program and "/" in self.program:
            paths["program"] = self.program
        # Links stay as they are: a virtual environment's Python is one.
        return self.model_copy(update={k: str((folder / Path(v).expanduser()).absolute()) for k, v in paths.items()})


class PythiaSettings(Placement):
    runtime: Literal["in-process", "native", "docker", "podman", "apptainer"] = "in-process"


class Physics(Schema):
    """What MadGraph is to generate. A built-in model's MadGraph card has these keys too."""

    groups: dict[Label, Annotated[tuple[Label, ...], BeforeValidator(_as_words), Field(min_length=1)]] = Field(
        default_factory=dict
    )
    processes: OneOrMany[ProcessText] = ()
    parameters: dict[Entry, Annotated[float | Literal["auto"], BeforeValidator(_parameter)]] = Field(
        default_factory=dict
    )
    run_card: dict[SettingName, Annotated[RunCardValue, BeforeValidator(_run_card_value)]] = Field(default_factory=dict)
    extra_jets: Whole | None = Field(default=None, ge=0, le=4)

    @model_validator(mode="after")
    def _may_be_set(self) -> Self:
        for name in self.run_card:
            if name in _RESERVED:
                raise InputError(f"run_card: {name} is set by {_RESERVED[name]}. Remove it.")
        for entry, value in self.parameters.items():
            try:
                if " " in entry:  # a name is checked once the model is read
                    parameter_value(entry, value)
            except InputError as error:
                raise InputError(f"parameters: {entry}: {error}") from None
        if self.extra_jets and self.run_card.get("ickkw", 1) != 1:
            raise InputError("extra_jets needs MLM matching, or jets count twice. Remove ickkw from run_card.")
        return self


class MadGraphSettings(Placement, Physics):
    runtime: Literal["native", "docker", "podman", "apptainer"] = "native"
    model: Annotated[str, _matching(r"[^\x00-\x1f]{1,1000}", "a UFO folder or a model's name")] | None = None
    restriction: Annotated[str, _matching(r"[A-Za-z0-9_]{1,60}", "the NAME of a restrict_NAME.dat")] | None = None

    def beside(self, folder: Path) -> Self:
        placed = super().beside(folder)
        if self.model is None or not ("/" in self.model or (folder / self.model).is_dir()):
            return placed  # one of the installation's own models
        return placed.model_copy(update={"model": str((folder / Path(self.model).expanduser()).resolve())})


class Generator(Schema):
    """Which program makes the hard process, and where each program runs. Pythia always showers."""

    name: Literal["pythia", "madgraph"] = "pythia"
    pythia: PythiaSettings = PythiaSettings()
    madgraph: MadGraphSettings = MadGraphSettings()

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, data: Any) -> Any:
        if isinstance(data, str):
            return {"name": data}
        if isinstance(data, dict):
            sections: dict[str, object] = {
                key: {} for key in ("pythia", "madgraph") if key in data and data[key] is None
            }
            return ({"name": "madgraph"} if "madgraph" in data else {}) | data | sections
        return {} if data is None else data

    def beside(self, folder: Path) -> Self:
        """With its paths taken from `folder`, so that they do not depend on the working directory."""
        return self.model_copy(update={"pythia": self.pythia.beside(folder), "madgraph": self.madgraph.beside(folder)})
