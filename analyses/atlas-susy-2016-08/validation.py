"""ATLAS's efficiencies and limits for gluino R-hadrons (arXiv:1710.04901). Nothing in the search is fitted to them."""

import math
from collections.abc import Iterator

from recast.search import Check, Validation

EVENTS = 1000
TOLERANCE = 0.30
SOURCE = "arXiv:1710.04901, HEPData ins1630632"

COMPRESSED = (
    "Up to a factor of 1.3 lies within ATLAS's numbers: its limits need that much more efficiency than its table of "
    "A×ε, whose entries look like unweighted counts. The rest arises in the event efficiency: at a gap of 200 GeV a "
    "third of the events pass it, against 22% in ATLAS's cutflow. Tracks from strange hadrons add only 2%. The recasts "
    "of A. Lessa and G. Cottin (llprecasting/recastingCodes) overshoot about as much."
)
LONG_LIVED = (
    "The recipe cannot give these limits: at 1400 GeV and 50 ns they need an efficiency of 2.1%, about what the "
    "vertex tables give before any cut on the event. With ten times the copies the ratios at that mass are 1.4 and "
    "1.5, as in A. Lessa's recast (llprecasting/recastingCodes). The lifetime weights agree with the decay law. "
    "R-hadrons that collide in the detector are not simulated."
)
TOO_FEW = "Only the most boosted R-hadrons reach 4 mm, so the error is as large as the tolerance."


def validate(validation: Validation) -> Iterator[Check]:
    search = validation.folder.name
    for benchmark in validation.read("published.yaml")["benchmarks"]:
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
                    note = COMPRESSED if "efficiency_misses" in benchmark else LONG_LIVED
                    yield Check(*numbers, TOLERANCE, known_ratio=miss, note=note)
                else:
                    yield Check(*numbers, TOLERANCE)
