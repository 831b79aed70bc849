"""The cutflow and limits of Arias et al. (arXiv:2507.15930), and checks of the lifetime reweighting."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import awkward as ak
import numpy as np

from recast.model import Array
from recast.search import Check, Events, Process, Validation

SEARCH = "atlas-susy-2019-14"
EVENTS = 5000
OPTIONS = {"any": {"photon": "any", "calorimeter_decays": "lost"}, "barrel": {}}  # the authors' choices, and ours
# Positions in our cutflow. The authors' code bins events, and so applies the binned range, before it counts MET.
ROWS = {"acceptance": 0, "isolation": 1, "e_cell": 3, "met": 5, "dz": 6, "time": 7}

theory = partial(Check, kind="theory paper")
independent = partial(Check, kind="independent calculation")


def boson_leptons_pass(events: Events, min_pt: float, needed: int) -> Array:
    """The generator cuts of the paper's Wh and Zh samples, from the authors' public code."""
    particles = events.particles
    daughters = particles[particles.mother >= 0]
    mother, code = abs(particles.pdg[daughters.mother]), abs(daughters.pdg)
    central = abs(daughters.pz) < daughters.pt * np.sinh(ak.where(code == 11, 2.5, 2.7))
    leptons = ((mother == 23) | (mother == 24)) & ((code == 11) | (code == 13)) & (daughters.pt > min_pt) & central
    return np.asarray(ak.sum(leptons, axis=1) >= needed)


def processes(validation: Validation) -> dict[str, Process]:
    model = validation.model("dark-photon", m_phi=60, m_dm=1)
    return {process.name: process for process in model.processes_with_lepton(13000)}


def table_1(validation: Validation) -> Iterator[Check]:
    # The table is reproduced as the authors' code makes it: from equally many events of each process, after
    # their generator cuts, and with the hardest photon at any η.
    cuts = {
        "Wh": partial(boson_leptons_pass, min_pt=5, needed=1),
        "Zh": partial(boson_leptons_pass, min_pt=10, needed=2),
    }
    pooled = [
        replace(p, cross_section_pb=1.0, generator_cut=cuts.get(name)) for name, p in processes(validation).items()
    ]
    benchmarks = [("0.36 m", "short"), ("0.69 m", "short"), ("4.4 m", "long")]
    lifetimes, model = [ctau for ctau, _ in benchmarks], validation.model("dark-photon")
    measurement = validation.with_options(**OPTIONS["any"]).measure(pooled, lifetimes, EVENTS, model)
    published = validation.read("published.yaml")

    for lifetime, (ctau, column) in enumerate(benchmarks):
        for row, entry in published["cutflow"][column].items():
            percents = {"combined": entry}
            if isinstance(entry, list):
                percents = {"1photon": entry[0], "2photon": entry[1], "combined": sum(entry)}
            for region, percent in percents.items():
                label, step = list(measurement.cutflow(region, lifetime).items())[ROWS[row]]
                name = f"cτ = {ctau}, {region}: {'MET > 50 GeV, binned range' if row == 'met' else label} [%]"
                check = theory(name, 100 * step.value, 100 * step.error, percent, "arXiv:2507.15930, table 1")
                if reason := published["only_shown"].get(row) or published["only_shown"].get(ctau):
                    yield replace(check, note=reason)
                else:
                    yield tested(check, 0.25, f"{ctau} {region} {row}", published)


def tested(check: Check, tolerance: float, key: str, published: dict[str, Any]) -> Check:
    """The check with its tolerance, and with the documented miss if there is one."""
    for miss in published["known_disagreements"]:
        if key in miss["ratios"]:
            return replace(check, tolerance=tolerance, known_ratio=miss["ratios"][key], note=miss["note"])
    return replace(check, tolerance=tolerance)


def best_limits(validation: Validation) -> Iterator[Check]:
    lifetimes = [f"{ctau:.3g} m" for ctau in np.geomspace(0.5, 8, 17)]
    published, source = validation.read("published.yaml"), "arXiv:2507.15930, section 4.2"
    for point, photon in itertools.product(published["limits"], OPTIONS):
        masses = {"m_phi": point["m_phi"], "m_dm": 1}
        events = EVENTS if point["m_phi"] > 45 else 3 * EVENTS  # a light scalar rarely gives a late photon
        result = validation.with_options(**OPTIONS[photon]).run(
            "dark-photon", masses, events=events, lifetimes=lifetimes
        )
        best = min(result.lifetime_curve, key=lambda p: p.limits[SEARCH].mu or math.inf)
        limit, region = best.limits[SEARCH], best.regions[SEARCH]["combined"]
        br, coupling = 100 * (limit.br or math.nan), limit.lambda_hs or math.nan
        error = (region.signal_error or math.nan) / (region.signal or math.nan)
        key = f"{point['m_phi']} GeV, {photon} photon"
        name = f"m_phi = {key}: best limit, at cτ = {best.derived['ctau_m']:.2g} m,"
        on_br = theory(f"{name} on BR [%]", br, br * error, 100 * point["br"], source)
        on_coupling = theory(f"{name} on λ_HS", coupling, coupling * error / 2, point["lambda_hs"], source)
        yield tested(on_br, 0.30, f"{key} br", published)
        yield tested(on_coupling, 0.25, f"{key} lambda_hs", published)


def light_sample(validation: Validation) -> Process:
    """Zh without the underlying event and hadrons, which no lifetime affects, to afford many events."""
    quick = ("PartonLevel:MPI = off", "PartonLevel:FSR = off", "HadronLevel:Hadronize = off")
    return processes(validation)["Zh"].with_settings(*quick)


def reweighting(validation: Validation) -> Iterator[Check]:
    lifetimes, sample = {"0.3 m": 300.0, "2 m": 2000.0, "15 m": 15000.0}, light_sample(validation)
    reweighted = validation.measure([sample], list(lifetimes), 10_000)
    for lifetime, (ctau, in_mm) in enumerate(lifetimes.items()):
        direct = validation.measure([sample.with_settings(f"{sample.long_lived[0]}:tau0 = {in_mm}")], None, 20_000)
        ours, theirs = reweighted.cutflow("combined", lifetime), direct.cutflow("combined")
        for row in ("isolation", "met", "time"):
            label = list(ours)[ROWS[row]]
            error = 100 * math.hypot(ours[label].error, theirs[label].error)
            name, source = (f"reweighted to {ctau}: {label} [%]", "decayed by Pythia at that lifetime; within 3σ")
            yield independent(name, 100 * ours[label].value, error, 100 * theirs[label].value, source, within=3 * error)


def spread_over_seeds(validation: Validation) -> Iterator[Check]:
    lifetimes, seeds = ["0.3 m", "2 m", "15 m"], 40
    runs = [validation.reseeded(1 + i).measure([light_sample(validation)], lifetimes, 400) for i in range(seeds)]
    for lifetime, ctau in enumerate(lifetimes):
        estimates = [run.efficiency("combined", lifetime) for run in runs]
        quoted = math.sqrt(np.mean([estimate.error**2 for estimate in estimates]))
        ratio = float(np.std([estimate.value for estimate in estimates], ddof=1)) / quoted
        error = (2 * (seeds - 1)) ** -0.5
        name = f"cτ = {ctau}: spread over {seeds} seeds / quoted error"
        yield independent(name, ratio, error, 1.0, "the definition of an error; within 3σ", within=3 * error)


def validate(validation: Validation) -> Iterator[Check]:
    for checks in (table_1, best_limits, reweighting, spread_over_seeds):
        yield from checks(validation)
