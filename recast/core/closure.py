"""The closure test's rows: a search's outcome at a point that its experiment has judged."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from recast.core.checks import Check, Status

CLOSURE = "closure"  # the suite's name
OUTCOMES = ("excluded", "allowed", "marginal", "undecided", "not-covered")
FEWEST_POINTS = 100


@dataclass(frozen=True, kw_only=True)
class ClosurePoint(Check):
    """`value` and `reference` are our limit on the signal strength and the experiment's, or NaN.

    Attributes:
        published: the experiment's verdict, "excluded" or "allowed".
        outcome, reason, range: as in the search's result.
        excluded: whether the central limit is below one.
        note: the cause of a known miss.
    """

    search: str
    published: str
    outcome: str
    reason: str = ""
    range: tuple[float | None, float | None] | None = None
    excluded: bool | None = None

    @property
    def is_miss(self) -> bool:
        """A search that does not cover what its experiment excludes lets the point through, as if it were allowed."""
        return self.outcome in (("allowed", "not-covered") if self.published == "excluded" else ("excluded",))

    @property
    def is_false_exclusion(self) -> bool:
        """By the outcome, or by the central limit alone."""
        return self.published == "allowed" and (self.outcome == "excluded" or bool(self.excluded))

    @property
    def status(self) -> Status:
        if self.is_miss:
            return "known disagreement" if self.note else "FAIL"
        return "pass" if self.outcome == self.published else "shown"


def points_of(checks: Sequence[Check]) -> list[ClosurePoint]:
    return [check for check in checks if isinstance(check, ClosurePoint)]


def criteria(points: Sequence[ClosurePoint], is_whole: bool) -> Iterator[Check]:
    """What keeps the test from being passed by never deciding. One search alone is held to neither."""
    for name, outcomes, most in (("marginal", OUTCOMES[2:3], 3), ("undecided or not covered", OUTCOMES[3:], 10)):
        share = sum(point.outcome in outcomes for point in points) / len(points)
        allowed = 1 / most if is_whole else None
        yield Check(f"share of points that are {name}", share, 0.0, 0.0, f"at most one in {most}", within=allowed)
    doubted = sum(point.outcome == "marginal" and not point.inside for point in points) / len(points)
    yield Check("share of points that are marginal and outside the domain", doubted, 0.0, 0.0, "part of the first")
    if is_whole:
        lacking = max(FEWEST_POINTS - len(points), 0)
        yield Check(f"points short of {FEWEST_POINTS}", lacking, 0.0, 0.0, "none", within=0.0)
