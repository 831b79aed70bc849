"""CMS's mass limits on displaced sleptons, and the accuracy of the method for one flavour."""

import math
from collections.abc import Iterator
from dataclasses import replace

from recast.search import Check, Validation

from .._sleptons import reach_check, strength
from .search import FLAT_ABOVE, GRID_ACCURACY, both_chiralities_pb

SOURCE = "arXiv:2110.04809, figure 5"
ROUND_TRIP = (
    f"{SOURCE}. The search holds the contours or the grid that they come from, so this tests only the arithmetic."
)


def one_flavour_method(validation: Validation) -> Iterator[Check]:
    """Three flavours have both a contour and a grid. The limit that the contour alone gives is held to the grid."""
    grid = validation.search().tables["three_flavours"]
    for ctau, reach in validation.read("published.yaml")["all"].items():
        for mass in (100, 200, 300, 500, 700, 900):
            name = f"all, {mass} GeV, cτ = {ctau} cm: limit from the contour alone [fb]"
            numbers = (1000 * both_chiralities_pb(reach), 0.0, grid.limit_at(mass, ctau) or math.nan)
            inside = min(mass, reach) >= FLAT_ABOVE
            yield Check(name, *numbers, "CMS's grid of limits", kind="experiment", measures="limit", inside=inside)


def validate(validation: Validation) -> Iterator[Check]:
    reaches = validation.read("published.yaml")
    for flavours, limits in reaches.items():
        for ctau, published in limits.items():
            name = f"{flavours}, cτ = {ctau} cm"
            check = reach_check(validation, name, published, ROUND_TRIP, ctau=f"{ctau} cm", flavours=flavours)
            yield replace(check, kind="round trip")

    for ctau, mass in reaches["all"].items():
        mu = strength(validation, m_slepton=mass, ctau=f"{ctau} cm", flavours="all")
        name, (low, high) = f"all, {mass} GeV, cτ = {ctau} cm: 1/μ on the contour", GRID_ACCURACY
        source = "the middle of the accuracy that the search states for three flavours"
        yield Check(name, 1 / mu, 0.0, (low + high) / 2, source, within=(high - low) / 2, kind="round trip")

    yield from one_flavour_method(validation)
