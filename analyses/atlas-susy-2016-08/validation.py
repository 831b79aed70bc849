"""ATLAS's efficiencies and limits for gluino R-hadrons (arXiv:1710.04901). Nothing in the search is fitted to them."""

import math
from collections.abc import Iterator

from recast.search import Check, Validation

EVENTS = 1000
TOLERANCE = 0.30
SOURCE = "arXiv:1710.04901, HEPData ins1630632"

COMPRESSED = (
    "Most of the excess arises in the event efficiency: at a gap of 200 GeV a third of the events pass it, against "
    "22% in ATLAS's cutflow, probably because they crowd at the lower ends of its wide bins. Initial-state radiation "
    "is not the cause, since a matched MadGraph sample passes the truth cut as often (A. Lessa, "
    "llprecasting/recastingCodes). G. Cottin's recast there overshoots as much."
)
LONG_LIVED = (
    "The recipe falls as 1/τ here, like the chance of a decay in the tracker, and ATLAS's efficiency more slowly. The "
    "lifetime weights agree with the decay law. R-hadrons that collide in the calorimeter are not simulated."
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
            miss = benchmark.get("misses", {}).get(lifetime)
            if lifetime in efficiencies:
                percent = 100 * (region.efficiency or 0.0)
                numbers = (percent, percent * error, efficiencies[lifetime], SOURCE)
                yield Check(f"{name}: A×ε [%]", *numbers, TOLERANCE, known_ratio=miss, note=COMPRESSED if miss else "")
            if lifetime in limits:
                limit = (point.limits[search].mu or math.nan) * (point.derived["cross_section_fb"] or math.nan)
                numbers = (limit, limit * error, limits[lifetime], SOURCE)
                if lifetime == "0.003 ns":
                    yield Check(f"{name}: limit [fb]", *numbers, note=TOO_FEW)
                else:
                    yield Check(
                        f"{name}: limit [fb]", *numbers, TOLERANCE, known_ratio=miss, note=LONG_LIVED if miss else ""
                    )
