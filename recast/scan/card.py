"""Scan cards: a run card with axes, and what to refine, overlay and draw."""

import itertools
import math
import operator
import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from recast.core import catalog
from recast.core.errors import InputError, unknown
from recast.core.schema import OneOrMany, Schema, Whole, parse
from recast.core.text import read_yaml
from recast.core.units import Number
from recast.model.base import Model
from recast.model.loader import load_model
from recast.pipeline.card import MAX_EVENTS, Card, CardLike, default_cards
from recast.pipeline.plan import Plan, read_plan
from recast.results.scan import Plot
from recast.scan.axes import Axis, Coordinate, read_axis, reader_of, size_of
from recast.scan.folders import spectra_card

MAX_POINTS = 20_000
PRECISION = 0.02  # of a contour, as a fraction of the plot

Node = tuple[Coordinate, ...]  # one value for each axis
Positive = Annotated[Number, Field(gt=0)]

_COMPARISONS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt}
_TRIALS = 100  # nodes that are tried for one that the model accepts


class Refine(Schema):
    """`precision` is the allowed error of a contour's position, as a fraction of the plot's width or height."""

    precision: Number = Field(default=PRECISION, ge=1e-4, lt=1)
    max_events: Whole | None = Field(default=None, ge=1, le=MAX_EVENTS)  # by default 8 times `events`
    rounds: Whole = Field(default=8, ge=1, le=50)


class Relic(Schema):
    """Lines of constant density over the scan's plane or, with `solve`, a scan of points that have that density."""

    levels: OneOrMany[Positive] = ()
    lines: tuple[dict[str, Any], ...] = ()
    points: Whole = Field(default=13, ge=3, le=200)
    solve: str | None = None
    between: tuple[Any, Any] | None = None
    branch: Literal["all", "rising", "falling"] = "all"


class Sections(Schema):
    """What a scan card has beyond a run card. See docs/scans.md."""

    scan: dict[str, Any]
    where: OneOrMany[str] = ()
    refine: Refine | None = None
    relic: Relic | None = Relic()
    plots: tuple[Plot, ...] = Field(default=(), max_length=20)
    labels: dict[str, str] = Field(default_factory=dict)

    @field_validator("refine", "relic", mode="before")
    @classmethod
    def _switch(cls, value: object) -> object:
        return {} if value is True else None if value is False else value


@dataclass(frozen=True)
class Condition:
    """An entry of `where`. Each side is the position of an axis, or a number."""

    compare: Callable[..., Any]
    sides: tuple[int | float, ...]

    def holds(self, node: Node) -> bool:
        return bool(self.compare(*(node[side] if isinstance(side, int) else side for side in self.sides)))


@dataclass(frozen=True)
class Grid:
    """`listed` names the axes that have no values but their own, so that refinement adds none."""

    axes: tuple[Axis, ...]
    conditions: tuple[Condition, ...]
    listed: tuple[str, ...] = ()

    def keeps(self, node: Node) -> bool:
        return all(condition.holds(node) for condition in self.conditions)

    def nodes(self) -> Iterator[Node]:
        """The last axis varies fastest. The random axes together take the place of the first of them."""
        draws = [i for i, axis in enumerate(self.axes) if axis.random]
        crossed = [i for i in range(len(self.axes)) if i not in draws[1:]]
        for indices in itertools.product(*(range(len(self.axes[i].values)) for i in crossed)):
            index = dict(zip(crossed, indices, strict=True))
            node = tuple(axis.values[index[draws[0] if axis.random else i]] for i, axis in enumerate(self.axes))
            if self.keeps(node):
                yield node

    def settings(self, node: Node) -> dict[str, Coordinate]:
        return {axis.name: axis.setting(value) for axis, value in zip(self.axes, node, strict=True)}

    @cached_property
    def plane(self) -> tuple[Axis, ...]:
        """The one or two axes along which contours are found. Random points have none."""
        if any(axis.random for axis in self.axes):
            return ()
        return tuple(axis for axis in self.axes if len(axis.drawn) > 1)[:2]


@dataclass(frozen=True)
class Scan:
    """A checked scan card. The plan is that of one of its points, and `where` names the card in messages.

    `filled` are the parameters that no card gives and the model works out, perhaps from an axis. `notes` are for
    the user. `has_curves` says that a plot shows the limits themselves, and not only where they cross one.
    """

    plan: Plan
    grid: Grid
    sections: Sections
    where: str
    filled: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    has_curves: bool = False

    @property
    def model(self) -> Model:
        return self.plan.model

    @property
    def _template(self) -> Model:
        return self.model.model_copy(update=dict.fromkeys(self.filled)) if self.filled else self.model

    def model_at(self, node: Node, changes: Mapping[str, object] | None = None) -> Model:
        try:
            return self._template.replace(**self.grid.settings(node), **(changes or {}))
        except InputError as error:
            raise InputError(str(error).removeprefix("parameters: ")) from None

    @property
    def precision(self) -> float:
        return self.sections.refine.precision if self.sections.refine else PRECISION

    @property
    def solved(self) -> str | None:
        return self.sections.relic.solve if self.sections.relic else None

    def start_at(self, node: Node) -> Model:
        """The point to solve from. The card's value of the solved parameter need not suit every node."""
        name = str(self.solved)
        for changes in (None, *({name: value} for value in self.model.solvable()[name])):
            with suppress(InputError):
                return self.model_at(node, changes)
        return self.model_at(node)

    def stored(self) -> dict[str, Any]:
        """As a card that gives the same scan."""
        fixed = {name: value for name, value in self._template.parameters().items() if name not in self.sections.scan}
        sections = self.sections.model_dump(mode="json", exclude_defaults=True)
        return self.plan.record | {"parameters": fixed} | sections


def _check_size(entries: Mapping[str, object], where: str) -> None:
    sizes = {name: size_of(entry, f"{where}: scan: {name}") for name, entry in entries.items()}
    draws = {size for size, random in sizes.values() if random}
    if len(draws) > 1:
        raise InputError(f"{where}: scan: random axes are drawn together, so they need the same number.")
    factors = [*(size for size, random in sizes.values() if not random), *draws]
    if (total := math.prod(factors)) > MAX_POINTS:
        product = f"{' × '.join(map(str, factors))} = " * (len(factors) > 1)
        raise InputError(
            f"{where}: scan: {product}{total} points are more than the limit of {MAX_POINTS}. "
            "Use a coarser grid with 'refine', which adds points near the contour, or split the scan."
        )


def _condition(text: str, axes: Sequence[Axis], model: type[Model], where: str) -> Condition:
    numeric = {axis.name: i for i, axis in enumerate(axes) if axis.unit is not None}
    parts = [part.strip() for part in re.split("(<=|>=|<|>)", text)]
    named = next((side for side in parts[::2] if side in numeric), None)
    reader = reader_of(model, named) if named else None
    try:
        if len(parts) != 3 or reader is None:
            raise InputError("compare a numeric axis with another or with a number, as in 'm_lsp < m_slepton'.")
        if len({axes[numeric[side]].unit for side in parts[::2] if side in numeric}) > 1:
            raise InputError("the two sides have different units.")
        sides = tuple(numeric[side] if side in numeric else reader[0](side) for side in parts[::2])
    except InputError as error:
        raise InputError(f"{where}: where: '{text}': {error} The axes are {', '.join(numeric)}.") from None
    return Condition(_COMPARISONS[parts[1]], sides)


def _plain(value: object) -> object:
    """Tuples and NumPy's arrays and numbers, which a notebook gives, as YAML would have them."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple) or (isinstance(value, range) and len(value) <= 100 * MAX_POINTS):
        return [_plain(item) for item in value]
    return "inf" if value == math.inf else value


def _read_sections(content: Mapping[str, Any], fixed: Mapping[str, object], where: str) -> Sections:
    for key in content:
        if key not in (known := [*Card.model_fields, *Sections.model_fields]):
            raise InputError(f"{where}: {unknown('key', key, known)}")
    if not content.get("scan"):
        raise InputError(f"{where}: has no axes. Add some, as in 'scan: {{NAME: [30, 60]}}', or use 'recast run'.")
    sections = parse(Sections, {key: _plain(content[key]) for key in Sections.model_fields if key in content}, where)
    axes = {name: [fixed[name]] if name in fixed else entry for name, entry in sections.scan.items()}
    _check_size(axes, where)
    # A plot along an axis that `--set` has fixed would be empty.
    plots = () if any(name in fixed for plot in sections.plots for name in (plot.x, plot.y)) else sections.plots
    return sections.model_copy(update={"scan": axes, "plots": plots})


def _filled(model: Model, name: str, given: set[str]) -> tuple[str, ...]:
    given = given.union(*(card.parameters for card in default_cards(name)))
    fields = type(model).model_fields
    return tuple(key for key, field in fields.items() if key not in given and getattr(model, key) != field.default)


def load_scan_card(
    card: CardLike,
    parameters: Mapping[str, object] | None = None,
    searches: Sequence[str | os.PathLike[str]] | None = None,
    **settings: Any,
) -> Scan:
    """As `load_card`. A value in `parameters` for an axis fixes that axis."""
    if isinstance(card, Mapping):
        where, content, path = "card", dict(card), Path("card")
    elif catalog.is_folder_of_points(card):
        where, path = os.fspath(card), Path("card")
        card = content = spectra_card(Path(card).expanduser())
    else:
        where, path = os.fspath(card), catalog.find("card", card)
        content = read_yaml(path)
    sections = _read_sections(content, parameters or {}, where)
    given = parse(Card, {key: value for key, value in content.items() if key in Card.model_fields}, where)
    model_type = load_model(catalog.beside(path, given.model), where)
    seed = given.seed if settings.get("seed") is None else settings["seed"]
    axes = tuple(read_axis(name, entry, model_type, seed, where) for name, entry in sections.scan.items())
    grid = Grid(axes, tuple(_condition(text, axes, model_type, where) for text in sections.where))
    if not (nodes := list(grid.nodes())):
        raise InputError(f"{where}: where: leaves no point of the scan.")
    if searches is None and content.get("searches") in ([], ()):
        searches = []  # a run would take the model's own

    refusals = []
    for node in nodes[:: math.ceil(len(nodes) / _TRIALS)]:
        point = {**(parameters or {}), **grid.settings(node)}
        try:
            plan = read_plan(card, point, searches, without=Sections.model_fields, **settings)
        except InputError as refusal:
            refusals.append(refusal)
        else:
            return Scan(plan, grid, sections, where, _filled(plan.model, plan.name, {*given.parameters, *point}))
    raise refusals[0]
