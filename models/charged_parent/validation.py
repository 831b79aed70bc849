"""The cross section, and the exclusions of Goudelis et al. (arXiv:2606.19564), at leading order as in the paper."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from recast.search import Check, Validation, excluded_range

PAPER = "arXiv:2606.19564, section 4.2"
DISPLACED, PROMPT, STABLE = "atlas-susy-2018-14", "atlas-susy-2018-32", ("atlas-susy-2018-42", "cms-exo-13-006")
EVENTS = 2500
LONG_LIFETIMES = (
    "The authors' contour file has 2.5e-9. Their asymptotic limit is 2.15 events where ATLAS's is 3.0, and their "
    "efficiency has no gradual loss with the decay radius. Ours is checked against ATLAS's at 10 ns."
)

theory = partial(Check, kind="theory paper")


def parent(validation: Validation, m_f: float, **parameters: float) -> Any:
    return validation.model("charged-parent", **{"m_f": m_f, "m_s": 1, "order": "lo"} | parameters)


def closed_forms(validation: Validation) -> Iterator[Check]:
    source = "MadGraph at LO with NNPDF2.3 (Bhattiprolu and Martin, arXiv:1905.00498)"
    for mass, published in {100: 910.9, 400: 5.10}.items():
        ours = 1000 * parent(validation, mass).pair_cross_section_pb(13000.0)
        yield theory(f"m_F = {mass} GeV: cross section [fb]", ours, 0.0, published, source, 0.10)
    coupling = 0.01 * parent(validation, 400, m_s=100, y=0.01).bounds()["mu-e-gamma"].strength ** 0.25
    note = "The paper gives only the order of magnitude."
    yield theory("m_F = 400 GeV, m_s = 100 GeV: largest y allowed by μ → eγ", coupling, 0.0, 0.01, PAPER, note=note)


def displaced_couplings(validation: Validation) -> Iterator[Check]:
    couplings = np.geomspace(5e-10, 3e-7, 29)
    for mass, published in {400: (2e-9, 7e-8), 600: (1e-8, 3e-8)}.items():
        lifetimes = [f"{parent(validation, mass, y=y).ctau_mm / 1000:.15g} m" for y in couplings]
        strengths = validation.of(DISPLACED).limits(parent(validation, mass), lifetimes, EVENTS)
        ends = np.exp(excluded_range(np.log(couplings), strengths))
        note = "The authors' contour file has 3.6e-9 to 3.7e-8, wider than their text." if mass == 600 else ""
        for end, ours, theirs in zip(("smallest", "largest"), ends, published, strict=True):
            # The published numbers have one digit.
            name = f"m_F = {mass} GeV: {end} y that displaced leptons exclude"
            check = theory(name, ours, 0.0, theirs, PAPER, None if note else 0.30, note=note)
            yield replace(check, known_ratio=1.59, note=LONG_LIFETIMES) if (mass, end) == (400, "smallest") else check


def mass_reaches(validation: Validation) -> Iterator[Check]:
    def reach(search: str, masses: Sequence[int], lifetimes: Sequence[str], events: int = EVENTS) -> float:
        best = [validation.of(search).limits(parent(validation, m), lifetimes, events).min() for m in masses]
        return excluded_range(masses, best)[1]

    displaced = reach(DISPLACED, (700, 800, 900), ["3 cm", "5 cm", "8 cm", "12 cm"])
    yield theory("displaced leptons: mass reach [GeV]", displaced, 0.0, 800, PAPER, 0.10)

    long_lifetimes = ["1 m", "2 m", "4 m", "8 m", "inf"]
    by_atlas, by_cms = (reach(search, (500, 700, 800), long_lifetimes) for search in STABLE)
    note = "The paper uses SModelS's maps, which were not compared with ours. ATLAS's recipe unchanged gives 723 GeV."
    yield theory("stable particles: mass reach [GeV]", max(by_atlas, by_cms), 0.0, 800, PAPER, 0.10, None, 0.89, note)
    note = "The paper does not give the reach of each search."
    yield theory("stable particles, CMS at 8 TeV alone: mass reach [GeV]", by_cms, 0.0, 800, PAPER, note=note)

    yield theory("two prompt leptons: mass reach [GeV]", reach(PROMPT, (550, 750), ["0"], 1500), 0.0, 650, PAPER, 0.10)


def validate(validation: Validation) -> Iterator[Check]:
    for checks in (closed_forms, displaced_couplings, mass_reaches):
        yield from checks(validation)
