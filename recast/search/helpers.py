"""Small operations on lists of objects that most selections need."""

import awkward as ak
import numpy as np
from scipy.special import ndtr

from recast.core.arrays import Array, Jagged, elementwise
from recast.core.errors import InputError


def _require_lists(function: str, objects: Jagged) -> None:
    if objects.ndim != 2:
        advice = " For lists within lists, use Awkward's functions with axis=2." * (objects.ndim > 2)
        raise InputError(f"{function}() needs one list for each event.{advice}")


def _flat(values: Jagged) -> Array:
    return np.asarray(ak.to_numpy(ak.flatten(values, axis=None)))


def _by_pt(objects: Jagged) -> Jagged:
    """Most lists are in order already, which is far quicker to see than to sort them."""
    pt = objects.pt
    if pt.ndim == 2 and not pt.layout.is_option:
        flat, ends = _flat(pt), np.cumsum(ak.to_numpy(ak.num(pt)))
        if len(flat) == ends[-1:].sum() and np.isin(np.flatnonzero(~(flat[1:] <= flat[:-1])) + 1, ends).all():
            return objects
    return objects[ak.argsort(pt, axis=1, ascending=False)]


def count(objects: Jagged) -> Jagged:
    """How many objects each event has; or how many pass, for a condition such as `jets.pt > 50`."""
    _require_lists("count", objects)
    is_condition = not ak.fields(objects) and _flat(objects).dtype == bool
    return (ak.sum if is_condition else ak.num)(objects, axis=1)


def leading(objects: Jagged, rank: int = 0) -> Jagged:
    """Each event's object of highest pT (the next for `rank` 1), or None. A cut on None fails.

    Of plain numbers, it is the first in the list.
    """
    _require_lists("leading", objects)
    if hasattr(objects, "pt"):
        return ak.firsts(_by_pt(objects)[:, rank:] if rank else _by_pt(objects), axis=1)
    return ak.firsts(objects[:, rank:], axis=1)


def join(*collections: Jagged) -> Jagged:
    """Several collections as one, by falling pT."""
    return _by_pt(ak.concatenate(collections, axis=1))


def none_of(probabilities: Jagged) -> Jagged:
    """The probability that none of an event's objects is tagged, given that of each: `none_of(jets.b_tag)`."""
    _require_lists("none_of", probabilities)
    flat = _flat(probabilities)
    if len(wrong := flat[(flat < 0) | (flat > 1 + 1e-9)]):  # two of them could multiply to a plausible number
        raise InputError(f"none_of() needs probabilities between 0 and 1, not {wrong[0]:g}.")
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
    """The probability that a Gaussian measurement lies between `low` and `high`, which may be infinite."""

    if not low <= high:
        raise InputError(f"gaussian_window() needs low <= high, not {low:g} and {high:g}.")

    def probability(mean: Array, sigma: Array) -> Array:
        # Mirrored into the lower tail, where small probabilities are precise.
        scale = np.where(mean < low, -sigma, sigma)
        return np.asarray(abs(ndtr((high - mean) / scale) - ndtr((low - mean) / scale)))

    return elementwise(probability, mean, sigma)


def within(name: str, values: Jagged, low: float, high: float, unit: str = "GeV") -> tuple[str, Array]:
    """The label and the condition of the bin [low, high), for `flow.cut(*within("MET", met.pt, 100, 150))`."""
    label = f"{name} > {low:g} {unit}" if high == np.inf else f"{low:g} < {name} < {high:g} {unit}"
    flat = np.ma.filled(ak.to_numpy(values).astype(float), np.nan)
    return label.strip(), (flat >= low) & (flat < high)
