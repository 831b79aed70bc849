import math

import pytest

from recast.cosmology import warmness
from recast.cosmology.bath import load_bath
from recast.cosmology.boltzmann import Boltzmann, Species
from recast.pipeline.card import load_card
from recast.pipeline.cosmology import cosmology_of

BATH = load_bath()


def history(card, **parameters):
    return cosmology_of(load_card(card, parameters)[1])


def momentum_over_t(found, mass, temperature):
    """The dark matter's momentum, scaled back to that temperature."""
    redshift = (BATH.entropy(warmness.EQUALITY) / BATH.entropy(temperature)) ** (1 / 3)
    return found.conditions["lyman-alpha"].value * mass / redshift / temperature


@pytest.mark.parametrize(
    ("card", "parameters"),
    [
        ("charged-parent", {"m_f": 800, "m_s": 1e-6, "t_rh": 15, "y": 0.01955}),
        ("dark-axion", {"m_phi": 5e-7, "m_dark_photon": 30, "t_rh": 0.5, "g": 2.11e-3}),
    ],
)
def test_hot_dark_matter_from_scattering_is_ruled_out(card, parameters):
    found = history(card, **parameters)
    assert found.value == pytest.approx(0.12, rel=0.01)
    assert found.conditions["lyman-alpha"].ratio > 10


def test_scattering_gives_half_of_the_reactions_energy():
    """A constant cross section has a rate ∝ T⁶, and so a mean energy of 6T."""
    dark = Species("χ", 1e-3, 1)
    system = Boltzmann(BATH, [dark], 1e10, 1e6)
    system.scattering("pair", (dark, dark), lambda s: 1e-40 * s)
    (median,) = warmness.momentum_quantiles(system.solve(), dark, [0.5])
    assert median * (BATH.entropy(1e10) / BATH.entropy(warmness.EQUALITY)) ** (1 / 3) == pytest.approx(3e10, rel=0.01)


@pytest.mark.parametrize("y", [1e-9, 3e-9, 5.5e-9])
def test_decays_in_equilibrium_have_one_spectrum(y):
    """f ∝ exp(-q)/√q, with the rms √(35/4)."""
    found = history("charged-parent", m_f=400, m_s=12e-6, t_rh=1e5, y=y)
    assert not found.broken("bound")
    assert found.conditions["warmness"].value == found.conditions["lyman-alpha"].value
    assert momentum_over_t(found, 12e-6, 130.0) == pytest.approx(math.sqrt(35 / 4), rel=0.03)


def test_the_lightest_dark_matter_from_decays_is_that_of_decant_et_al():
    """arXiv:2111.09321 finds 15 keV from a thermal relic of 5.3 keV."""
    found = history("charged-parent", m_f=1000, m_s=15e-6, t_rh=1e5, y=8e-9)
    assert found.conditions["lyman-alpha"].value == pytest.approx(warmness.thermal_relic_velocity(BATH, 5.3e-6), 0.07)
    assert list(history("charged-parent", m_f=400, m_s=8e-6, t_rh=1e5, y=6.8e-9).broken("bound")) == ["lyman-alpha"]


def test_the_spared_share_is_of_the_observed_density():
    few = history("charged-parent", m_f=400, m_s=1e-4, t_rh=1e5, y=1e-10)
    assert few.value < 0.0012
    assert not few.broken("bound")
    rare, common = (history("dark-photon", m_phi=30, m_dm=0.01, g_d=1e-16, lambda_hs=one) for one in (1e-7, 1e-3))
    assert rare.value < 0.0012 < common.value
    assert (rare.conditions["warmness"].violated, common.conditions["warmness"].violated) == (False, True)


def test_a_small_fast_population_does_not_hide_or_condemn_the_rest():
    def condition(fast, slow):
        populations = [warmness.Population(0.1, slow), warmness.Population(fast, 0.5)]
        return warmness.speed_limit("", populations, 1e-3, 0.01)

    assert not condition(0.001, 1e-4).violated
    assert condition(0.002, 1e-4).value == 0.5
    assert condition(0.001, 1e-2).value == 1e-2


def test_a_thermal_relic_forgets_how_it_was_made():
    """Its momentum is that of a freeze-out near m/20, and not of the decays at T = m_F/3 that first made it."""
    found = history("charged-parent", m_f=800, m_s=100, t_rh=1e5, y=3)
    assert momentum_over_t(found, 100, 5.0) == pytest.approx(math.sqrt(3 * 20), rel=0.4)
