"""ATLAS's limits on displaced sleptons (arXiv:2011.07812), compared directly with a model's cross section.

This is the method of section 3.2 of Bernreuther et al. (arXiv:2204.01759).
"""

import numpy as np

from recast.search import C_LIGHT, Finding, Model, PointSearch, Table, as_sleptons

from .._slepton_limits import cross_section_error, stau_doubts


def limit_fb(grid: Table, mass: float, lifetime: float) -> float | None:
    """The lifetimes are a decade apart and the limit is curved in their logarithm: a straight line is too weak."""
    if grid.limit_at(mass, lifetime) is None:
        return None
    known = np.log([(node, limit) for node in grid.axes[1].points if (limit := grid.limit_at(mass, node))])
    return float(np.exp(np.polyval(np.polyfit(known[:, 0], known[:, 1], len(known) - 1), np.log(lifetime))))


class DisplacedLeptonGrid(PointSearch):
    def prepare(self, model: Model) -> None:
        as_sleptons(model)

    def evaluate(self, model: Model) -> Finding:
        point = as_sleptons(model)
        lifetime, total_pb = point.ctau_mm / C_LIGHT, point.cross_section_pb * len(point.flavours)
        grids = {"three_flavours": total_pb}
        if len(point.flavours) < 3:
            grids = dict.fromkeys(point.flavours, point.cross_section_pb)
        limits_fb = {name: limit_fb(self.tables[name], point.mass, lifetime) for name in grids}

        warnings = [
            f"{point.mass:g} GeV and {lifetime:.3g} ns lie outside ATLAS's grid '{name}', which is not extrapolated."
            for name, limit in limits_fb.items()
            if limit is None
        ]
        # Nothing was observed, so every limit stands for the same three events, and the flavours' yields add.
        share = sum(1000 * grids[name] / limit for name, limit in limits_fb.items() if limit)
        if not share:
            return Finding("outside the published grid", False, cross_section_pb=total_pb, warnings=tuple(warnings))
        return Finding(
            "ATLAS's limit on the cross section, interpolated",
            share > 1,
            1 / share,
            cross_section_pb=total_pb,
            warnings=tuple(warnings),
            cross_section_error=cross_section_error(model),
            doubts=stau_doubts(point) if point.flavours == ("tau",) else (),
        )
