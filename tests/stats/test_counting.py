import numpy as np
import pyhf
import pytest
from scipy import stats

from recast.stats.bins import PULL_RANGE, Bins, Counts
from recast.stats.counting import background_nodes, event_limit
from recast.stats.workspace import background_workspace


def counts(observed, background, error=0.0):
    return Counts(observed, background, error, error)


@pytest.mark.parametrize("background", [(0, 0), (0.28, 0.04), (0.11, 0.11), (3, 2), (30, 5)])
def test_nothing_observed_gives_three_events(background):
    limit = event_limit(counts(0, *background))
    assert limit.observed == pytest.approx(np.log(20), rel=1e-4)
    assert "exact" in limit.method


@pytest.mark.parametrize("alpha", [0.05, 0.1])
@pytest.mark.parametrize("observed", [0, 1, 2, 5])
def test_without_background_it_is_the_classical_limit(observed, alpha):
    assert event_limit(counts(observed, 0), alpha=alpha).observed == pytest.approx(
        stats.chi2.ppf(1 - alpha, 2 * observed + 2) / 2, rel=1e-4
    )


def test_toys_give_five_percent_at_the_limit():
    limit = event_limit(counts(4, 4.1, 1.7), 0.3)
    rng = np.random.default_rng(1)
    background = rng.normal(4.1, 1.7, 1_000_000)
    background = background[background > 0]
    signal = limit.observed * 1.3 ** rng.normal(size=len(background))
    alone = rng.poisson(background)
    assert np.mean(rng.poisson(background + signal) <= 4) / np.mean(alone <= 4) == pytest.approx(0.05, rel=0.02)
    quantiles = np.quantile(alone, stats.norm.cdf([-2, -1, 0, 1, 2]), method="inverted_cdf")
    assert limit.expected == pytest.approx([event_limit(counts(int(n), 4.1, 1.7), 0.3).observed for n in quantiles])


def test_errors_weaken_the_limit():
    limits = [event_limit(counts(4, 4.1, error), signal).observed for error, signal in ((0, 0), (1.7, 0), (1.7, 0.3))]
    assert limits[0] < limits[1] < limits[2]


@pytest.mark.parametrize("alpha", [0.05, 0.1])
@pytest.mark.parametrize(("observed", "background", "error"), [(147, 144, 12), (29, 36, 5), (1_003_000, 1e6, 2000)])
def test_high_counts_agree_with_pyhf_over_any_range(observed, background, error, alpha):
    limit = event_limit(counts(observed, background, error), alpha=alpha)
    shift = {"lo_data": [background - error], "hi_data": [background + error]}
    samples = [
        {"name": "s", "data": [limit.observed], "modifiers": [{"name": "mu", "type": "normfactor", "data": None}]},
        {"name": "b", "data": [background], "modifiers": [{"name": "b", "type": "histosys", "data": shift}]},
    ]
    model = pyhf.Model({"channels": [{"name": "c", "samples": samples}]}, poi_name="mu")
    data = [observed, *model.config.auxdata]
    assert float(pyhf.infer.hypotest(1.0, data, model)) == pytest.approx(alpha, rel=0.02)
    _, band = pyhf.infer.hypotest(limit.expected[3] / limit.observed, data, model, return_expected_set=True)
    assert float(band[3]) == pytest.approx(alpha, rel=0.02)
    assert "asymptotic" in limit.method and list(limit.expected) == sorted(limit.expected)


def test_a_published_limit():
    # ATLAS, arXiv:1908.08215, region SF-0J with mT2 above 160 GeV: 14.3 observed, 14.5 +6.3 -4.2 expected.
    limit = event_limit(counts(37, 37.3, 3.0))
    assert (limit.observed, *limit.expected[1:4]) == pytest.approx((14.3, 10.3, 14.5, 20.8), rel=0.04)


@pytest.mark.parametrize("region", [Counts(1, 0.3, 0.1, 0.25), Counts(4, 2.0, 1.9, 0.4), Counts(0, 5.0, 0.2, 0.2)])
def test_the_backgrounds_rates_are_those_of_the_pyhf_model(region):
    rates = background_nodes(region)[0]
    pulls = region.lowest_pull + (np.polynomial.legendre.leggauss(len(rates))[0] + 1) / 2 * (
        PULL_RANGE - region.lowest_pull
    )
    channels, settings = background_workspace(Bins((region,)), ["a"])["channels"], {"histosys": {"interpcode": "code0"}}
    model = pyhf.Model({"channels": channels}, poi_name=None, modifier_settings=settings, validate=False)
    assert rates == pytest.approx([model.expected_actualdata([pull])[0] for pull in pulls])
