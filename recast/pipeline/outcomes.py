"""How sure one limit is: its range, and its outcome. docs/verdict.md has the rules."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from scipy.special import gammaincinv

from recast.results.run import Outcome

FEW_EFFECTIVE_EVENTS = 25  # an error of 20%
TOO_FEW_TO_EXCLUDE = 10
NO_EVENT = 3.0  # a mean of this many simulated events gives none in 5% of all samples
UNMEASURED = (1 / 1.5, 1.5)  # the accuracy that a search is taken to have until it is compared with its experiment
MORE_EVENTS = "--events {0} should settle it"
_TAIL = 0.05  # on each side of the range


class Judgement(NamedTuple):
    outcome: Outcome
    reason: str = ""


def round_up(number: float) -> int:
    """To one digit."""
    step = int(10 ** math.floor(math.log10(number)))
    return math.ceil(number / step) * step


@dataclass(frozen=True)
class Evidence:
    """A limit on the signal strength, infinite without a signal, and all that could move it.

    Attributes:
        expected: the limit that the background alone would give.
        simulation, cross_section: relative errors of the signal.
        effective_events: the simulated ones behind it, of `events` generated for each process.
        unnoticed: the signal that a sample this small could miss altogether, over that which is excluded.
        accuracy: the factors on the limit between which the experiment's lies.
        spread: the factors on the limit from other generators and scales, if the events have any.
        doubts: how the point lies outside the domain.
        remedy: for too few events, with a place for the number that is needed.
    """

    mu: float
    expected: float | None = None
    simulation: float = 0.0
    effective_events: float = math.inf
    events: int = 0
    unnoticed: float = 0.0
    cross_section: float = 0.0
    accuracy: tuple[float, float] = (1.0, 1.0)
    doubts: tuple[str, ...] = ()
    remedy: str = MORE_EVENTS
    spread: tuple[float, float] | None = None

    @property
    def theory_error(self) -> float:
        """The cross section's relative error and the spread, as one symmetric number."""
        if self.spread is None:
            return self.cross_section
        return math.expm1(math.hypot(math.log1p(self.cross_section), math.log(self.spread[1] / self.spread[0]) / 2))

    @cached_property
    def _simulation_factors(self) -> tuple[float, float]:
        """On the limit, from the Poisson interval of as many events as would give the simulation's error."""
        n = self.effective_events
        if n >= FEW_EFFECTIVE_EVENTS:
            n = self.simulation**-2 if self.simulation > 1e-6 else math.inf
        if not 0 < n < math.inf:
            return 1.0, 1.0
        n = max(n, 1.0)
        return n / float(gammaincinv(n + 1, 1 - _TAIL)), n / float(gammaincinv(n, _TAIL))

    @cached_property
    def range(self) -> tuple[float, float]:
        down, up = (
            math.exp(math.hypot(*map(math.log, factors), math.log1p(self.cross_section)))
            for factors in zip(self._simulation_factors, self.accuracy, self.spread or (1.0, 1.0), strict=True)
        )
        largest = down / self.mu if self.mu else math.inf
        # With few events the error says nothing of the rare ones that are not among them.
        if self.effective_events < TOO_FEW_TO_EXCLUDE:
            largest += self.unnoticed
        return 1 / largest if largest else math.inf, self.mu * up

    @property
    def _too_few(self) -> str:
        n = self.effective_events
        if n == 0:
            wanted = self.events * max(2 * self.unnoticed, 2)
            return f"none of the {self.events} simulated events passes; {self.remedy.format(round_up(wanted))}"
        wanted = self.events * 2 * FEW_EFFECTIVE_EVENTS / max(n, 1)
        return f"the signal rests on {n:.2g} effective events; {self.remedy.format(round_up(wanted))}"

    def judgement(self, projected: bool = False) -> Judgement:
        low, high = self.range
        span = f"the limit on the signal strength is {self.mu:.3g}, with a range of {low:.3g} to {high:.3g}"
        needed = TOO_FEW_TO_EXCLUDE if high < 1 else FEW_EFFECTIVE_EVENTS
        if low <= 1 and self.effective_events < needed:
            return Judgement("undecided", self._too_few)
        if projected:
            return Judgement("projection", "beyond reach" if low > 1 else "within reach" if high < 1 else "at the edge")
        if low > 1:
            return Judgement("allowed")
        if self.doubts:
            return Judgement(
                "marginal", f"{span}, but the point lies outside the domain in which it holds: {'; '.join(self.doubts)}"
            )
        if high >= 1 and low < high:
            return Judgement("marginal", span)
        if self.expected is not None and self.expected > 1:
            deficit = f"only a deficit in the data excludes the point: the expected limit is {self.expected:.3g}"
            return Judgement("marginal", f"{span}, but {deficit}")
        return Judgement("excluded" if self.mu < 1 else "allowed")
