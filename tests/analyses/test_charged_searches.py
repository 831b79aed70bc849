"""The searches for displaced leptons and stable charged particles, on events made by hand and on model points."""

import math
from dataclasses import replace

import numpy as np
import pytest
from model_kit import point
from toy_events import DARK, events_of, particle

import recast
from recast.core.errors import InputError
from recast.geometry.decays import split_cascade
from recast.pipeline.analysis import select
from recast.pipeline.tally import tally
from recast.search import NotApplicableError
from recast.search.loader import load_search

SLEPTON = 1000013


@pytest.fixture(scope="module")
def searches():
    recipe = {"atlas-susy-2018-42": {"transverse_mass": "averaged"}}
    return {name: load_search(name, recipe) for name in ("atlas-susy-2018-14", "atlas-susy-2018-42", "cms-exo-13-006")}


def cutflows(search, event, ctau=None, repeats=1):
    """The efficiency after each step of each region; with `ctau` None the decays stay where they are."""
    record = events_of(*[event] * repeats)
    charge = np.where(np.abs(record.columns.pdg) == SLEPTON, -np.sign(record.columns.pdg), record.columns.charge)
    columns = record.columns.with_columns(charge=charge, invisible=record.columns.invisible & (charge == 0))
    selection = select(search, split_cascade(replace(record, columns=columns), (SLEPTON,)), ctau is not None)
    efficiency = tally(selection, np.array([ctau or 1.0]), {}).efficiency()[0][:, 0]
    return {region: [efficiency[i] for _, i in steps] for region, steps in selection.layout.items()}


def two_decays(first, second, d0=20.0):
    """Leptons, each as (code, pT, η), that start at ±`d0` along x and run along ±y."""
    event = []
    for sign, (code, pt, eta) in ((1, first), (-1, second)):
        decay = {"mother": len(event), "vertex": (sign * d0, 0, 0, 2 * d0)}
        event.append(particle(sign * SLEPTON, 300, 0, (1 - sign) * math.pi / 2, 400, final=False))
        event += [particle(sign * code, pt, eta, sign * math.pi / 2, **decay), particle(DARK, 100, 0, 0, **decay)]
    return event


@pytest.mark.parametrize(
    ("first", "second", "d0", "region"),
    [
        ((11, 70, 2.0), (11, 70, 2.0), 20, "ee"),
        ((13, 70, 1.0), (13, 70, 2.0), 20, "mm"),
        ((11, 170, 2.0), (13, 70, 2.0), 20, "em"),
        ((11, 150, 2.0), (13, 70, 2.0), 20, None),  # no trigger
        ((13, 70, 1.2), (13, 70, 2.0), 20, None),  # no muon in the barrel
        ((11, 200, 0.0), (11, 60, 0.0), 20, None),
        ((11, 200, 0.0), (11, 200, 2.48), 20, None),
        ((11, 200, 0.0), (11, 200, 0.0), 2.9, None),
        ((11, 200, 0.0), (11, 200, 0.0), 301, None),
    ],
)
def test_displaced_leptons_land_in_their_region(searches, first, second, d0, region):
    flows = cutflows(searches["atlas-susy-2018-14"], two_decays(first, second, d0))
    assert [name for name, flow in flows.items() if flow[-1] > 0] == ([region] if region else [])


def test_a_harder_prompt_lepton_takes_a_displaced_ones_place_and_a_close_photon_counts(searches):
    search, event = searches["atlas-susy-2018-14"], two_decays((11, 200, 0), (11, 60, 0))
    dressed = [*event, particle(22, 10, 0.05, -math.pi / 2, mother=3, vertex=(-20, 0, 0, 40))]
    assert cutflows(search, dressed)["ee"][-1] > 0.3
    assert cutflows(search, [*dressed, particle(11, 100, 0, 0)])["ee"][-1] == 0


def stable_pair(pt, mass, eta=0.0, second_pt=None):
    return [particle(SLEPTON, pt, eta, 0, mass), particle(-SLEPTON, second_pt or pt, eta, math.pi, mass)]


def test_ionisation_follows_the_recipe_for_a_decay_in_the_tracker(searches):
    # The second parent decays at once. Only the invisible daughters, 400 GeV in all, escape.
    event = [
        particle(SLEPTON, 0.525 * 600, 0, 0, 600, final=False),
        particle(DARK, 250, 0, 0, mother=0, vertex=(600, 0, 0, 1300)),
        particle(-SLEPTON, 300, 0, math.pi, 600, final=False),
        particle(DARK, 200, 0, 0, mother=2),
    ]
    flows = cutflows(searches["atlas-susy-2018-42"], event)
    assert flows["high"] == pytest.approx(
        [1, 0.998, 0.998, 0.998 * 0.67, 0.998 * 0.67 * (0.74 - 0.052 * 0.6)], rel=1e-4
    )


def test_a_stable_pair_has_missing_momentum_only_if_one_is_taken_for_a_muon(searches):
    search = searches["atlas-susy-2018-42"]
    tag = float(search.tables["muon_tag"](0.6, 0.0))
    _, triggered, selected, *_ = cutflows(search, stable_pair(450, 600))["low"]
    assert triggered < 0.001
    assert selected / triggered == pytest.approx(2 * tag * (1 - tag) + 0.016 * (tag**2 + (1 - tag) ** 2), rel=1e-4)


def test_the_cut_on_transverse_mass_keeps_only_the_track_that_is_taken_for_a_muon():
    search = load_search("atlas-susy-2018-42")
    tag, track = float(search.tables["muon_tag"](0.6, 0.0)), float(search.tables["track_high"](0.75))
    _, triggered, _, _, found, _ = cutflows(search, stable_pair(450, 600))["high"]
    assert found / triggered == pytest.approx(2 * tag * (1 - tag) * track / 0.87, rel=1e-4)


@pytest.mark.parametrize(("radius", "passes"), [(600, False), (2500, True)])
def test_the_cut_on_transverse_mass_sees_a_shower_where_it_lands(radius, passes):
    # The pion flies against its parent. From the tracker it reaches the far side, and the missing momentum lies along
    # the track. In the calorimeter it stays on the track's side, and the missing momentum points away.
    decay = {"mother": 0, "vertex": (radius, 0, 0, 2.2 * radius)}
    event = [
        particle(SLEPTON, 0.525 * 600, 0, 0, 600, final=False),
        particle(211, 400, 0, math.pi, **decay),
        particle(DARK, 450, 0, 0, **decay),
    ]
    _, _, selected, after_cut, _, _ = cutflows(load_search("atlas-susy-2018-42"), event)["high"]
    assert (selected, after_cut) == pytest.approx((0.998, 0.998 * passes))


def test_mass_windows_follow_the_mass():
    search = load_search("atlas-susy-2018-42")
    search.prepare(point("charged-parent", m_f=1390))
    assert (search.info.regions["high"].observed, search.warnings) == (7, [])
    search.prepare(point("charged-parent", m_f=250))
    assert "made for 300 GeV" in search.warnings[0]
    search.prepare(point("charged-parent", m_f=150))
    assert search.info.regions["low"].observed == 54
    for mass in (80, 100, 149):
        with pytest.raises(NotApplicableError, match=r"outside its range.*starts at 120 GeV"):
            search.prepare(point("charged-parent", m_f=mass))


def test_stable_particles_survive_exponentially_and_must_be_isolated(searches):
    search, event = searches["cms-exo-13-006"], stable_pair(500, 500, second_pt=10)
    assert 0.5 < cutflows(search, event)["m300"][-1] < 1
    assert cutflows(search, event, 6000.0, repeats=1500)["m300"][2] == pytest.approx(math.exp(-9 / 6), rel=0.08)
    assert cutflows(search, [*event, particle(211, 60, 0.1, -0.1)])["m300"][1] == 0
    assert cutflows(search, [*event, particle(12, 300, 0.1, -0.1)])["m300"][1] == 1


@pytest.mark.parametrize(("mass", "region"), [(160, "m0"), (170, "m100"), (490, "m200"), (500, "m300")])
def test_the_mass_threshold_is_below_six_tenths_of_the_mass(mass, region):
    search = load_search("cms-exo-13-006")
    search.prepare(point("charged-parent", m_f=mass))
    assert search.info.contenders == (region,)


def test_regions_that_are_set_for_a_point_are_checked_and_leave_the_rest():
    search = load_search("cms-exo-13-006")
    before = search.info
    search.set_regions({"m0": {"observed": 1, "background": 0.7}})
    assert (search.info.regions["m0"].observed, search.info.regions["m0"].background_error) == (1, 0)
    search.set_regions({"m0": before.regions["m0"]})
    assert search.info == before
    with pytest.raises(InputError, match="observed"):
        search.set_regions({"m0": {"observed": -1, "background": 0.7}})
    with pytest.raises(InputError, match="m400"):
        search.set_regions(deciding=["m400"])


@pytest.mark.parametrize("name", ["atlas-susy-2018-14", "atlas-susy-2018-42", "cms-exo-13-006"])
def test_a_batch_without_long_lived_particles_or_leptons_passes_nothing(name):
    flows = cutflows(load_search(name), [particle(211, 50, 0, 0)])
    assert {efficiency for flow in flows.values() for efficiency in flow} == {0}


def finding(search, card="slepton", **parameters):
    return load_search(search).evaluate(point(card, **parameters))


def test_cms_limits_one_flavour_of_three_and_atlas_their_sum():
    at_700 = {"m_slepton": 700, "flavours": "all"}
    assert finding("cms-exo-18-003", ctau="1 cm", **at_700).mu_observed == pytest.approx(0.1491 / 0.1235, rel=2e-3)
    atlas = finding("atlas-susy-2018-14-grid", ctau="0.1 ns", **at_700)
    assert atlas.mu_observed == pytest.approx(0.189 / (3 * 0.1235), rel=2e-3)


@pytest.mark.parametrize("search", ["atlas-susy-2018-14-grid", "cms-exo-18-003"])
@pytest.mark.parametrize("flavours", ["all", "mu", "e,mu"])
@pytest.mark.parametrize("parameters", [{"ctau": 0}, {"ctau": "inf"}, {"ctau": "20 m"}, {"m_slepton": 950}])
def test_points_outside_a_grid_are_marked(search, flavours, parameters):
    found = finding(search, flavours=flavours, **parameters)
    assert (found.excluded, found.mu_observed) == (False, None)
    assert "not extrapolated" in found.warnings[0]


def test_one_flavour_takes_the_cross_section_on_the_contour_and_doubts_it_at_low_mass():
    heavy, light = (finding("cms-exo-18-003", flavours="mu", ctau="4 cm", m_slepton=m) for m in (594.4, 200))
    assert (heavy.mu_observed, heavy.doubts) == (pytest.approx(1), ())
    # CMS itself excludes its own model there, but says nothing of a smaller rate.
    assert light.doubts == () and light.accuracy[1] > 5
    rarer = finding("cms-exo-18-003", flavours="mu", ctau="4 cm", m_slepton=200, chirality="right")
    assert "a factor of 1.5" in rarer.doubts[0]


def test_between_the_lifetimes_of_its_grid_atlas_s_contour_is_met():
    at_the_tip = finding("atlas-susy-2018-14-grid", flavours="all", m_slepton=819, ctau="0.21 ns")
    assert at_the_tip.mu_observed == pytest.approx(1, abs=0.1)


def test_the_edge_of_a_grid_is_inside_and_a_hole_is_not():
    assert finding("atlas-susy-2018-14-grid", flavours="e", ctau="0.01 ns").mu_observed == pytest.approx(
        1.205, rel=2e-3
    )
    assert finding("atlas-susy-2018-14-grid", flavours="all", m_slepton=800, ctau="10 ns").mu_observed > 1
    assert finding("atlas-susy-2018-14-grid", flavours="all", m_slepton=850, ctau="5 ns").mu_observed is None


@pytest.mark.parametrize("search", ["atlas-susy-2018-14-grid", "cms-exo-18-003", "lep-sleptons"])
@pytest.mark.parametrize(
    ("card", "parameters"), [("charged-parent", {}), ("dark-photon", {}), ("slepton", {"m_lsp": 200})]
)
def test_published_limits_refuse_other_models(search, card, parameters):
    with pytest.raises(InputError, match="does not apply"):
        recast.run(card, parameters, searches=[search], jobs=1)


@pytest.mark.parametrize(
    ("mass", "flavours", "excluded", "recalled"),
    [(90, "all", True, False), (95, "all", True, True), (97, "all", False, False), (70, "e", False, False)],
)
def test_lep_says_when_an_exclusion_rests_on_a_recalled_figure(mass, flavours, excluded, recalled):
    found = finding("lep-sleptons", "dark-radiation", m_b=mass, flavours=flavours)
    assert (found.excluded, bool(found.warnings)) == (excluded, recalled)


def test_one_run_covers_every_lifetime_and_names_what_decides():
    result = recast.run("charged-parent", {"m_f": 300}, events=100, lifetimes=["0", "inf"], jobs=2, cache=False)
    assert result.verdict.startswith("Excluded at 95% CL by atlas-susy-2018-14")
    prompt, stable = ({name for name, limit in p.limits.items() if limit.excluded} for p in result.lifetime_curve)
    assert "atlas-susy-2018-32" in prompt <= {"atlas-susy-2018-32", "cms-sus-20-001"}
    assert "cms-exo-13-006" in stable <= {"cms-exo-13-006", "atlas-susy-2018-42"}
