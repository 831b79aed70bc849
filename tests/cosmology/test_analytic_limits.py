"""The solver against what can be solved by hand, in a bath whose degrees of freedom are constant."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from recast.cosmology import average, solver
from recast.cosmology.bath import PLANCK_MASS, Bath
from recast.cosmology.boltzmann import Reaction, Species, evolve, temperatures
from recast.cosmology.late_decay import entropy_growth
from recast.cosmology.roots import all_roots
from recast.errors import RecastError

G = 100.0
BATH = Bath("constant", np.array([1.0, 2.0]), np.full(2, G), np.full(2, G))
ENTROPY, HUBBLE = 2 * math.pi**2 * G / 45, math.pi * math.sqrt(G / 90) / PLANCK_MASS  # over T³ and T²


def close(value, rel):
    return pytest.approx(value, rel=rel, abs=0)


def test_freeze_in_from_decays():
    """Hall, Jedamzik, March-Russell and West, arXiv:0911.1120."""
    mass, width, dark, temperature = 300.0, 1e-24, Species("χ", 1.0, 1), temperatures(3e4, 1.0)
    reaction = Reaction((), (dark,), average.decay(mass, 2, width, temperature))
    expected = 3 * 2 * width / (4 * math.pi * ENTROPY * HUBBLE * mass**2)  # from ∫x³K₁ dx = 3π/2
    assert evolve(BATH, temperature, [dark], {"decay": reaction}).total == close(expected, 1e-3)


@pytest.mark.parametrize("t_rh", [1e2, 1e10])
def test_ultraviolet_freeze_in(t_rh):
    sigma, dark, temperature = 1e-40, Species("χ", 1e-6, 1), temperatures(t_rh, t_rh / 1e5)
    reaction = Reaction((), (dark, dark), average.scattering(lambda s: 2 * s * sigma, 2e-6, temperature))
    history = evolve(BATH, temperature, [dark], {"pair": reaction})
    assert history.total == close(2 * sigma * t_rh / (math.pi**4 * ENTROPY * HUBBLE), 1e-3)
    assert not history.thermalised("pair")


def annihilating(dark, sigma_v, temperature):
    log_rate = 2 * dark.log_scaled_density(temperature) + math.log(sigma_v / 2)
    return {"pair": Reaction((), (dark, dark), average.Rate(2 * dark.mass, log_rate))}


@pytest.mark.parametrize("thermal", [True, False])
def test_standard_freeze_out_forgets_its_start(thermal):
    """Against the sudden approximation of Scherrer and Turner, Phys. Rev. D 33, 1585, which is good to 5%."""
    dark, sigma_v, temperature = Species("χ", 100.0, 2), 2e-9, temperatures(100.0, 1e-3)
    history = evolve(BATH, temperature, [dark], annihilating(dark, sigma_v, temperature), thermal=thermal)
    strength = ENTROPY * dark.mass * sigma_v / HUBBLE
    log = math.log(2 / ((2 * math.pi) ** 1.5 * ENTROPY) * strength)
    assert history.total == close((log - math.log(log) / 2) / strength, 0.05)
    assert history.thermalised("pair")


@pytest.mark.parametrize("sigma_v", [1e-12, 1.0, 1e40])
def test_a_thermalised_species_has_the_equilibrium_yield(sigma_v):
    dark, temperature = Species("χ", 1e-3, 3), temperatures(1e9, 1e3)
    history = evolve(BATH, temperature, [dark], annihilating(dark, sigma_v, temperature))
    assert history.total == close(3 / (math.pi**2 * ENTROPY), 1e-4)


def test_fast_conversions_give_the_yield_of_coannihilation():
    light, heavy, temperature = Species("a", 100.0, 2), Species("b", 104.0, 2), temperatures(50.0, 0.01)
    both = Species("ab", 100.0, 2, excited=(104.0,))
    rate = average.scattering(lambda s: 1e-5 * np.sqrt(s - 204**2), 204.0, temperature)
    one = evolve(BATH, temperature, [both], {"co": Reaction((), (both, both), rate)}, thermal=True)
    conversion = Reaction((heavy,), (light,), average.decay(104.0, 2, 1e3, temperature))
    two = evolve(BATH, temperature, [light, heavy], {"co": Reaction((), (light, heavy), rate), "decay": conversion})
    assert two.total == close(one.total, 1e-3)


def test_a_stiff_parent_does_not_drown_a_tiny_daughter():
    light, heavy, temperature = Species("a", 100.0, 1), Species("b", 800.0, 4), temperatures(1e5, 1e-4)
    decay = Reaction((heavy,), (light,), average.decay(800.0, 4, 1e-20, temperature))
    history = evolve(BATH, temperature, [light, heavy], annihilating(heavy, 1e-3, temperature) | {"decay": decay})
    assert history.total == close(3 * 4 * 1e-20 / (4 * math.pi * ENTROPY * HUBBLE * 800**2), 1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_the_solver_against_radau(seed):
    random = np.random.default_rng(seed)
    powers, change = np.array([[0, 0], [0, 2], [0, 1], [1, 0]]), np.array([[0, 2], [0, -2], [1, -1], [-1, 1]])
    start, slope, u = random.uniform(-3, 8, 4), random.uniform(-3, 1, 4), np.linspace(0, 5, 101)

    def slopes(time, y):
        return (np.exp(start + slope * time) * np.prod(y**powers, axis=1)) @ change

    found = solver.integrate(u, start + slope * u[:, None], powers, change, np.zeros(2))
    assert found[-1] == close(solve_ivp(slopes, (0, 5), [0, 0], "Radau", rtol=1e-6, atol=1e-12).y[:, -1], 1e-3)


def test_a_rate_that_is_no_number_is_an_error():
    with pytest.raises(RecastError, match="not finite"):
        solver.integrate(np.arange(4.0), np.full((4, 1), np.nan), np.zeros((1, 1)), np.ones((1, 1)), np.zeros(1))


def test_entropy_from_a_dominating_parent():
    """Scherrer and Turner, Phys. Rev. D 31, 681, who use the Planck mass that is not reduced."""
    mass_yield, width = 1e3, 1e-20
    expected = 1.83 * G**0.25 * mass_yield / math.sqrt(width * PLANCK_MASS * math.sqrt(8 * math.pi))
    assert entropy_growth(BATH, mass_yield, width, 1.0) == close(expected, 0.01)


def test_entropy_from_a_rare_parent():
    width = 1e-20
    mean_inverse_temperature = math.gamma(1.5) * math.sqrt(2 * HUBBLE / width)
    assert entropy_growth(BATH, 1e-4, width, 0.5) - 1 == close(0.5e-4 * mean_inverse_temperature, 0.01)


def test_two_roots_between_two_samples_are_found():
    def bump(x):
        return 1.001 * math.exp(-(math.log(x / 3.3) ** 2))

    expected = [brentq(lambda x: bump(x) - 1, *ends) for ends in ((1, 3.3), (3.3, 9))]
    assert all_roots(bump, 1.0, (1e-6, 1e6)).values == close(expected, 1e-4)


def test_noise_on_a_plateau_is_one_root():
    def plateau(x):
        return min(x, 1.0) * max(x / 1e6, 1.0) * (1 + 1e-4 * math.sin(50 * math.log(x)))

    assert len(all_roots(plateau, 1.0, (1e-2, 1e8)).values) == 1


def test_a_step_is_no_root_and_the_range_reached_is_told():
    roots = all_roots(lambda x: 0.5 if x < 7 else 2.0, 1.0, (1, 100))
    assert (roots.values, roots.lowest, roots.highest) == ([], 0.5, 2.0)
