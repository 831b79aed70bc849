"""ATLAS's acceptances, efficiencies and mass limits for displaced sleptons."""

import math
from collections.abc import Iterator
from functools import partial

from recast.search import Check, Validation

from .._sleptons import limit_check, mass_reach
from .calibration import refit

SOURCE = "HEPData ins1831504, version 2"
FROM_LIMIT = f"3.0 events over the luminosity and the limit on the cross section in {SOURCE}"
REGIONS = {"e": "ee", "mu": "mm"}
ACCEPTANCE = "in a trigger's region: the acceptance"

LEPTONIC_TAU = 0.3521  # the branching ratio to e or μ

experiment = partial(Check, kind="experiment")
fit = partial(Check, kind="calibration")
independent = partial(Check, kind="independent calculation")


def events_for(mass: float) -> int:
    return 20_000 if mass < 100 else 10_000 if mass < 200 else 5000


def sleptons(validation: Validation) -> Iterator[Check]:
    published = validation.read("published.yaml")
    grids = validation.of("atlas-susy-2018-14-grid").search().tables
    lifetimes, agreement = published["lifetimes_ns"], []
    for flavour, region in REGIONS.items():
        # Where the acceptance and the efficiency are not entered, their product follows from the limit.
        limits = dict(zip(map(int, grids[flavour].axes[0].points), grids[flavour].values, strict=True))
        for mass in sorted({*published["sleptons"][flavour], *limits}):
            processes = validation.light_processes(validation.model("slepton", m_slepton=mass, flavours=flavour))
            measured = validation.measure(processes, [f"{tau} ns" for tau in lifetimes], events_for(mass))
            acceptances, efficiencies = published["sleptons"][flavour].get(mass, ([], []))
            for i, (tau, acceptance) in enumerate(zip(lifetimes[:3], acceptances, strict=False)):
                ours = measured.cutflow(region, i)[ACCEPTANCE]
                known = published["known_acceptances"][flavour].get(mass, [None] * 3)[i]
                name, note = f"{region}, {mass} GeV, {tau} ns: A", published["low_acceptance"] if known else ""
                yield experiment(name, ours.value, ours.error, acceptance, SOURCE, 0.10, known_ratio=known, note=note)

            products = [a * e for a, e in zip(acceptances, efficiencies, strict=True)]
            fitted = mass in published["calibration_masses"]
            for i, product in enumerate(products or [3.0 / (139 * limit) for limit in limits[mass]]):
                ours = measured.efficiency(region, i)
                agreement.append((abs(ours.value / product - 1) <= 0.20, fitted))
                name = f"{region}, {mass} GeV, {lifetimes[i]} ns: A × ε"
                row = (name, ours.value, ours.error, product, SOURCE if products else FROM_LIMIT)
                yield (fit if fitted else experiment)(*row, measures="signal", inside=validation.inside(measured, i))

    every, unseen = [close for close, _ in agreement], [close for close, fitted in agreement if not fitted]
    for label, chosen, row_of in (("all", every, fit), ("uncalibrated", unseen, experiment)):
        name, note = f"share of {label} {len(chosen)} points with A × ε within 20%", published["noisy_points"]
        yield row_of(name, sum(chosen) / len(chosen), 0.0, 1.0, "the aim is 0.8 or more", within=0.2, note=note)


def staus(validation: Validation) -> Iterator[Check]:
    """At the point with the most accepted events. No stau entered the calibration."""
    (process,) = validation.light_processes(validation.model("slepton", m_slepton=400, flavours="tau"))
    measured = validation.measure([process.with_settings("15:onMode = off", "15:onIfAny = 11 13")], ["0.1 ns"], 10_000)
    published = validation.read("published.yaml")
    for region, (acceptance, efficiency, error) in published["staus"].items():
        ours, name = measured.efficiency(region).scaled(LEPTONIC_TAU**2), f"stau, {region}, 400 GeV, 0.1 ns: A × ε"
        source = f"{SOURCE}, with a statistical error of {error:.0%}"
        known, note = (None, "") if region == "mm" else (0.68, published["low_for_staus"])
        yield experiment(
            name, ours.value, ours.error, acceptance * efficiency, source, 0.20, known_ratio=known, note=note
        )


def three_flavours(validation: Validation) -> Iterator[Check]:
    contour = validation.read("published.yaml")["co_nlsp_contour"]
    lifetimes = [f"{tau} ns" for tau in contour]
    points = {mass: validation.model("slepton", m_slepton=mass, flavours="all") for mass in range(200, 901, 100)}
    measured = {
        mass: validation.measure(validation.light_processes(model), lifetimes, 2500) for mass, model in points.items()
    }
    for i, (tau, published) in enumerate(contour.items()):
        reach = mass_reach({mass: measurement.limit(i).observed for mass, measurement in measured.items()})
        yield experiment(f"three flavours, {tau} ns: mass limit [GeV]", reach, 0.0, published, SOURCE, within=50)


def limits(validation: Validation) -> Iterator[Check]:
    """The whole chain, at masses that the calibration did not see."""
    grids = validation.of("atlas-susy-2018-14-grid").search().tables
    for flavours, grid, masses, events in (
        ("tau", grids["tau"], (200, 300), 10_000),
        ("all", grids["three_flavours"], (200, 500, 800), 2500),
    ):
        lifetimes = grid.axes[1].points
        for mass in masses:
            processes = validation.light_processes(validation.model("slepton", m_slepton=mass, flavours=flavours))
            measured = validation.measure(processes, [f"{tau} ns" for tau in lifetimes], events)
            for i, tau in enumerate(lifetimes):
                name, published = f"{flavours}, {mass} GeV, {tau:g} ns", grid.limit_at(mass, tau) or math.nan
                yield limit_check(validation, name, measured, i, published, SOURCE)


def soft_activity(validation: Validation) -> Iterator[Check]:
    model = validation.model("slepton", m_slepton=400, flavours="mu")
    light = validation.measure(validation.light_processes(model), ["0.1 ns"], 5000).efficiency("mm")
    full = validation.measure(model.processes(13000.0), ["0.1 ns"], 1000).efficiency("mm")
    error, source = math.hypot(light.error, full.error), "complete Pythia events; within 3σ"
    name = "mm, 400 GeV, 0.1 ns: A × ε without underlying event and hadrons"
    yield independent(name, light.value, error, full.value, source, within=3 * error)


def validate(validation: Validation) -> Iterator[Check]:
    for checks in (sleptons, staus, three_flavours, limits, soft_activity, refit):
        yield from checks(validation)
