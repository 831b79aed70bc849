"""ATLAS's efficiencies and limits for gluino R-hadrons (arXiv:1710.04901). Nothing in the search is fitted to them."""

import math
from collections.abc import Iterator

from recast.search import Check, Validation

EVENTS = 1000
TOLERANCE = 0.30
SOURCE = "arXiv:1710.04901, HEPData ins1630632"

TOO_FEW = "Only the most boosted R-hadrons reach 4 mm, so the error is as large as the tolerance."


def validate(validation: Validation) -> Iterator[Check]:
    search, published = validation.folder.name, validation.read("published.yaml")
    for benchmark in published["benchmarks"]:
        masses = {name: benchmark[name] for name in ("m_gluino", "m_lsp")}
        efficiencies, limits = benchmark["efficiency"], benchmark.get("limit_fb", {})
        lifetimes = list(efficiencies | limits)
        result = validation.run("gluino", masses, events=EVENTS, lifetimes=lifetimes)

        for lifetime, point in zip(lifetimes, result.lifetime_curve, strict=True):
            name = f"gluino {masses['m_gluino']} GeV, neutralino {masses['m_lsp']} GeV, {lifetime}"
            region = point.regions[search]["signal"]
            error = (region.effective_events or math.nan) ** -0.5
            rows = []
            if lifetime in efficiencies:
                rows.append(("efficiency", "A×ε [%]", 100 * (region.efficiency or 0.0), efficiencies[lifetime]))
            if lifetime in limits:
                limit = (point.limits[search].mu or math.nan) * (point.derived["cross_section_fb"] or math.nan)
                rows.append(("limit", "limit [fb]", limit, limits[lifetime]))
            for kind, quantity, value, reference in rows:
                numbers = (f"{name}: {quantity}", value, value * error, reference, SOURCE)
                if lifetime == "0.003 ns":
                    yield Check(*numbers, note=TOO_FEW)
                elif miss := benchmark.get(f"{kind}_misses", {}).get(lifetime):
                    note = published["compressed" if "efficiency_misses" in benchmark else "long_lived"]
                    yield Check(*numbers, TOLERANCE, known_ratio=miss, note=note)
                else:
                    yield Check(*numbers, TOLERANCE)
