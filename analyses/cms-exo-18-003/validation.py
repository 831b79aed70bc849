"""CMS's mass limits on displaced sleptons, and the accuracy of the method for one flavour."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from recast.model import PairProduction
from recast.search import Check, Validation

from .._sleptons import mass_reach, reach_check

SOURCE = "arXiv:2110.04809, figure 5"
ROUND_TRIP = f"{SOURCE}. One flavour's limits come from this contour, so this tests only the arithmetic."


def validate(validation: Validation) -> Iterator[Check]:
    reaches = validation.read("published.yaml")
    for flavours, limits in reaches.items():
        for ctau, published in limits.items():
            source = SOURCE if flavours == "all" else ROUND_TRIP
            name = f"{flavours}, cτ = {ctau} cm"
            yield reach_check(validation, name, published, source, ctau=f"{ctau} cm", flavours=flavours)

    # Three flavours have both a contour and a grid, so there the method for one flavour can be tested.
    def cross_section(mass: float, chirality: Literal["right", "both"]) -> float:
        return PairProduction.sleptons("mu", chirality, mass, 0.0).cross_section_pb(13000.0)

    for ctau in (0.1, 1, 10, 30):
        on_contour = cross_section(reaches["all"][ctau], "both")
        reach = mass_reach({mass: on_contour / cross_section(mass, "right") for mass in range(200, 701, 50)})
        name = f"right-handed, cτ = {ctau} cm, by the grid"
        source = "the same limit by the contour, as is done for one flavour"
        check = reach_check(validation, name, reach, source, ctau=f"{ctau} cm", flavours="all", chirality="right")
        note = "Near 300 GeV the limit starts to depend on the mass, and the method for one flavour is too strong."
        yield replace(check, known_ratio=0.95, note=note) if ctau == 30 else check
