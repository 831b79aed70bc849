"""A result as a HEPData submission: `submission.yaml` and a file for each table."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import zip_longest
from pathlib import Path
from typing import Any

import yaml

from recast.report.tables import featured, upper_limits
from recast.results.quantities import contour_levels
from recast.results.run import Result
from recast.results.scan import Polyline, ScanResult
from recast.scan.wording import line_title, place_text

_MISSING = "-"


@dataclass(frozen=True)
class _Table:
    """Columns by name. An error belongs to the first dependent one."""

    description: str
    independent: Mapping[str, Sequence[object]]
    dependent: Mapping[str, Sequence[object]]
    errors: Sequence[float] = ()
    units: Mapping[str, str | None] = field(default_factory=dict)

    def _variable(self, name: str, values: Sequence[object], errors: Sequence[float] = ()) -> str:
        unit = f", units: {_scalar(self.units.get(name))}" * bool(self.units.get(name))
        rows = (
            # HEPData refuses an error of zero.
            f"{{value: {_scalar(value)}"
            + (f", errors: [{{symerror: {_scalar(error)}, label: simulation}}]}}" if error > 0 else "}")
            for value, error in zip_longest(values, errors, fillvalue=0)
        )
        return f"{{header: {{name: {_scalar(name)}{unit}}}, values: [\n  " + ",\n  ".join(rows) + "]}"

    def text(self) -> str:
        """As YAML. PyYAML would take longer over thousands of rows than the scan does."""
        # HEPData refuses a label that reads as a range, such as 100-200.
        first = [self._variable(name, [*map(_label, values)]) for name, values in self.independent.items()]
        second = [self._variable(*column, () if i else self.errors) for i, column in enumerate(self.dependent.items())]
        columns = {"independent_variables": first, "dependent_variables": second}
        return "".join(f"{key}: [\n " + ",\n ".join(texts) + "]\n" for key, texts in columns.items())


@lru_cache(maxsize=256)
def _quoted(text: str) -> str:
    return yaml.safe_dump(text, default_style='"', width=math.inf).strip()


def _scalar(value: object) -> str:
    if isinstance(value, int | float) and math.isfinite(value):
        text = str(value)
        return text if "." in text else text.replace("e", ".0e")  # YAML 1.1 reads 1e-05 as a word
    return _quoted(_MISSING if value is None else str(value))


def _label(value: object) -> object:
    return (
        value.replace("-", "–")
        if isinstance(value, str) and not any(map(str.isalpha, value.replace("e", "")))
        else value
    )


def _curve(description: str, axes: Sequence[str], line: Polyline, units: Mapping[str, str | None]) -> _Table:
    *first, last = ({name: column} for name, column in zip(axes, zip(*line, strict=True), strict=True))
    return _Table(description, first[0] if first else {}, last, units=units)


def _scan_tables(result: ScanResult) -> Iterator[tuple[str, _Table]]:
    points, units = result.points, {axis.name: axis.unit for axis in result.axes}
    names = [*units, *filter(None, [result.solved])]
    columns: dict[str, list[object]] = {"status": [point.status for point in points]}
    columns["outcome"] = [point.outcome for point in points]
    for name in dict.fromkeys(name for point in points for name in point.limits):
        columns[f"{name}: observed"] = [p.limits[name].mu if name in p.limits else None for p in points]
        if any(name in point.searches for point in points):
            columns[f"{name}: expected"] = [
                p.searches[name].mu_limit.expected if name in p.searches else None for p in points
            ]
    for name in ("omega_h2", "delta_neff"):
        if any(point.cosmology.get(name) is not None for point in points):
            columns[name] = [point.cosmology.get(name) for point in points]
    coordinates = {name: [point.coordinates.get(name, "none") for point in points] for name in names}
    yield "Points", _Table(f"{upper_limits(result)} on the signal strength.", coordinates, columns, units=units)
    levels = contour_levels(result)
    for name, contours in result.contours.items():
        title = name + f" at {levels.get(name)}" * bool(levels.get(name))
        for contour in contours:
            for kind, lines in (("Observed", contour.observed), ("Expected", contour.expected)):
                for i, line in enumerate(lines, 1):
                    words = f"{kind} border of {title}, piece {i}. {place_text(contour.at, result.axes)}".strip()
                    yield "Contour", _curve(words, result.plane, line, units)
    for relic in result.relic:
        for i, branch in enumerate(relic.branches, 1):
            vertices = [branch[0].points[0], *(vertex for segment in branch for vertex in segment.points[1:])]
            yield "Relic line", _curve(f"{line_title(relic, result.axes)}, branch {i}.", relic.axes, vertices, units)


def _tables(result: Result | ScanResult) -> Iterator[tuple[str, _Table]]:
    if isinstance(result, ScanResult):
        yield from _scan_tables(result)
    elif result.limits:
        observed = {"observed": [limit.mu for limit in result.limits.values()]}
        yield (
            "Limits",
            _Table(f"{upper_limits(result)} on the signal strength.", {"limit": list(result.limits)}, observed),
        )
    for name, (place, point) in featured(result).items():
        if rows := point.searches[name].cutflow:
            steps = {"region": [row.region for row in rows], "cut": [row.cut for row in rows]}
            efficiency, errors = {"efficiency": [row.efficiency for row in rows]}, [row.error for row in rows]
            yield "Cutflow", _Table(f"Cutflow of {name}. {place}".strip(), steps, efficiency, errors)


def write_submission(result: Result | ScanResult, folder: Path) -> None:
    comment = f"A recast of the model {Path(result.model).stem} with llp-recast. {result.card.get('description', '')}"
    documents: list[dict[str, Any]] = [{"comment": comment.strip()}]
    for number, (kind, table) in enumerate(_tables(result), 1):
        folder.mkdir(exist_ok=True)
        name = f"table-{number}.yaml"
        (folder / name).write_text(table.text(), encoding="utf-8")
        keywords = [{"name": "phrases", "values": ["Long-lived particles", "Reinterpretation"]}]
        documents.append(
            {"name": f"{kind} {number}", "description": table.description, "keywords": keywords, "data_file": name}
        )
    if len(documents) > 1:
        (folder / "submission.yaml").write_text(yaml.safe_dump_all(documents, sort_keys=False), encoding="utf-8")
