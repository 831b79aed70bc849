"""Against the equations and numbers of Arias et al., arXiv:2507.15930."""

import math

import pytest

from recast.core.errors import InputError
from recast.pipeline.card import load_card
from recast.pipeline.plan import read_plan
from recast.pipeline.preparation import prepare


def model(**parameters):
    return load_card("dark-photon", parameters)[1]


def test_lifetime_of_equation_2_5():
    assert model(m_phi=60, m_dm=10, g_d=3e-10).ctau_mm == pytest.approx(1430, rel=0.015)


@pytest.mark.parametrize(("m_phi", "br", "lambda_hs"), [(60, 0.005, 2e-3), (60, 0.12, 1e-2), (30, 0.107, 5e-3)])
def test_pairs_of_branching_ratio_and_coupling_in_section_4_2(m_phi, br, lambda_hs):
    point = model(m_phi=m_phi)
    limits = point.limits_at(br / point.branching_ratio)
    assert limits["lambda_hs"] == pytest.approx(lambda_hs, rel=0.1)
    assert point.replace(lambda_hs=limits["lambda_hs"]).branching_ratio == pytest.approx(br)


def test_a_limit_above_one_is_no_limit():
    assert model().limits_at(1e6) == model().limits_at(math.inf) == {"br": None, "lambda_hs": None}


@pytest.mark.parametrize(
    ("ctau", "br"), [("inf", 0.107), ("50 m", 0.107 * math.exp(2 * 1.97 / (0.2917 * 50))), ("0", None)]
)
def test_invisible_decays_need_both_scalars_to_escape(ctau, br):
    point = model(m_phi=60, ctau=ctau)
    assert point.limits_at(point.bounds()["higgs-invisible"].strength)["br"] == (br and pytest.approx(br, rel=1e-3))


def test_samples_depend_on_the_masses_alone():
    def sources(**parameters):
        return [process.source for process in model(**parameters).processes(13000)]

    assert sources() == sources(ctau="1 km", lambda_hs=0.1, t_rh=1) != sources(m_dm=2)


def test_only_searches_with_a_prompt_lepton_lose_the_other_production_modes():
    def production_pb(search):
        plan = read_plan("dark-photon", searches=[search])
        (processes,) = prepare(plan, plan.model, plan.load_searches()).wanted.values()
        return sum(process.cross_section_pb for process in processes) / plan.model.branching_ratio

    assert production_pb("mathusla") == pytest.approx(55.1, rel=0.01)  # arXiv:1610.07922
    assert production_pb("atlas-susy-2019-14") == pytest.approx(0.865, rel=0.01)


def test_prompt_decays_are_not_undetected():
    assert model(ctau="0", lambda_hs=0.1).bounds()["higgs-undetected"].strength == math.inf
    assert model(ctau="1 cm", lambda_hs=0.1).bounds()["higgs-undetected"].strength < 1


def test_a_splitting_that_pythia_cannot_decay_is_refused():
    with pytest.raises(InputError, match="1 MeV"):
        model(m_dm=59.9999)
