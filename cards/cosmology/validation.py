"""Cosmology of all models: the papers' figures, an independent calculation, micrOMEGAs, and random points.

The dark axion portal's numbers are with its model, in `recast validate dark-axion`.
"""

import math
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from importlib.resources import files
from typing import Any

import numpy as np

import recast
from recast.cosmology import OBSERVED_OMEGA_H2, Cosmology, load_bath, omega_h2
from recast.search import Check, Model, Validation

COMPUTED = "model-computed: an independent calculation by a language model, neither measured nor published"
MICROMEGAS = "model-computed with micrOMEGAs 6.0, arXiv:2312.14894"
DARK_PHOTON = "Arias et al., arXiv:2507.15930, section 3.3.3"
CHARGED_PARENT = "Goudelis et al., arXiv:2606.19564, sections 2.2 and 4.1"
DARK_RADIATION = "Bernreuther et al., arXiv:2204.01759, sections 2 and 4"
INELASTIC = "Roy, Sanyal and Scopel, section 3.2 and eqs. 19 and 30"
BATHS = {"SS": "saikawa-shirai", "DHS": "drees-hajkarim-schmitz"}
RANDOM_POINTS = 1000
SLOWEST = 1.0  # CPU seconds; a point that takes longer counts as hanging

theory = partial(Check, kind="theory paper")
independent = partial(Check, kind="independent calculation")


def cosmology_of(model: Any, bath: str = BATHS["SS"]) -> Cosmology:
    found: Cosmology = model.cosmology(load_bath(bath))
    return found


def only_root(
    card: str, parameters: dict[str, Any], name: str, within: tuple[float, float], bath: str = BATHS["SS"]
) -> float:
    """NaN, which fails any check, unless there is exactly one."""
    roots = [x for x in recast.relic(card, parameters, solve=name, bath=bath).solutions if within[0] <= x <= within[1]]
    return roots[0] if len(roots) == 1 else math.nan


def for_both_baths(name: str, compute: Callable[[str], float], references: tuple[float, ...]) -> Iterator[Check]:
    for (label, bath), reference in zip(BATHS.items(), references, strict=True):
        yield independent(f"{name}, {label}", compute(bath), 0.0, reference, COMPUTED, tolerance=0.05)


def densities(name: str, model: Model, references: tuple[float, ...]) -> Iterator[Check]:
    return for_both_baths(name, lambda bath: cosmology_of(model, bath).value, references)


def dark_photon(validation: Validation, known: dict[str, Any]) -> Iterator[Check]:
    for values, by_treatment in known["dark_photon_densities"]:
        parameters = dict(zip(("m_phi", "m_dm", "lambda_hs", "g_d", "t_rh"), values, strict=True))
        for treatment, references in by_treatment.items():
            model = validation.model("dark-photon", **parameters, treatment=treatment)
            yield from densities(f"dark-photon Ωh² at {tuple(values)}, {treatment}", model, references)
    line = {"m_dm": 1, "lambda_hs": 1e-3, "g_d": 1e-11, "t_rh": 3, "treatment": "paper"}
    for treatment, references in known["dark_photon_masses"].items():
        name = f"dark-photon m_φ on the relic line [GeV], {treatment}"
        yield from for_both_baths(
            name, partial(only_root, "dark-photon", line | {"treatment": treatment}, "m_phi", (30, 62)), references
        )
    mass = only_root("dark-photon", line, "m_phi", (30, 62))
    yield theory("dark-photon m_φ on the relic line [GeV], paper", mass, 0.0, 47, DARK_PHOTON, within=1.0)


def charged_parent(validation: Validation, known: dict[str, Any]) -> Iterator[Check]:
    def coupling(m_f: float, m_s: float, t_rh: float, bath: str = BATHS["SS"]) -> float:
        return only_root("charged-parent", {"m_f": m_f, "m_s": m_s, "t_rh": t_rh}, "y", (1e-14, 0.1), bath)

    def stable_parent(m_f: float, bath: str = BATHS["SS"]) -> Any:
        return validation.model("charged-parent", m_f=m_f).stable_parent(load_bath(bath))

    for (m_f, m_s, t_rh), references in known["charged_parent_couplings"]:
        yield from for_both_baths(
            f"charged-parent y at {m_f, m_s, t_rh}", partial(coupling, m_f, m_s, t_rh), references
        )
    yield from for_both_baths(
        "Ωh² of a stable F of 800 GeV", lambda bath: omega_h2(800, stable_parent(800.0, bath)[1]), (0.156, 0.151)
    )
    for m_f, published in ((800, 30.0), (1000, 38.5)):
        frozen = stable_parent(m_f)[0]
        yield theory(f"freeze-out of F at {m_f:g} GeV [GeV]", frozen, 0.0, published, CHARGED_PARENT, tolerance=0.05)
    for t_rh, y, label, published, tolerance, ratio, note in (
        (1e5, 1e-14, "above which the superWIMP part alone is too much", 500, 0.1, None, ""),
        (40, 1e-14, "above which the superWIMP part alone is too much", 593, 0.1, None, ""),
        (40, 1e-6, "at which decays give way to scattering", 170, 0.1, 0.74, known["switch"]),
    ):
        mass = only_root("charged-parent", {"m_f": 1000, "t_rh": t_rh, "y": y}, "m_s", (20, 900))
        name = f"m_s [GeV] {label}, at 1 TeV and t_rh = {t_rh:g} GeV"
        yield theory(name, mass, 0.0, published, CHARGED_PARENT, tolerance, known_ratio=ratio, note=note)
    for m_f, m_s in ((800, 100), (800, 1), (400, 100), (400, 1)):
        frozen = stable_parent(m_f)[0]
        below, above = (coupling(m_f, m_s, factor * frozen) for factor in (1.0, 1.3))
        name, jump = f"decades that y jumps at {m_f, m_s}", math.log10(below / above)
        ratio = 1.18 if (m_f, m_s) == (400, 100) else None
        yield theory(name, jump, 0.0, 4.5, CHARGED_PARENT, within=0.5, known_ratio=ratio, note=known["jump"])


def dark_radiation(validation: Validation, known: dict[str, Any]) -> Iterator[Check]:
    for (m_b, y), by_treatment in known["dark_radiation_densities"]:
        for treatment, references in by_treatment.items():
            model = validation.model("dark-radiation", m_b=m_b, y=y, treatment=treatment)
            yield from densities(f"dark-radiation ΔN_eff at {m_b, y}, {treatment}", model, references)
    for m_b in (100, 200, 300):
        saturated = cosmology_of(validation.model("dark-radiation", m_b=m_b, y=1e-6, treatment="paper")).value
        yield theory(f"ΔN_eff at y = 1e-6, m_B = {m_b} GeV", saturated, 0.0, 0.065, DARK_RADIATION, within=0.005)


def inelastic(validation: Validation, known: dict[str, Any]) -> Iterator[Check]:
    points = validation.read("../../models/inelastic_dm/benchmarks.yaml")
    models = {name: validation.model("inelastic-dm", **point["masses"]) for name, point in points.items()}
    for name, (references, mixing) in known["inelastic_densities"].items():
        yield from densities(f"inelastic-dm Ωh² at {name}", models[name], references)
        found = only_root("inelastic-dm", points[name]["masses"], "epsilon", (1e-3, 0.1))
        yield independent(f"inelastic-dm ε at {name}, SS", found, 0.0, mixing, COMPUTED, tolerance=0.05)
    for name, model in models.items():
        density = cosmology_of(model).value
        yield theory(f"inelastic-dm Ωh² at {name}", density, 0.0, OBSERVED_OMEGA_H2, INELASTIC, tolerance=0.25)
    heaviest = only_root("inelastic-dm", {"m_chi1": 20, "delta": 0.1, "m_a": 60}, "m_chi1", (10, 29))
    yield theory("inelastic-dm m_χ₁ for m_A′ = 60 GeV [GeV]", heaviest, 0.0, 25, INELASTIC, tolerance=0.1)
    heated = cosmology_of(models["BP1"]).details["neutron_star_temperature_k"]
    yield theory("neutron star's temperature at BP1 [K]", float(heated or 0), 0.0, 1700, INELASTIC, tolerance=0.05)


def micromegas(validation: Validation, known: dict[str, Any]) -> Iterator[Check]:
    values = known["micromegas"]
    singlet = validation.model(str(files("recast") / "model/templates/relic"))
    for title, base, names, points in (
        ("scalar singlet", singlet, ("m_s", "coupling"), values["singlet"] + values["more_singlets"]),
        ("charged-parent", validation.model("charged-parent"), ("m_f", "m_s", "y", "t_rh"), values["charged_parent"]),
    ):
        for *point, reference in points:
            model = base.replace(**dict(zip(names, point, strict=True)))
            for label, bath in BATHS.items():
                name, density = f"{title} Ωh² at {tuple(point)}, {label}, micrOMEGAs", cosmology_of(model, bath).value
                yield independent(name, density, 0.0, reference, MICROMEGAS, 0.1, **values["misses"].get(name, {}))


def random_parameters(name: str, random: np.random.Generator) -> dict[str, Any]:
    """A point in the ranges that the model's paper scans or draws, or beyond."""

    def between(low: float, high: float) -> float:
        return math.exp(random.uniform(math.log(low), math.log(high)))

    treatment = {"treatment": str(random.choice(["full", "paper"]))}
    if name == "dark-photon":
        masses = {"m_phi": random.uniform(10, 62.5), "m_dm": between(0.01, 9), "t_rh": between(0.1, 10)}
        return masses | {"g_d": between(1e-12, 1e-8), "lambda_hs": between(1e-6, 1)} | treatment
    if name == "dark-axion":
        heavy, operator = between(1e-2, 1e6), str(random.choice(["hypercharge", "photon"]))
        masses = {"m_dark_photon": heavy, "m_phi": heavy * between(1e-6, 0.99), "t_rh": between(5e-3, 1e14)}
        return masses | {"g": between(1e-22, 0.1), "operator": operator} | treatment
    if name == "charged-parent":
        m_f = random.uniform(100, 1500)
        m_s = between(1e-5, m_f / 10) if random.random() < 0.5 else m_f * random.uniform(0.1, 0.99)
        return {"m_f": m_f, "m_s": m_s, "y": between(1e-14, 3), "t_rh": between(1, 1e5)}
    if name == "dark-radiation":
        flavours = str(random.choice(["e", "mu", "e,mu,tau"]))
        return {"m_b": between(50, 1000), "y": between(1e-10, 3), "flavours": flavours} | treatment
    m_a = random.uniform(10, 60)
    m_chi1 = random.uniform(1, m_a / 2 - 0.01)
    splitting = {"delta": between(1.1e-3, min(20, m_a - 2 * m_chi1)), "epsilon": between(1e-4, 0.03)}
    return {"m_a": m_a, "m_chi1": m_chi1} | splitting


def is_sound(found: Cosmology) -> bool:
    yields = np.array([values for values, _ in found.curves.values()])
    numbers = [one.ratio for one in found.conditions.values()]
    numbers += [value for value in found.details.values() if isinstance(value, float)]
    return bool(
        0 <= found.value < math.inf
        and np.all(np.isfinite(yields))
        and yields.min() >= 0
        and not np.any(np.isnan(numbers))
    )


def faults(base: Model, name: str, count: int, seed: int) -> list[str]:
    """The random points with an error, an overflow, a NaN, a negative yield or a hang."""
    random, found = np.random.default_rng(seed), []
    cosmology_of(base)  # compiles
    for _ in range(count):
        parameters, start = random_parameters(name, random), time.process_time()
        try:
            with warnings.catch_warnings(action="error", category=RuntimeWarning):
                sound = is_sound(cosmology_of(base.replace(**parameters)))
        except (recast.RecastError, ArithmeticError, RuntimeWarning) as error:
            found.append(f"{parameters}: {error}")
            continue
        if not sound or time.process_time() - start > SLOWEST:
            found.append(f"{parameters}: {'too slow' if sound else 'NaN or a negative yield'}")
    return found


def validate(validation: Validation) -> Iterator[Check]:
    known = validation.read("references.yml")
    for checks in (dark_photon, charged_parent, dark_radiation, inelastic, micromegas):
        yield from checks(validation, known)
    for name in ("dark-photon", "dark-axion", "charged-parent", "dark-radiation", "inelastic-dm"):
        failed = faults(validation.model(name), name, RANDOM_POINTS, seed=1)
        source = "seeded random points without NaN, overflow, negative yield or hang"
        sound = RANDOM_POINTS - len(failed)
        yield independent(
            f"{name}: sound points", sound, 0.0, RANDOM_POINTS, source, within=0.5, note="".join(failed[:1])
        )
