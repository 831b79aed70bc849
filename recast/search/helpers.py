"""Small operations on lists of objects that most selections need."""

import awkward as ak
import numpy as np
from scipy.special import ndtr

from recast.arrays import Array, Jagged, elementwise


def count(objects: Jagged) -> Jagged:
    """How many objects each event has."""
    return ak.num(objects, axis=1)


def leading(objects: Jagged, rank: int = 0) -> Jagged:
    """Each event's first object (its second for `rank` 1), or None. A cut on None fails."""
    return ak.firsts(objects[:, rank:], axis=1)


def join(*collections: Jagged) -> Jagged:
    """Several collections as one, by falling pT."""
    objects = ak.concatenate(collections, axis=1)
    return objects[ak.argsort(objects.pt, axis=1, ascending=False)]


def none_of(probabilities: Jagged) -> Jagged:
    """The probability that none of an event's objects is tagged, given that of each: `none_of(jets.b_tag)`."""
    return ak.prod(1 - probabilities, axis=1)


def mt2(first: Jagged, second: Jagged, met: Jagged, invisible_mass: float = 0.0) -> Jagged:
    """The stransverse mass of two objects (Lester and Nachman, arXiv:1411.4312), or None where one is missing."""
    from mt2 import mt2 as bisection

    sides = [value for side in (first, second) for value in (side.mass, side.px, side.py)]
    values = np.array([ak.to_numpy(ak.fill_none(value, np.nan)) for value in (*sides, met.px, met.py)])
    complete = np.all(np.isfinite(values), axis=0)
    result = np.zeros(len(complete))
    result[complete] = bisection(*values[:, complete], invisible_mass, invisible_mass, 1e-3)  # to 1 MeV
    return ak.mask(result, complete)


def gaussian_window(mean: Jagged, sigma: Jagged, low: float, high: float) -> Jagged:
    """The probability that a Gaussian measurement lies between the finite bounds `low` and `high`."""

    def probability(mean: Array, sigma: Array) -> Array:
        # Written in the lower tail, where small probabilities are precise.
        outside, half_width = abs(mean - (low + high) / 2), (high - low) / 2
        return np.asarray(ndtr((half_width - outside) / sigma) - ndtr((-half_width - outside) / sigma))

    return elementwise(probability, mean, sigma)


def within(name: str, values: Jagged, low: float, high: float, unit: str = "GeV") -> tuple[str, Array]:
    """The label and the condition of the bin [low, high), for `flow.cut(*within("MET", met.pt, 100, 150))`."""
    label = f"{name} > {low:g} {unit}" if high == np.inf else f"{low:g} < {name} < {high:g} {unit}"
    flat = np.ma.filled(ak.to_numpy(values).astype(float), np.nan)
    return label.strip(), (flat >= low) & (flat < high)
