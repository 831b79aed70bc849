"""The solver against what can be solved by hand, in a bath whose degrees of freedom are constant."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from recast import InputError
from recast.core.errors import RecastError
from recast.cosmology import Boltzmann, Rate, Species, decay_rate, solver
from recast.cosmology.bath import PLANCK_MASS, Bath
from recast.cosmology.late_decay import entropy_growth
from recast.cosmology.roots import all_roots

G = 100.0
BATH = Bath("constant", np.array([1.0, 2.0]), np.full(2, G), np.full(2, G))
ENTROPY, HUBBLE = 2 * math.pi**2 * G / 45, math.pi * math.sqrt(G / 90) / PLANCK_MASS  # over T³ and T²


def close(value, rel):
    return pytest.approx(value, rel=rel, abs=0)


def test_freeze_in_from_decays():
    """Hall, Jedamzik, March-Russell and West, arXiv:0911.1120."""
    mass, width, dark = 300.0, 1e-24, Species("χ", 1.0, 1)
    system = Boltzmann(BATH, [dark], 3e4, 1.0)
    system.add("decay", (), [dark], decay_rate(mass, 2, width, system.temperature))
    expected = 3 * 2 * width / (4 * math.pi * ENTROPY * HUBBLE * mass**2)  # from ∫x³K₁ dx = 3π/2
    assert system.solve().total == close(expected, 1e-3)


@pytest.mark.parametrize("t_rh", [1e2, 1e10])
def test_ultraviolet_freeze_in(t_rh):
    sigma, dark = 1e-40, Species("χ", 1e-6, 1)
    system = Boltzmann(BATH, [dark], t_rh, t_rh / 1e5)
    system.scattering("pair", (dark, dark), lambda s: 2 * s * sigma)
    history = system.solve()
    assert history.total == close(2 * sigma * t_rh / (math.pi**4 * ENTROPY * HUBBLE), 1e-3)
    assert not history.thermalised("pair")


def annihilating(species, sigma_v, first, last):
    """A system in which the last of the species annihilates."""
    system, dark = Boltzmann(BATH, species, first, last), species[-1]
    log_rate = 2 * dark.log_scaled_density(system.temperature) + math.log(sigma_v / 2)
    system.add("pair", (), (dark, dark), Rate(2 * dark.mass, log_rate))
    return system


@pytest.mark.parametrize("thermal", [True, False])
def test_standard_freeze_out_forgets_its_start(thermal):
    """Against the sudden approximation of Scherrer and Turner, Phys. Rev. D 33, 1585, which is good to 5%."""
    dark, sigma_v = Species("χ", 100.0, 2), 2e-9
    history = annihilating([dark], sigma_v, 100.0, 1e-3).solve(thermal=thermal)
    strength = ENTROPY * dark.mass * sigma_v / HUBBLE
    log = math.log(2 / ((2 * math.pi) ** 1.5 * ENTROPY) * strength)
    assert history.total == close((log - math.log(log) / 2) / strength, 0.05)
    assert history.thermalised("pair")


@pytest.mark.parametrize("sigma_v", [1e-12, 1.0, 1e40])
def test_a_thermalised_species_has_the_equilibrium_yield(sigma_v):
    history = annihilating([Species("χ", 1e-3, 3)], sigma_v, 1e9, 1e3).solve()
    assert history.total == close(3 / (math.pi**2 * ENTROPY), 1e-4)


def test_fast_conversions_give_the_yield_of_coannihilation():
    light, heavy, both = Species("a", 100.0, 2), Species("b", 104.0, 2), Species("ab", 100.0, 2, excited=(104.0,))
    one, two = Boltzmann(BATH, [both], 50.0, 0.01), Boltzmann(BATH, [light, heavy], 50.0, 0.01)
    one.scattering("co", (both, both), lambda s: 1e-5 * np.sqrt(s - 204**2), threshold=204.0)
    two.scattering("co", (light, heavy), lambda s: 1e-5 * np.sqrt(s - 204**2))
    two.decay(heavy, [light], 1e3)
    assert two.solve().total == close(one.solve(thermal=True).total, 1e-3)


def test_a_stiff_parent_does_not_drown_a_tiny_daughter():
    light, heavy = Species("a", 100.0, 1), Species("b", 800.0, 4)
    system = annihilating([light, heavy], 1e-3, 1e5, 1e-4)
    system.decay(heavy, [light], 1e-20)
    assert system.solve().total == close(3 * 4 * 1e-20 / (4 * math.pi * ENTROPY * HUBBLE * 800**2), 1e-3)


def test_a_quantity_relaxes_exponentially():
    system = Boltzmann(BATH, (), 100.0, 1.0)
    flat = np.ones_like(system.temperature)
    assert system.relax(np.log(0.5 * flat), 3 * flat) == pytest.approx(3 - 0.3 * system.temperature**0.5, abs=1e-3)


LIGHT, HEAVY = Species("a", 1.0, 1), Species("b", 5.0, 1)


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        (lambda system: system.solve(), "add a reaction"),
        (lambda system: system.decay(LIGHT, [HEAVY], 1e-9), "below the mass"),
        (lambda system: system.decay(HEAVY, [Species("c", 1.0, 1)], 1e-9), "species that the system has"),
        (lambda system: system.decay(HEAVY, [LIGHT], -1e-9), "width"),
        (lambda system: [system.decay(HEAVY, [LIGHT], 1e-9) for _ in "ab"], "name of its own"),
        (lambda system: system.add("x", (), [LIGHT], Rate(1.0, np.zeros(1))), "system's temperatures"),
        (lambda system: system.scattering("x", [LIGHT], lambda s: -s), "negative"),
    ],
)
def test_slips_in_a_system_are_refused(slip, message):
    with pytest.raises(InputError, match=message):
        slip(Boltzmann(BATH, [LIGHT, HEAVY], 10.0, 0.01))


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
