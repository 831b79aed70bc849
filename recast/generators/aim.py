"""Spending a generator's events where a small detector is."""

from abc import abstractmethod
from dataclasses import dataclass

from recast.events.source import Source

# Set in `Events.info` of an aimed sample. Its weights average to the share of all events that it stands for, so an
# efficiency is a sum of weights over the number of events, and not over the sum of all weights.
AIMED = "aimed"


@dataclass(frozen=True)
class Aim:
    """What a long-lived particle from the collision point needs in order to count.

    Attributes:
        angles: the range of its angle to the nearer beam, in radians.
        visible_energy: the least that its decay must give, in GeV. Softer ones may be made rare, but not left out.
    """

    angles: tuple[float, float]
    visible_energy: float

    @property
    def is_forward(self) -> bool:
        """Whether it is so close to the beam that a plain sample of usual size has few particles there."""
        return self.angles[1] < 0.01


class AimableSource(Source):
    """A source that can leave out the events that miss a detector."""

    @abstractmethod
    def aimed(self, aim: Aim) -> Source:
        """The same process with the same cross section, as an `AIMED` sample."""
