"""Lifetimes and decays in FASER2 against FORESEE's."""

from collections.abc import Iterator
from functools import partial

from recast.search import Check, Validation

against = partial(Check, source="model-computed with FORESEE, arXiv:2105.07077", kind="independent calculation")
# m_s in GeV, θ, cτ in m, and all decays above 100 GeV in the volume.
FORESEE = [
    (0.1, 1e-3, 11860, 2.114),
    (0.25, 1e-4, 72.09, 8.599),
    (0.25, 3e-3, 0.08011, 3.436e5),
    (0.5, 1e-4, 0.8098, 557.4),
    (0.5, 1e-3, 0.008098, 0.3654),
    (1.0, 2e-5, 0.6925, 22.64),
    (1.5, 3e-5, 1.787, 53.97),
    (2.5, 1e-4, 0.108, 2.542),
    (3.5, 3e-5, 0.6673, 13.23),
    (4.2, 1e-5, 0.684, 0.6569),
]


def validate(validation: Validation) -> Iterator[Check]:
    faser2 = validation.of("faser2").with_options(count_all=True)
    for m_s, theta, ctau_m, events in FORESEE:
        point, name = {"m_s": m_s, "theta": theta}, f"{m_s:g} GeV, θ = {theta:g}"
        ctau = validation.model("scalar-portal", **point).ctau_mm / 1000
        yield against(f"{name}: cτ [m]", ctau, 0.0, ctau_m, tolerance=0.05, kind="round trip")
        found = faser2.run("scalar-portal", point, events=20000).searches["faser2"].regions["decay-volume"]
        yield against(f"{name}: decays in FASER2", found.signal, found.signal_error, events, tolerance=0.15)
