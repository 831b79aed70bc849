"""The axes of a scan: lists, ranges and seeded random draws of a model's parameters."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, Self, get_args

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from recast.core import dice, units
from recast.core.arrays import Array
from recast.core.errors import InputError, unknown
from recast.core.schema import Schema, Whole, parse

Coordinate = float | str
Reader = Callable[[object], float]

# By the function that reads a parameter: the unit of its axis, and that unit in the toolkit's own.
_UNITS: dict[Any, tuple[str, float]] = {
    units.number: ("", 1.0),
    units.energy_gev: ("GeV", 1.0),
    units.ctau_mm: ("m", 1000.0),
    units.length_mm: ("m", 1000.0),
    units.time_ns: ("ns", 1.0),
    units.cross_section_pb: ("pb", 1.0),
}
LOG_FROM = 30.0  # values that span this factor are drawn and interpolated in the logarithm


class Span(Schema):
    """Either `points` evenly spaced values, or `random` draws."""

    start: Any = Field(alias="from")
    to: Any
    points: Whole | None = Field(default=None, ge=1)
    random: Whole | None = Field(default=None, ge=1)
    spacing: Literal["linear", "log"] = "linear"

    @model_validator(mode="after")
    def _counted(self) -> Self:
        if (self.points is None) == (self.random is None):
            raise InputError("give either 'points: N' for even steps or 'random: N' for random draws.")
        return self


def _rounded(value: float) -> float:
    """Without the noise that would make 30.000000000000004 GeV a sample of its own."""
    return float(f"{value:.12g}")


@dataclass(frozen=True)
class Axis:
    """`values` are numbers in `unit`, or words if `unit` is None. Random axes are drawn together, not crossed."""

    name: str
    values: tuple[Coordinate, ...]
    unit: str | None = None
    log: bool = False
    random: bool = False

    def setting(self, value: Coordinate) -> Coordinate:
        """The value as a card would give it."""
        return value if self.unit in (None, "", "GeV") else f"{value!r} {self.unit}"

    @property
    def drawn(self) -> list[float]:
        """The values that a plot can show, rising: not cτ = ∞, nor zero in a logarithm."""
        numbers = (value for value in self.values if isinstance(value, float))
        return sorted(value for value in numbers if math.isfinite(value) and (value > 0 or not self.log))

    def _ends(self) -> tuple[float, float]:
        first, *_, last = self.drawn
        return (math.log(first), math.log(last)) if self.log else (first, last)

    def position(self, values: Array) -> Array:
        """Where values lie on the plot, from 0 to 1."""
        first, last = self._ends()
        return np.asarray(((np.log(values) if self.log else values) - first) / (last - first))

    def at(self, positions: Array) -> Array:
        """The inverse of `position`."""
        first, last = self._ends()
        scaled = first + positions * (last - first)
        return np.array([_rounded(value) for value in (np.exp(scaled) if self.log else scaled)])


def _parts(annotation: object) -> Iterator[object]:
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def reader_of(model: type[Schema], name: str) -> tuple[Reader, str] | None:
    """What turns a parameter's text into a number on its axis, and the unit; None if it is not continuous."""
    if name not in model.model_fields:  # of `external`, whose masses may have a unit
        return lambda value: _rounded(units.energy_gev(value)), ""
    field = model.model_fields[name]
    parts = [*field.metadata, *_parts(field.annotation)]
    if float not in parts:
        return None
    read: Any = next((p.func for p in parts if isinstance(p, BeforeValidator) and p.func in _UNITS), units.number)
    unit, size = _UNITS[read]
    return lambda value: _rounded(read(value) / size), unit


def size_of(entry: object, where: str) -> tuple[int, bool]:
    """How many values an axis has and whether they are random, without making them."""
    if isinstance(entry, dict):
        span = parse(Span, entry, where)
        return span.points or span.random or 0, span.random is not None
    return len(entry) if isinstance(entry, list) else 1, False


def _listed(name: str, entries: list[object], reader: tuple[Reader, str] | None) -> Axis:
    if not entries or any(entry is None or isinstance(entry, dict) for entry in entries):
        raise InputError("give values, as in [30, 60], or a range, as in {from: 30, to: 60, points: 4}.")
    if reader is None:
        words = (",".join(map(str, entry)) if isinstance(entry, list) else str(entry) for entry in entries)
        return Axis(name, tuple(dict.fromkeys(words)))
    read, unit = reader
    values = tuple(dict.fromkeys(map(read, entries)))
    sizes = [value for value in values if 0 < value < math.inf]
    wide = len(sizes) > 1 and max(sizes) >= LOG_FROM * min(sizes)
    return Axis(name, values, unit, log=(wide and min(values) > 0) or (unit == "m" and len(sizes) > 1))


def _spanned(name: str, span: Span, reader: tuple[Reader, str] | None, seed: int) -> Axis:
    if reader is None:
        raise InputError("is not a continuous parameter. List its values, as in [a, b].")
    read, unit = reader
    first, last, log = read(span.start), read(span.to), span.spacing == "log"
    if not math.isfinite(first + last) or (log and min(first, last) <= 0):
        raise InputError(f"the ends of this range must be finite{' and above zero' * log}. List other values.")
    if first == last and span.points != 1:
        raise InputError("'from' and 'to' are equal. Give one value, or a range.")
    if span.random:  # asking for more draws keeps the earlier ones
        keys = dice.derive(np.array([dice.key_of(seed, "scan")], dtype=np.uint64), np.arange(span.random))
        steps = dice.uniform(keys, name)
    else:
        steps = np.linspace(0, 1, span.points or 1)
    values = first * (last / first) ** steps if log else first + steps * (last - first)
    rounded = [_rounded(value) for value in values]
    return Axis(name, tuple(rounded if span.random else dict.fromkeys(rounded)), unit, log, bool(span.random))


def read_axis(name: str, entry: object, model: type[Schema], seed: int, where: str) -> Axis:
    """An entry of a card's `scan` section."""
    is_free = name not in model.model_fields
    if is_free and model.model_config.get("extra") != "allow":
        raise InputError(f"{where}: scan: {unknown('parameter', name, model.model_fields)}")
    span = parse(Span, entry, f"{where}: scan: {name}") if isinstance(entry, dict) else None
    try:
        if span:
            return _spanned(name, span, reader_of(model, name), seed)
        entries = entry if isinstance(entry, list) else [entry]
        are_words = is_free and all(isinstance(one, str) and one[:1].isalpha() for one in entries)
        return _listed(name, entries, None if are_words else reader_of(model, name))
    except InputError as error:
        raise InputError(f"{where}: scan: {name}: {error}") from None
