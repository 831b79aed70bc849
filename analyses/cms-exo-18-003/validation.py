"""CMS's mass limits on displaced sleptons, and the accuracy of the method for one flavour."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from recast.models.charged_pairs.base import RUN_2
from recast.models.charged_pairs.benchmarks import judged, mass_reach, point, reach_check
from recast.search import Check, Validation

SOURCE = "arXiv:2110.04809, figure 5"
ROUND_TRIP = f"{SOURCE}. One flavour's limits come from this contour, so this tests only the arithmetic."
# The observed mass limit in GeV for each cτ in cm.
PUBLISHED = {
    "all": {0.01: 281.5, 0.03: 454.8, 0.1: 562.9, 1: 676.0, 2: 678.3, 10: 558.0, 30: 420.3, 100: 243.3},
    "e": {0.1: 528.6, 1: 590.8, 10: 325.3},
    "mu": {0.1: 486.3, 1: 587.9, 10: 538.0, 100: 239.0},
    "tau": {0.1: 247.8, 1: 392.6, 10: 270.6},
}


def validate(validation: Validation) -> Iterator[Check]:
    def strength(flavours: str, chirality: str, ctau: float, mass: float) -> float | None:
        parameters = {"m_slepton": mass, "ctau": f"{ctau} cm", "flavours": flavours, "chirality": chirality}
        return judged(validation.folder, "slepton", **parameters).mu_observed

    for flavours, limits in PUBLISHED.items():
        for ctau, published in limits.items():
            source = SOURCE if flavours == "all" else ROUND_TRIP
            name = f"{flavours}, cτ = {ctau} cm"
            yield reach_check(name, partial(strength, flavours, "both", ctau), published, source)

    # Three flavours have both a contour and a grid, so there the method for one flavour can be tested.
    def cross_section(mass: float, chirality: str) -> float:
        return point("slepton", m_slepton=mass, flavours="mu", chirality=chirality).pair_cross_section_pb(RUN_2)

    for ctau in (0.1, 1, 10, 30):
        on_contour = cross_section(PUBLISHED["all"][ctau], "both")
        reach = mass_reach({mass: on_contour / cross_section(mass, "right") for mass in np.arange(200.0, 701, 50)})
        name = f"right-handed, cτ = {ctau} cm, by the grid"
        source = "the same limit by the contour, as is done for one flavour"
        check = reach_check(name, partial(strength, "all", "right", ctau), reach, source)
        note = "Near 300 GeV the limit starts to depend on the mass, and the method for one flavour is too strong."
        yield replace(check, known_ratio=0.95, note=note) if ctau == 30 else check
