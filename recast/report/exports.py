"""CSV, LaTeX and BibTeX files. Whatever a user has named stays text in each."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from recast.report.names import citations
from recast.report.tables import featured, with_error
from recast.results.quantities import contour_levels
from recast.results.run import Result
from recast.results.scan import ScanPoint, ScanResult

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega"
)
_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
_MATHS = {
    **{letter: f"\\{name}" for letter, name in zip("αβγδεζηθικλμνξπρστυφχψω", _GREEK.split(), strict=True)},
    **{letter: f"\\{name}" for letter, name in zip("ΓΔΘΛΞΠΣΥΦΨΩ", _CAPITALS.split(), strict=True)},
    **{"≥": r"\geq", "≤": r"\leq", "±": r"\pm", "×": r"\times", "→": r"\to", "≠": r"\neq", "≈": r"\approx"},
    **{"ℓ": r"\ell", "′": "'", "−": "-", "∞": r"\infty", "√": r"\surd", "µ": r"\mu", "·": r"\cdot", "°": r"^\circ"},
    **{sign: sign for sign in "<>|"},
    **{sign: f"{{}}^{{{plain}}}" for sign, plain in zip("⁰¹²³⁴⁺⁻", "01234+-", strict=True)},
    **{sign: f"{{}}_{plain}" for sign, plain in zip("₀₁₂₃₄", "01234", strict=True)},
}
# Braces become commands, since BibTeX counts even escaped ones.
_LATEX = {
    **{sign: f"\\{sign}" for sign in "&%$#_"},
    **{sign: f"${maths}$" for sign, maths in _MATHS.items()},
    **{"{": r"\textbraceleft{}", "}": r"\textbraceright{}", "\\": r"\textbackslash{}", "@": r"\symbol{64}"},
    **{"~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "[": "{[}", "*": "{*}", "–": "--", "ß": r"{\ss}"},
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0308\u030c\u0327", "`'^~=\"vc", strict=True))


def latex(text: str) -> str:
    """Text that plain pdfLaTeX sets as it is. A character that it lacks is shown by its code."""

    def character(sign: str) -> str:
        if sign in _LATEX or " " <= sign <= "~":
            return _LATEX.get(sign, sign)
        letter, *marks = list(unicodedata.normalize("NFD", sign))
        if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
            return f"{{\\{_ACCENTS[marks[0]]}{{{letter}}}}}"
        return f"(U+{ord(sign):04X})"

    return "".join(map(character, " ".join(text.split())))


def file_name(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9_+-]+", "-", text).strip("-")[:100] or "unnamed"


def _cell(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    return f"'{value}" if isinstance(value, str) and re.match(r"\s*[=+@-]|[\t\r]", value) else value


def _write_csv(path: Path, rows: Sequence[Mapping[str, object]], header: Iterable[str] = ()) -> None:
    columns = list(dict.fromkeys([*header, *(key for row in rows for key in row)]))
    if columns:
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(map(_cell, columns))
            writer.writerows([_cell(row.get(key)) for key in columns] for row in rows)


def _headed(values: Mapping[str, object], result: ScanResult) -> dict[str, object]:
    """With the axes' units in the keys."""
    units = {axis.name: f" [{axis.unit}]" for axis in result.axes if axis.unit}
    return {name + units.get(name, ""): value for name, value in values.items()}


def _point_row(point: ScanPoint, result: ScanResult) -> dict[str, object]:
    row = _headed(point.coordinates, result) | {"status": point.status, "excluded": point.excluded}
    row["outcome"] = point.outcome
    row |= {"branch": point.branch} if result.solved else {}
    row |= {name: value for name, value in point.derived.items() if name not in point.coordinates}
    row |= {name: value for name, value in point.cosmology.items() if name != "bounds"}
    for name, limit in point.limits.items():
        values = limit.model_dump(exclude={"title", "expected_band", "range", "reason"}, exclude_none=True)
        values |= dict(zip(("mu_low", "mu_high"), limit.range or (), strict=False))
        if search := point.searches.get(name):
            values |= {"mu_expected": search.mu_limit.expected, "region": search.mu_limit.region}
            values["relative_error"] = point.errors.get(name)
        row |= {f"{name}: {key}": value for key, value in values.items()}
    return row | {"failure": point.failure}


def _contour_rows(result: ScanResult) -> Iterator[dict[str, object]]:
    levels = contour_levels(result)
    for name, contours in result.contours.items():
        for contour in contours:
            shapes = {"excluded": contour.excluded, "observed": contour.observed, "expected": contour.expected}
            shapes["marginal"] = contour.marginal
            shapes |= {f"expected region {i - 2:+d} sigma": rings for i, rings in enumerate(contour.band) if i != 2}
            shapes |= dict(zip(("strongest of the spread", "weakest of the spread"), contour.spread, strict=False))
            for shape, lines in shapes.items():
                for piece, line in enumerate(lines):
                    start = {"constraint": name, **_headed(contour.at, result), "shape": shape, "piece": piece}
                    vertices = (_headed(dict(zip(result.plane, v, strict=True)), result) for v in line)
                    yield from (start | vertex | {"level": levels.get(name)} for vertex in vertices)


def _relic_rows(result: ScanResult) -> Iterator[dict[str, object]]:
    for number, line in enumerate(result.relic):
        start = {"line": number, line.quantity: line.level, **_headed(line.at, result), **line.parameters}
        for piece, branch in enumerate(line.branches):
            for segment in branch:
                lists = segment.model_dump(exclude={"share", "ranges", "points", "derived"})
                verdict = {key: " ".join(names) for key, names in lists.items()}
                for vertex in segment.points:
                    yield (
                        start | {"piece": piece} | _headed(dict(zip(line.axes, vertex, strict=True)), result) | verdict
                    )


def _cutflow_tables(result: Result | ScanResult) -> Iterator[str]:
    for name, (place, point) in featured(result).items():
        search = point.searches[name]
        for region in dict.fromkeys(row.region for row in search.cutflow):
            caption = ", ".join(filter(None, [name, f"region {region}", place]))
            yield from (r"\par\noindent\begin{tabular}{p{0.65\linewidth}r}", r"\hline")
            yield rf"{latex(caption)} & Efficiency [\%] \\ \hline"
            for row in search.cutflow:
                if row.region == region:
                    yield rf"{latex(row.cut)} & {latex(with_error(100 * row.efficiency, 100 * row.error))} \\"
            yield from (r"\hline", r"\end{tabular}\par\bigskip", "")


def _bibtex_entry(number: int, paper: Mapping[str, str]) -> str:
    names = re.split(", | and ", paper["authors"].replace(" et al.", " and others"))
    authors = " and ".join(name if name == "others" else f"{{{latex(name)}}}" for name in names if name)
    eprint, doi = (re.sub(r"[^\w./-]", "", paper.get(key, ""), flags=re.ASCII) for key in ("arxiv", "doi"))
    fields = {"author": authors, "title": paper.get("title") and f"{{{latex(paper['title'])}}}", "doi": doi}
    fields |= {"eprint": eprint, "archivePrefix": "arXiv", "note": f"arXiv:{latex(eprint)}"} if eprint else {}
    body = ",\n".join(f"  {key} = {{{value}}}" for key, value in fields.items() if value)
    return f"@misc{{{f'arXiv:{eprint}' if eprint else f'{file_name(names[0])}:{number}'},\n{body}\n}}\n"


def write_tables(result: Result | ScanResult, folder: Path) -> None:
    """The CSV files, the cutflows for LaTeX, and the references."""
    cutflow = [
        {"search": name, **row.model_dump(), **({"point": place} if place else {})}
        for name, (place, point) in featured(result).items()
        for row in point.searches[name].cutflow
    ]
    _write_csv(folder / "cutflow.csv", cutflow, ("search", "region", "cut", "efficiency", "error"))
    if isinstance(result, ScanResult):
        _write_csv(folder / "points.csv", [_point_row(point, result) for point in result.points])
        _write_csv(folder / "contours.csv", list(_contour_rows(result)))
        _write_csv(folder / "relic.csv", list(_relic_rows(result)))
    if cutflow:
        (folder / "cutflow.tex").write_text("\n".join(_cutflow_tables(result)), encoding="ascii")
    entries = (_bibtex_entry(number, paper) for number, paper in enumerate(citations(result), 1))
    (folder / "references.bib").write_text("\n".join(entries), encoding="ascii")
