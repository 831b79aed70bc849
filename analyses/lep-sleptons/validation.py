"""The masses at which the verdict changes, beside LEP's limits. The limits are inputs, so this tests only their use."""

from collections.abc import Iterator

from scipy.optimize import bisect

from recast.search import Check, Validation

RECALLED = "LEP SUSY working group, LEPSUSYWG/02-09.2; recalled, unverified"
PUBLISHED = (
    ("e", "1 cm", 65.8, RECALLED),
    ("mu", "0", 96.3, RECALLED),
    ("tau", "1 m", 87.4, "OPAL, hep-ex/0507048, abstract"),
    ("all", "1 cm", 96.3, f"the strongest flavour, as in arXiv:2204.01759. {RECALLED}"),
    ("tau", "inf", 98.0, "OPAL's search for stable particles at 130-209 GeV, abstract"),
)


def validate(validation: Validation) -> Iterator[Check]:
    def verdict(mass: float, flavours: str, ctau: str) -> float:
        result = validation.run("dark-radiation", {"m_b": mass, "ctau": ctau, "flavours": flavours}, events=1)
        return float(result.excluded) - 0.5

    for flavours, ctau, published, source in PUBLISHED:
        floor = bisect(verdict, 50, 110, (flavours, ctau), xtol=0.02)
        name = f"{flavours}, cτ = {ctau}: lightest allowed mass [GeV]"
        yield Check(name, floor, 0.0, published, source, within=0.05, kind="round trip")
