"""Run cards: a model, its parameters, and how to test it."""

import os
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Protocol, runtime_checkable

from pydantic import Field, field_validator

from recast import catalog
from recast.errors import InputError
from recast.generators.settings import Generator
from recast.inputs.events import Input
from recast.inputs.schema import FormatOne, Schema, Whole, parse
from recast.inputs.text import read_yaml
from recast.models.base import Model

if TYPE_CHECKING:
    from recast.events.cache import Cache

MAX_EVENTS = 100_000_000
DEFAULT_MADGRAPH_EVENTS = 10_000

LimitSource = Literal["computed", "published"]


class Card(Schema):
    """What a card file holds. Whatever it leaves out comes from the model's own card."""

    format: FormatOne = 1
    model: str
    description: str = ""
    parameters: dict[str, Any] = Field(default_factory=dict)
    searches: tuple[str, ...] = ()
    search_options: dict[str, dict[str, Any]] = Field(default_factory=dict)
    events: Whole = Field(default=2000, ge=1, le=MAX_EVENTS)
    seed: Whole = Field(default=1, ge=0)
    limit: LimitSource = "computed"
    input: Input | None = None
    bath: Literal["saikawa-shirai", "drees-hajkarim-schmitz"] = "saikawa-shirai"  # the table of g*
    generator: Generator = Generator()

    @field_validator("searches", mode="before")
    @classmethod
    def _one_or_many(cls, value: object) -> object:
        return [value] if isinstance(value, str) else value

    @field_validator("description", mode="before")
    @classmethod
    def _may_be_blank(cls, value: object) -> object:
        return "" if value is None else value

    @field_validator("parameters", mode="before")
    @classmethod
    def _may_be_empty(cls, value: object) -> object:
        return {} if value is None else value


@runtime_checkable
class ReadsFiles(Protocol):
    """A model whose events are the user's files."""

    def with_input(self, given: Input, cache: "Cache") -> Model: ...


def _with_input(model: Model, card: Card, cache: bool, jobs: int | None, where: str) -> Model:
    from recast.events.cache import Cache, default_folder

    if isinstance(model, ReadsFiles):
        if not card.searches:
            raise InputError(f"{where}: name a search, as in --search ID; 'recast list' shows them.")
        given = card.input or Input()
        if card.generator.name == "madgraph":
            from recast.generators.choice import generate_input
            from recast.pipeline.workers import Workers

            if given.has_events:
                raise InputError(
                    f"{where}: MadGraph makes the events, so give no --input. An SLHA file goes in 'input: slha:'."
                )
            workers = Workers.local(jobs, cache)
            made = generate_input(card, workers.cache, workers.jobs)
            given = given.model_copy(update={"files": tuple(map(str, made))})
        return model.with_input(given, Cache(default_folder() if cache else None))
    if card.input is not None:
        raise InputError(
            f"{where}: the model '{card.model}' makes its own events, and takes no --input, --llp or "
            "--cross-section. For your own events use 'recast run external --input FILE'."
        )
    return model


def _parsed(content: Mapping[str, Any], where: object, without: Collection[str]) -> Card:
    if "scan" in content and "scan" not in without:
        raise InputError(f"{where}: has a 'scan' section. Run it with 'recast scan'.")
    return parse(Card, {key: value for key, value in content.items() if key not in without}, where)


def _read(path: Path, without: Collection[str] = ()) -> Card:
    """A card file, with the paths in it made independent of the working directory."""
    card = _parsed(read_yaml(path), path, without)
    searches = tuple(catalog.beside(path, name) for name in card.searches)
    files: dict[str, object] = {"input": card.input.located(path.parent)} if card.input else {}
    if "generator" in card.model_fields_set:
        files["generator"] = card.generator.beside(path.parent)
    for options in card.search_options.values():
        if isinstance(options.get("likelihood"), str) and options["likelihood"] not in ("", "download"):
            options["likelihood"] = str((path.parent / Path(options["likelihood"]).expanduser()).resolve())
    return card.model_copy(update={"model": catalog.beside(path, card.model), "searches": searches, **files})


def load_card(
    card: str | os.PathLike[str] | Mapping[str, Any],
    parameters: Mapping[str, object] | None = None,
    searches: Sequence[str | os.PathLike[str]] | None = None,
    *,
    input: object = None,
    generator: str | None = None,
    cache: bool = True,
    jobs: int | None = None,
    without: Collection[str] = (),
    **settings: object,
) -> tuple[Card, Model]:
    """The complete card and its model point: the model's defaults, then `card`, then the arguments.

    `settings` are card keys; those that are None are left as they were. `input` changes the keys that it has of
    that section, and `cache` is whether to keep what is learnt of the files. `generator` replaces the name in
    its section. MadGraph runs here, on `jobs` cores, if it is to make the files of the model `external`.
    `without` names the keys that are a scan's.
    """
    if isinstance(card, Mapping):
        where, given = "card", _parsed(card, "card", without)
    else:
        where, given = os.fspath(card), _read(catalog.find("card", card), without)
    model_type = catalog.load_model(given.model, where)
    own_card = catalog.index("card").get(given.model)
    defaults = _read(own_card) if own_card else given

    if isinstance(searches, str | os.PathLike):
        searches = [searches]
    settings["searches"] = None if searches is None else [os.fspath(search) for search in searches]
    merged = (
        defaults.model_dump(exclude={"description"})
        | given.model_dump(exclude_unset=True, exclude=set() if given.searches else {"searches"})
        | {key: value for key, value in settings.items() if value is not None}
    )
    files = given.input and given.input.located(Path.cwd())
    merged["input"] = (files or Input()).changed(input) if input else files
    programs = (given if "generator" in given.model_fields_set else defaults).generator.beside(Path.cwd())
    merged["generator"] = programs.model_dump() | ({"name": generator} if generator else {})
    if (generator or programs.name) == "madgraph" and merged["events"] == MAX_EVENTS:
        merged["events"] = DEFAULT_MADGRAPH_EVENTS  # the limit stands for all that a file holds
    model = model_type.from_layers([defaults.parameters, given.parameters, parameters or {}], where)
    checked = parse(Card, merged | {"parameters": model.parameters()}, where)
    return checked, _with_input(model, checked, cache, jobs, where)
