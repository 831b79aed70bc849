"""Bernreuther et al. (arXiv:2204.01759): prompt searches fade with cτ, displaced ones take over, and leave no gap."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from recast.search import Check, Validation, excluded_range

PAPER = "arXiv:2204.01759, section 4"
PROMPT, DISPLACED = ("atlas-susy-2018-32", "cms-sus-20-001"), ("atlas-susy-2018-14-grid", "cms-exo-18-003")
MASS, EVENTS = 200, 1000
CTAUS_MM = np.geomspace(1e-3, 100, 21)

theory = partial(Check, kind="theory paper")
independent = partial(Check, kind="independent calculation")


def cross_sections(validation: Validation) -> Iterator[Check]:
    for mass, published in {100: 83.11, 400: 0.3950, 800: 0.01239}.items():
        ours = 1000 * validation.model("dark-radiation", m_b=mass, flavours="mu").pair_cross_section_pb(13000.0, "lo")
        source = "MadGraph 3.5.0 at LO with NNPDF2.3, right-handed smuons (A. A. Abdelhamid, SmuonsRight_Scan)"
        yield independent(f"m_B = {mass} GeV: cross section of one flavour [fb]", ours, 0.0, published, source, 0.10)


def coverage(validation: Validation) -> Iterator[Check]:
    lifetimes = [f"{ctau} mm" for ctau in CTAUS_MM]
    for flavours in ("all", "e", "mu"):
        model = validation.model("dark-radiation", m_b=MASS, flavours=flavours)
        prompt, displaced = (
            np.min([validation.of(search).limits(model, lifetimes, EVENTS) for search in searches], axis=0)
            for searches in (PROMPT, DISPLACED)
        )
        name = f"{flavours}, m_B = {MASS} GeV"
        covered = float(np.mean(np.minimum(prompt, displaced) < 1))
        yield theory(f"{name}: share of cτ from 1 μm to 10 cm that is excluded", covered, 0.0, 1.0, PAPER, within=0.0)
        alone = float(np.all(prompt < 1)) + float(np.all(displaced < 1))
        yield theory(f"{name}: kinds of search that do so alone", alone, 0.0, 0.0, PAPER, within=0.0)

        fades, takes_over = (excluded_range(np.log(CTAUS_MM), mu)[end] for mu, end in ((prompt, 1), (displaced, 0)))
        source, note = "the cτ at which displaced searches begin to exclude", "A ratio above one is an overlap."
        yield independent(
            f"{name}: cτ at which prompt searches end [mm]", np.exp(fades), 0.0, np.exp(takes_over), source, note=note
        )


def validate(validation: Validation) -> Iterator[Check]:
    yield from cross_sections(validation)
    yield from coverage(validation)
