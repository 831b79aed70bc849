"""The result of `recast relic`, as stored in `result.json`."""

from typing import Any, Literal

from pydantic import Field

from recast.core.schema import FormatOne
from recast.results.record import Record, Value


class BoundResult(Record):
    """A quantity beside its limit. `ratio` is above one where the condition is broken.

    Attributes:
        kind: a broken `bound` rules the point out, a broken `assumption` puts the calculation in doubt, and a
            broken `projection` means that a future experiment would see the point.
    """

    title: str
    kind: str
    value: Value
    limit: Value
    ratio: Value
    violated: bool


class RelicPoint(Record):
    """A model point. `cosmology` holds `omega_h2` or `delta_neff`, the treatment, the bath and the model's details."""

    parameters: dict[str, Any]
    derived: dict[str, Value]
    cosmology: dict[str, Any]
    bounds: dict[str, BoundResult]
    warnings: list[str]


class Solved(Record):
    """What `--solve` looked for, and the point at each solution."""

    parameter: str
    target: float
    searched: tuple[float, float]
    reached: tuple[Value, Value]  # the smallest and largest density that were seen
    points: list[RelicPoint]


class Curve(Record):
    values: list[Value]
    equilibrium: list[Value]


class RelicResult(RelicPoint):
    """The card's own point, and the solutions that were asked for. docs/cosmology.md describes the keys."""

    format: FormatOne = 1
    kind: Literal["relic"] = "relic"
    model: str
    verdict: str
    solutions: list[float] = Field(default_factory=list)
    solve: Solved | None = None
    temperature: list[float] = Field(default_factory=list)
    curves: dict[str, Curve] = Field(default_factory=dict)
    card: dict[str, Any]
    seed: int
    versions: dict[str, str]
