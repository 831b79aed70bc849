"""Lifetimes and decays in FASER2, against those model-computed with FORESEE (arXiv:2105.07077)."""

from collections.abc import Iterator
from typing import Literal

from recast.search import Check, Validation

SOURCE = "model-computed with FORESEE, arXiv:2105.07077"
# The mass in GeV, ε, the form factor's scale in GeV, cτ in m, and all decays above 100 GeV.
POINTS = (
    (0.03, 1e-6, 1, 2.70, 180),
    (0.03, 3e-5, 1, 0.00301, 34300),
    (0.1, 3e-7, 1, 9.01, 2.59),
    (0.1, 1e-5, 1, 0.00811, 746),
    (0.25, 2e-6, 1, 0.0470, 53.3),
    (0.01, 3e-4, 1.5, 9.02e-5, 78.1),
    (0.1, 1e-5, 1.5, 0.00811, 1064),
    (0.4, 2e-7, 1.5, 2.35, 0.532),
    (0.6, 5e-7, 1.5, 0.165, 12.0),
    (1.1, 3e-7, 1.5, 0.286, 12.7),
)


def validate(validation: Validation) -> Iterator[Check]:
    faser2 = validation.of("faser2").with_options(count_all=True)
    for mass, epsilon, scale, ctau, events in POINTS:
        result = faser2.run("vector-portal", {"m_a": mass, "epsilon": epsilon, "form_factor": scale}, events=10_000)
        point = f"{mass:g} GeV, ε = {epsilon:g}, Λ = {scale:g} GeV"
        found, own = result.searches["faser2"].regions["decay-volume"], result.derived["ctau_m"]
        # Above the threshold of two pions, the width to hadrons is FORESEE's own.
        kind: Literal["round trip", "independent calculation"] = (
            "round trip" if mass > 0.28 else "independent calculation"
        )
        yield Check(f"{point}: cτ [m]", own, 0.0, ctau, SOURCE, 0.05, kind=kind)
        yield Check(
            f"{point}: decays", found.signal, found.signal_error, events, SOURCE, 0.15, kind="independent calculation"
        )
