"""Tables from files: a search's own `tables.yaml`, HEPData's downloads, and spreadsheets."""

import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
from pydantic import RootModel, field_validator

from recast.core.arrays import Array
from recast.core.errors import InputError, unknown
from recast.core.schema import FormatOne, Schema, parse
from recast.core.sheets import Decimal, Sheet, read_number, read_sheets, tidy
from recast.core.tables import Outside, Table
from recast.core.text import read_yaml

MAX_CELLS = 5_000_000

_EDGE_WORDS = (("low", "high"), ("min", "max"), ("lo", "hi"), ("lower", "upper"), ("from", "to"))
_PERCENT = re.compile(r"(?:%|(?<![a-z])(?:pct|per ?cent))[\])}$ ]*$", re.IGNORECASE)
_RANGE = re.compile(r"(.*?[\d.]) ?(?:-|–|to) ?(.+)", re.IGNORECASE)


class FileAxis(Schema):
    """The `column` that holds a variable, with its own rules `below` and `above` the range, if any."""

    column: str
    below: Outside | None = None
    above: Outside | None = None


class FileTable(Schema):
    """How to read a table from a file; the fields are the arguments of `read_table`."""

    file: str
    outside: Outside
    axes: tuple[Any, ...] = ()
    value: str | None = None
    qualifier: tuple[str, ...] = ()
    points: Literal["interpolate", "centres"] = "interpolate"
    missing: Literal["error", "zero"] = "error"
    percent: bool | None = None
    decimal: Decimal | None = None
    source: str = ""

    @field_validator("qualifier", mode="before")
    @classmethod
    def _one_or_many(cls, value: object) -> object:
        return [str(one) for one in (value if isinstance(value, list | tuple) else [value]) if one is not None]


class _Names(dict[str, Table]):
    def __missing__(self, name: str) -> Table:
        raise InputError(unknown("table", name, self))


@dataclass(frozen=True)
class _Variable:
    """A variable's column, or the two columns of its bin edges."""

    name: str
    columns: tuple[int, ...]


def _key(name: str) -> str:
    return tidy(name).casefold()


def _qualifier_key(text: str) -> str | float:
    """YAML reads `100.0` as a number, and HEPData may spell it either way."""
    try:
        return float(text)
    except ValueError:
        return _key(text).replace(" ", "")


def _variables(header: Sequence[str]) -> dict[str, _Variable]:
    """The variables by `_key`, in the file's order. `x LOW` and `x HIGH` together replace the column `x`."""
    keys = [_key(name) for name in header]
    found: dict[str, _Variable] = {}
    uppers = set()
    for i, (name, key) in enumerate(zip(header, keys, strict=True)):
        for low, high in _EDGE_WORDS:
            for word in re.finditer(rf"(?:^|[ _]){low}(?![a-z])", name, re.IGNORECASE):
                partner = _key(name[: word.end() - len(low)] + high + name[word.end() :])
                if partner in keys and i not in uppers:
                    stem = (name[: word.start()] + name[word.end() :]).strip(" _") or name
                    uppers.add(keys.index(partner))
                    found[_key(stem)] = _Variable(stem, (i, keys.index(partner)))
                    key = ""
        if key and i not in uppers:
            found.setdefault(key, _Variable(name, (i,)))
    return found


def _column(sheet: Sheet, name: str, path: Path) -> _Variable:
    variables, keys = _variables(sheet.header), [_key(column) for column in sheet.header]
    if keys.count(_key(name)) > 1:
        raise InputError(f"{path}: two columns are called '{name}'. Rename one.")
    if _key(name) not in variables:
        raise InputError(f"{path}: {unknown('column', name, (v.name for v in variables.values()))}")
    return variables[_key(name)]


def _choose(sheets: list[Sheet], wanted: FileTable, path: Path) -> Sheet:
    def described(sheet: Sheet) -> str:
        value = sheet.header[-1 if sheet.dependent is None else sheet.dependent]
        return f"value '{value}'" + "".join(f", qualifier '{qualifier}'" for qualifier in sheet.qualifiers)

    fitting = [
        sheet
        for sheet in sheets
        if (wanted.value is None or len(sheets) == 1 or _key(wanted.value) in map(_key, sheet.header))
        and {*map(_qualifier_key, wanted.qualifier)} <= {*map(_qualifier_key, sheet.qualifiers)}
    ]
    if len(fitting) != 1:
        raise InputError(
            f"{path}: {len(fitting)} of its tables fit. Choose one by value and qualifier: "
            f"{'; '.join(map(described, sheets))}."
        )
    return fitting[0]


def _layout(sheet: Sheet, wanted: FileTable, path: Path) -> tuple[list[FileAxis], _Variable]:
    """The axes and the value. They may go unnamed only where the file leaves no choice."""
    variables = list(_variables(sheet.header).values())
    axes = [parse(FileAxis, {"column": a} if isinstance(a, str) else a, f"{path}: axes") for a in wanted.axes]
    value = None if wanted.value is None else _column(sheet, wanted.value, path)
    dependent = variables[1].columns[0] if sheet.dependent is None and len(variables) == 2 else sheet.dependent
    if dependent is not None:
        value = value or _Variable(sheet.header[dependent], (dependent,))
        axes = axes or [FileAxis(column=v.name) for v in variables if v.columns[0] < dependent and v != value]
    if value is None or not axes:
        raise InputError(f"{path}: name the axes and the value among {', '.join(repr(v.name) for v in variables)}.")
    if len(value.columns) > 1:
        raise InputError(f"{path}: the value must be one column, but '{value.name}' is a range.")
    return axes, value


def _interval(cells: Sequence[str], decimal: Decimal) -> tuple[float, float]:
    """The ends of a bin from two cells, or from one such as `10-20` or `>500`. A point has two equal ends."""
    if len(cells) == 1 and (bound := re.fullmatch(r"([<≤>≥])=? ?(.+)", cells[0])):
        cells = ("-inf", bound[2]) if bound[1] in "<≤" else (bound[2], "inf")
    elif len(cells) == 1 and (ends := _RANGE.fullmatch(cells[0])):
        cells = ends.groups()
    low, high = read_number(cells[0], decimal), read_number(cells[-1], decimal)
    if not low <= high:
        raise InputError(f"'{' to '.join(cells)}' is neither a number nor a rising range.")
    return low, high


def _axis(name: str, ends: Array, points: str, path: Path) -> tuple[dict[str, Any], Array]:
    """The axis, and for each row the first entry that it fills and the one after the last."""
    nodes, is_point = np.unique(ends), ends[:, 0] == ends[:, 1]
    span = np.searchsorted(nodes, ends)
    if not np.any(is_point):
        return {"name": name, "edges": nodes.tolist()}, span
    if not np.all(is_point):
        raise InputError(f"{path}: '{name}' mixes bins with single points, such as {ends[is_point][0, 0]:g}.")
    span[:, 1] += 1
    if points == "interpolate" or len(nodes) < 2:
        return {"name": name, "points": nodes.tolist()}, span
    # Each centre lies halfway between its edges, which fixes them all once the first two bins are equally wide.
    edges = [nodes[0] - (nodes[1] - nodes[0]) / 2]
    for centre in nodes:
        edges.append(2 * centre - edges[-1])
    if not np.all(np.array(edges[:-1]) < nodes):
        raise InputError(
            f"{path}: the bin edges of '{name}' do not follow from its centres. Give low and high columns."
        )
    digits = 12 - math.ceil(math.log10(np.max(np.abs(edges))))  # so that an edge at zero is zero
    return {"name": name, "edges": np.round(edges, digits).tolist()}, span


def _read(wanted: FileTable, path: Path) -> Table:
    sheet = _choose(read_sheets(path), wanted, path)
    declared, value = _layout(sheet, wanted, path)
    variables = [_column(sheet, axis.column, path) for axis in declared]
    decimal = wanted.decimal or sheet.decimal_mark([i for v in (*variables, value) for i in v.columns])
    percent = bool(_PERCENT.search(value.name)) if wanted.percent is None else wanted.percent

    ends, numbers = np.zeros((len(variables), len(sheet.rows), 2)), []
    for i, row in enumerate(sheet.rows):
        try:
            ends[:, i] = [_interval([row[column] for column in v.columns], decimal) for v in variables]
            cell = row[value.columns[0]]
            numbers.append(read_number(cell, decimal) / (100 if percent and not cell.endswith("%") else 1))
        except InputError as error:
            raise InputError(f"{sheet.places[i]}: {error}") from None
    axes, spans = zip(
        *(_axis(v.name, e, wanted.points, path) for v, e in zip(variables, ends, strict=True)), strict=True
    )
    shape = [int(span.max()) for span in spans]
    if math.prod(shape) > MAX_CELLS:
        raise InputError(f"{path}: the rows do not form a grid; they would span {math.prod(shape)} cells.")

    grid = np.full(shape, np.nan)
    for i, number in enumerate(numbers):
        cells = tuple(slice(*span[i]) for span in spans)
        if not np.all(np.isnan(grid[cells]) | (grid[cells] == number)):
            raise InputError(f"{sheet.places[i]}: an earlier row gives another value here. Is an axis left out?")
        grid[cells] = number
    if wanted.missing == "error" and len(holes := np.argwhere(np.isnan(grid))):
        first = (f"{a['name']} = {(a.get('edges') or a['points'])[i]:g}" for a, i in zip(axes, holes[0], strict=True))
        raise InputError(
            f"{path}: {len(holes)} of {grid.size} cells have no value, the first at {', '.join(first)}. "
            "Fill them in, or declare missing as 'zero'."
        )
    table = {
        "axes": [axis | rules.model_dump(exclude={"column"}) for axis, rules in zip(axes, declared, strict=True)],
        "values": np.where(np.isnan(grid), 0.0, grid).tolist(),
    }
    return parse(Table, table | {"outside": wanted.outside, "source": wanted.source or path.name}, path)


def read_table(file: str | os.PathLike[str], *, outside: Outside, **options: Any) -> Table:
    """A table from HEPData's CSV or YAML, or from a spreadsheet's CSV with one row for each bin or point.

    Args:
        file: its content decides the format.
        outside: beyond the range, `hold` the end value, give `zero`, or stop with an `error`.
        options: any of these.
            axes: the variables' columns, in the order of the table's arguments; by default HEPData's
                independent variables. `x` also stands for the bin edges `x LOW` and `x HIGH`, or `x_min` and
                `x_max`. An entry may be a mapping of `column`, `below` and `above`.
            value: the column to read; by default HEPData's dependent variable.
            qualifier: the value of a HEPData qualifier, or a list of them, to choose among a file's tables.
            points: numbers without bin edges are points to `interpolate` between, or the `centres` of bins.
            missing: a cell without a value is an `error`, or `zero`.
            percent: whether to divide by 100; by default, if the value's header ends in %, percent or PCT.
            decimal: "." or ",", if the numbers leave it open.
            source: whose numbers these are.
    """
    return _read(parse(FileTable, {"file": os.fspath(file), "outside": outside, **options}, file), Path(file))


def read_tables(path: Path) -> dict[str, Table]:
    """The named tables of a `tables.yaml`. Each is written out there, or is the arguments of `read_table`."""
    content = read_yaml(path)
    parse(RootModel[dict[str, FormatOne]], {"format": content.pop("format", 1)}, path)
    tables = _Names()
    for name, entry in content.items():
        if isinstance(entry, dict) and "file" in entry:
            wanted = parse(FileTable, entry, f"{path}: {name}")
            tables[name] = _read(wanted, path.parent / wanted.file)
        else:
            tables[name] = parse(Table, entry, f"{path}: {name}")
    return tables
