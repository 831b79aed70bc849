"""The models slepton, charged-parent and dark-radiation."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from model_kit import point

from recast.core.errors import InputError
from recast.search import excluded_range


def test_lifetimes_are_the_published_ones():
    assert point("dark-radiation", m_b=300, y=1e-7).ctau_mm == pytest.approx(3.31, rel=0.005)
    # 0.0592 ns, in the scan of Goudelis et al.
    assert point("charged-parent", m_f=500, m_s=150, y=3e-8).ctau_mm == pytest.approx(0.0592 * 299.79, rel=0.005)


@given(st.sampled_from(["charged-parent", "dark-radiation"]), st.floats(-12, 0))
def test_coupling_and_lifetime_convert_back_and_change_no_sample(card, exponent):
    model = point(card, y=10**exponent)
    same = model.replace(ctau=f"{model.ctau_mm} mm")
    assert same.y is None
    assert same.coupling == pytest.approx(10**exponent)
    assert same.processes(8000.0) == model.replace(ctau="inf").processes(8000.0)


def test_dark_radiation_shares_the_events_of_right_sleptons():
    scalars = point("dark-radiation", m_b=400, flavours="mu").processes(13000.0)
    sleptons = point("slepton", m_slepton=400, flavours="mu", chirality="right").processes(13000.0)
    assert scalars[0].source == sleptons[0].source


def test_a_small_gap_closes_the_decay_to_tau():
    assert point("charged-parent").branching_ratios["tau"] == pytest.approx(1 / 3, rel=1e-3)
    compressed = point("charged-parent", m_s=399)
    assert compressed.branching_ratios == pytest.approx({"e": 0.5, "mu": 0.5, "tau": 0}, abs=0.002)
    assert [code for code, _ in compressed.processes(13000.0)[0].source.leptons] == [11, 13]
    assert "disappearing tracks" in compressed.warnings()[0]


@pytest.mark.parametrize("m_s", [1, 100, 350])
def test_mu_to_e_gamma_is_the_closed_form(m_s):
    t, m_mu = (400 / m_s) ** 2, 0.105658
    loop = (t**3 - 6 * t**2 + 3 * t + 2 + 6 * t * math.log(t)) / (t - 1) ** 4
    width = 16 * 4 * math.pi / 137.036 * 0.01**4 * m_mu**5 * loop**2 / (9 * (16 * math.pi) ** 5 * m_s**4)
    assert point("charged-parent", m_s=m_s, y=0.01).br_mu_e_gamma == pytest.approx(width / 2.996e-19, rel=1e-3, abs=0)


def test_meg_excludes_large_couplings_but_not_a_bare_prompt_decay():
    def strength(**parameters):
        return point("charged-parent", m_s=100, **parameters).bounds()["mu-e-gamma"].strength

    assert strength(y=0.021) > 1 > strength(y=0.022)
    assert strength(ctau=0) == strength(ctau="inf") == math.inf


def test_electron_scattering():
    assert point("charged-parent", m_s=1, y=1).electron_cross_section_cm2 / 8.2e-53 == pytest.approx(1, rel=0.02)


@pytest.mark.parametrize(
    ("card", "parameters", "sqrt_s", "fb", "order"),
    [
        ("slepton", {"flavours": "e"}, 13000.0, 1.859, "NLO+NLL"),
        ("slepton", {"flavours": "e", "m_slepton": 550}, 13000.0, 0.426, "NLO+NLL"),  # between the table's masses
        ("slepton", {"flavours": "mu", "chirality": "right"}, 13600.0, 0.5768, "approximate NNLO+NNLL"),
        ("charged-parent", {}, 13000.0, 7.189, "NLO,"),
        ("charged-parent", {"order": "lo"}, 13000.0, 5.10, "LO,"),
    ],
)
def test_cross_sections_say_their_order(card, parameters, sqrt_s, fb, order):
    (process,) = point(card, **parameters).processes(sqrt_s)
    assert 1000 * process.cross_section_pb == pytest.approx(fb, rel=0.005)
    assert process.normalisation.startswith(order)


def test_missing_and_exhausted_tables_are_named():
    assert "no higher-order table at 8 TeV" in point("charged-parent").processes(8000.0)[0].normalisation
    assert point("charged-parent", m_f=1000).warnings() == []
    assert "outside the NLO table" in point("charged-parent", m_f=1200).warnings()[0]


@pytest.mark.parametrize("written", ["tau, e,mu", ["mu", "e", "tau"], "all", 3])
def test_flavours_may_be_written_in_several_ways(written):
    assert point("slepton", flavours=written).parameters()["flavours"] == "e,mu,tau"


@pytest.mark.parametrize(
    ("card", "parameters", "message"),
    [
        ("slepton", {"flavours": "muon"}, "did you mean 'mu'"),
        ("slepton", {"flavours": "e,e"}, "listed twice"),
        ("slepton", {"flavours": []}, "unknown flavour"),
        ("slepton", {"flavours": "tau", "m_lsp": 399}, "closes the decay to tau"),
        ("charged-parent", {"m_s": 400}, "m_s = 400 GeV closes"),
        ("charged-parent", {"y": 1e-8, "ctau": "1 m"}, "only one of them"),
        ("dark-radiation", {"m_b": 40}, "m_b: must be above m_Z/2"),
        ("dark-radiation", {"m_b": "7 TeV"}, "m_b: must be less than"),
    ],
)
def test_bad_parameters_are_refused(card, parameters, message):
    with pytest.raises(InputError, match=message):
        point(card, **parameters)


def test_an_excluded_range_is_never_the_end_of_the_points():
    assert excluded_range([1, 2, 3], [10, 0.1, 10]) == pytest.approx((1.5, 2.5))
    assert math.isnan(excluded_range([1, 2], [10, 0.1])[1])
    assert all(map(math.isnan, excluded_range([1, 2], [2, math.inf])))
