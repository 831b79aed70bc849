"""Limits from several regions, against pyhf and against toys."""

import numpy as np
import pyhf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recast.stats.bins import Bins, Counts
from recast.stats.combined import FullLikelihood, combined_limit
from recast.stats.counting import exact_limit
from recast.stats.histfactory import Background
from recast.stats.limits import FitError
from recast.stats.weighted import _weights, weighted_limit
from recast.stats.workspace import background_workspace, with_signal

EMPTY = Bins((Counts(0, 0.46, 0.1, 0.1), Counts(0, 0.11, 0.11, 0.2), Counts(0, 0.007, 0.007, 0.019)))
COVARIANCE = ((100.0, 30.0, -4.0), (30.0, 25.0, 2.0), (-4.0, 2.0, 9.0))
shares = st.lists(st.just(0.0) | st.floats(0.01, 1), min_size=3, max_size=3).filter(any).map(np.array)


def busy(observed, covariance=None):
    backgrounds = ((100.0, 8.0, 12.0), (40.0, 5.0, 5.0), (12.0, 4.0, 2.0))
    return Bins(tuple(Counts(n, *b) for n, b in zip(observed, backgrounds, strict=True)), covariance)


def every_modifier():
    def modifier(name, kind, data=None):
        return {"name": name, "type": kind, "data": data}

    first = [
        modifier("scale", "normfactor"),
        modifier("lumi", "lumi"),
        modifier("shape", "histosys", {"lo_data": [47.0, 21.0], "hi_data": [56.0, 22.0]}),
        modifier("sample_size", "staterror", [3.0, 2.0]),
    ]
    second = [modifier("rate", "normsys", {"lo": 0.9, "hi": 1.4}), modifier("fakes", "shapesys", [2.0, 1.5])]
    samples = [
        {"name": "a", "data": [50.0, 20.0], "modifiers": first},
        {"name": "b", "data": [9.0, 5.0], "modifiers": second},
    ]
    control = [{"name": "a", "data": [200.0], "modifiers": first[:2]}]
    lumi = {"name": "lumi", "auxdata": [1.0], "sigmas": [0.02], "inits": [1.0], "bounds": [[0.9, 1.1]]}
    return {
        "version": "1.0.0",
        "channels": [{"name": "signal", "samples": samples}, {"name": "control", "samples": control}],
        "observations": [{"name": "signal", "data": [70.0, 24.0]}, {"name": "control", "data": [215.0]}],
        "measurements": [{"name": "m", "config": {"poi": "mu", "parameters": [lumi]}}],
    }


def assert_pyhf_agrees(limit, workspace):
    """A change of 2% in CLs is one of about 0.5% in the limit."""
    workspace = pyhf.Workspace(workspace)
    model = workspace.model()
    data = workspace.data(model)
    assert pyhf.infer.hypotest(limit.observed, data, model) == pytest.approx(0.05, rel=0.02)
    for band in (0, 2):
        expected = pyhf.infer.hypotest(limit.expected[band], data, model, return_expected_set=True)[1]
        assert expected[band] == pytest.approx(0.05, rel=0.02)


@given(shares, st.sampled_from([1e-40, 1.0, 1e8]))
def test_nothing_observed_allows_three_events_however_they_are_shared(signal, scale):
    limit = combined_limit(EMPTY, scale * signal, 0.0)
    assert limit.observed * scale * signal.sum() == pytest.approx(-np.log(0.05), rel=1e-3)
    assert limit.method.startswith("exact")


@pytest.mark.parametrize("covariance", [None, ((2.89, 0.0), (0.0, 1.0))])
def test_one_filled_region_gives_its_own_exact_limit(covariance):
    counts = Counts(4, 4.1, 1.7, 1.7)
    limit, alone = (
        weighted_limit(Bins((counts, Counts(9, 2, 1, 1)), covariance), np.array([1.0, 0]), 0.1),
        exact_limit(counts, 0.1),
    )
    assert [limit.observed, *limit.expected] == pytest.approx([alone.observed, *alone.expected], rel=0.003)


def test_toys_give_five_percent_at_the_exact_limit():
    bins, signal = (
        Bins((Counts(1, 0.3, 0.05, 0.05), Counts(7, 5.0, 1.0, 1.0), Counts(1, 2.0, 0.4, 0.4))),
        np.array([1.0, 2, 0.5]),
    )
    mu, weights, rng = combined_limit(bins, signal, 0.0).observed, _weights(bins, signal), np.random.default_rng(1)
    assert mu == weighted_limit(bins, signal, 0.0).observed
    backgrounds = np.abs(rng.normal(bins.background, [0.05, 1.0, 0.4], (200_000, 3)))
    with_it, without = (
        np.mean(rng.poisson(backgrounds + s) @ weights <= bins.observed @ weights) for s in (mu * signal, 0)
    )
    assert with_it / without == pytest.approx(0.05, rel=0.04)


def test_an_empty_region_beside_a_busy_one_is_not_left_to_asymptotics():
    bins = Bins((Counts(0, 0.1, 0.02, 0.02), Counts(100, 100.0, 5.0, 5.0)))
    limit = combined_limit(bins, np.array([1.0, 0.2]), 0.0)
    assert limit.method.startswith("exact")
    assert limit.observed == pytest.approx(3.0, rel=0.02)


@pytest.mark.parametrize(
    ("observed", "covariance"), [((120, 55, 20), None), ((85, 30, 0), None), ((95, 48, 9), COVARIANCE)]
)
def test_asymptotic_limits_are_those_of_pyhf(observed, covariance):
    bins, signal, names = busy(observed, covariance), np.array([30.0, 20.0, 6.0]), ["z", "a", "m"]
    limit = combined_limit(bins, signal, 0.15)
    assert limit.method.startswith("asymptotic")
    places = [(name, 0) for name in names]
    assert_pyhf_agrees(
        limit, with_signal(background_workspace(bins, names), places, signal, 0.15, bins.rough_limit(signal))
    )


def test_the_workspace_has_the_covariance():
    background = Background(background_workspace(busy((1, 1, 1), COVARIANCE), "abc"))
    slopes = background.derivatives(background.start)[0]
    assert slopes @ slopes.T == pytest.approx(np.array(COVARIANCE))


@given(
    shares,
    st.sampled_from([1e-60, 1e-3, 1e9]),
    st.tuples(st.integers(60, 200), st.integers(10, 90), st.integers(0, 40)),
)
def test_limits_scale_with_the_signal_and_bands_rise(signal, scale, observed):
    bins = busy(observed, COVARIANCE)
    signal = signal + np.array([0.5, 0.5, 0])
    limit = combined_limit(bins, signal, 0.1)
    assert combined_limit(bins, scale * signal, 0.1).observed * scale == pytest.approx(limit.observed, rel=1e-3)
    assert list(limit.expected) == sorted(limit.expected)


def test_a_full_likelihood_with_every_kind_of_modifier():
    places, signal = [("signal", 1), ("signal", 0)], np.array([10.0, 4.0])
    bins = Bins((Counts(24, 26.0, 3.0, 3.0), Counts(70, 63.0, 7.0, 7.0)))
    limit = combined_limit(bins, signal, 0.1, FullLikelihood(every_modifier(), places))
    assert "published likelihood" in limit.method
    assert_pyhf_agrees(limit, with_signal(every_modifier(), places, signal, 0.1, bins.rough_limit(signal)))


@pytest.mark.parametrize("size", [0.3, 1.6])
def test_derivatives_are_those_of_the_rates(size):
    background = Background(every_modifier())
    theta = background.start + size * np.abs(np.cos(np.arange(len(background.start))))
    steps = 1e-6 * np.eye(len(theta))
    numerical = [(background.rates(theta + h) - background.rates(theta - h)) / 2e-6 for h in steps]
    assert background.derivatives(theta)[0] == pytest.approx(np.transpose(numerical), abs=1e-5)


def test_a_full_likelihood_at_low_counts_is_treated_exactly():
    full = FullLikelihood(background_workspace(EMPTY, "abc"), [(name, 0) for name in "abc"])
    assert 4 * combined_limit(EMPTY, np.array([1.0, 1, 2]), 0.0, full).observed == pytest.approx(3.0, rel=0.005)


def test_a_model_that_cannot_give_the_data_is_a_failed_fit():
    workspace = every_modifier()
    workspace["channels"][1]["samples"][0]["data"] = [0.0]
    with pytest.raises(FitError):
        combined_limit(
            busy((70, 24, 12)),
            np.ones(3),
            0.0,
            FullLikelihood(workspace, [("signal", 0), ("signal", 1), ("control", 0)]),
        )
