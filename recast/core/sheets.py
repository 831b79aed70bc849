"""The columns of a table file, still as text: HEPData's CSV and YAML, and CSV as spreadsheets save it."""

import csv
import io
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import Any, Literal

import yaml

from recast.core.errors import InputError
from recast.core.text import read_text

MAX_TABLE_BYTES = 50_000_000

Decimal = Literal[".", ","]

_SEPARATORS = ("\t", ";", "|", ",", " ")  # where two fit, the first wins: "1,5;2,5" has decimal commas
_LOOKS_NUMERIC = re.compile(r"[<>≤≥]?=? ?[-+]?(?:[.,]?\d[\d.,eE+\-–'’ ]*%?|\.?inf(?:inity)?)", re.IGNORECASE)
_PLAIN = re.compile(r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?)", re.IGNORECASE)
_GROUPED = r"[-+]?[1-9]\d{{0,2}}(?:[{}]\d{{3}})+"  # thousands, with the marks that may separate them
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_FORMULA_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|#{3,}")
_NO_VALUE = ("", "-", "--", "–", "—", "nan", "n/a", "#n/a", "null")
_SAME_SIGNS = str.maketrans({"−": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u200b": None, "\ufeff": None})


@dataclass(frozen=True)
class Sheet:
    """One block of rows under a header. HEPData has one for each dependent variable.

    Attributes:
        header: the name of each column.
        rows: the cells of each row, as many as the header has.
        places: where each row is, for messages.
        qualifiers: the values of HEPData's qualifiers, which tell its blocks apart.
        dependent: the position of HEPData's dependent variable, before which stand the independent ones.
        separator: of the cells.
    """

    header: list[str]
    rows: list[list[str]]
    places: list[str]
    qualifiers: tuple[str, ...] = ()
    dependent: int | None = None
    separator: str = ","

    def decimal_mark(self, columns: Sequence[int]) -> Decimal:
        """The mark that the numbers in these columns use. Only numbers like 1,500 leave it open."""
        proof: dict[str, str] = {}
        doubtful = None
        for row, place in zip(self.rows, self.places, strict=True):
            for number in (n for column in columns for n in re.findall(r"[\d.,]*\d", row[column])):
                marks = re.findall("[.,]", number)
                if _AMBIGUOUS.fullmatch(number):
                    if marks[0] == "," or self.separator == ";":
                        doubtful = doubtful or f"{place}: '{number}'"
                elif marks and marks.count(marks[-1]) == 1:
                    proof.setdefault(marks[-1], f"{place}: '{number}'")
        if len(proof) > 1:
            raise InputError(f"{proof[',']} has a decimal comma, but {proof['.']} a point. Use one of them.")
        if doubtful and not proof:
            raise InputError(f"{doubtful} may be a decimal or thousands. Declare decimal as '.' or as ','.")
        return "," if "," in proof else "."


def read_number(cell: str, decimal: Decimal) -> float:
    """The number in a cell, or NaN if it is marked as having none. `54%` is 0.54."""
    if cell.lower() in _NO_VALUE:
        return math.nan
    text = cell.removesuffix("%").strip().lower().replace(".inf", "inf")
    whole, mark, rest = text.partition(decimal)
    if re.fullmatch(_GROUPED.format("'’ " + ("," if decimal == "." else ".")), whole):
        whole = re.sub(r"[^-+\d]", "", whole)
    text = whole + "." * len(mark) + rest
    if "." in whole or not _PLAIN.fullmatch(text):
        raise InputError(f"'{cell}' is not a number.")
    return float(text) / (100 if cell.endswith("%") else 1)


def tidy(text: object) -> str:
    return " ".join(str(text).translate(_SAME_SIGNS).split())


def _numbers_in(cells: Sequence[str]) -> int:
    return sum(bool(_LOOKS_NUMERIC.fullmatch(cell)) for cell in cells)


def _split(text: str, separator: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    # Older HEPData downloads put their headers in single quotes.
    quote = "'" if re.search(r"^'.*','", text, re.MULTILINE) else '"'
    reader = csv.reader(io.StringIO(text), delimiter=separator, quotechar=quote, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, [tidy(cell) for cell in cells]
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: not valid CSV: {error}.") from None


def _separator(text: str, path: Path) -> str:
    sample = "\n".join([line for line in text.splitlines() if not line.startswith("#")][:200])
    scores = [sum(_numbers_in(cells) >= 2 for _, cells in _split(sample, s, path)) for s in _SEPARATORS]
    # A row with an empty cell may count for one separator and not for another, so a near tie is a tie.
    return next(s for s, score in zip(_SEPARATORS, scores, strict=True) if 2 * score >= max(scores))


def _dependent(header: Sequence[str]) -> int:
    """HEPData's value column: the last before the errors, which come in pairs ending in + and -."""
    last = max(i for i, name in enumerate(header) if name)
    while last >= 3 and header[last].endswith(" -") and header[last - 1].endswith(" +"):
        last -= 2
    return last


def _add_row(sheet: Sheet, cells: list[str], place: str) -> None:
    width = len(sheet.header)
    # The first column may be a nameless index.
    if any(cell and not name for name, cell in zip_longest(sheet.header[1:], cells[1:])):
        raise InputError(f"{place}: has a cell that the header does not name. Decimal commas need ';' or quotes.")
    sheet.rows.append((cells + [""] * width)[:width])
    sheet.places.append(place)


def _csv_sheets(text: str, path: Path) -> list[Sheet]:
    """A block starts with the widest row of words above its numbers. Titles and notes are passed over."""
    separator = _separator(text, path)
    is_hepdata = re.search(r"^\"?#:", text, re.MULTILINE) is not None
    sheets: list[Sheet] = []
    header: list[str] = []  # of a block whose numbers have not begun
    qualifiers: list[str] = []
    after_gap, fault = True, ""
    for line, cells in _split(text, separator, path):
        filled = [cell for cell in cells if cell]
        place, numbers = f"{path}, line {line}", _numbers_in(filled)
        if not filled or filled[0].startswith("#:"):
            after_gap = True
            if len(filled) > 1 and not re.match(r"#: (description|keyword|name)\b", filled[0]):
                qualifiers.append(separator.join(filled[1:]))  # HEPData does not quote a comma in it
            continue
        is_comment = filled[0].startswith("#") and not _FORMULA_ERROR.fullmatch(filled[0])
        between_blocks = not sheets or bool(header) or (after_gap and not is_comment and not numbers)
        if between_blocks and (is_comment or (numbers < 2 and not _numbers_in(filled[:1]))):
            names = [cell.lstrip("# ") for cell in cells[cells[0] == "#" and separator == " " :]]
            if sum(map(bool, names)) >= max(2, sum(map(bool, header))):
                # A first row with a bad cell must not pass for the header, and be lost.
                is_doubtful = numbers and not _numbers_in(header) and sum(map(bool, names)) == sum(map(bool, header))
                doubt = f"{place}: '{names[0]}' is not a number. If this row is the header, remove those above it."
                header, fault = names, doubt if is_doubtful else ""
            continue
        if is_comment or (len(filled) == 1 and not numbers) or (sheets and not header and cells == sheets[-1].header):
            continue  # a note, or the header again at a page break
        if fault:
            raise InputError(fault)
        if header and (is_hepdata or not sheets or header != sheets[-1].header):
            dependent = _dependent(header) if is_hepdata else None
            sheets.append(Sheet(header, [], [], tuple(qualifiers), dependent, separator))
        if not sheets:
            raise InputError(f"{place}: the numbers need a row above them that names each column.")
        header, qualifiers, after_gap = [], [], False
        _add_row(sheets[-1], cells, place)
    return sheets


def _yaml_sheets(text: str, path: Path) -> list[Sheet]:
    def title(variable: Any) -> str:
        name, units = variable["header"]["name"], variable["header"].get("units")
        return tidy(f"{name} [{units}]" if units else name)  # as in the CSV of the same table

    try:
        # Every scalar stays text. HEPData's files may hold aliases and be large, so `read_yaml` does not serve.
        content = yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        header, columns = [], []
        for variable in content["independent_variables"]:
            binned = any("low" in entry or "high" in entry for entry in variable["values"])
            for suffix, key in ((" LOW", "low"), (" HIGH", "high")) if binned else (("", "value"),):
                header.append(title(variable) + suffix)
                columns.append([tidy(entry.get(key, "")) for entry in variable["values"]])
        sheets = []
        for variable in content["dependent_variables"]:
            values = [tidy(entry["value"]) for entry in variable["values"]]
            rows = [list(row) for row in zip(*columns, values, strict=True)]
            places = [f"{path}, entry {i + 1}" for i in range(len(rows))]
            qualifiers = tuple(tidy(qualifier["value"]) for qualifier in variable.get("qualifiers") or ())
            sheets.append(Sheet([*header, title(variable)], rows, places, qualifiers, len(header)))
    except yaml.YAMLError as error:
        raise InputError(f"{path}: not valid YAML: {tidy(error)}.") from None
    except (LookupError, TypeError, AttributeError, ValueError):
        raise InputError(
            f"{path}: not a whole HEPData table. It needs independent_variables and dependent_variables, each with "
            "a header and equally many values."
        ) from None
    return sheets


def read_sheets(path: Path) -> list[Sheet]:
    """The blocks of a table file. The content decides the format, not the name."""
    try:
        text = read_text(path, MAX_TABLE_BYTES)
    except InputError as error:
        if not isinstance(error.__context__, UnicodeDecodeError):
            raise
        # Excel's plain CSV is in the system's code page. A wrong guess spoils a name, but never a number.
        text = path.read_text(encoding="cp1252", errors="replace")
    is_yaml = re.search(r"^\W*(in)?dependent_variables\"?:", text, re.MULTILINE)
    sheets = [sheet for sheet in (_yaml_sheets if is_yaml else _csv_sheets)(text, path) if sheet.rows]
    if not sheets:
        raise InputError(f"{path}: holds no table. Expected CSV with a header and rows of numbers, or HEPData's YAML.")
    return sheets
