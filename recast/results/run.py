"""The result of a run, as stored in `result.json`."""

from typing import Any, Literal

from pydantic import Field

from recast.core.schema import FormatOne
from recast.results.record import Record, Value

PROJECTED = "projected: "  # starts the method of a limit that rests on no data
# See docs/verdict.md. A result of a release that had no outcomes has None.
Outcome = Literal["excluded", "marginal", "allowed", "not-covered", "undecided", "projection"]
SYMBOLS = {"omega_h2": "Ωh²", "delta_neff": "ΔN_eff"}


class CutflowRow(Record):
    region: str
    cut: str
    efficiency: float  # the fraction of generated events, each process weighted by its cross section
    error: float


class RegionResult(Record):
    efficiency: Value
    signal: Value  # expected events
    signal_error: Value
    effective_events: Value = None  # the number of unweighted events that would give the same error
    observed: Value = None
    background: Value = None


class Errors(Record):
    """What moves a limit over its range."""

    simulation: float  # the relative statistical error of the signal
    accuracy: tuple[float, float]  # the factors on our limit between which the experiment's lies
    cross_section: float  # relative; it sums up the spread too
    spread: tuple[float, float] | None = None  # the factors on the limit from other generators and scales


class StrengthLimit(Record):
    """The upper limit on the signal strength μ, the factor on the model's cross section."""

    observed: Value
    expected: Value
    method: str
    level: str = "95% CL"
    expected_band: tuple[Value, ...] = ()  # -2σ, -1σ, median, +1σ, +2σ
    region: str | None = None  # or the combination of regions
    effective_events: Value = None  # simulated ones behind the limit, as in `RegionResult`
    range: tuple[Value, Value] | None = None
    errors: Errors | None = None


class SampleResult(Record):
    """One process, and where its events came from."""

    process: str
    events: int  # simulated in full
    hard_events: int | None = None  # with those that were only sketched
    cross_section_pb: float
    normalisation: str
    source: dict[str, Any]


class Histogram(Record):
    """Expected signal events in two dimensions; `axes` holds each one's label, edges and cuts."""

    title: str
    axes: list[dict[str, Any]]
    events: list[list[float]]


class SearchResult(Record):
    cutflow: list[CutflowRow]
    regions: dict[str, RegionResult]
    mu_limit: StrengthLimit
    excluded: bool | None  # whether the central limit is below one
    outcome: Outcome | None = None
    reason: str = ""  # why it is marginal or undecided; for a projection, whether it is within reach
    doubts: list[str] = Field(default_factory=list)  # how the point lies outside the search's domain
    projected: bool = False
    title: str = ""
    validation: str = ""
    references: list[dict[str, str]] = Field(default_factory=list)
    cross_section_pb: Value = None
    luminosity_ifb: Value = None
    samples: list[SampleResult] = Field(default_factory=list)
    distributions: dict[str, Histogram] = Field(default_factory=dict)
    warnings: list[str] = Field(default_factory=list)


class Limit(Record):
    """What a search or a bound allows, as a signal strength and in the model's own quantities.

    A quantity is None where the model has no such quantity or the limit lies outside its physical range.
    """

    title: str = ""
    level: str = "95% CL"
    mu: Value = None
    range: tuple[Value, Value] | None = None
    excluded: bool | None = None
    outcome: Outcome | None = None
    reason: str = ""
    br: Value = None
    lambda_hs: Value = None
    expected_band: list[dict[str, Value]] = Field(default_factory=list)  # the same quantities, -2σ to +2σ
    edges: list[tuple[Value, Value]] | None = None  # the ranges of a portal's coupling in which mu is below one
    events_of: str | None = None  # for a bound that rests on simulated events, the search whose they are


class Coverage(Record):
    """One signature, and its share of the long-lived particles."""

    signature: str
    share: float
    searches: list[str]  # those of this run that see it
    elsewhere: list[str]  # built-in ones that did not run, and published ones that the toolkit lacks


class Channel(Record):
    """One way in which the particles of a spectrum file are made at 13 TeV, with its conjugate."""

    channel: str
    codes: list[int]
    cross_section_pb: float
    origin: str
    long_lived: float  # the share of its simulated events that hold such a particle
    left_out: float  # the share of it that is not simulated
    reason: str  # why


class Precision(Record):
    """How a run with a precision ended. `error` is the relative one of the signal behind `limit`, which decides."""

    asked: float
    error: Value
    limit: str
    stopped_by: Literal["precision", "verdict", "budget"]


class CurvePoint(Record):
    """The same model point at another lifetime, from the same events."""

    derived: dict[str, Value]
    regions: dict[str, dict[str, RegionResult]]  # by search, then by region
    limits: dict[str, Limit]
    outcome: Outcome | None = None


class Result(Record):
    """Everything that a run found. docs/cards-and-commands.md describes the keys."""

    format: FormatOne = 1
    model: str
    parameters: dict[str, Any]
    derived: dict[str, Value]
    searches: dict[str, SearchResult]
    limits: dict[str, Limit]
    cosmology: dict[str, Any] = Field(default_factory=dict)
    warnings: list[str]
    excluded: bool | None
    outcome: Outcome | None = None
    verdict: str
    precision: Precision | None = None
    coverage: list[Coverage] = Field(default_factory=list)
    production: list[Channel] = Field(default_factory=list)
    lifetime_curve: list[CurvePoint] = Field(default_factory=list)
    plots: dict[str, Any] = Field(default_factory=dict)  # labels, so that replotting needs no model
    card: dict[str, Any]
    seed: int
    versions: dict[str, str]
