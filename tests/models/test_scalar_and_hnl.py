"""The scalar portal and the heavy neutral lepton, against measured rates, analytic limits and FORESEE."""

import math

import numpy as np
import pytest
from model_kit import point

import recast
from recast import InputError
from recast.core import catalog
from recast.core.plugins import import_file
from recast.generators.portal.products import standard_mass
from recast.model import HBAR_C, sm


@pytest.mark.parametrize(
    ("model", "parameters", "events", "tolerance"),
    [
        ("scalar-portal", {"m_s": 0.5, "theta": 1e-4}, 557.4, 0.15),
        ("hnl", {"flavour": "e", "m_n": 0.4, "u2": 1e-6}, 385.0, 0.15),  # kaons
        ("hnl", {"flavour": "mu", "m_n": 2.5, "u2": 1e-6}, 95.6, 0.15),  # three-body decays of B mesons
        ("hnl", {"flavour": "tau", "m_n": 1, "u2": 1e-5}, 814.2, 0.3),  # τ leptons
    ],
)
def test_decays_in_faser2_as_model_computed_with_foresee(model, parameters, events, tolerance):
    card = {"model": model, "searches": ["faser2"], "search_options": {"faser2": {"count_all": True}}}
    result = recast.run(card, parameters, events=2000, jobs=1)
    assert result.searches["faser2"].regions["decay-volume"].signal == pytest.approx(events, rel=tolerance)


@pytest.mark.parametrize(("model", "names"), [("scalar_portal", ("m_s", "theta")), ("hnl", ("flavour", "m_n", "u2"))])
def test_lifetimes_as_model_computed_with_foresee(model, names):
    first = point(model.replace("_", "-"))
    for *values, ctau_m, _ in import_file(catalog.BUILTIN / f"models/{model}/validation.py").FORESEE:
        assert first.replace(**dict(zip(names, values, strict=True))).ctau_mm == pytest.approx(1000 * ctau_m, rel=0.01)


@pytest.mark.parametrize("m_s", [0.1, 0.2105, 0.212, 0.22, 0.23, 0.26])
def test_a_light_scalar_has_the_higgs_bosons_width_to_leptons(m_s):
    width = sum(m**2 * (m_s**2 - 4 * m**2) ** 1.5 for m in sm.LEPTON_MASSES.values() if 2 * m < m_s) / m_s**2
    width *= 1.16638e-5 / (4 * math.sqrt(2) * math.pi)
    assert point("scalar-portal", m_s=m_s, theta=1e-3).ctau_mm == pytest.approx(1e6 * HBAR_C / width, rel=0.05)


def test_the_scalars_final_states():
    decays = point("scalar-portal", m_s=0.5).particle().decays
    assert decays[211, -211] == pytest.approx(2 * decays[111, 111], rel=0.01)  # isospin
    decays = point("scalar-portal", m_s=4.5).particle().decays
    taus = (1.77686 / 0.10566) ** 2 * (1 - (2 * 1.77686 / 4.5) ** 2) ** 1.5
    assert decays[15, -15] / decays[13, -13] == pytest.approx(taus, rel=0.1)


def test_kaons_make_the_scalar_only_on_request():
    without, added = (point("scalar-portal", m_s=0.3, theta=1e-3, kaons=kaons) for kaons in (False, True))
    assert {one.parent for one in without.production()} == {511, 521}
    kaons = {one.parent: one.br for one in added.production() if one.parent < 500}
    assert kaons == pytest.approx({321: 6.618e-10, 130: 3.073e-9}, rel=0.01)  # as SensCalc tabulates them
    heavy = point("scalar-portal", m_s=0.4)
    assert ["kaons=true" in " ".join(one.warnings()) for one in (without, added, heavy)] == [True, False, False]


def test_what_is_uncertain_is_said():
    assert ["lifetime" in " ".join(point("scalar-portal", m_s=m).warnings()) for m in (0.5, 3)] == [False, True]
    assert [bool(point("hnl", m_n=m).doubts()) for m in (5, 5.3)] == [False, True]


@pytest.mark.parametrize(
    ("lepton", "measured"),  # the Particle Data Group's, recalled
    [
        (11, {211: [1.23e-4], 321: [1.58e-5]}),
        (13, {211: [0.9999], 321: [0.6356], 411: [3.74e-4], 431: [5.35e-3]}),
        (15, {431: [0.0536], 15: [0.1082, 0.00696, 0.2549, 0.012]}),
    ],
)
def test_a_massless_neutrino_has_the_measured_two_body_rates(lepton, measured):
    channels = list(import_file(catalog.BUILTIN / "models/hnl/production.py").two_body_decays(0.0, lepton, 1.0))
    for parent, ratios in measured.items():
        assert [one.br for one in channels if one.parent == parent] == pytest.approx(ratios, rel=0.06)


def test_a_light_neutrino_has_the_measured_three_body_rates():
    found = {one.parent: one.br for one in point("hnl", m_n=0.05, u2=1, flavour="e").production() if one.energies}
    measured = {421: 0.0649, 411: 0.161, 15: 0.178}  # the Particle Data Group's, recalled
    assert {parent: found[parent] for parent in measured} == pytest.approx(measured, rel=0.08)


@pytest.mark.parametrize(("flavour", "sign"), [("e", 1), ("mu", -1)])
def test_a_light_neutrino_decays_as_the_muon_does(flavour, sign):
    """To three neutrinos at twice the muon's rate, and to νe⁺e⁻ by the couplings of neutrino-electron scattering."""
    model = point("hnl", m_n=0.1, u2=1e-4, flavour=flavour)
    electrons = (1 + sign * 4 * sm.SIN2_THETA_W + 8 * sm.SIN2_THETA_W**2) / 4
    assert model.ctau_mm == pytest.approx(658_640 * (0.10566 / 0.1) ** 5 / 2e-4 / (1 + electrons), rel=0.01)
    visible = sum(ratio for products, ratio in model.particle().decays.items() if 11 in products)
    assert (
        visible
        == pytest.approx(1 - model.derived()["br_invisible"])
        == pytest.approx(1 - 1 / (1 + electrons), rel=0.01)
    )


def test_the_neutrino_is_its_own_antiparticle():
    decays = point("hnl", m_n=0.5).particle().decays
    assert decays[13, 211] == decays[-13, -211] == pytest.approx(0.4956 / 2, rel=0.02)  # HNLCalc's, for both charges


@pytest.mark.parametrize("flavour", [None, "e", "mu", "tau"])
def test_no_channel_is_open_below_its_threshold(flavour):
    first, name = (point("hnl", flavour=flavour), "m_n") if flavour else (point("scalar-portal", kaons=True), "m_s")
    thresholds = np.array([0.1349, 0.2113, 0.2452, 0.2791, 0.5582, 0.9873, 0.9952, 1.9164, 3.5537])
    for mass in (*thresholds, *np.geomspace(0.05, 4.49, 12).clip(0.05, 4.49)):
        model = first.replace(**{name: float(mass)})
        assert all(sum(map(standard_mass, products)) < mass for products in model.particle().decays)
        assert all(mass + sum(one.others) < standard_mass(one.parent) for one in model.production())
        assert model.processes(13600)


@pytest.mark.parametrize(
    ("model", "parameters", "words"),
    [
        ("scalar-portal", {"m_s": 0.04}, "0.041 to 4.78 GeV"),
        ("scalar-portal", {"m_s": 4.8}, "0.041 to 4.78 GeV"),
        ("hnl", {"m_n": "40 MeV"}, "0.05 to 6.16 GeV"),
        ("hnl", {"m_n": 4.5, "flavour": "tau"}, "0.05 to 4.49 GeV"),
    ],
)
def test_a_mass_outside_the_tables_is_refused(model, parameters, words):
    with pytest.raises(InputError, match=words):
        point(model, **parameters)


def test_the_bounds_follow_the_flavour_and_are_in_the_squared_mixing():
    electron, tau = ({one.label: one for one in point("hnl", flavour=f).overlays()} for f in ("e", "tau"))
    assert "PIENU" in electron and "PIENU" not in tau
    assert 1e-5 < min(u2 for _, u2 in tau["DELPHI"].points) < 2.1e-5  # |U| = 0.0036
    assert {one.axes for one in point("scalar-portal").overlays()} == {("m_s", "theta")}
