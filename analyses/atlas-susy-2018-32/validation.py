"""ATLAS's slepton cutflow, spectrum, mass reach and limits. The only figure taken from them is the trigger's."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from recast.search import Check, Estimate, Validation

from .._sleptons import limit_check, prompt

SOURCE = "arXiv:1908.08215"
REACH_MASSES = (400, 550, 700)

experiment = partial(Check, kind="experiment")
independent = partial(Check, kind="independent calculation")


def cutflow(validation: Validation) -> Iterator[Check]:
    published = validation.read("published.yaml")
    rows, measurement = published["cutflow"], prompt(validation, 400, 200, 4000, full=True)
    for channel, first in (("SF-0J", 0), ("SF-1J", len(rows["preselection"]))):
        steps = list(measurement.cutflow(f"{channel}-100-inf").items())[2:]  # ATLAS triggers first
        for (label, step), events in list(zip(steps, rows["preselection"] + rows[channel], strict=True))[first:]:
            ours = step.scaled(rows["produced"])
            row = experiment(f"{channel}: {label} [events]", ours.value, ours.error, events, f"{SOURCE}, cutflow", 0.15)
            note = "The trigger efficiency is taken from this cutflow."
            yield replace(row, kind="calibration", note=note) if label == "trigger" else row

    for letters, events in published["spectrum"].items():
        bins = [measurement.efficiency(f"SF-{jets}J{letter}") for jets in (0, 1) for letter in letters]
        ours = Estimate(sum(b.value for b in bins), math.hypot(*(b.error for b in bins))).scaled(rows["produced"])
        yield experiment(f"mT2 bins {letters} [events]", ours.value, ours.error, events, f"{SOURCE}, mT2 spectra", 0.25)

    quick, full = (m.limit().expected for m in (prompt(validation, 400, 200, 4000), measurement))
    source = "with multiple interactions, which the rows below leave out; the hard events are the same"
    yield independent("expected limit on μ without multiple interactions", quick, 0.0, full, source, 0.10)


def mass_reach(validation: Validation) -> Iterator[Check]:
    masses, rows = np.arange(300.0, 901.0, 10.0), validation.read("published.yaml")["reach"]
    # The efficiency does not depend on the chirality, so one sample for each mass and flavour serves every row.
    measured = {
        flavours: [prompt(validation, mass, 1, 2000, flavours) for mass in REACH_MASSES]
        for flavours in dict.fromkeys(row["flavours"] for row in rows)
    }
    for row in rows:
        chosen = measured[row["flavours"]]
        limits = [measurement.limit() for measurement in chosen]
        model = validation.model("slepton", flavours=row["flavours"], chirality=row["chirality"])
        theory = np.log([model.replace(m_slepton=mass).pair_cross_section_pb(13000.0) for mass in masses])
        for kind in ("observed", "expected"):
            mu = [getattr(limit, kind) for limit in limits]
            excluded_pb = np.multiply(mu, [m.cross_section_pb for m in chosen])
            curve = np.polyval(np.polyfit(np.reciprocal(REACH_MASSES, dtype=float), np.log(excluded_pb), 2), 1 / masses)
            reach, further = np.interp([0.0, limits[1].error], curve - theory, masses)
            name = f"{row['flavours']}, {row['chirality']}: {kind} mass reach [GeV]"
            known = {"known_ratio": row["known_ratios"][kind], "note": row["note"]} if "note" in row else {}
            yield experiment(name, reach, further - reach, row[kind], f"{SOURCE}, contours", within=30, **known)


def cross_sections(validation: Validation) -> Iterator[Check]:
    published, source = validation.read("published.yaml"), f"{SOURCE}, limits on the cross section"

    def rows(key: str, events: int = 2000) -> Iterator[Check]:
        for m_slepton, m_lsp, limit in published[key]:
            measured = prompt(validation, m_slepton, m_lsp, events)
            yield limit_check(validation, f"({m_slepton}, {m_lsp}) GeV", measured, 0, limit, source)

    yield from (replace(row, tolerance=0.30) for row in rows("cross_sections"))
    yield from (replace(row, note="Few simulated events pass.") for row in rows("small_gaps", 8000))
    for row in rows("doubted"):
        yield replace(row, measures=None, tolerance=0.30, known_ratio=0.13, note=published["doubted_note"])


def inclusive_regions(validation: Validation) -> Iterator[Check]:
    expected = [events for row in validation.read("published.yaml")["expected_events"].values() for events in row]
    for (name, region), events in zip(validation.read("search.yaml")["regions"].items(), expected, strict=False):
        ours, source = validation.event_limit(name), f"{SOURCE}, tables 8 and 9"
        yield experiment(f"{name}: observed limit [events]", ours[0], 0.0, region["published_limit"], source, 0.15)
        yield experiment(f"{name}: expected limit [events]", ours[1], 0.0, events, source, 0.15)


def validate(validation: Validation) -> Iterator[Check]:
    for checks in (cutflow, mass_reach, cross_sections, inclusive_regions):
        yield from checks(validation)
