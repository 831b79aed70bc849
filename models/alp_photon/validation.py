"""Lifetimes and decays in FASER2, against those model-computed with FORESEE (arXiv:2105.07077)."""

from collections.abc import Iterator

from recast.search import Check, Validation

SOURCE = "model-computed with FORESEE, arXiv:2105.07077"
# The mass in GeV, g in 1/GeV, cτ in m, and all decays above 100 GeV.
POINTS = (
    (0.05, 1e-5, 3.27, 19.4),
    (0.05, 2e-4, 0.00816, 7640),
    (0.01, 1e-4, 4.10, 332),
    (0.1, 1e-4, 0.00408, 50.5),
    (0.2, 5e-6, 0.204, 32.6),
    (0.3, 1e-5, 0.0151, 0.951),
)


def validate(validation: Validation) -> Iterator[Check]:
    faser2 = validation.of("faser2").with_options(count_all=True)
    for mass, g, ctau, events in POINTS:
        result = faser2.run("alp-photon", {"m_a": mass, "g": g}, events=10_000)
        point, found = f"{mass:g} GeV, g = {g:g}/GeV", result.searches["faser2"].regions["decay-volume"]
        yield Check(
            f"{point}: cτ [m]", result.derived["ctau_m"], 0.0, ctau, SOURCE, 0.05, kind="independent calculation"
        )
        yield Check(
            f"{point}: decays", found.signal, found.signal_error, events, SOURCE, 0.15, kind="independent calculation"
        )
