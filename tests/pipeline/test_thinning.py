"""The two-level estimate on toy events, whose true rate is known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recast.geometry.lifetimes import DecayLengths
from recast.pipeline.analysis import CHANCES, PASSED
from recast.pipeline.selection import Selection
from recast.pipeline.tally import tally
from recast.pipeline.thinning import FIRST, FULL, best_rule, systematic


@given(st.lists(st.floats(0.01, 1), min_size=1, max_size=30))
def test_each_event_is_kept_with_its_chance(chances):
    offsets = (np.arange(400) + 0.5) / 400
    kept = [systematic(np.array(chances), offset) for offset in offsets]
    assert np.bincount(np.concatenate(kept), minlength=len(chances)) / 400 == pytest.approx(chances, abs=0.003)
    assert all(abs(len(one) - sum(chances)) < 1 + 1e-9 for one in kept)


def toy(rng, kind, events, share=0.2):
    """Each event's probability to pass, whose mean is `share` / 2, and its score."""
    x, noise = rng.random(events), rng.random(events)
    passes = (x < share) * (0.4 + 0.2 * noise)
    score = {"good": x < share, "rough": x + 0.2 * rng.random(events) < 0.3, "blind": noise > 0.5, "wrong": x > share}
    return passes, score[kind] / score[kind].mean()


def thinned(rng, passes, scores, rule=FIRST):
    order = np.argsort(scores, kind="stable")
    kept = order[systematic(rule.chances(scores)[order], rng.random())]
    return passes[kept], scores[kept], rule.chances(scores)[kept]


def estimate(passes, chances):
    index = np.arange(len(passes))
    passed = {"copy": index, "step": 0 * index, "probability": passes}
    selection = Selection(
        {"a": [("cut", 0)]}, 1 / chances, index, {}, index, DecayLengths.fixed(len(index)), True, passed, []
    )
    return [one.item() for one in tally(selection, np.ones(1), {}, chances=chances).efficiency()]


@pytest.mark.parametrize("kind", ["good", "rough", "blind", "wrong"])
def test_the_rate_and_its_error_are_right_whatever_the_sketches_say(kind):
    rng = np.random.default_rng(3)
    samples = (thinned(rng, *toy(rng, kind, 2000)) for _ in range(400))
    values, variances = np.array([estimate(passes, chances) for passes, _, chances in samples]).T
    assert values.mean() == pytest.approx(0.1, abs=3.5 * values.std() / 20)
    assert values.std() == pytest.approx(np.sqrt(variances.mean()), rel=0.12)


def test_good_sketches_give_the_error_of_all_the_hard_events():
    rng = np.random.default_rng(4)
    every, scores = toy(rng, "good", 20_000)
    passes, _, chances = thinned(rng, every, scores)
    assert len(passes) < 0.3 * len(every)
    assert estimate(passes, chances)[1] == pytest.approx(every.var() / len(every), rel=0.02)


def rule_after(kind, events, share=0.2):
    rng = np.random.default_rng(5)
    passes, scores, chances = thinned(rng, *toy(rng, kind, events, share))
    return best_rule([{"guides": ["a"], "scores": scores, CHANCES: chances, PASSED: {"a": passes / chances}}], ["a"])


def test_sketches_that_foresee_nothing_are_given_up():
    assert rule_after("blind", 4000) == FULL
    assert rule_after("blind", 100) == FIRST  # too soon to tell
    assert rule_after("good", 4000) != FULL


def test_a_rare_trigger_lowers_the_floor_once_there_is_evidence():
    assert rule_after("good", 2000, share=0.005) == FIRST
    assert rule_after("good", 100_000, share=0.005).floor < FIRST.floor / 2
