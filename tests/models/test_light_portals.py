"""The dark photon, the ALP and a stranger's portal, in FASER's data and in other far detectors."""

import math
import re

import pytest
from plugin_kit import blocks, page

import recast
from recast import InputError
from recast.core import catalog
from recast.pipeline.edges import edges_of
from recast.pipeline.plan import read_plan
from recast.pipeline.preparation import prepare

DARK_PHOTON, ALP = "faser-dark-photon-2023", "faser-alp-2024"
ALL = {"faser2": {"count_all": True}}
(EXAMPLE,) = (code for _, code in blocks(page("writing-a-model")) if "(Portal)" in code)


def run(model, parameters, *searches, options=None, **settings):
    card = {"model": str(model), "parameters": parameters, "searches": list(searches), "search_options": options or {}}
    return recast.run(card, **{"events": 3000, "jobs": 1, "lifetimes": []} | settings)


def signal(result, search):
    (region,) = result.searches[search].regions.values()
    return region.signal


@pytest.mark.parametrize(
    ("model", "parameters", "ctau", "events"),
    [
        ("vector-portal", {"m_a": 0.03, "epsilon": 1e-6}, 2.70, 180),
        ("vector-portal", {"m_a": 0.25, "epsilon": 2e-6}, 0.0470, 53.3),
        ("vector-portal", {"m_a": 1.1, "epsilon": 3e-7, "form_factor": 1.5}, 0.286, 12.7),
        ("alp-photon", {"m_a": 0.05, "g": 2e-4}, 0.00816, 7640),
    ],
)
def test_yields_are_those_model_computed_with_foresee(model, parameters, ctau, events):
    result = run(model, parameters, "faser2", options=ALL)
    assert result.derived["ctau_m"] == pytest.approx(ctau, rel=0.05)
    assert signal(result, "faser2") == pytest.approx(events, rel=0.15)


def test_a_run_gives_both_published_edges_at_ninety_percent(tmp_path):
    result = run("alp-photon", {"m_a": 0.03, "g": 6e-4}, ALP, lifetimes=None)
    assert result.limits[ALP].edges == [pytest.approx((2.02e-4, 1.86e-3), rel=0.06)]
    assert result.outcome == "excluded" and "90% CL" in result.verdict and "95%" not in result.verdict
    result.save(tmp_path, plots=False)
    assert recast.load_result(tmp_path).limits[ALP].edges == result.limits[ALP].edges


@pytest.mark.parametrize(
    ("epsilon", "outcome"), [(2e-6, "allowed"), (4.6e-6, "marginal"), (1.2e-5, "excluded"), (3e-4, "not-covered")]
)
def test_the_verdict_never_contradicts_fasers_curve(epsilon, outcome):
    """At 50 MeV FASER excludes 4.0e-6 to 3.2e-5."""
    result = run("vector-portal", {"m_a": 0.05, "epsilon": epsilon}, DARK_PHOTON)
    assert result.outcome == outcome and not any("effective events" in warning for warning in result.warnings)
    if outcome == "excluded":
        assert result.limits[DARK_PHOTON].mu * signal(result, DARK_PHOTON) == pytest.approx(math.log(10), rel=0.01)


def test_the_spread_holds_the_limit_of_another_form_factor():
    low, high = (run("vector-portal", {"m_a": 0.6, "epsilon": 5e-7, "form_factor": f}, "faser2") for f in (1, 2))
    limit, other = low.searches["faser2"].mu_limit, high.searches["faser2"].mu_limit.observed
    assert limit.errors.spread == pytest.approx((other / limit.observed, 1), rel=0.05)
    assert limit.range[0] < other < limit.observed / 3


def test_each_detectors_own_requirements_apply():
    alp = run("alp-photon", {"m_a": 0.05, "g": 2e-4}, "faser2", DARK_PHOTON)
    assert signal(alp, "faser2") == signal(alp, DARK_PHOTON) == 0
    assert any("charged_only: false" in warning for warning in alp.warnings) and alp.outcome == "not-covered"
    seen = run("alp-photon", {"m_a": 0.05, "g": 2e-4}, "faser2", options={"faser2": {"charged_only": False}})
    assert signal(seen, "faser2") == pytest.approx(7640, rel=0.15)
    with pytest.raises(InputError, match="own selection"):
        run("alp-photon", {}, DARK_PHOTON, options={DARK_PHOTON: {"count_all": True}})


def test_auto_takes_fasers_results_only_for_events_that_can_be_aimed():
    assert [*run("vector-portal", {}, "auto", events=200).searches] == [ALP, DARK_PHOTON]
    plan = read_plan("gluino", searches=["auto"])
    assert {ALP, DARK_PHOTON} <= prepare(plan, plan.model, plan.load_searches()).unfit.keys()


@pytest.mark.parametrize(
    ("model", "mass", "ends"), [("vector-portal", 2.5, "0.0011 to 1.975"), ("alp-photon", 1e-4, "0.001 to 2")]
)
def test_a_mass_outside_the_tables_is_refused_with_the_range(model, mass, ends):
    with pytest.raises(InputError, match=ends):
        run(model, {"m_a": mass}, "faser2")


@pytest.mark.parametrize("g", [3e-3, 1])
def test_an_alp_that_is_born_far_out_and_decays_at_once_is_not_covered(g):
    result = run("alp-photon", {"m_a": 0.04, "g": g}, ALP, "al3x")
    assert result.outcome == "not-covered" and "first tenth of the way" in result.verdict
    assert (signal(result, "al3x") == 0) == (g == 1)


def test_an_aimed_sample_gives_the_same_signal_from_its_file(tmp_path):
    result = run("vector-portal", {"m_a": 0.03, "epsilon": 3e-6}, DARK_PHOTON, events=500)
    (file,) = recast.export(result, tmp_path, "hepmc3")
    again = recast.run(
        "external", {"ctau": f"{result.derived['ctau_m']} m"}, searches=[DARK_PHOTON], input=file, jobs=1
    )
    assert signal(again, DARK_PHOTON) == pytest.approx(signal(result, DARK_PHOTON), rel=0.05)


def test_edges_beyond_the_list_stay_open():
    assert edges_of([1, 4, 16, 64], [0.5, 2, None, 0.5]) == [
        (None, pytest.approx(2)),
        (pytest.approx(63, rel=0.01), None),
    ]
    assert edges_of([1, 2], [3, None]) == []


@pytest.fixture
def stranger(tmp_path):
    def written(old="", new=""):
        assert old in EXAMPLE
        (tmp_path / "own.py").write_text(EXAMPLE.replace(old, new), encoding="utf-8")
        return tmp_path / "own.py"

    return written


def test_the_manuals_portal_runs_in_every_far_detector(stranger):
    far = [name for name, path in catalog.index("search").items() if path.is_file() and name not in (ALP, DARK_PHOTON)]
    result = run(stranger(), {"m": 2.2, "y": 1e-9}, *far, DARK_PHOTON, events=400)
    assert len(far) >= 10 and all(signal(result, name) > 0 for name in far)
    assert signal(result, DARK_PHOTON) == 0  # muons leave no energy in its calorimeter


def test_a_portal_with_a_lifetime_and_an_invisible_product(stranger):
    """A threshold of zero counts every visible decay, so a half that is invisible halves the signal."""
    old = 'Particle(9000001, "S", self.m, decays={(13, -13): 1})'
    new = 'DecayTable(Particle(9000001, "S", self.m, decays={(13, -13, 9000002): 0.5, (9000002, 9000002): 0.5}), '
    file = stranger(old, new + 'Particle(9000002, "N", 0.1))')
    file.write_text(file.read_text().replace("import HBAR_C,", "import DecayTable, HBAR_C,"))
    half = signal(run(file, {"y": 1e-9}, "codex-b"), "codex-b")
    assert half / signal(run(stranger(), {"y": 1e-9}, "codex-b"), "codex-b") == pytest.approx(0.5, abs=0.05)


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("others=(0.494,)", "others=(321,)", "masses of the others"),
        ("others=(0.494,)", "others=(4.5,)", "all its channels are closed"),
        ("return [ParentDecay(521, br=1e8 * self.y**2, others=(0.494,))]", "return 1e-8", "must return a list"),
        ("decays={(13, -13): 1}", "charge=1, decays={(-13, 14): 1}", "must be neutral"),
        ("(13, -13)", "(15, -15)", "closed at a mass"),
        ('coupling = "y"', 'coupling = "g"', "must name a parameter"),
    ],
)
def test_a_slip_in_a_portal_is_named(old, new, fault, stranger):
    with pytest.raises(InputError, match=re.escape(fault)) as caught:
        run(stranger(old, new), {}, "faser2", events=50, lifetimes=None)
    assert "search" not in str(caught.value)


def test_a_coupling_that_changes_the_events_gives_no_edges(stranger):
    result = run(stranger("others=(0.494,)", "others=(1e3 * self.y,)"), {}, "faser2", events=50, lifetimes=None)
    assert result.limits["faser2"].edges is None and "changes the events" in result.warnings[0]


def test_an_edge_beyond_the_models_range_stays_open(stranger):
    result = run(stranger("(1e-10, 1e-4)", "(1e-10, 1e-7)"), {"y": 1e-4}, "faser2", events=300, lifetimes=None)
    ((lower, upper),) = result.limits["faser2"].edges
    assert 1e-9 < lower < 1e-7 and upper is None


def test_a_branching_ratio_above_one_excludes_nothing(stranger):
    file = stranger("br=1e8 * self.y**2", "br=3")
    file.write_text(file.read_text().replace("(13, -13)", "(11, -11)"))
    result = run(file, {"m": 0.3, "y": 1e-8}, DARK_PHOTON)
    assert result.outcome == "marginal" and "exceeds one" in result.verdict
