"""Cosmology of all models: the papers' figures, an independent calculation, and random points.

The dark axion portal's numbers are with its card, in `recast validate dark-axion`.
"""

import math
import time
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from recast.cosmology.bath import load_bath
from recast.cosmology.outcome import OBSERVED_OMEGA_H2, Cosmology, omega_h2
from recast.errors import RecastError
from recast.inputs.card import load_card
from recast.models.base import Model
from recast.models.charged_parent.relic import stable_parent
from recast.models.inelastic_dm import neutron_star
from recast.models.inelastic_dm.benchmarks import BENCHMARKS
from recast.pipeline.cosmology import cosmology_of, solve
from recast.search import Check, Validation

COMPUTED = "model-computed: an independent calculation by a language model, neither measured nor published"
DARK_PHOTON = "Arias et al., arXiv:2507.15930, section 3.3.3"
CHARGED_PARENT = "Goudelis et al., arXiv:2606.19564, sections 2.2 and 4.1"
DARK_RADIATION = "Bernreuther et al., arXiv:2204.01759, sections 2 and 4"
INELASTIC = "Roy, Sanyal and Scopel, section 3.2 and eqs. 19 and 30"
JUMP = (
    "From t_rh at 1.3 times the freeze-out temperature down to that temperature. The paper gives no interval; "
    "this one holds the steep part, which lies higher for a lighter s. At (400, 100) it also takes in the "
    "Boltzmann suppression of s, and exceeds the paper's range. From 1.1 times that temperature it is 4.7."
)
SWITCH = (
    "The mass at which all the F that are ever made just give the observed density. Their number goes as "
    "exp(-2 m_F/t_rh): t_rh = 39.8 GeV gives 162 GeV, and the other table of g* gives 141 GeV."
)

BATHS = {"SS": "saikawa-shirai", "DHS": "drees-hajkarim-schmitz"}
RANDOM_POINTS = 1000
SLOWEST = 1.0  # CPU seconds; a point that takes longer counts as hanging

# The independent calculation gives each number for the two baths.
DARK_PHOTON_DENSITIES = {  # by m_phi, m_dm, lambda_hs, g_d, t_rh
    (30, 1, 1e-3, 1e-11, 2): {"paper": (0.104, 0.0933), "full": (0.0565, 0.0509)},
    (30, 1, 0.1, 1e-11, 2): {"paper": (0.00969, 0.00909), "full": (0.0144, 0.0136)},
    (47, 1, 1e-3, 1e-11, 3): {"paper": (0.131, 0.119), "full": (1.39, 1.33)},
    (50, 5, 1e-5, 1e-9, 3): {"paper": (0.000757, 0.000685), "full": (0.00382, 0.00346)},
}
DARK_PHOTON_MASSES = {"paper": (47.2, 47.0), "full": (51.5, 51.4)}
CHARGED_PARENT_COUPLINGS = {  # by m_f, m_s, t_rh
    (800, 100, 1e5): (2.58e-12, 2.62e-12),
    (800, 1, 100): (1.74e-10, 1.79e-10),
    (1000, 292, 40): (5.4e-9, 6.4e-9),
    (800, 100, 20): (8.96e-4, 9.21e-4),
}
DARK_RADIATION_DENSITIES = {  # by m_b, y
    (300, 1e-8): {"paper": (0.00116, 0.00108), "full": (0.00147, 0.00137)},
    (300, 1e-7): {"paper": (0.0476, 0.0442), "full": (0.0528, 0.0492)},
    (500, 1e-7): {"paper": (0.0341, 0.0327), "full": (0.0402, 0.0386)},
    (120, 1e-6): {"paper": (0.0681, 0.0627), "full": (0.0681, 0.0628)},
}
INELASTIC_DENSITIES = {"BP1": ((0.114, 0.113), 0.0251), "BP3": ((0.100, 0.096), 0.0229)}  # Ωh², and ε for 0.12


def point(card: str, **parameters: object) -> Model:
    return load_card(card, parameters)[1]


def only_root(model: Model, name: str, within: tuple[float, float], bath: str = BATHS["SS"]) -> float:
    """NaN, which fails any check, unless there is exactly one."""
    roots = solve(model, name, OBSERVED_OMEGA_H2, bath, within).values
    return roots[0] if len(roots) == 1 else math.nan


def for_both_baths(name: str, compute: Callable[[str], float], references: tuple[float, ...]) -> Iterator[Check]:
    for (label, bath), reference in zip(BATHS.items(), references, strict=True):
        yield Check(f"{name}, {label}", compute(bath), 0.0, reference, COMPUTED, tolerance=0.05)


def densities(name: str, model: Model, references: tuple[float, ...]) -> Iterator[Check]:
    return for_both_baths(name, lambda bath: cosmology_of(model, bath).value, references)


def roots(
    name: str, model: Model, parameter: str, within: tuple[float, float], references: tuple[float, ...]
) -> Iterator[Check]:
    return for_both_baths(name, lambda bath: only_root(model, parameter, within, bath), references)


def dark_photon() -> Iterator[Check]:
    for values, by_treatment in DARK_PHOTON_DENSITIES.items():
        parameters = dict(zip(("m_phi", "m_dm", "lambda_hs", "g_d", "t_rh"), values, strict=True))
        for treatment, references in by_treatment.items():
            model = point("dark-photon", **parameters, treatment=treatment)
            yield from densities(f"dark-photon Ωh² at {values}, {treatment}", model, references)
    line = point("dark-photon", m_dm=1, lambda_hs=1e-3, g_d=1e-11, t_rh=3, treatment="paper")
    for treatment, references in DARK_PHOTON_MASSES.items():
        name = f"dark-photon m_φ on the relic line [GeV], {treatment}"
        yield from roots(name, line.replace(treatment=treatment), "m_phi", (30, 62), references)
    mass = only_root(line, "m_phi", (30, 62))
    yield Check("dark-photon m_φ on the relic line [GeV], paper", mass, 0.0, 47, DARK_PHOTON, within=1.0)


def charged_parent() -> Iterator[Check]:
    for (m_f, m_s, t_rh), references in CHARGED_PARENT_COUPLINGS.items():
        model = point("charged-parent", m_f=m_f, m_s=m_s, t_rh=t_rh)
        yield from roots(f"charged-parent y at {m_f, m_s, t_rh}", model, "y", (1e-14, 0.1), references)
    yield from for_both_baths(
        "Ωh² of a stable F of 800 GeV",
        lambda bath: omega_h2(800, stable_parent(800.0, load_bath(bath))[1]),
        (0.156, 0.151),
    )
    for m_f, published in ((800, 30.0), (1000, 38.5)):
        frozen = stable_parent(m_f, load_bath())[0]
        yield Check(f"freeze-out of F at {m_f:g} GeV [GeV]", frozen, 0.0, published, CHARGED_PARENT, tolerance=0.05)
    for t_rh, y, label, published, tolerance, known, note in (
        (1e5, 1e-14, "above which the superWIMP part alone is too much", 500, 0.1, None, ""),
        (40, 1e-14, "above which the superWIMP part alone is too much", 593, 0.1, None, ""),
        (40, 1e-6, "at which decays give way to scattering", 170, 0.1, 0.74, SWITCH),
    ):
        mass = only_root(point("charged-parent", m_f=1000, t_rh=t_rh, y=y), "m_s", (20, 900))
        name = f"m_s [GeV] {label}, at 1 TeV and t_rh = {t_rh:g} GeV"
        yield Check(name, mass, 0.0, published, CHARGED_PARENT, tolerance, known_ratio=known, note=note)
    for m_f, m_s in ((800, 100), (800, 1), (400, 100), (400, 1)):
        frozen = stable_parent(m_f, load_bath())[0]
        below, above = (
            only_root(point("charged-parent", m_f=m_f, m_s=m_s, t_rh=factor * frozen), "y", (1e-14, 0.1))
            for factor in (1.0, 1.3)
        )
        name, jump = f"decades that y jumps at {m_f, m_s}", math.log10(below / above)
        known = 1.18 if (m_f, m_s) == (400, 100) else None
        yield Check(name, jump, 0.0, 4.5, CHARGED_PARENT, within=0.5, known_ratio=known, note=JUMP)


def dark_radiation() -> Iterator[Check]:
    for (m_b, y), by_treatment in DARK_RADIATION_DENSITIES.items():
        for treatment, references in by_treatment.items():
            model = point("dark-radiation", m_b=m_b, y=y, treatment=treatment)
            yield from densities(f"dark-radiation ΔN_eff at {m_b, y}, {treatment}", model, references)
    for m_b in (100, 200, 300):
        saturated = cosmology_of(point("dark-radiation", m_b=m_b, y=1e-6, treatment="paper")).value
        yield Check(f"ΔN_eff at y = 1e-6, m_B = {m_b} GeV", saturated, 0.0, 0.065, DARK_RADIATION, within=0.005)


def inelastic() -> Iterator[Check]:
    for name, (references, mixing) in INELASTIC_DENSITIES.items():
        model = BENCHMARKS[name].model()
        yield from densities(f"inelastic-dm Ωh² at {name}", model, references)
        found = only_root(model, "epsilon", (1e-3, 0.1))
        yield Check(f"inelastic-dm ε at {name}, SS", found, 0.0, mixing, COMPUTED, tolerance=0.05)
    for name, benchmark in BENCHMARKS.items():
        density = cosmology_of(benchmark.model()).value
        yield Check(f"inelastic-dm Ωh² at {name}", density, 0.0, OBSERVED_OMEGA_H2, INELASTIC, tolerance=0.25)
    heaviest = only_root(point("inelastic-dm", m_chi1=20, delta=0.1, m_a=60), "m_chi1", (10, 29))
    yield Check("inelastic-dm m_χ₁ for m_A′ = 60 GeV [GeV]", heaviest, 0.0, 25, INELASTIC, tolerance=0.1)
    heated = cosmology_of(BENCHMARKS["BP1"].model()).details["neutron_star_temperature_k"]
    yield Check("neutron star's temperature at BP1 [K]", float(heated or 0), 0.0, 1700, INELASTIC, tolerance=0.05)
    rounded = neutron_star.saturated_temperature(0.55)
    yield Check("neutron star's temperature for B = 0.55 [K]", rounded, 0.0, 1692, COMPUTED, tolerance=0.01)
    yield Check("largest δ that it excites [GeV]", neutron_star.largest_splitting(25), 0.0, 0.3, INELASTIC, 0.05)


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
    return bool(np.all(np.isfinite(yields)) and yields.min() >= 0 and not np.any(np.isnan(numbers)))


def faults(name: str, count: int, seed: int) -> list[str]:
    """The random points with an error, an overflow, a NaN, a negative yield or a hang."""
    random, base, found = np.random.default_rng(seed), point(name), []
    cosmology_of(base)  # compiles
    for _ in range(count):
        parameters, start = random_parameters(name, random), time.process_time()
        try:
            with warnings.catch_warnings(action="error", category=RuntimeWarning):
                sound = is_sound(cosmology_of(base.replace(**parameters)))
        except (RecastError, RuntimeWarning) as error:
            found.append(f"{parameters}: {error}")
            continue
        if not sound or time.process_time() - start > SLOWEST:
            found.append(f"{parameters}: {'too slow' if sound else 'NaN or a negative yield'}")
    return found


def validate(validation: Validation) -> Iterator[Check]:
    for checks in (dark_photon, charged_parent, dark_radiation, inelastic):
        yield from checks()
    for name in ("dark-photon", "dark-axion", "charged-parent", "dark-radiation", "inelastic-dm"):
        failed = faults(name, RANDOM_POINTS, seed=1)
        source = "seeded random points without NaN, overflow, negative yield or hang"
        sound = RANDOM_POINTS - len(failed)
        yield Check(f"{name}: sound points", sound, 0.0, RANDOM_POINTS, source, within=0.5, note="".join(failed[:1]))
