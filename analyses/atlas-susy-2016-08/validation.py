"""ATLAS's efficiencies and limits for gluino R-hadrons (arXiv:1710.04901). Nothing in the search is fitted to them."""

import math
from collections.abc import Iterator

from recast.search import Check, Validation

EVENTS = 1000
TOLERANCE = 0.30
SOURCE = "arXiv:1710.04901, HEPData ins1630632"

TOO_FEW = "Only the most boosted R-hadrons reach 4 mm, so the error is as large as the tolerance."


def validate(validation: Validation) -> Iterator[Check]:
    search, published = validation.search(), validation.read("published.yaml")
    domain = search.info.domain
    for benchmark in published["benchmarks"]:
        m_gluino, m_lsp = benchmark["m_gluino"], benchmark["m_lsp"]
        masses = {"m_gluino": m_gluino, "m_lsp": m_lsp}
        efficiencies, limits = benchmark.get("efficiency", {}), benchmark.get("limit_fb", {})
        lifetimes = list(efficiencies | limits)
        result = validation.run("gluino", masses, events=EVENTS, lifetimes=lifetimes)

        for lifetime, point in zip(lifetimes, result.lifetime_curve, strict=True):
            region = point.regions[search.id]["signal"]
            efficiency, error = region.efficiency or 0.0, (region.effective_events or math.nan) ** -0.5
            limit = (point.limits[search.id].mu or math.nan) * (point.derived["cross_section_fb"] or math.nan)
            ctau = validation.model("gluino", ctau=lifetime).ctau_mm
            inside = efficiency >= domain.min_efficiency and not any(
                domain.doubts(True, m_gluino, m_gluino - m_lsp, ctau)
            )

            for key, quantity, value in (
                ("efficiency", "A×ε [%]", 100 * efficiency),
                ("limit_fb", "limit [fb]", limit),
            ):
                if (reference := benchmark.get(key, {}).get(lifetime)) is None:
                    continue
                miss, is_shown = benchmark.get(f"{key}_misses", {}).get(lifetime), lifetime == "0.003 ns"
                yield Check(
                    f"gluino {m_gluino} GeV, neutralino {m_lsp} GeV, {lifetime}: {quantity}",
                    *(value, value * error, reference, SOURCE),
                    tolerance=None if is_shown else TOLERANCE,
                    known_ratio=miss,
                    note=TOO_FEW if is_shown else published["causes"][benchmark["cause"]] if miss else "",
                    kind="experiment",
                    # A point counts once for the accuracy, by its limit if it has one.
                    measures="limit" if key == "limit_fb" else None if lifetime in limits else "signal",
                    inside=inside,
                )
