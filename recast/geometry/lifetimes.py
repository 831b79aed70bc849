"""Drawing decay lengths once, so that any lifetime is only a weight.

Each event is copied several times. Copy k draws all its decays with the lifetime on rung k of a ladder that
runs from prompt to stable, with most rungs where the search is sensitive. A copy's weight for a lifetime is
its probability under that lifetime, over the sum of its probabilities under all rungs (the balance heuristic
of Veach and Guibas, 1995). That is unbiased for every lifetime, and the ladder does not depend on which
lifetimes are asked for.

Two ranges are integrated rather than drawn: decays too early to tell from prompt ones, and decays beyond the
detector. Hence cτ = 0 and cτ = ∞ are exact.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import xlogy

from recast.core.arrays import Array, Columns

_PROMPT_RATE = 1e30  # per mm; stands for cτ = 0


@dataclass(frozen=True)
class DecayLengths:
    """All that the probability of each copy depends on. Lengths are proper ones, in mm.

    Attributes:
        survived: the summed length that the copy's particles flew without decaying.
        drawn: how many of them decayed at a drawn point.
        windows: for those known only to decay within a range, its `width`.
        log_density: the logarithm of the density, summed over the event's copies, with which it was drawn.
    """

    survived: Array
    drawn: Array
    windows: Columns
    log_density: Array

    def log_probability(self, rate: Array) -> Array:
        """For decay rates 1/cτ of shape (copies, n), the log probability (density) of each copy."""
        log_p = xlogy(self.drawn[:, None], rate) - self.survived[:, None] * rate
        with np.errstate(divide="ignore"):
            within = np.log(-np.expm1(-self.windows.width[:, None] * rate[self.windows.row]))
        filled = np.flatnonzero(self.windows.counts)
        if len(filled):
            log_p[filled] += np.add.reduceat(within, self.windows.offsets[filled], axis=0)
        return np.asarray(log_p)

    def weights(self, ctau: Array) -> Array:
        """The weight of each copy for each cτ in mm: shape (copies, lifetimes)."""
        rate = np.broadcast_to(1 / np.maximum(ctau, 1 / _PROMPT_RATE), (len(self.survived), len(ctau)))
        return np.asarray(np.exp(self.log_probability(rate) - self.log_density[:, None]))

    @classmethod
    def fixed(cls, copies: int) -> "DecayLengths":
        """For decays that stay where the generator put them: every weight is one."""
        none = Columns(copies, np.zeros(0, dtype=np.int64), {"width": np.zeros(0)})
        return cls(np.zeros(copies), np.zeros(copies), none, np.zeros(copies))


def ladder(prompt_below: float, sensitive: tuple[float, float], copies: int) -> Array:
    """Mean flight distances in mm: zero, a sparse approach to the sensitive range, that range, infinity."""
    decades = np.log10(sensitive[0] / prompt_below)
    approach = int(min(np.ceil(1.5 * decades), (copies - 2) // 2))
    return np.concatenate(
        [
            [0.0],
            np.geomspace(prompt_below, sensitive[0], approach, endpoint=False),
            np.geomspace(*sensitive, copies - 2 - approach),
            [np.inf],
        ]
    )


def draw_decay_lengths(
    flights: Columns, rung: Array, distances: Array, prompt_below: float
) -> tuple[Array, DecayLengths]:
    """Draw one proper decay length for each long-lived particle.

    Args:
        flights: the particles of each copy, with `boost` (βγ), `stretch` (their cτ over the model's), `exit` (the
            distance in mm after which the detector no longer cares) and `uniform` (a random number).
        rung: the rung of each copy. Every event must have one copy on each.
        distances: the ladder.
        prompt_below: the flight distance in mm below which a decay is placed at the production point.

    Returns:
        The proper lengths in mm over `stretch` (zero for prompt, infinite for escaped), and what weights them.
    """
    # The lifetime is common to an event's particles, so the rungs follow their mean boost.
    mean_boost = np.exp(flights.sum(np.log(flights.boost)) / np.maximum(flights.counts, 1))
    # If they have several lifetimes, the rungs serve the one that is nearest to the model's.
    stretch = np.ones(flights.rows)
    order = np.argsort(-np.abs(np.log(flights.stretch)), kind="stable")
    order = order[np.isfinite(flights.stretch[order])]
    stretch[flights.row[order]] = flights.stretch[order]
    rates = (mean_boost * stretch)[:, None] / np.maximum(distances, 1 / _PROMPT_RATE)
    with np.errstate(divide="ignore"):
        length = -np.log(flights.uniform) / rates[flights.row, rung[flights.row]]

    last = flights.exit / (flights.boost * flights.stretch)
    first = np.minimum(prompt_below / (flights.boost * flights.stretch), last)
    escapes, prompt = length >= last, length < first
    length = np.where(prompt, 0.0, np.where(escapes, np.inf, length))

    survived, drawn = flights.sum(np.minimum(length, last)), flights.sum(~escapes & ~prompt)
    windows = Columns(flights.rows, flights.row[prompt], {"width": first[prompt]})
    per_rung = DecayLengths(survived, drawn, windows, np.zeros(flights.rows)).log_probability(rates)
    largest = per_rung.max(axis=1)  # finite, since the copy's own rung can give it
    log_density = largest + np.log(np.exp(per_rung - largest[:, None]).sum(axis=1))
    return length, DecayLengths(survived, drawn, windows, log_density)
