"""CMS's limits on displaced sleptons (arXiv:2110.04809), compared directly with a model's cross section.

This is the method of section 3.2 of Bernreuther et al. (arXiv:2204.01759). CMS gives no efficiencies for a recast.
"""

from dataclasses import replace

from recast.model import PairProduction
from recast.search import Finding, Model, PointSearch, Sleptons, as_sleptons

from .._slepton_limits import cross_section_error, stau_doubts

FLAT_ABOVE = 300.0  # GeV; for heavier sleptons the limit on the cross section hardly depends on the mass

GRID_ACCURACY = (0.93, 1.0)  # of the limit for three flavours, as measured on CMS's contour

LIGHTEST_STAU = 200.0  # GeV; below it the leptons are so soft that ATLAS's limits weaken tens of times


def both_chiralities_pb(mass: float) -> float:
    """The cross section of one flavour in CMS's model."""
    return PairProduction.sleptons("mu", "both", mass, 0.0).cross_section_pb(13000.0)


class DisplacedLeptonLimits(PointSearch):
    def prepare(self, model: Model) -> None:
        as_sleptons(model)

    def evaluate(self, model: Model) -> Finding:
        point = as_sleptons(model)
        lightest, *_, heaviest = self.tables["three_flavours"].axes[0].points
        if not lightest <= point.mass <= heaviest:
            return self.outside(point)
        finding = self.from_grid(point) if len(point.flavours) == 3 else self.from_contours(point)
        return replace(finding, cross_section_error=cross_section_error(model))

    def outside(self, point: Sleptons) -> Finding:
        where = f"{point.mass:g} GeV and cτ = {point.ctau_mm / 10:.3g} cm"
        warning = f"{where} lie outside the range of CMS's limits, which are not extrapolated."
        return Finding("outside the published range", False, warnings=(warning,))

    def from_grid(self, point: Sleptons) -> Finding:
        """The grid limits the cross section of each of the three flavours."""
        limit_fb = self.tables["three_flavours"].limit_at(point.mass, point.ctau_mm / 10)
        if limit_fb is None:
            return self.outside(point)
        mu = limit_fb / 1000 / point.cross_section_pb
        method = "CMS's limit on the cross section, interpolated"
        return Finding(method, mu < 1, mu, cross_section_pb=3 * point.cross_section_pb, accuracy=GRID_ACCURACY)

    def from_contours(self, point: Sleptons) -> Finding:
        """For one flavour there is only a contour. The cross section on it is taken as the limit at every mass."""

        def reach(flavour: str, kind: str) -> float:
            return self.tables[f"{flavour}_{kind}"].limit_at(point.ctau_mm / 10) or 0.0

        flavour = max(point.flavours, key=lambda name: reach(name, "expected"))
        observed, expected = reach(flavour, "observed"), reach(flavour, "expected")
        if not observed or (flavour == "tau" and point.mass < LIGHTEST_STAU):
            return self.outside(point)
        warnings, doubts = [], list(stau_doubts(point) if flavour == "tau" else ())
        is_rough = min(point.mass, observed) < FLAT_ABOVE
        # Inside the contour CMS itself excludes a rate as large as its model's, however rough the limit on it is.
        if is_rough and (flavour == "tau" or point.mass >= observed or point.chiralities != {"left", "right"}):
            grid = self.tables["three_flavours"]
            here, there = (grid.limit_at(mass, point.ctau_mm / 10) for mass in (point.mass, observed))
            change = f" (for three flavours, by a factor of {here / there:.2g})" if here and there else ""
            if flavour == "tau":
                change = " (for staus, by several times)"
            doubts.append(
                f"the limit is read off CMS's contour at {observed:.0f} GeV and used at {point.mass:g} GeV, but below "
                f"{FLAT_ABOVE:g} GeV it changes with the mass{change}"
            )
        if len(point.flavours) > 1:
            warnings.append(f"CMS has no limit for two flavours, so only {flavour} counts, which is cautious.")
        mu = both_chiralities_pb(observed) / point.cross_section_pb
        return Finding(
            f"the cross section on CMS's contour for {flavour}",
            mu < 1,
            mu,
            both_chiralities_pb(expected) / point.cross_section_pb if expected else None,
            point.cross_section_pb,
            tuple(warnings),
            doubts=tuple(doubts),
            accuracy=self.info.validation.accuracy_outside if is_rough else None,
        )
