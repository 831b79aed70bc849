"""ATLAS's mass limits on displaced sleptons, from its grids of limits on the cross section."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from recast.models.charged_pairs.benchmarks import judged, reach_check
from recast.search import Check, Validation

ABSTRACT, CONTOUR = "arXiv:2011.07812, abstract", "HEPData ins1831504, observed contour"
PUBLISHED = (
    ("e", "0.1 ns", 720, ABSTRACT),
    ("mu", "0.1 ns", 680, ABSTRACT),
    ("tau", "0.1 ns", 340, ABSTRACT),
    ("all", "0.0102 ns", 434, CONTOUR),
    ("all", "0.102 ns", 798, CONTOUR),
    ("all", "0.21 ns", 819, CONTOUR),
    ("all", "1.07 ns", 716, CONTOUR),
    ("all", "10 ns", 303, CONTOUR),
)
OWN_GRID = "The cross section is ATLAS's own, so its contour and its grid differ: it interpolates in another way."
KNOWN = {
    ("tau", "0.1 ns"): (0.92, OWN_GRID),
    ("all", "10 ns"): (0.94, OWN_GRID),
    ("all", "0.21 ns"): (0.94, "The best lifetime lies between two of the grid's, so interpolation misses it."),
}


def validate(validation: Validation) -> Iterator[Check]:
    def strength(flavours: str, ctau: str, mass: float) -> float | None:
        return judged(validation.folder, "slepton", m_slepton=mass, ctau=ctau, flavours=flavours).mu_observed

    for flavours, ctau, published, source in PUBLISHED:
        check = reach_check(f"{flavours}, {ctau}", partial(strength, flavours, ctau), published, source)
        ratio, note = KNOWN.get((flavours, ctau), (None, ""))
        yield replace(check, known_ratio=ratio, note=note)

    # Two flavours have no grid of their own. The rule for adding flavours can be tested on three.
    for mass in (200, 400):
        added = 1 / sum(1 / (strength(flavours, "0.1 ns", mass) or 0.0) for flavours in ("e,mu", "tau"))
        together = strength("all", "0.1 ns", mass) or 0.0
        yield Check(f"{mass} GeV, 0.1 ns: μ from the single flavours", added, 0.0, together, "the co-NLSP grid", 0.05)
