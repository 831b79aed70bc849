"""ATLAS's mass limits on displaced sleptons, from its grids of limits on the cross section."""

from collections.abc import Iterator
from dataclasses import replace

from recast.search import Check, Validation

from .._sleptons import reach_check, strength


def validate(validation: Validation) -> Iterator[Check]:
    for row in validation.read("published.yaml")["reach"]:
        ratio, note = row.pop("known_ratio", None), row.pop("note", "")
        yield replace(reach_check(validation, f"{row['flavours']}, {row['ctau']}", **row), known_ratio=ratio, note=note)

    source = "HEPData ins1831504, observed contours"
    for flavours, contour in validation.read("published.yaml")["contours"].items():
        for tau, mass in contour.items():
            mu = strength(validation, m_slepton=mass, ctau=f"{tau} ns", flavours=flavours)
            name = f"{flavours}, {mass} GeV, {tau} ns: μ on the contour"
            yield Check(name, mu, 0.0, 1.0, source, kind="experiment", measures="limit")

    # Two flavours have no grid of their own. The rule for adding flavours can be tested on three.
    for mass in (200, 400):
        *single, together = (
            strength(validation, m_slepton=mass, ctau="0.1 ns", flavours=names) for names in ("e,mu", "tau", "all")
        )
        added = 1 / sum(1 / mu for mu in single)
        name = f"{mass} GeV, 0.1 ns: μ from the single flavours"
        yield Check(name, added, 0.0, together, "the co-NLSP grid", 0.05, kind="experiment")
