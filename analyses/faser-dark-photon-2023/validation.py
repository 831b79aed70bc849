"""FASER's curve for the dark photon, for the card detector/faser-dark-photon-2023.yaml. Nothing is fitted to it."""

from collections.abc import Iterator

from recast.search import Check, Validation

from .._faser import EVENTS, check_curves, edges, tip

_MISSES = {0.03: 1.26, 0.04: 1.32, 0.05: 1.35}
_NOTE = (
    "Even with full efficiency, fewer than the 2.3 events of an exact limit reach FASER's lower edge. The flux is not "
    "the cause: the same one meets FASER's later curves."
)
_ASYMPTOTIC = 1.353  # events: the asymptotic formula's 90% CL limit without a background, 1.645²/2
_IN_95_MM = 0.95**2  # of the decays within 0.1 m, by area


def validate(validation: Validation) -> Iterator[Check]:
    yield from check_curves(validation, _MISSES, _NOTE)

    (curve,), validation = validation.read("published.yaml")["curves"], validation.of(validation.folder.name)
    benchmark = validation.run("vector-portal", {"m_a": 0.0251, "epsilon": 3e-5}, events=EVENTS)
    first, *_, last = benchmark.searches[validation.search().id].cutflow
    efficiency = _IN_95_MM * last.efficiency / first.efficiency
    name, source = "25.1 MeV, ε = 3e-5: efficiency in the volume", "FASER, arXiv:2308.05587, recalled"
    yield Check(name, efficiency, 0.0, 0.5, source, tolerance=0.05, kind="calibration")

    asymptotic = validation.with_options(events=_ASYMPTOTIC)
    note = f"With the asymptotic limit of {_ASYMPTOTIC:.3g} events, which may be what FASER used."
    for mass in (0.02, 0.05):
        both = zip(("lower", "upper"), edges(asymptotic, curve, mass) or (), curve["edges"][mass], strict=True)
        for side, own, theirs in both:
            name = f"asymptotic, {1000 * mass:g} MeV, {side} edge: epsilon"
            yield Check(name, own, 0.0, theirs, curve["source"], note=note, kind="experiment")
    name = "asymptotic: largest excluded mass [GeV]"
    yield Check(name, tip(asymptotic, curve), 0.0, curve["tip"], curve["source"], note=note, kind="experiment")
