"""The result of a scan, as stored in `result.json`. docs/scans.md describes the keys."""

import json
import os
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from recast.errors import InputError
from recast.inputs.schema import FormatOne, parse
from recast.inputs.text import read_text
from recast.result import MAX_RESULT_BYTES, Record, Result, Value

ENVELOPE, GAPS = "envelope", "no-result"

Place = dict[str, float | str]  # by axis, in the axis's unit
Polyline = list[list[float]]  # vertices in the plane's axes; for a single axis, the two ends of an interval
Kind = Literal["search", "projection", "bound", "cosmology", "envelope", "gap"]


class AxisRecord(Record):
    name: str
    unit: str | None
    log: bool
    random: bool
    values: list[float | str]


class ScanPoint(Result):
    """A run's result, without distributions and with its samples' settings in `ScanResult.samples`.

    Attributes:
        coordinates: the axes' values, and that of a solved parameter.
        status: `unsolved` if no value of the solved parameter gives the density.
        branch: of a solution, `rising` or `falling` as the density does with the parameter.
        errors: for each search, the relative statistical error of the signal that sets its limit.
        starved: the searches that have too few simulated events here.
    """

    coordinates: Place
    status: Literal["ok", "starved", "failed", "unsolved"]
    failure: str | None = None
    branch: str | None = None
    errors: dict[str, Value] = Field(default_factory=dict)
    starved: list[str] = Field(default_factory=list)


class Contour(Record):
    """What one search or bound excludes in one slice of the scan.

    Attributes:
        at: the values of the axes outside the plane.
        excluded: closed rings, anticlockwise around an island and clockwise around a hole.
        observed, expected: open or closed lines, which stop where the scan does.
        band: as `excluded`, for the expected limit at -2σ, -1σ, the median, +1σ and +2σ.
        grid_error, statistical_error: of the observed line's position, at worst, as a fraction of the plot.
        starved: the points, by position in `points`, whose lack of events may move this contour.
    """

    at: Place
    title: str
    kind: Kind
    excluded: list[Polyline]
    observed: list[Polyline] = Field(default_factory=list)
    expected: list[Polyline] = Field(default_factory=list)
    band: list[list[Polyline]] = Field(default_factory=list)
    grid_error: Value = None
    statistical_error: Value = None
    starved: list[int] = Field(default_factory=list)


class Cut(Record):
    """The part of a line, or of the points, that a constraint covers, and the range of each axis in it."""

    share: float
    ranges: dict[str, tuple[float, float]]


class Segment(Cut):
    """A stretch of a relic line with one verdict. `share` is its part of the line's length on the plot.

    Attributes:
        excluded_by: searches and laboratory bounds.
        ruled_out_by: cosmological bounds.
        in_reach_of: experiments that have no data yet.
        outside: assumptions of the cosmology that fail.
        undecided: searches that have no result here.
        derived: at each point, those of the model's derived quantities that a plot has as an axis.
    """

    points: Polyline
    excluded_by: list[str]
    ruled_out_by: list[str]
    in_reach_of: list[str]
    outside: list[str]
    undecided: list[str]
    derived: dict[str, list[Value]] = Field(default_factory=dict)


class RelicLine(Record):
    """Where the density is `level`, with `parameters` changed from the scan's.

    Attributes:
        axes: the names of a vertex's coordinates.
        branches: each a connected line.
        excluded_share: of its length, by searches, laboratory bounds and cosmology together.
        cuts: by constraint.
    """

    at: Place
    parameters: dict[str, Any]
    quantity: str
    level: float
    axes: list[str]
    branches: list[list[Segment]]
    excluded_share: Value
    cuts: dict[str, Cut]
    notes: list[str] = Field(default_factory=list)


class ScanResult(Record):
    """Everything that a scan found.

    Attributes:
        plane: the axes of the contours.
        contours: by search or bound, one for each slice.
        cuts: for each constraint, the points that it excludes.
        failures: what went wrong, for points and for relic lines.
        samples: the generators' settings, to which the points' `source` refers by position.
    """

    format: FormatOne = 1
    model: str
    verdict: str
    axes: list[AxisRecord]
    plane: list[str]
    solved: str | None = None
    cuts: dict[str, Cut]
    relic: list[RelicLine]
    refinement: dict[str, Any]
    failures: list[str]
    warnings: list[str]
    plots: list[dict[str, Any]]
    card: dict[str, Any]
    seed: int
    versions: dict[str, str]
    samples: list[dict[str, Any]]
    contours: dict[str, list[Contour]]
    points: list[ScanPoint]

    def to_json(self) -> str:
        """In ASCII, with one line for each point: indenting thousands of them would double the size."""

        def shown(value: object) -> str:
            if isinstance(value, list) and value:
                return "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
            return json.dumps(value)

        content = json.loads(self.model_dump_json())
        return "{\n" + ",\n".join(f" {json.dumps(key)}: {shown(value)}" for key, value in content.items()) + "\n}"

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write the JSON, the plots, the page and the exports. Earlier results there move to `previous/`."""
        from recast.report.folder import save_run

        return save_run(self, Path(folder))


def result_file(path: str | os.PathLike[str]) -> Path:
    return Path(path) / "result.json" if Path(path).is_dir() else Path(path)


def load_stored(path: str | os.PathLike[str]) -> Result | ScanResult:
    """The result of a run or of a scan."""
    file = result_file(path)
    try:
        content = json.loads(read_text(file, MAX_RESULT_BYTES))
    except json.JSONDecodeError as error:
        raise InputError(f"{file}, line {error.lineno}: not valid JSON: {error.msg}.") from None
    if not isinstance(content, dict) or not content.keys() & {"points", "searches"}:
        raise InputError(f"{file}: is not the result of 'recast run' or 'recast scan'.")
    return parse(ScanResult, content, file) if "points" in content else parse(Result, content, file)


def load_scan(path: str | os.PathLike[str]) -> ScanResult:
    """Open a scan's `result.json`, or the folder that holds one."""
    result = load_stored(path)
    if not isinstance(result, ScanResult):
        raise InputError(f"{result_file(path)}: is the result of a run. Open it with load_result.")
    return result
