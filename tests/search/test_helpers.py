"""The helpers of the public module give what a physicist means, or refuse."""

import math

import awkward as ak
import numpy as np
import pytest

from recast.search import Check, InputError, count, gaussian_window, leading, none_of

PX = ak.Array([[10.0, 70.0, 60.0], [], [20.0]])
JETS = ak.zip({"px": PX, "py": 0 * PX, "pz": 0 * PX, "E": PX}, with_name="Momentum4D")


def test_count_takes_objects_or_a_condition():
    assert count(JETS).tolist() == count(JETS.pt).tolist() == [3, 0, 1]
    assert count(JETS.pt > 50).tolist() == count(JETS[JETS.pt > 50]).tolist() == [2, 0, 0]


def test_leading_needs_no_sorted_list():
    assert [leading(JETS, rank).pt.tolist() for rank in (0, 1)] == [[70, None, 20], [60, None, None]]
    assert leading(PX).tolist() == [10, None, 20]


@pytest.mark.parametrize("helper", [count, leading, none_of])
@pytest.mark.parametrize("values", [[0.5], [[[0.5], [0.5]]]])
def test_other_depths_are_refused(helper, values):
    with pytest.raises(InputError, match="one list for each event"):
        helper(ak.Array(values))


def test_none_of_takes_only_probabilities():
    assert none_of(ak.Array([[0.5, 0.5], []])).tolist() == [0.25, 1]
    with pytest.raises(InputError, match=r"not 1\.5"):
        none_of(ak.Array([[1.5, 1.5]]))


def test_a_window_may_be_open_and_far_in_a_tail():
    mean, tail = np.array([0.0, 10.0]), math.erfc(10 / math.sqrt(2)) / 2
    assert gaussian_window(mean, 1.0, 10, np.inf) == pytest.approx([tail, 0.5], rel=1e-9, abs=0)
    assert gaussian_window(mean, 1.0, -np.inf, 0) == pytest.approx([0.5, tail], rel=1e-9, abs=0)
    assert gaussian_window(mean, 1.0, -1, 1)[0] == pytest.approx(0.682689492)


def test_a_check_has_one_tolerance():
    with pytest.raises(InputError, match="not both"):
        Check("x", 1, 0, 1, "source", tolerance=0.1, within=1)
