import numpy as np
from scipy import stats

from recast.core import dice

KEYS = dice.derive(np.array([7], dtype=np.uint64), np.arange(20_000))


def test_distributions():
    assert stats.kstest(dice.uniform(KEYS, "a"), "uniform").pvalue > 0.001
    assert stats.kstest(dice.normal(KEYS, "b"), "norm").pvalue > 0.001


def test_purposes_neighbours_and_children_are_uncorrelated():
    first = dice.uniform(KEYS, "a")
    others = [dice.uniform(KEYS, "b"), np.roll(first, 1), dice.uniform(dice.derive(KEYS, 0), "a")]
    assert np.all(np.abs(np.corrcoef([first, *others])[0, 1:]) < 4 / np.sqrt(len(KEYS)))


def test_the_sequence_is_splitmix64():
    # The first outputs of the reference implementation for the seed 1234567.
    outputs = dice.derive(np.array([1234567], dtype=np.uint64), np.arange(2))
    assert outputs.tolist() == [6457827717110365317, 3203168211198807973]
