"""The two prompt dilepton searches and the detector effects that they use, on events made by hand."""

import awkward as ak
import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import norm
from toy_events import DARK, LLP, events_of, particle

from recast.geometry.decays import split_cascade
from recast.pipeline.analysis import select
from recast.pipeline.tally import tally
from recast.search import leading, mt2
from recast.search.loader import load_search

ATLAS, CMS = "atlas-susy-2018-32", "cms-sus-20-001"
MASS = 300.0
PARENTS = [(250, 0.9, 0.3), (250, -0.2, 0.3 + np.pi)]  # pT, η, φ
LEPTONS = [(200, 0.2, 0.0), (150, -0.5, 1.2)]


def pair(first=13, second=-13):
    event = []
    for code, parent, lepton in zip((first, second), PARENTS, LEPTONS, strict=True):
        mother = len(event)
        event += [particle(LLP, *parent, MASS, final=False), particle(code, *lepton, mother=mother)]
        event.append(particle(DARK, 5, 0, 0, 1.0, mother=mother))
    return event


def cascade_of(event, repeat):
    return split_cascade(events_of(*[event] * repeat), (LLP,))


def efficiencies(name, event, ctaus=None, repeat=200, **options):
    """For each region, the efficiency after each step (rows) for each cτ in mm (columns)."""
    selection = select(load_search(name, {name: options}), cascade_of(event, repeat), ctaus is not None)
    values = tally(selection, np.array(ctaus or [1.0]), {}).efficiency()[0]
    return {region: values[[step for _, step in steps]] for region, steps in selection.layout.items()}


def seen(name, event, repeat=400):
    search = load_search(name)
    return search.reconstruct(search._keep(cascade_of(event, repeat)))


def mean(event, values):
    return float(np.average(ak.to_numpy(ak.fill_none(values, 0)), weights=event.probability))


def brute_force(passes, ctau):
    """The probability that both leptons pass a cut on (d0, z0, η), by quadrature over each flight."""
    probability = 1.0
    for parent, lepton in zip(PARENTS, LEPTONS, strict=True):
        flight = -np.log((np.arange(20_000) + 0.5) / 20_000) * ctau * parent[0] * np.cosh(parent[1]) / MASS
        radius, z = flight / np.cosh(parent[1]), flight * np.tanh(parent[1])
        d0, along = radius * np.sin(parent[2] - lepton[2]), radius * np.cos(parent[2] - lepton[2])
        probability *= np.mean(passes(d0, z - along * np.sinh(lepton[1]), lepton[1]))
    return probability


def atlas_cuts(sigmas):
    return lambda d0, z0, eta: (
        (norm.cdf(sigmas - d0 / 0.02) - norm.cdf(-sigmas - d0 / 0.02)) * (abs(z0) / np.cosh(eta) < 0.5)
    )


@pytest.mark.parametrize(
    ("name", "region", "code", "passes"),
    [
        (ATLAS, "SF-0J-100-inf", 11, atlas_cuts(5)),
        (ATLAS, "SF-0J-100-inf", 13, atlas_cuts(3)),
        (CMS, "0j-225", 13, lambda d0, z0, eta: np.hypot(d0, z0 / np.cosh(eta)) < 8 * 0.02),
    ],
)
def test_impact_parameter_cuts_at_any_lifetime(name, region, code, passes):
    ctaus = [0.0, 0.05, 0.5, 5.0, 500.0, np.inf]
    after = efficiencies(name, pair(code, -code), ctaus, repeat=500)[region][2]
    expected = [brute_force(passes, ctau) / brute_force(passes, 0.0) for ctau in ctaus[1:-1]]
    assert after[1:-1] / after[0] == pytest.approx(expected, rel=0.12)
    assert after[0] > 0.5
    assert after[-1] == 0


def test_the_decay_position_option_is_equation_8():
    ctaus = np.array([0.3, 3.0, 30.0])
    after = efficiencies(ATLAS, pair(), [0.0, *ctaus], repeat=500, promptness="decay-position")["SF-0J-100-inf"][2]
    weight = 1.0
    for pt, eta, _ in PARENTS:
        longest = min(np.cosh(eta), 0.5 / abs(np.tanh(eta)))
        weight = weight * -np.expm1(-longest / (pt * np.cosh(eta) / MASS * ctaus))
    assert after[1:] / after[0] == pytest.approx(weight, rel=0.12)


def test_the_bins_add_up_to_the_inclusive_regions_and_flavours_go_their_way():
    jet = particle(130, 60, 0, 3.0)
    for event, channel in ((pair(), "SF-0J"), ([*pair(11, -13), jet], "DF-1J")):
        final = {region: steps[-1, 0] for region, steps in efficiencies(ATLAS, event, repeat=50).items()}
        assert final[f"{channel}-100-inf"] > 0.5
        assert sum(value for region, value in final.items() if region[-2] == "J") == pytest.approx(
            sum(value for region, value in final.items() if region.endswith("-100-inf"))
        )
    assert not any(steps[-1, 0] for steps in efficiencies(CMS, pair(11, -13), repeat=20).values())
    assert not any(steps[-1, 0] for steps in efficiencies(ATLAS, pair(13, 13), repeat=20).values())


def test_cms_keeps_an_event_only_if_its_jet_is_softer_than_the_leptons():
    for pt, passes in ((70, True), (260, False)):
        regions = efficiencies(CMS, [*pair(), particle(22, pt, 0, -1.5)], repeat=20)
        assert (sum(steps[-1, 0] for name, steps in regions.items() if name.startswith("jets")) > 0.5) == passes
        assert not any(steps[-1, 0] for name, steps in regions.items() if name.startswith("0j"))


def test_inclusive_regions_alone():
    search = load_search(ATLAS, {ATLAS: {"regions": "inclusive"}})
    search.prepare(None)
    assert len(search.info.contenders) == 16
    assert "binned" in load_search(ATLAS).info.contenders


@pytest.mark.parametrize(("hadron", "probability"), [(511, 0.85), (411, 0.37), (113, 0.04)])
def test_b_tags(hadron, probability):
    event = seen(ATLAS, [particle(hadron, 80, 1, 0, 5.0, final=False), particle(130, 80, 1.1, 0, mother=0)], 5)
    assert ak.flatten(event.jets.b_tag).tolist() == pytest.approx([probability] * 5)


def test_pileup_noise_moves_jets_and_met_together():
    event = seen(ATLAS, [particle(22, 100, 0, 0)], 3000)
    pt = leading(event.jets).pt
    assert ak.std(pt) == pytest.approx(np.hypot(4.7, 1.02), rel=0.05)
    assert (ak.std(event.met.px + pt), ak.std(event.met.py)) == pytest.approx((10, 10), rel=0.05)


def test_the_met_significance_counts_errors_along_the_met():
    event = seen(ATLAS, [particle(22, 500, 0, 1.0)])
    assert mean(event, event.met.significance) == pytest.approx(500 / np.hypot(10, 0.050 * 500), rel=0.01)
    across = seen(ATLAS, [particle(22, 500, 0, 0), particle(22, 500, 0, np.pi), particle(22, 300, 3, np.pi / 2)])
    error = np.sqrt(10**2 + 2 * (0.017 * 500) ** 2)  # the forward jet is no object
    assert mean(across, across.met.significance) == pytest.approx(300 / error, rel=0.02)


def test_an_electron_keeps_its_radiation():
    event = seen(ATLAS, [particle(11, 100, 0, 0), particle(22, 50, 0.01, 0)])
    assert ak.mean(event.electrons.pt) == pytest.approx(150, rel=0.005)
    assert mean(event, ak.num(event.electrons)) > 0.8


@pytest.mark.parametrize(("name", "gap"), [(ATLAS, 0.3), (CMS, 0.15)])
def test_cones_close_around_hard_leptons(name, gap):
    soft, hard = (seen(name, [particle(13, pt, 0, 0), particle(22, 100, gap, 0)], 20) for pt in (25, 300))
    assert mean(soft, ak.num(soft.muons)) == 0
    assert mean(hard, ak.num(hard.muons)) > 0.9


def test_mt2_is_the_least_larger_transverse_mass():
    event = seen(ATLAS, pair(), 2)
    values = mt2(leading(event.muons), leading(event.muons, 1), event.met, 50.0)
    assert ak.is_none(values).tolist() == (ak.num(event.muons) < 2).tolist()
    row = int(np.flatnonzero(ak.num(event.muons) == 2)[0])
    visible = np.array([event.muons[row].px.tolist(), event.muons[row].py.tolist()]).T
    met = np.array([event.met.px[row], event.met.py[row]])

    def larger(q):
        sides = zip(visible, (q, met - q), strict=True)
        return max(50**2 + 2 * (np.hypot(*p) * np.hypot(np.hypot(*k), 50) - p @ k) for p, k in sides)

    least = minimize(larger, met / 2, method="Nelder-Mead", options={"xatol": 1e-6}).fun
    assert values[row] == pytest.approx(np.sqrt(least), rel=1e-3)
