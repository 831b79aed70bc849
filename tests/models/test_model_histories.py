import math

import numpy as np
import pytest
from model_kit import point
from scipy.special import k1

from models.dark_photon import relic as dark_photon
from recast.core import catalog, plugins
from recast.core.sm import COS2_THETA_W
from recast.cosmology.bath import load_bath
from recast.cosmology.outcome import UndefinedCosmologyError, omega_h2
from recast.pipeline.cosmology import cosmology_of, solve

MODELS = ("dark-photon", "dark-axion", "charged-parent", "dark-radiation", "inelastic-dm")


def history(card, **parameters):
    return cosmology_of(point(card, **parameters))


@pytest.mark.parametrize("name", MODELS)
def test_random_points_are_sound(name):
    assert (
        plugins.import_file(catalog.BUILTIN / "cards/cosmology/validation.py").faults(point(name), name, 40, seed=2)
        == []
    )


@pytest.mark.parametrize("name", MODELS)
def test_every_range_to_solve_in_is_valid_to_its_ends(name):
    model = point(name)
    for parameter, marks in model.solvable().items():
        assert list(marks) == sorted(marks)
        for value in (marks[0], marks[-1]):
            assert cosmology_of(model.replace(**{parameter: value})).value >= 0


@pytest.mark.parametrize(
    ("card", "parameters", "computed"),
    [
        ("dark-photon", {"m_phi": 47, "lambda_hs": 1e-3, "g_d": 1e-11}, 1.39),
        ("dark-photon", {"m_phi": 47, "lambda_hs": 1e-3, "g_d": 1e-11, "treatment": "paper"}, 0.131),
        ("dark-axion", {"m_dark_photon": 2, "t_rh": 0.2, "g": 1.14e-8}, 0.12),
        ("dark-axion", {"m_dark_photon": 2, "t_rh": 0.2, "g": 5.5e-9, "treatment": "paper"}, 0.12),
        ("dark-axion", {"m_dark_photon": 30, "t_rh": 0.1, "g": 2.73e-3, "treatment": "paper"}, 0.12),
        ("dark-axion", {"t_rh": 1e6, "g": 4.34e-15, "treatment": "paper"}, 0.12),
        ("charged-parent", {"m_f": 800, "m_s": 100, "t_rh": 1e5, "y": 2.58e-12}, 0.12),
        ("charged-parent", {"m_f": 800, "m_s": 100, "t_rh": 20, "y": 8.96e-4}, 0.12),
        ("dark-radiation", {"y": 1e-7, "treatment": "paper"}, 0.0476),
        ("inelastic-dm", {}, 0.114),
    ],
)
def test_model_computed_cross_checks(card, parameters, computed):
    assert history(card, **parameters).value == pytest.approx(computed, rel=0.03)


def test_the_higgs_portal_has_the_threshold_of_cline_et_al():
    """arXiv:1306.4710, whose λ is twice λ_HS: σv = 2λ²v² Γ_h(√s) |D_h|²/√s."""
    model, s = point("dark-photon", m_phi=30), np.array([3600 * (1 + 1e-8)])
    sigma_v = 2 * dark_photon.higgs_portal(s, model)[0] / (s[0] * 1e-4)
    per_width = 2 * (2 * model.lambda_hs * 246) ** 2 / (60 * (125**2 - 3600) ** 2)
    assert sigma_v / dark_photon.higgs_to_fermions(60.0, "full") / per_width == pytest.approx(1, rel=1e-4)
    paper = dark_photon.threshold_sigma_v(model) / dark_photon.higgs_to_fermions(60.0, "paper")
    assert paper / per_width == pytest.approx(1, rel=1e-4)


def test_both_branches_of_the_higgs_portal_are_found():
    model = point("two-solutions")
    weak, strong = (cosmology_of(model.replace(lambda_hs=value)) for value in solve(model, "lambda_hs", 0.12).values)
    assert (weak.value, strong.value) == pytest.approx((0.12, 0.12), rel=1e-3)
    assert (weak.details["phi_thermalises"], strong.details["phi_thermalises"]) == (False, True)


def test_a_late_scalar_is_warm_and_spoils_nucleosynthesis():
    assert not history("dark-photon", g_d=1e-11).broken("bound")
    late = history("dark-photon", m_phi=30, m_dm=0.01, g_d=1e-16, lambda_hs=1e-3)
    assert set(late.broken("bound")) == {"warmness", "lyman-alpha", "bbn-energy", "bbn-lifetime"}
    # Eq. 3.15 of arXiv:2507.15930, for a slow dark photon.
    slow = history("dark-photon", m_phi=30, m_dm=10, g_d=1e-14)
    assert slow.conditions["warmness"].value == pytest.approx(800 / 60 / 10 * 0.8e-9 / slow.details["t_decay"], 1e-6)


def test_a_parent_that_is_never_made_warms_nothing():
    assert not history("charged-parent", m_f=1000, m_s=1e-4, t_rh=1, y=0.1).broken("bound")


def test_the_axion_at_high_reheating_has_the_analytic_yield():
    """σ̂ = g² s W/(12π) with W = 41 g′²/8, and two dark particles from each reaction."""
    found, bath, t_rh = history("dark-axion", m_dark_photon=1e4, g=1e-16, t_rh=1e10), load_bath(), 1e10
    current = 41 / 8 * 4 * math.pi / 128 / COS2_THETA_W
    each = 1e-32 * current / (24 * math.pi) * t_rh**6 / math.pi**4 / (bath.entropy(t_rh) * bath.hubble(t_rh))
    assert found.value == pytest.approx(omega_h2(1, 2 * each), rel=5e-3)


def test_the_photon_operator_grows_without_the_z():
    ratio = [
        history("dark-axion", operator="photon", **hot).value / history("dark-axion", **hot).value
        for hot in ({"t_rh": 0.3, "m_dark_photon": 2}, {"t_rh": 1e3, "g": 1e-16})
    ]
    assert ratio[0] == pytest.approx(1 / COS2_THETA_W, rel=0.01)
    assert ratio[1] > 1e4


@pytest.mark.parametrize(("m_phi", "share"), [(5e3, 1.0), (10, COS2_THETA_W**2)])
def test_a_heavy_axion_is_fused_from_the_whole_hypercharge_boson(m_phi, share):
    """Far above the Z, γγ, γZ and ZZ add up to BB, which has the photon operator's rate."""
    masses = {"m_phi": m_phi, "m_dark_photon": 20 * m_phi, "t_rh": m_phi / 10, "g": 1e-3 / m_phi}
    hypercharge, photon = (history("dark-axion", **masses, operator=name).value for name in ("hypercharge", "photon"))
    assert hypercharge / photon == pytest.approx(share, rel=2e-3)


def test_a_dominating_dark_photon_dilutes_the_axions():
    found = history("dark-axion", m_phi=1, m_dark_photon=1e3, g=1e-15, t_rh=1e14)
    made = sum(values[-1] for values, _ in found.curves.values())
    assert found.details["entropy_dilution"] > 10
    assert found.value == pytest.approx(omega_h2(1, made) / found.details["entropy_dilution"])


@pytest.mark.parametrize(
    ("card", "parameters", "name", "words"),
    [
        ("dark-axion", {"t_rh": 1e-3}, "reheating", "4 MeV"),
        ("dark-axion", {"t_rh": 1e4, "g": 1e-3}, "eft", "1/g"),
        ("dark-axion", {"t_rh": 1e3, "operator": "photon", "g": 1e-17}, "gauge-invariance", "SU(2)"),
        ("dark-axion", {"t_rh": 1e12, "g": 1e-17}, "misalignment", "misalignment"),
        ("dark-axion", {"t_rh": 1e3, "g": 1e-6}, "freeze-in", "equilibrium"),
        ("dark-photon", {"t_rh": 100}, "channels", "left out"),
        ("charged-parent", {"m_s": 390}, "conversions", "left out"),
        ("dark-radiation", {"y": 1e-12}, "parent-in-equilibrium", "freeze-out"),
        ("inelastic-dm", {"epsilon": 1e-12}, "thermal", "equilibrium"),
    ],
)
def test_a_failed_assumption_is_named(card, parameters, name, words):
    assert not history(card).warnings
    found = history(card, **parameters)
    assert name in found.broken("assumption")
    assert any(words in warning for warning in found.warnings)


def test_the_b_factories():
    light = point("dark-axion", m_phi=0.01, m_dark_photon=0.5, g=3e-3, operator="photon")
    assert light.b_factory_limit("babar") == pytest.approx(2.18e-3)
    assert light.bounds()["babar"].strength < 1
    assert light.replace(operator="hypercharge").b_factory_limit("babar") == pytest.approx(2.18e-3 / COS2_THETA_W**0.5)
    assert set(cosmology_of(light.replace(g=2e-4)).broken("projection")) == {"belle2-50iab"}
    for beyond in (light.replace(m_phi=0.4), light.replace(m_dark_photon=11)):
        assert beyond.bounds()["babar"].strength == math.inf
    assert "nearly massless" in light.replace(m_phi=0.4).warnings()[0]


@pytest.mark.parametrize(
    ("m_s", "t_rh", "y", "regime"),
    [
        (100, 1e5, 2.6e-12, "decays in equilibrium"),
        (100, 1e5, 1e-13, "superWIMP"),
        (100, 27, 1e-10, "frozen-in F"),
        (100, 20, 9e-4, "lepton annihilation"),
        (100, 1e3, 1.0, "freeze-out"),
        (100, 1e3, 1e-5, "freeze-out"),
        (100, 39.8, 2e-9, "decays in equilibrium"),
    ],
)
def test_the_regimes_of_the_charged_parent(m_s, t_rh, y, regime):
    assert history("charged-parent", m_f=800, m_s=m_s, t_rh=t_rh, y=y).details["regime"] == regime


def test_conversions_alone_thermalise_nothing():
    """F ↔ sℓ goes both ways many times, while s stays far below its equilibrium yield."""
    found = history("charged-parent", m_f=400, m_s=100, t_rh=13.4, y=1.1e-3)
    values, equilibrium = found.curves["$s$"]
    assert values.max() < 1e-5 * equilibrium[0]
    assert (found.details["regime"], found.details["s_thermalises"]) == ("lepton annihilation", False)


@pytest.mark.parametrize("y", [1e-10, 1e-9, 2e-9, 3e-9])
def test_the_late_share_is_what_decays_in_equilibrium_leave(y):
    """Those give ∫ Γ (K₁/K₂) Y_eq dt. At these couplings F decays while it freezes out."""
    model, bath, t = point("charged-parent", m_f=800, m_s=100, t_rh=39.8, y=y), load_bath(), np.linspace(15, 39.8, 999)
    decays = model.width * 4 * 800**2 * t * k1(800 / t) / (2 * math.pi**2)
    early = omega_h2(100, np.trapezoid(decays / (bath.entropy(t) * bath.cooling_rate(t) * t), t))
    found = cosmology_of(model)
    assert found.details["late_decay_share"] == pytest.approx(1 - early / found.value, abs=0.02)


def test_the_late_decays_alone_can_be_too_much():
    roots = solve(point("charged-parent", m_f=1000, m_s=700, t_rh=1e5), "y", 0.12, within=(1e-15, 1e-9))
    assert roots.values == []
    assert roots.lowest > 0.12


def test_dark_radiation_against_each_momentum_relaxing_alone():
    """No thermal shape is assumed here: df/dt = Γ(p) (f_eq - f) for each comoving momentum."""
    model, bath = point("dark-radiation", m_b=300, y=1e-7), load_bath()
    temperature, q = np.geomspace(3e4, 6, 2000), np.geomspace(1e-3, 40, 300)
    f = np.zeros_like(q)
    for t, step in zip(temperature, -np.gradient(np.log(temperature)), strict=True):
        p = q * (bath.g_s(t) / 10.75) ** (1 / 3)  # over T
        a = (300 / t) ** 2 / (4 * p)
        rate = 6 * model.width * 300 / (2 * p**2 * t) * (np.log1p(np.exp(-a)) - np.log1p(-np.exp(-a - p)))
        f -= (1 / (np.exp(p) + 1) - f) * np.expm1(-rate * step / bath.cooling_rate(t))
    assert cosmology_of(model).value == pytest.approx(np.trapezoid(q**3 * f, q) / (7 * math.pi**4 / 120), rel=0.015)


def test_dark_radiation_counts_flavours_until_it_thermalises():
    one, three = (history("dark-radiation", y=1e-9, flavours=flavours).value for flavours in ("mu", "e,mu,tau"))
    assert three / one == pytest.approx(3, rel=2e-3)
    thermal = history("dark-radiation", m_b=100, y=1e-4, flavours="e")
    assert thermal.details["thermalises"]
    assert thermal.value == pytest.approx((10.75 / load_bath().g_s(4.0)) ** (4 / 3), rel=0.02)


def test_the_neutron_star_and_the_lifetime_of_inelastic_dark_matter():
    assert history("inelastic-dm").details["neutron_star_temperature_k"] == pytest.approx(1700, rel=0.02)
    assert history("inelastic-dm", delta=0.25).details["neutron_star_temperature_k"] == 0
    assert list(history("inelastic-dm", delta=0.003).broken("bound")) == ["bbn-lifetime"]


def test_a_star_that_captures_little_is_not_in_reach():
    assert "neutron-star" in history("inelastic-dm").broken("projection")
    feeble = history("inelastic-dm", epsilon=1e-6)
    assert feeble.details["sigma_proton_cm2"] < feeble.details["sigma_geometric_cm2"]
    assert not feeble.broken("projection")


@pytest.mark.parametrize("card", ["dark-photon", "charged-parent", "dark-radiation"])
@pytest.mark.parametrize("ctau", ["0", "inf"])
def test_a_limiting_lifetime_has_no_cosmology(card, ctau):
    with pytest.raises(UndefinedCosmologyError, match=f"ctau = {ctau} fixes no coupling"):
        history(card, ctau=ctau)
