"""The schema of `search.yaml`."""

from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from recast.core.arrays import Array
from recast.core.errors import InputError, unknown
from recast.core.schema import FormatOne, Schema, Whole
from recast.core.units import Energy, Length, Number
from recast.geometry.lifetimes import ladder
from recast.search.scope import Accuracy, Domain, Signature
from recast.simulation.card import Volume
from recast.stats.bins import Bins, Counts
from recast.stats.published import PublishedLikelihood

Matrix = tuple[tuple[Number, ...], ...]

_LARGEST_IN_TEV = 14  # a bare collision energy up to this was probably not meant in GeV


class Region(Schema):
    """A counting region. `background_error` is one number, or the two errors [down, up]."""

    observed: Whole = Field(ge=0)
    background: Number = Field(ge=0)
    background_error: Number | tuple[Number, Number] = 0.0
    published_limit: Number | None = Field(default=None, gt=0)  # on signal events, observed

    @model_validator(mode="after")
    def _errors_are_positive(self) -> Self:
        if min(self.counts.error_down, self.counts.error_up) < 0:
            raise InputError("background_error must not be negative.")
        return self

    @property
    def counts(self) -> Counts:
        error = self.background_error
        return Counts(self.observed, self.background, *(error if isinstance(error, tuple) else (error, error)))


class Combination(Schema):
    """Regions that share no event, and give one limit together.

    Attributes:
        regions: their names.
        covariance: of their backgrounds in events², in that order. It replaces their own errors, which are
            otherwise independent. The rows may end at the diagonal.
        published_limit: on the sum of their signal events, observed.
        likelihood: the experiment's own, which replaces their backgrounds if the user asks for it.
    """

    regions: tuple[str, ...] = Field(min_length=2)
    covariance: Matrix | None = None
    published_limit: Number | None = Field(default=None, gt=0)
    likelihood: PublishedLikelihood | None = None

    @field_validator("covariance")
    @classmethod
    def _mirrored(cls, rows: Matrix | None) -> Matrix | None:
        if rows is None or any(len(row) != i + 1 for i, row in enumerate(rows)):
            return rows
        return tuple((*row, *(later[i] for later in rows[i + 1 :])) for i, row in enumerate(rows))

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        size = len(self.regions)
        if len(set(self.regions)) < size:
            raise InputError("regions: each may be listed once.")
        if self.likelihood and not len(self.likelihood.places) == len(set(self.likelihood.places)) == size:
            raise InputError(f"likelihood.channels needs {size} different entries, one for each region.")
        if self.covariance is not None:
            if [len(row) for row in self.covariance] != [size] * size:
                raise InputError(f"covariance needs {size} rows of {size} numbers, one for each region.")
            matrix = np.array(self.covariance)
            rounding = 1e-3 * np.sqrt(np.abs(np.outer(matrix.diagonal(), matrix.diagonal())))
            if np.any(np.abs(matrix - matrix.T) > rounding):
                raise InputError("covariance must be symmetric.")
            if np.linalg.eigvalsh(matrix + np.diag(rounding.diagonal()))[0] < -1e-12:
                raise InputError("covariance has a negative eigenvalue. Check its entries, which are in events².")
        return self


class Placement(Schema):
    """Where decays are drawn. It decides the errors, and the result only through the two end ranges.

    Attributes:
        prompt_below: a shorter flight counts as none.
        sensitive: the range of mean flight distances that gets most copies.
        volume: a particle that leaves it counts as stable.
        copies: of each generated event.
        needs_products: false if the search can do without the decay products, which a user's events may lack.
        redirect: whether each copy also draws the direction of an isotropic decay; see `geometry.directions`.
    """

    prompt_below: Length = Field(gt=0)
    sensitive: tuple[Length, Length]
    volume: Volume
    copies: Whole = Field(default=24, ge=6, le=1000)
    needs_products: bool = True
    redirect: bool = False

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if not self.prompt_below < self.sensitive[0] < self.sensitive[1]:
            raise InputError("prompt_below and the two ends of sensitive must rise.")
        return self

    @property
    def distances(self) -> Array:
        """The ladder of mean flight distances in mm, with further copies if it has gaps or ends well inside the volume.

        An efficiency is normalised to the weight of all copies, so they must also cover the decays that fail.
        """
        *rungs, stable = ladder(self.prompt_below, self.sensitive, self.copies)
        while rungs[-1] < max(self.volume.radius, self.volume.half_length) / 3:
            rungs.append(4 * rungs[-1])
        for position in range(len(rungs) - 1, 1, -1):  # few copies over many decades
            missing = int(np.log10(rungs[position] / rungs[position - 1]))
            rungs[position:position] = np.geomspace(rungs[position - 1], rungs[position], missing + 2)[1:-1]
        return np.array([*rungs, stable])


class Binning(Schema):
    variable: str
    label: str
    low: Number
    high: Number
    bins: Whole = Field(gt=0, le=1000)
    cuts: tuple[Number, ...] = ()  # drawn as lines


class Distribution(Schema):
    """A two-dimensional histogram of variables that the selection observes together."""

    title: str
    x: Binning
    y: Binning


class Reference(Schema):
    authors: str
    arxiv: str = ""
    title: str = ""


class Status(Schema):
    """Only a comparison with its own experiment validates a search, and measures its accuracy.

    `accuracy_outside` is measured on the points outside the domain. Without it, `accuracy` serves there too.
    """

    status: Literal["validated", "partly validated", "checked against a theory paper", "not validated"] = (
        "not validated"
    )
    note: str = ""
    accuracy: Accuracy | None = None
    accuracy_outside: Accuracy | None = None


class Description(Schema):
    """What every search states, whether or not it looks at events."""

    format: FormatOne = 1
    title: str
    references: tuple[Reference, ...] = ()
    sqrt_s: Energy = Field(gt=0)
    confidence_level: Number = 0.95
    caveats: tuple[str, ...] = ()
    validation: Status = Status()
    signatures: tuple[Signature, ...] = ()
    domain: Domain = Domain()

    @field_validator("sqrt_s", mode="before")
    @classmethod
    def _not_tev_without_unit(cls, value: object) -> object:
        if isinstance(value, int | float) and 0 < value <= _LARGEST_IN_TEV:
            raise InputError(f"needs its unit: '{value:g} TeV' or '{value:g} GeV'.")
        return value

    @field_validator("confidence_level")
    @classmethod
    def _a_fraction(cls, level: float) -> float:
        if not 0.5 < level < 1:
            raise InputError(f"is a fraction between 0.5 and 1, as in 0.9, and not {level:g}.")
        return level

    @property
    def level(self) -> str:
        return f"{100 * self.confidence_level:g}% CL"


class SearchInfo(Description):
    """A search on events. See docs/writing-a-search.md."""

    luminosity_ifb: Number = Field(gt=0)
    needs_prompt_lepton: bool = False
    needs_recoil: Energy | None = Field(default=None, gt=0)
    detector: str | None = None
    detector_changes: dict[str, Any] = Field(default_factory=dict)
    decays: Placement
    regions: dict[str, Region] = Field(min_length=1)
    combinations: dict[str, Combination] = Field(default_factory=dict)
    deciding_regions: tuple[str, ...] = ()
    default_limit: Literal["computed", "published"] = "computed"
    signal_error: Number = Field(default=0.0, ge=0)
    distributions: dict[str, Distribution] = Field(default_factory=dict)

    @field_validator("signal_error")
    @classmethod
    def _not_in_percent(cls, error: float) -> float:
        if error > 1:
            raise InputError(f"is a fraction of at most 1: write {error / 100:g} for {error:g}%.")
        return error

    @model_validator(mode="after")
    def _regions_exist(self) -> Self:
        for name, combination in self.combinations.items():
            if name in self.regions:
                raise InputError(f"combinations: '{name}' is also a region's name. Rename one.")
            for member in combination.regions:
                if member not in self.regions:
                    raise InputError(f"combinations.{name}: {unknown('region', member, self.regions)}")
        known = [*self.regions, *self.combinations]
        for name in self.deciding_regions:
            if name not in known:
                raise InputError(f"deciding_regions: {unknown('region', name, known)}")
        for name in self.domain.min_efficiency_in.keys() - known:
            raise InputError(f"domain.min_efficiency_in: {unknown('region', name, known)}")
        for name in self.domain.doubtful_regions.names if self.domain.doubtful_regions else ():
            if name not in self.regions:
                raise InputError(f"domain.doubtful_regions: {unknown('region', name, self.regions)}")
        return self

    @property
    def contenders(self) -> tuple[str, ...]:
        """What may set the limit: by default each combination, and each region that is in none."""
        combined = {member for combination in self.combinations.values() for member in combination.regions}
        return self.deciding_regions or (*self.combinations, *(name for name in self.regions if name not in combined))

    def members(self, name: str) -> tuple[str, ...]:
        """The regions of a combination, or the one region of that name."""
        return self.combinations[name].regions if name in self.combinations else (name,)

    def bins(self, name: str) -> Bins:
        """The counts of a combination or a region."""
        covariance = self.combinations[name].covariance if name in self.combinations else None
        return Bins(tuple(self.regions[member].counts for member in self.members(name)), covariance)
