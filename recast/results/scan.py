"""The result of a scan, as stored in `result.json`. docs/scans.md describes the keys."""

import json
import re
from typing import Any, Literal

from pydantic import Field, FiniteFloat, field_validator

from recast.core.errors import InputError
from recast.core.schema import FormatOne, Schema
from recast.results.record import Record, Value
from recast.results.run import Result

ENVELOPE, GAPS = "envelope", "no-result"
OVERLAYS = "overlays"  # in `Plot.hide`, for all of them

_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")

Place = dict[str, float | str]  # by axis, in the axis's unit
Polyline = list[list[float]]  # vertices in the plane's axes; for a single axis, the two ends of an interval
Kind = Literal["search", "projection", "bound", "cosmology", "envelope", "gap"]


class Curve(Schema):
    """A published line, which is only drawn. A card's numbers may have units; a result's are in those of the plot."""

    label: str = Field(min_length=1, max_length=200)
    source: str = Field(min_length=1, max_length=200)
    points: tuple[tuple[Any, Any], ...]
    search: str | None = None
    at: dict[str, Any] = Field(default_factory=dict)

    @field_validator("points", mode="before")
    @classmethod
    def _pairs(cls, points: object) -> object:
        pairs = points if isinstance(points, list | tuple) else ()
        if len(pairs) < 2 or not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs):
            raise InputError("give two or more pairs of x and y, as in [[10 cm, 0.02], [1 m, 0.003]].")
        return points


class Plot(Schema):
    x: str
    y: str
    colour: str | None = None
    hide: tuple[str, ...] = ()
    title: str | None = None
    curves: tuple[Curve, ...] = ()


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
        level: of confidence. Cosmological bounds have none.
        excluded: closed rings, anticlockwise around an island and clockwise around a hole.
        observed, expected: open or closed lines, which stop where the scan does.
        band: as `excluded`, for the expected limit at -2σ, -1σ, the median, +1σ and +2σ.
        marginal: as `excluded`, for where the range of the limit includes one or the exclusion is otherwise in doubt.
        spread: as `excluded`, for the strongest and the weakest limit among hadronic generators and scales.
        unresolved: places away from the contour at which the limit may dip below one between two points.
        grid_error, statistical_error: of the observed line's position, at worst, as a fraction of the plot.
        starved: the points, by position in `points`, whose lack of events may move this contour.
    """

    at: Place
    title: str
    kind: Kind
    level: str | None = None
    excluded: list[Polyline]
    observed: list[Polyline] = Field(default_factory=list)
    expected: list[Polyline] = Field(default_factory=list)
    band: list[list[Polyline]] = Field(default_factory=list)
    marginal: list[Polyline] = Field(default_factory=list)
    spread: list[list[Polyline]] = Field(default_factory=list)
    unresolved: list[list[float]] = Field(default_factory=list)
    grid_error: Value = None
    statistical_error: Value = None
    starved: list[int] = Field(default_factory=list)


class OverlayRecord(Record):
    """What another experiment excludes in the slice `at`, as the model gives it. It is only drawn."""

    at: Place
    label: str
    source: str
    axes: tuple[str, str]
    points: list[tuple[FiniteFloat, FiniteFloat]] = Field(min_length=3)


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
        marginal_share: where a search is marginal and nothing excludes it for sure. Part of it may be in the former.
        cuts: by constraint.
    """

    at: Place
    parameters: dict[str, Any]
    quantity: str
    level: float
    axes: list[str]
    branches: list[list[Segment]]
    excluded_share: Value
    marginal_share: Value = None
    cuts: dict[str, Cut]
    notes: list[str] = Field(default_factory=list)


class ScanResult(Record):
    """Everything that a scan found.

    Attributes:
        plane: the axes of the contours.
        cross_section: for the model `external`, how it follows the axes that set the lifetime.
        contours: by search or bound, one for each slice.
        cuts: for each constraint, the points that it excludes.
        failures: what went wrong, for points and for relic lines.
        samples: the generators' settings, to which the points' `source` refers by position.
    """

    format: FormatOne = 1
    model: str
    verdict: str
    cross_section: str | None = None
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
    overlays: list[OverlayRecord] = Field(default_factory=list)
    points: list[ScanPoint]

    def to_json(self) -> str:
        """In ASCII, with one line for each point: indenting thousands of them would double the size."""

        def shown(value: object) -> str:
            if isinstance(value, list) and value:
                return "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
            return json.dumps(value)

        content = json.loads(self.model_dump_json(exclude={"points"}))
        entries = [f" {json.dumps(key)}: {shown(value)}" for key, value in content.items()]
        points = ",\n  ".join(point.model_dump_json() for point in self.points)
        text = "{\n" + ",\n".join([*entries, f' "points": [\n  {points}\n ]']) + "\n}"
        return _NOT_ASCII.sub(lambda found: json.dumps(found[0])[1:-1], text)


class Cost(Record):
    """What `--dry-run` prints.

    Attributes:
        refused: points that the model or all searches refuse.
        samples: distinct sets of events to generate or read.
        cached_events: those that are in the cache, and need only be analysed.
        cpu_seconds: from an empty cache, on this machine; None if the events could not be timed.
    """

    format: FormatOne = 1
    points: int
    refused: int
    samples: int
    events: int
    cached_events: int
    relic_lines: int
    cpu_seconds: float | None
    notes: list[str]
    job_script: str | None = None
