"""ATLAS's acceptances, efficiencies and mass limits for displaced sleptons."""

import math
from collections.abc import Iterator
from dataclasses import replace

from recast.generators.pairs import PairSource
from recast.inputs.tables import read_tables
from recast.models.charged_pairs.benchmarks import light_processes, mass_reach, point, strength_limit
from recast.search import Check, Validation

SOURCE = "HEPData ins1831504, version 2"
FROM_LIMIT = f"3.0 events over the luminosity and the limit on the cross section in {SOURCE}"
REGIONS = {"e": "ee", "mu": "mm"}
ACCEPTANCE = "in a trigger's region: the acceptance"

LOW_ACCEPTANCE = (
    "Probably ATLAS's normalisation: its macro weights the accepted events but not the total, so that its map in the "
    "leptons' pT exceeds one in places. Ruled out: the sleptons' spectrum, which gives ATLAS's acceptance in "
    "atlas-susy-2018-42 within 2% at 100 GeV; a matched jet from MadGraph; and photon radiation."
)
LOW_FOR_STAUS = (
    "The regions with electrons are low, which weakens the limit. Ruled out: the τ's helicity. Probably ATLAS takes "
    "some hadronic τ decays for electrons, since its efficiency in ee exceeds one at two points. That is not modelled."
)
LEPTONIC_TAU = 0.3521  # the branching ratio to e or μ
# The ratios that were found, for each flavour and mass at 0.01, 0.1 and 1 ns.
KNOWN_ACCEPTANCES: dict[tuple[str, int], tuple[float | None, ...]] = {
    ("e", 50): (0.55, 0.79, 0.81),
    ("e", 100): (0.85, 0.84, 0.83),
    ("e", 300): (0.85, 0.90, 0.91),
    ("e", 400): (0.90, None, None),
    ("mu", 50): (0.50, 0.90, 0.83),
    ("mu", 100): (None, 0.82, 0.82),
    ("mu", 300): (0.87, 0.91, 0.90),
    ("mu", 600): (0.81, None, None),
}
NOISY_POINTS = (
    "Nearly all misses are at 50 GeV, at 100 GeV or at 10 ns. There ATLAS has few simulated events: its limits for "
    "left- and right-handed sleptons, whose kinematics are alike, differ by factors of up to ten."
)


def events_for(mass: float) -> int:
    return 20_000 if mass < 100 else 10_000 if mass < 200 else 5000


def sleptons(validation: Validation) -> Iterator[Check]:
    published = validation.read("published.yaml")
    grids = read_tables(validation.folder.with_name("atlas-susy-2018-14-grid") / "tables.yaml")
    lifetimes, agreement = published["lifetimes_ns"], []
    for flavour, region in REGIONS.items():
        # Where the acceptance and the efficiency are not entered, their product follows from the limit.
        limits = dict(zip(map(int, grids[flavour].axes[0].points), grids[flavour].values, strict=True))
        for mass in sorted({*published["sleptons"][flavour], *limits}):
            processes = light_processes(point("slepton", m_slepton=mass, flavours=flavour))
            measured = validation.measure(processes, [f"{tau} ns" for tau in lifetimes], events_for(mass))
            acceptances, efficiencies = published["sleptons"][flavour].get(mass, ([], []))
            for i, (tau, acceptance) in enumerate(zip(lifetimes[:3], acceptances, strict=False)):
                ours, known = (
                    measured.cutflow(region, i)[ACCEPTANCE],
                    KNOWN_ACCEPTANCES.get((flavour, mass), [None] * 3)[i],
                )
                name, note = f"{region}, {mass} GeV, {tau} ns: A", LOW_ACCEPTANCE if known else ""
                yield Check(name, ours.value, ours.error, acceptance, SOURCE, 0.10, known_ratio=known, note=note)

            products = [a * e for a, e in zip(acceptances, efficiencies, strict=True)]
            fitted = mass in published["calibration_masses"]
            for i, product in enumerate(products or [3.0 / (139 * limit) for limit in limits[mass]]):
                ours = measured.efficiency(region, i)
                agreement.append((abs(ours.value / product - 1) <= 0.20, fitted))
                name = f"{region}, {mass} GeV, {lifetimes[i]} ns: A × ε"
                note = "Used in the calibration." if fitted else ""
                yield Check(name, ours.value, ours.error, product, SOURCE if products else FROM_LIMIT, note=note)

    for label, chosen in (
        ("all", [close for close, _ in agreement]),
        ("uncalibrated", [close for close, fitted in agreement if not fitted]),
    ):
        name = f"share of {label} {len(chosen)} points with A × ε within 20%"
        yield Check(name, sum(chosen) / len(chosen), 0.0, 1.0, "the aim is 0.8 or more", within=0.2, note=NOISY_POINTS)


def staus(validation: Validation) -> Iterator[Check]:
    """At the point with the most accepted events. No stau entered the calibration."""
    (process,) = light_processes(point("slepton", m_slepton=400, flavours="tau"))
    assert isinstance(process.source, PairSource)
    leptonic = replace(process.source, settings=(*process.source.settings, "15:onMode = off", "15:onIfAny = 11 13"))
    measured = validation.measure([replace(process, source=leptonic)], ["0.1 ns"], 10_000)
    for region, (acceptance, efficiency, error) in validation.read("published.yaml")["staus"].items():
        ours, name = measured.efficiency(region).scaled(LEPTONIC_TAU**2), f"stau, {region}, 400 GeV, 0.1 ns: A × ε"
        source = f"{SOURCE}, with a statistical error of {error:.0%}"
        known, note = (None, "") if region == "mm" else (0.68, LOW_FOR_STAUS)
        yield Check(name, ours.value, ours.error, acceptance * efficiency, source, 0.20, known_ratio=known, note=note)


def three_flavours(validation: Validation) -> Iterator[Check]:
    contour = validation.read("published.yaml")["co_nlsp_contour"]
    lifetimes = [f"{tau} ns" for tau in contour]
    points = {mass: point("slepton", m_slepton=mass, flavours="all") for mass in range(200, 901, 100)}
    measured = {mass: validation.measure(light_processes(model), lifetimes, 2500) for mass, model in points.items()}
    for i, (tau, published) in enumerate(contour.items()):
        reach = mass_reach({mass: strength_limit(measurement, i) for mass, measurement in measured.items()})
        yield Check(f"three flavours, {tau} ns: mass limit [GeV]", reach, 0.0, published, SOURCE, within=50)


def soft_activity(validation: Validation) -> Iterator[Check]:
    model = point("slepton", m_slepton=400, flavours="mu")
    light = validation.measure(light_processes(model), ["0.1 ns"], 5000).efficiency("mm")
    full = validation.measure(model.processes(13000.0), ["0.1 ns"], 1000).efficiency("mm")
    error, source = math.hypot(light.error, full.error), "complete Pythia events; within 3σ"
    name = "mm, 400 GeV, 0.1 ns: A × ε without underlying event and hadrons"
    yield Check(name, light.value, error, full.value, source, within=3 * error)


def validate(validation: Validation) -> Iterator[Check]:
    for checks in (sleptons, staus, three_flavours, soft_activity):
        yield from checks(validation)
