"""Run cards: a model, its parameters, and how to test it. Reading one starts no generator and opens no events."""

import os
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, ValidationInfo, field_validator

from recast.core import catalog
from recast.core.errors import InputError
from recast.core.schema import FormatOne, OneOrMany, Schema, Whole, parse
from recast.core.text import read_yaml
from recast.core.units import RelativeError
from recast.events.files import is_spectrum
from recast.generators.settings import Generator
from recast.model.base import Model
from recast.model.external.input import Input
from recast.model.external.model import External
from recast.model.loader import blaming_defaults, load_model
from recast.model.spectrum.model import SpectrumFile
from recast.pipeline.limits import LimitSource
from recast.search.metadata import Reference

MAX_EVENTS = 100_000_000
DEFAULT_MADGRAPH_EVENTS = 10_000
_BUDGET = 10  # times the card's events or 2000, at a precision of 5%
CardLike = str | os.PathLike[str] | Mapping[str, Any]


class Card(Schema):
    """What a card file holds. Whatever it leaves out comes from the model's own card."""

    format: FormatOne = 1
    model: str
    description: str = ""
    parameters: dict[str, Any] = Field(default_factory=dict)
    searches: OneOrMany[str] = ()
    search_options: dict[str, dict[str, Any]] = Field(default_factory=dict)
    events: Whole = Field(default=2000, ge=1, le=MAX_EVENTS)
    precision: RelativeError | None = None
    max_events: Whole | None = Field(default=None, ge=1, le=MAX_EVENTS)
    seed: Whole = Field(default=1, ge=0)
    limit: LimitSource = "default"
    input: Input | None = None
    bath: Literal["saikawa-shirai", "drees-hajkarim-schmitz"] = "saikawa-shirai"  # the table of g*
    generator: Generator = Generator()

    @field_validator("description", "parameters", mode="before")
    @classmethod
    def _may_be_blank(cls, value: object, info: ValidationInfo) -> object:
        return ("" if info.field_name == "description" else {}) if value is None else value


class ModelCard(Card):
    """A model's `model.yaml`: its defaults, and how a report cites it and labels its quantities."""

    references: tuple[Reference, ...] = ()
    labels: dict[str, str] = Field(default_factory=dict)


def _parsed(content: Mapping[str, Any], where: object, without: Collection[str]) -> Card:
    if "scan" in content and "scan" not in without:
        raise InputError(f"{where}: has a 'scan' section. Run it with 'recast scan'.")
    return parse(Card, {key: value for key, value in content.items() if key not in without}, where)


def _located(card: Card, path: Path) -> Card:
    """The card of the file `path`, with the paths in it made independent of the working directory."""
    files: dict[str, object] = {"input": card.input.located(path.parent)} if card.input else {}
    if card.searches:
        files["searches"] = tuple(catalog.beside(path, name) for name in card.searches)
    if "generator" in card.model_fields_set:
        files["generator"] = card.generator.beside(path.parent)
    if card.model == "spectrum" and path.parent != catalog.SPECTRUM.parent:
        folder = path.parent / Path(str(card.parameters.get("folder") or "")).expanduser()
        files["parameters"] = card.parameters | {"folder": str(folder.resolve())}
    for options in card.search_options.values():
        if isinstance(options.get("likelihood"), str) and options["likelihood"] not in ("", "download"):
            options["likelihood"] = str((path.parent / Path(options["likelihood"]).expanduser()).resolve())
    return card.model_copy(update={"model": catalog.beside(path, card.model), **files})


def _read(path: Path, without: Collection[str] = ()) -> Card:
    return _located(_parsed(read_yaml(path), path, without), path)


def default_cards(model: str) -> list[Card]:
    """What a model's `model.yaml` gives, and then the card of the model's name."""
    cards = []
    if about := catalog.about_model(model):
        path = catalog.find("model", model).with_suffix(".yaml")
        cards.append(_located(parse(ModelCard, about | {"model": model}, path), path))
    if own := catalog.index("card").get(model):
        cards.append(_read(own))
    return cards


def read_card(card: CardLike, without: Collection[str] = ()) -> tuple[Card, str]:
    """A card as it is written, and its name for messages. A model without a card stands for its defaults."""
    if isinstance(card, Mapping):
        return _parsed(card, "card", without), "card"
    if card in catalog.index("card"):
        return _read(catalog.find("card", card), without), os.fspath(card)
    if card in catalog.index("model") and not Path(card).is_file():
        return Card(model=str(card)), str(card)
    if model := catalog.model_at(card):
        return Card(model=str(model)), os.fspath(card)
    if is_spectrum(path := Path(card).expanduser()):
        return Card(model="spectrum", parameters={"file": path.name, "folder": str(path.parent.resolve())}), str(card)
    if catalog.is_folder_of_points(card):
        raise InputError(f"{card}: is a folder. Its spectrum files make a scan: use 'recast scan' or run_scan.")
    return _read(catalog.find("card", card), without), os.fspath(card)


def _implied(given: dict[str, Any]) -> dict[str, Any]:
    """A number of events alone is that number. Beside a precision it is the budget."""
    if given.get("precision") is not None:
        return ({"max_events": given["events"]} if "events" in given else {}) | given
    if "precision" in given or ("events" in given and given.get("max_events") is None):
        return {"precision": None, "max_events": None} | given
    return given


def _with_budget(card: Card) -> Card:
    if card.precision is None:
        return card
    budget = min(round(_BUDGET * max(card.events, 2000) * max(0.05 / card.precision, 1) ** 2), MAX_EVENTS)
    return card.model_copy(update={"max_events": card.max_events or budget})


def load_card(
    card: CardLike,
    parameters: Mapping[str, object] | None = None,
    searches: Sequence[str | os.PathLike[str]] | None = None,
    *,
    input: object = None,
    generator: str | None = None,
    without: Collection[str] = (),
    **settings: object,
) -> tuple[Card, Model]:
    """The complete card and its model point: the model's defaults, then `card`, then the arguments.

    `settings` are card keys; those that are None are left as they were. `input` changes the keys that it has of
    that section, and `generator` replaces the name in its own. `without` names the keys that are a scan's.
    """
    given, where = read_card(card, without)
    model_type = load_model(given.model, where)
    layers = [*default_cards(given.model), given]

    if model_type is SpectrumFile and "file" not in {**given.parameters, **(parameters or {})}:
        raise InputError(f"{where}: names no file. Write 'recast run FILE.slha', or 'parameters: {{file: FILE.slha}}'.")

    merged: dict[str, Any] = {}
    for layer in layers:
        keys = layer.model_fields_set & {*Card.model_fields} - (set() if layer.searches else {"searches"})
        own = {key: getattr(layer, key) for key in keys}
        merged |= own if isinstance(layer, ModelCard) else _implied(own)
    if not any("searches" in layer.model_fields_set for layer in layers):
        merged["searches"] = (catalog.AUTO,)
    if isinstance(searches, str | os.PathLike):
        searches = [searches]
    settings["searches"] = None if searches is None else [os.fspath(search) for search in searches]
    merged |= _implied({key: value for key, value in settings.items() if value is not None})
    merged["description"] = given.description

    files = given.input and given.input.located(Path.cwd())
    merged["input"] = (files or Input()).changed(input) if input else files
    programs = merged.get("generator", Generator()).beside(Path.cwd())
    merged["generator"] = programs.model_dump() | ({"name": generator} if generator else {})
    if (generator or programs.name) == "madgraph" and merged.get("events") == MAX_EVENTS:
        merged["events"] = DEFAULT_MADGRAPH_EVENTS  # the limit stands for all that a file holds
    values = [*(layer.parameters for layer in layers), parameters or {}]
    with blaming_defaults(model_type, given.model, values, where):
        model = model_type.from_layers(values, where)
    checked = parse(Card, merged | {"parameters": model.parameters()}, where)
    if fault := _misfit(checked, model):
        raise InputError(f"{where}: {fault}")
    return _with_budget(checked), model


def _misfit(card: Card, model: Model) -> str | None:
    """What is wrong with where the events are to come from."""
    if card.max_events and card.precision is None:
        return "max_events: is the budget of a 'precision'. Give one, or only 'events'."
    if isinstance(model, External):
        if not card.searches:
            return "name a search, as in --search ID; 'recast list' shows them."
        if card.generator.name == "madgraph" and card.input and card.input.has_events:
            return "MadGraph makes the events, so give no --input. An SLHA file goes in 'input: slha:'."
        try:
            model.check(card.input or Input(), has_ufo=card.generator.name == "madgraph")
        except InputError as error:
            return str(error)
    elif card.input is not None:
        return (
            f"the model '{card.model}' makes its own events, and takes no --input, --llp or --cross-section. "
            "For your own events use 'recast run external --input FILE'."
        )
    return None
