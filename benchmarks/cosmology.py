"""The cosmology's speed and accuracy against plain `solve_ivp` with `quad` inside.

python benchmarks/cosmology.py [MODEL ...]

The plain version shares only the table of g* and the squared amplitudes. It has its own cross sections, in scalar
arithmetic so that NumPy's overhead does not flatter the comparison. Times are CPU seconds after compilation.
"""

import itertools
import math
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy.integrate import dblquad, quad, solve_ivp
from scipy.special import k1e, kve

from recast.core import catalog, plugins
from recast.core import sm as hypercharge
from recast.core.constants import HBAR_C
from recast.core.sm import COS2_THETA_W, GAMMA_HIGGS, GAMMA_Z, HIGGS_VEV, M_HIGGS, M_Z, SIN2_THETA_W
from recast.cosmology.bath import load_bath
from recast.cosmology.outcome import omega_h2
from recast.pipeline.card import load_card
from recast.pipeline.cosmology import cosmology_of, solve

rates = plugins.import_file(catalog.BUILTIN / "models/charged_parent/rates.py")

BATH = load_bath()
FERMIONS = (*hypercharge.CHARGED_LEPTONS, *hypercharge.NEUTRINOS, *hypercharge.QUARKS)
LEAST_SPEEDUP, LARGEST_DIFFERENCE = 10, 0.01


def final(slopes: Callable[..., list[float]], span: tuple[float, float], first: list[float], atol: float) -> float:
    solution = solve_ivp(slopes, span, first, "BDF", rtol=1e-4, atol=atol, max_step=0.1)
    if not solution.success:
        raise RuntimeError(solution.message)
    return float(solution.y[:, -1].sum())


def current(s: float, alpha: float) -> float:
    """W(s) for free quarks, without bosons."""
    z, total = s / (s - M_Z**2 + 1j * M_Z * GAMMA_Z) / COS2_THETA_W, 0.0
    for f in FERMIONS:
        if (beta2 := 1 - 4 * f.mass**2 / s) > 0:
            vector = abs(f.charge - (f.isospin / 2 - f.charge * SIN2_THETA_W) * z) ** 2
            total += f.colours * math.sqrt(beta2) * (vector * (3 - beta2) / 2 + abs(f.isospin / 2 * z) ** 2 * beta2)
    return 4 * math.pi * alpha * COS2_THETA_W * total


def root_kallen(s: float, m1: float, m2: float) -> float:
    return math.sqrt(max((s - (m1 + m2) ** 2) * (s - (m1 - m2) ** 2), 0.0))


def over_angles(amplitude: Callable[..., Any], s: float, m1: float, m2: float, m3: float, m4: float) -> float:
    """∫dt Σ|M|²/(8πs)."""
    if s <= (m3 + m4) ** 2:
        return 0.0
    middle = m1**2 + m3**2 - (s + m1**2 - m2**2) * (s + m3**2 - m4**2) / (2 * s)
    half, masses = root_kallen(s, m1, m2) * root_kallen(s, m3, m4) / (2 * s), m1**2 + m2**2 + m3**2 + m4**2
    found = quad(lambda t: amplitude(s, t, masses - s - t), middle - half, middle + half, epsabs=0, epsrel=1e-3)
    return float(found[0] / (8 * math.pi * s))


def density(mass: float, states: int, t: float) -> float:
    """n_eq exp(m/T)."""
    return float(states * mass**2 * t * kve(2, mass / t) / (2 * math.pi**2))


def rate(reduced: Callable[[float], float], threshold: float, t: float, pole: tuple[float, float] = (0, 0)) -> float:
    """γ exp(threshold/T)."""

    def integrand(energy: float) -> float:
        return float(2 * energy**2 * reduced(energy**2) * k1e(energy / t) * math.exp((threshold - energy) / t))

    last = threshold + 50 * t
    points = [pole[0] + k * pole[1] for k in (-1000, -30, 0, 30, 1000)]
    inside = [energy for energy in points if threshold < energy < last] or None
    return float(t / (64 * math.pi**4) * quad(integrand, threshold, last, points=inside, epsabs=0, epsrel=1e-4)[0])


def two_species(
    light: tuple[float, int], heavy: tuple[float, int], width: float, t_rh: float, rates_at: Callable[[float], Any]
) -> float:
    """Ωh², given the scaled rates for a light pair, a mixed pair and a heavy pair."""

    def slopes(u: float, y: Sequence[float]) -> list[float]:
        t = t_rh * math.exp(-u)
        entropy = float(BATH.entropy(t))
        scaled = [density(*one, t) / entropy for one in (light, heavy)]
        a, b = y[0] / scaled[0], y[1] / scaled[1]
        cold_a, cold_b = math.exp(-light[0] / t), math.exp(-heavy[0] / t)
        aa, ab, bb = np.array(rates_at(t)) * (cold_a**2 - a * a, cold_a * cold_b - a * b, cold_b**2 - b * b) / entropy
        inverse = a * scaled[1] * math.exp((light[0] - heavy[0]) / t)
        decays = width * k1e(heavy[0] / t) / kve(2, heavy[0] / t) * (y[1] - inverse)
        return [slope / float(BATH.cooling_rate(t)) for slope in (2 * aa + ab + decays, 2 * bb + ab - decays)]

    span = 0.0, math.log(t_rh * 1e3 / heavy[0])
    return omega_h2(light[0], final(slopes, span, [0, 0], 1e-22))


def portal(s: float, g: float, m1: float, m2: float) -> float:
    return g**2 * root_kallen(s, m1, m2) ** 3 * current(s, 1 / 128) / (12 * math.pi * s**2)


def dark_photon(model: Any) -> float:
    m, dark = model.m_phi, GAMMA_HIGGS * model.branching_ratio / (1 - model.branching_ratio)

    def to_fermions(s: float) -> float:
        masses = ((1.77686, 1), (0.10566, 1), (0.095, 3.66), (0.62, 3.66), (2.79, 3.66))
        return sum(n * f**2 * root_kallen(s, f, f) ** 3 for f, n in masses) / (
            8 * math.pi * HIGGS_VEV**2 * math.pow(s, 2.5)
        )

    def higgs(s: float) -> float:
        propagator = (s - M_HIGGS**2) ** 2 + (M_HIGGS * (GAMMA_HIGGS + dark)) ** 2
        return float(4 * (model.lambda_hs * HIGGS_VEV) ** 2 * math.sqrt(s - 4 * m**2) * to_fermions(s) / propagator)

    def rates_at(t: float) -> tuple[float, float, float]:
        others = (GAMMA_HIGGS - to_fermions(M_HIGGS**2)) * model.branching_ratio
        on_pole = others * M_HIGGS**2 * t * k1e(M_HIGGS / t) * math.exp((2 * m - M_HIGGS) / t) / (2 * math.pi**2)
        mixed = rate(partial(portal, g=model.coupling, m1=m, m2=model.m_dm), m + model.m_dm, t, (M_Z, 0.1))
        return 0.0, mixed, rate(higgs, 2 * m, t, (M_HIGGS, GAMMA_HIGGS)) + on_pole

    return two_species((model.m_dm, 3), (m, 1), HBAR_C / model.ctau_mm, model.t_rh, rates_at)


def dark_axion(model: Any) -> float:
    light, heavy = model.m_phi, model.m_dark_photon

    def amplitude(s: float, t: float, u: float) -> float:
        a, b = 1 / (t - heavy**2), 1 / (u - heavy**2)
        return float(model.photon_coupling**4 * ((s * (t * a + u * b)) ** 2 + ((t * u - light**4) * (a + b)) ** 2) / 32)

    def rates_at(t: float) -> tuple[float, float, float]:
        mixed = rate(partial(portal, g=model.g, m1=light, m2=heavy), light + heavy, t)
        return rate(lambda s: over_angles(amplitude, s, 0, 0, light, light), 2 * light, t), mixed, 0.0

    return two_species((light, 1), (heavy, 3), model.width, model.t_rh, rates_at)


def charged_parent(model: Any) -> float:
    m_f, m_s, y, g2 = model.m_f, model.m_s, model.coupling, rates.G_PRIME2

    def parents(s: float) -> float:
        b = math.sqrt(1 - 4 * m_f**2 / s)
        bosons = g2**2 / (16 * math.pi) * ((3 - b**4) * 2 * math.atanh(b) - 2 * b * (2 - b**2)) / (s * b**2)
        fermions = g2 * (1 + 2 * m_f**2 / s) * (current(s, 1 / 128) + g2 / 8) / (12 * math.pi * s * b)
        return float(8 * s * b**2 * (bosons + fermions))

    def scalars(s: float) -> float:
        total, leptons = 0.0, {0.0: 2, 1.77686: 1}  # how many have each mass
        for (m1, n1), (m2, n2) in itertools.product(leptons.items(), repeat=2):
            amplitude = partial(rates.scalars_to_leptons, m_f=m_f, m_s=m_s, m1=m1, m2=m2)
            total += n1 * n2 * over_angles(amplitude, s, m_s, m_s, m1, m2)
        return float(y**4 * total / 2)

    def mixed(s: float) -> float:
        return float(6 * y**2 * g2 * over_angles(partial(rates.mixed_to_lepton, m_f=m_f, m_s=m_s), s, m_f, m_s, 0, 0))

    def rates_at(t: float) -> tuple[float, float, float]:
        return rate(scalars, 2 * m_s, t), rate(mixed, m_f + m_s, t), rate(parents, 2 * m_f, t)

    return two_species((m_s, 1), (m_f, 4), model.width, model.t_rh, rates_at)


def dark_radiation(model: Any) -> float:
    def slope(log_x: float, state: Sequence[float]) -> list[float]:
        x = math.exp(log_x)
        t = model.m_b / x
        equilibrium = (10.75 / float(BATH.g_s(t))) ** (4 / 3)
        tau = max(state[0] / equilibrium, 1e-8) ** 0.25

        def integrand(cosine: float, w: float) -> float:
            z = w + cosine * math.sqrt(w**2 - 1)
            r = (math.exp(x * z / 2) + 1) / (math.exp(min(x * z / (2 * tau), 700)) + 1)
            return math.sqrt(w**2 - 1) * z * (1 - r) / (1 + math.exp(x * (z / 2 - w))) / math.expm1(x * w)

        integral = dblquad(integrand, 1, 1 + 40 / x, -1, 1, epsabs=0, epsrel=1e-4)[0]
        energy = 6 * model.m_b**4 * model.width / (8 * math.pi**2) * integral
        return [float(energy * equilibrium / (7 * math.pi**2 / 120 * t**4 * BATH.cooling_rate(t)))]

    return final(slope, (math.log(0.02), math.log(40)), [0.0], 1e-9)


def inelastic_dm(model: Any) -> float:
    m1, m2, width = model.m_chi1, model.m_chi2, model.dark_photon_width

    def reduced(s: float) -> float:
        dark = (
            model.alpha_d / 3 * root_kallen(s, m1, m2) / s * (1 - model.delta**2 / s) * (1 + (m1 + m2) ** 2 / (2 * s))
        )
        visible = model.mixing**2 * current(s, 1 / 137.036) / (12 * math.pi * COS2_THETA_W)
        return float(96 * math.pi * s**2 * dark * visible / ((s - model.m_a**2) ** 2 + (model.m_a * width) ** 2))

    def equilibrium(t: float) -> float:
        return (density(m1, 2, t) + density(m2, 2, t) * math.exp(-model.delta / t)) / float(BATH.entropy(t))

    def slope(log_x: float, y: Sequence[float]) -> list[float]:
        t = m1 * math.exp(-log_x)
        reactions = rate(reduced, m1 + m2, t, (model.m_a, width / 10)) * math.exp(-model.delta / t)
        net = math.exp(-2 * m1 / t) - (y[0] / equilibrium(t)) ** 2
        return [float(2 * reactions * net / (BATH.entropy(t) * BATH.cooling_rate(t)))]

    first = [equilibrium(m1 / 10) * math.exp(-10)]
    return omega_h2(m1, final(slope, (math.log(10), math.log(2000)), first, 1e-22))


POINTS: dict[str, tuple[Callable[[Any], float], dict[str, float]]] = {
    "dark-photon": (dark_photon, {"m_phi": 47, "lambda_hs": 1e-3, "g_d": 1e-11, "t_rh": 3}),
    "dark-axion": (dark_axion, {"m_phi": 1, "m_dark_photon": 30, "g": 4.57e-3, "t_rh": 0.1}),
    "charged-parent": (charged_parent, {"m_f": 1000, "m_s": 292, "y": 5.4e-9, "t_rh": 40}),
    "dark-radiation": (dark_radiation, {"m_b": 300, "y": 1e-7}),
    "inelastic-dm": (inelastic_dm, {"m_chi1": 10.71, "delta": 0.27, "m_a": 30.45}),
}


def timed(function: Callable[[], float], repeats: int = 1) -> tuple[float, float]:
    start = time.process_time()
    values = [function() for _ in range(repeats)]
    return values[0], (time.process_time() - start) / repeats


def main() -> int:
    passed = True
    print(f"{'model':16}{'density':>10}{'plain':>10}{'differ':>9}{'time':>9}{'plain':>9}{'speed-up':>10}")
    for name in sys.argv[1:] or POINTS:
        plain, parameters = POINTS[name]
        model = load_card(name, parameters)[1]
        cosmology_of(model)
        value, fast = timed(partial(lambda point: cosmology_of(point).value, model), 20)
        reference, slow = timed(partial(plain, model))
        difference = value / reference - 1
        passed &= abs(difference) < LARGEST_DIFFERENCE and slow > LEAST_SPEEDUP * fast
        print(f"{name:16}{value:10.4g}{reference:10.4g}{difference:9.2%}{fast:8.4f}s{slow:8.2f}s{slow / fast:10.0f}")

    line = [load_card("dark-photon", {"m_phi": mass, "g_d": 1e-11})[1] for mass in np.linspace(40, 60, 20)]
    found, seconds = timed(lambda: sum(len(solve(model, "lambda_hs", 0.12).values) for model in line))
    print(f"\nA dark-photon relic line, 20 masses over all lambda_hs: {found:.0f} solutions in {seconds:.1f} s")
    return 0 if passed else 1


if __name__ == "__main__":
    raise SystemExit(main())
