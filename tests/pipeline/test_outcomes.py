"""The range of one limit, and the outcome that follows."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recast.pipeline.outcomes import Evidence


def sampled(mu, events, **rest):
    return Evidence(mu, simulation=events**-0.5, effective_events=events, events=1000, **rest)


@pytest.mark.parametrize(
    ("evidence", "outcome", "reason"),
    [
        (sampled(0.998, 70), "marginal", "range"),
        (sampled(1.1, 70), "marginal", "range"),
        (sampled(0.5, 70), "excluded", ""),
        (sampled(2.0, 70), "allowed", ""),
        (sampled(0.5, 1e4, accuracy=(0.9, 2.5)), "marginal", "range"),
        (sampled(1.5, 1e4, accuracy=(0.9, 2.5)), "allowed", ""),
        (sampled(0.9, 1e4, cross_section=0.2), "marginal", "range"),
        (sampled(0.5, 1e4, expected=1.2), "marginal", "deficit"),
        (sampled(1e-3, 1e4, doubts=("too light",)), "marginal", "too light"),
        (sampled(5.0, 1e4, doubts=("too light",)), "allowed", ""),
        (sampled(1e-3, 2), "undecided", "--events 30000"),
        (sampled(1e-3, 15), "excluded", ""),
        (sampled(0.9, 15), "undecided", "15 effective events"),
        (sampled(1e3, 2, unnoticed=0.1), "allowed", ""),
        (sampled(1e3, 2, unnoticed=5), "undecided", "effective events"),
        (Evidence(math.inf, effective_events=0, events=100, unnoticed=0.5), "allowed", ""),
        (Evidence(math.inf, effective_events=0, events=100, unnoticed=20), "undecided", "--events 4000"),
    ],
)
def test_the_rules(evidence, outcome, reason):
    judgement = evidence.judgement()
    assert judgement.outcome == outcome and reason in judgement.reason


@pytest.mark.parametrize(
    ("evidence", "expected"),
    [
        (sampled(0.1, 100), ("projection", "within reach")),
        (sampled(1.05, 100), ("projection", "at the edge")),
        (sampled(10, 100), ("projection", "beyond reach")),
    ],
)
def test_a_projection_never_excludes(evidence, expected):
    assert evidence.judgement(projected=True) == expected


def test_28_events_with_an_error_of_28_are_not_within_reach():
    assert sampled(3 / 28, 1).judgement(projected=True).outcome == "undecided"


@pytest.mark.parametrize("mean", [3, 12, 60, 500])
def test_the_range_holds_the_true_limit_in_nine_samples_of_ten(mean):
    counts = np.random.default_rng(1).poisson(mean, 1500)
    ranges = [sampled(mean / n, n).range for n in counts if n]
    assert 0.88 < np.mean([low <= 1 <= high for low, high in ranges]) < (0.93 if mean > 50 else 0.99)


@given(st.floats(1e-6, 1e6), st.floats(1, 1e5), st.floats(0, 0.5), st.floats(1, 3), st.floats(0, 10))
def test_no_error_makes_an_outcome_surer(mu, events, cross_section, accuracy, unnoticed):
    plain = sampled(mu, events)
    wide = sampled(mu, events, cross_section=cross_section, accuracy=(1 / accuracy, accuracy), unnoticed=unnoticed)
    assert wide.range[0] <= plain.range[0] * (1 + 1e-12) <= mu <= plain.range[1] <= wide.range[1] * (1 + 1e-12)
    assert wide.judgement().outcome in (plain.judgement().outcome, "marginal", "undecided")
