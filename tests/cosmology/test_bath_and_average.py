import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import k1e

from recast.core.errors import InputError
from recast.cosmology import average
from recast.cosmology.bath import load_bath
from recast.cosmology.boltzmann import temperatures


@pytest.mark.parametrize(
    ("name", "file"),
    [("saikawa-shirai", "saikawa_shirai_2018"), ("drees-hajkarim-schmitz", "drees_hajkarim_schmitz_2015")],
)
def test_the_thinned_table_follows_the_published_one(shared_data, name, file):
    table = np.genfromtxt(shared_data / f"cosmology/gstar_{file}.csv", delimiter=",", names=True)
    bath, temperature = load_bath(name), table["T_GeV"]
    at_step = (temperature > 0.11) & (temperature < 0.28)  # the first table has small steps here
    for column in ("g_rho", "g_s"):
        miss = np.abs(getattr(bath, column)(temperature) / table[column] - 1)
        assert miss[~at_step].max() < 0.003
        assert miss.max() < 0.016


def test_cooling_conserves_entropy():
    bath, temperature = load_bath(), np.geomspace(100, 1e-5, 20001)
    e_folds = np.trapezoid(bath.hubble(temperature) / bath.cooling_rate(temperature), -np.log(temperature))
    assert 3 * e_folds == pytest.approx(math.log(bath.entropy(100.0) / bath.entropy(1e-5)), abs=2e-3)
    assert bath.temperature_at_rate(bath.hubble(0.2)) == pytest.approx(0.2, rel=1e-4)


def test_an_unknown_bath_is_named():
    with pytest.raises(InputError, match="did you mean 'saikawa-shirai'"):
        load_bath("saikawa")


def test_a_constant_cross_section_of_massless_particles():
    temperature = temperatures(1e3, 1.0)
    rate = average.scattering_rate(lambda s: 2 * s, 1e-9, temperature)  # σ = 1, so that γ = n²
    assert np.exp(rate.log_scaled) == pytest.approx((temperature**3 / math.pi**2) ** 2, rel=2e-4)


@pytest.mark.parametrize("width", [1e-2, 1e-5, 1e-8])
def test_a_narrow_pole_is_its_on_shell_decay(width):
    mass, temperature = 125.0, temperatures(1000.0, 10.0)

    def reduced(s):
        return 32 * math.pi * s * (width / 2) ** 2 / ((s - mass**2) ** 2 + (mass * width) ** 2)

    rate = average.scattering_rate(reduced, 100.0, temperature, [(mass, width / 2)])
    decay = average.decay_rate(mass, 1, width / 4, temperature)
    assert rate.log_scaled + 25 / temperature == pytest.approx(decay.log_scaled, abs=3e-3 + 3 * width)


@pytest.mark.parametrize("x", [0.01, 1.0, 30.0, 1e3, 1e6, 1e10])
def test_the_average_against_quadrature_far_past_underflow(x):
    def integrand(z):  # over (√s - 2m)/T, for m = 1
        energy = 2 + z / x
        return 2 * energy**2 * math.sqrt(z / x * (energy + 2)) * k1e(energy * x) * math.exp(-z) / x

    rate = average.scattering_rate(lambda s: np.sqrt(s - 4), 2.0, temperatures(1 / x, 0.01 / x))
    expected = quad(integrand, 0, 100, epsabs=0)[0] / (64 * math.pi**4 * x)
    assert rate.log_scaled[0] == pytest.approx(math.log(expected), abs=1e-3)


@pytest.mark.parametrize("s", [5.0, 1e3, 1e7])
def test_a_forward_peak_is_integrated(s):
    beta = math.sqrt(1 - 4 / s)
    forward, backward = -4 / (s * (1 + beta) ** 2), -s * (1 + beta) ** 2 / 4
    found = average.reduced_cross_section(lambda s, t, u: 1 / (9 - t), np.array([s]), (1, 1, 0, 0), exchanged=3.0)
    assert found[0] * 8 * math.pi * s == pytest.approx(math.log((9 - backward) / (9 - forward)), rel=1e-6)
