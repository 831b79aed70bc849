"""Sums of weights for a list of lifetimes, and the efficiencies and errors that follow from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from recast.core.arrays import Array
from recast.core.errors import InputError, unknown
from recast.pipeline.selection import Layout, Selection
from recast.search.metadata import Binning, Distribution

SAME_STEPS = "select() must return the same regions and steps for every batch of events."
_SUMS = ("events", "a", "aa", "b", "bb", "scatter", "bound", "early")
_EARLY = 0.1  # of the way: a fifth decays within it at about the coupling that gives the most signal


@dataclass(frozen=True)
class Tally:
    """Sums over generated events, of a = the weight that passes a step and b = the event's whole weight.

    The copies of an event are added before squaring, since they are not independent. The sums of a have the
    shape (steps, lifetimes), those of b (lifetimes,). After the steps come the
    sums of some regions. Histograms are for the first lifetime. `varied` holds the sums of a for each variation.
    `scatter` holds the sums of aa, ab and bb as they count for the variance, which thinning lowers.
    For a far detector, `bound` is the weight that would pass each step if it decayed inside, and `early` the part of it
    that decays in the first tenth of the way.
    """

    layout: Layout
    events: int
    a: Array
    aa: Array
    b: Array
    bb: Array
    scatter: Array
    histograms: dict[str, Array]
    varied: dict[str, Array]
    bound: Array
    early: Array

    def __add__(self, other: "Tally") -> "Tally":
        if self.layout != other.layout:
            raise InputError(SAME_STEPS)
        sums = {name: getattr(self, name) + getattr(other, name) for name in _SUMS}
        histograms = {name: counts + other.histograms[name] for name, counts in self.histograms.items()}
        varied = {label: sums + other.varied[label] for label, sums in self.varied.items()}
        return Tally(self.layout, histograms=histograms, varied=varied, **sums)

    def efficiency(self) -> tuple[Array, Array]:
        """The ratio Σa/Σb and its variance to first order, which for unit weights is the binomial one."""
        ratio, (aa, ab, bb) = self.a / self.b, self.scatter
        return ratio, np.maximum(aa - 2 * ratio * ab + ratio**2 * bb, 0.0) / self.b**2


def edges_of(binning: Binning) -> Array:
    return np.linspace(binning.low, binning.high, binning.bins + 1)


def _histogram(selection: Selection, distribution: Distribution, weight: Array) -> Array:
    """The sum over all calls of `observe` that have both variables. The outermost bins hold the overflow."""
    axes = (distribution.x, distribution.y)
    parts = [
        np.histogramdd(
            [np.clip(columns[axis.variable], axis.low, axis.high) for axis in axes],
            [edges_of(axis) for axis in axes],
            weights=weight[columns["copy"]] * columns["probability"],
        )[0]
        for columns in selection.observed
        if all(axis.variable in columns for axis in axes)
    ]
    if parts:
        return np.asarray(np.sum(parts, axis=0))
    known = {name for columns in selection.observed for name in columns} - {"copy", "probability"}
    wanted = next((axis.variable for axis in axes if axis.variable not in known), None)
    fault = unknown("variable", wanted, known) if wanted else "its variables must be in one call of observe()."
    raise InputError(f"distribution '{distribution.title}': {fault}")


def _on_the_way(selection: Selection, steps: int, ctaus: Array) -> tuple[Array, Array]:
    if selection.exhaustive:
        return np.zeros(steps), np.zeros((steps, len(ctaus)))
    lengths, passed = selection.lengths, selection.passed
    weight = (selection.event_weight[selection.event] * np.exp(-lengths.log_density))[passed["copy"]]
    passing = csr_array(
        (weight * passed["probability"], (passed["step"], passed["copy"])), (steps, len(selection.event))
    )
    return passing.sum(1), passing @ -np.expm1(-_EARLY * lengths.survived[:, None] / np.maximum(ctaus, 1e-30))


def _products(a: Array, b: Array) -> Array:
    return np.array(np.broadcast_arrays((a * a).sum(1), (a * b).sum(1), (b * b).sum(0)))


def _thinned_scatter(a: Array, b: Array, chances: Array) -> Array:
    """That of all the hard events, and that of the choice among them.

    The choice takes events at even steps along their score, so only what differs between neighbours adds to the
    variance (Wolter, Introduction to Variance Estimation, chapter 8).
    """
    every, left = np.sqrt(chances)[:, None], np.sqrt((1 - chances) / 2)[:, None]
    return _products(a * every, b * every) + _products(np.diff(a * left, axis=1), np.diff(b * left, axis=0))


def tally(
    selection: Selection,
    ctaus: Array,
    distributions: Mapping[str, Distribution],
    sums: Sequence[Sequence[str]] = (),
    chances: Array | None = None,
) -> Tally:
    """Weight a selection for each cτ in mm. Each of `sums` lists regions whose sum is tallied too.

    `chances` are those of a thinned sample's events.
    """
    events, copies = len(selection.event_weight), len(selection.event)
    steps = 1 + max(i for region in selection.layout.values() for _, i in region)
    weight = selection.lengths.weights(ctaus) * selection.event_weight[selection.event, None]

    copy, step, probability = (selection.passed[name] for name in ("copy", "step", "probability"))
    passing = csr_array((probability, (step * events + selection.event[copy], copy)), (steps * events, copies))
    a = (passing @ weight).reshape(steps, events, len(ctaus))
    if sums:
        a = np.concatenate([a, [a[[selection.layout[name][-1][1] for name in names]].sum(0) for names in sums]])
    if selection.exhaustive:
        # Dividing by the drawn weights rather than by their mean cancels most of their noise.
        b = csr_array((np.ones(copies), (selection.event, np.arange(copies))), (events, copies)) @ weight
    else:
        b = np.repeat(selection.event_weight[:, None], len(ctaus), axis=1)
    histograms = {name: _histogram(selection, d, weight[:, 0]) for name, d in distributions.items()}
    varied = {label: factor @ a for label, factor in selection.variations.items()}
    squares = _products(a, b)
    scatter = squares if chances is None else _thinned_scatter(a, b, chances)
    totals = a.sum(1), squares[0], b.sum(0), squares[2, 0], scatter
    return Tally(selection.layout, events, *totals, histograms, varied, *_on_the_way(selection, steps, ctaus))
