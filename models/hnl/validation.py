"""Lifetimes and decays in FASER2 against FORESEE's."""

from collections.abc import Iterator
from functools import partial

from recast.search import Check, Validation

against = partial(Check, source="model-computed with FORESEE, arXiv:2105.07077", kind="independent calculation")
# The flavour, m_n in GeV, |U|², cτ in m, and all decays above 100 GeV in the volume.
FORESEE = [
    ("e", 0.2, 1e-6, 6.223e5, 8.356),
    ("e", 0.4, 1e-6, 25820, 385.0),
    ("e", 1.0, 1e-6, 545.4, 1883),
    ("e", 1.0, 1e-3, 0.5454, 1.511e8),
    ("e", 1.5, 1e-6, 71.69, 13710),
    ("e", 2.5, 1e-6, 5.527, 98.59),
    ("e", 3.5, 1e-6, 0.9494, 2.538),
    ("mu", 0.2, 1e-6, 1.552e6, 4.285),
    ("mu", 0.4, 1e-6, 30690, 20.66),
    ("mu", 1.0, 1e-6, 574.8, 1777),
    ("mu", 1.0, 1e-3, 0.5748, 1.552e8),
    ("mu", 1.5, 1e-6, 73.21, 13500),
    ("mu", 2.5, 1e-6, 5.576, 95.60),
    ("mu", 3.5, 1e-6, 0.9543, 2.555),
    ("tau", 0.2, 1e-5, 1.575e5, 0.6285),
    ("tau", 0.4, 1e-5, 6928, 28.46),
    ("tau", 1.0, 1e-5, 160.7, 814.2),
    ("tau", 1.0, 1e-2, 0.1607, 2.303e6),
    ("tau", 1.5, 1e-5, 19.62, 734.8),
    ("tau", 2.5, 1e-5, 1.476, 41.65),
    ("tau", 3.5, 1e-5, 0.2259, 0.2135),
]
BRACKET = "FORESEE's τ → πN and KN have √(1 − a(1 − b)) for the momentum's √((1 − a)(1 − b))"


def validate(validation: Validation) -> Iterator[Check]:
    faser2 = validation.of("faser2").with_options(count_all=True)
    for flavour, m_n, u2, ctau_m, events in FORESEE:
        point, name = {"flavour": flavour, "m_n": m_n, "u2": u2}, f"{flavour}, {m_n:g} GeV, U² = {u2:g}"
        ctau = validation.model("hnl", **point).ctau_mm / 1000
        yield against(f"{name}: cτ [m]", ctau, 0.0, ctau_m, tolerance=0.05, kind="round trip")
        found = faser2.run("hnl", point, events=20000).searches["faser2"].regions["decay-volume"]
        decays = partial(against, value=found.signal, error=found.signal_error, tolerance=0.3)
        if (flavour, m_n) == ("tau", 1.5):
            yield decays(f"{name}: decays in FASER2", reference=events, known_ratio=0.32, note=BRACKET)
            yield decays(f"{name}: the same, with FORESEE's bracket corrected", reference=236.3)
        else:
            yield decays(f"{name}: decays in FASER2", reference=events)
