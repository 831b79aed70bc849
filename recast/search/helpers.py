"""Small operations on lists of objects that most selections need."""

import awkward as ak
from scipy.special import ndtr

from recast.arrays import Jagged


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


def gaussian_window(mean: Jagged, sigma: Jagged, low: float, high: float) -> Jagged:
    """The probability that a Gaussian measurement lies between the finite bounds `low` and `high`."""
    # Written in the lower tail, where small probabilities are precise.
    outside, half_width = abs(mean - (low + high) / 2), (high - low) / 2
    return ndtr((half_width - outside) / sigma) - ndtr((-half_width - outside) / sigma)
