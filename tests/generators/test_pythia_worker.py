"""Pythia in a process of its own."""

import sys

import numpy as np
import pytest

import recast
from recast.core.errors import InputError, RecastError
from recast.generators.pythia import PythiaChunk
from recast.generators.remote import RemoteChunk, Worker, find_worker
from recast.generators.runtimes import Runtime
from recast.generators.settings import PythiaSettings

CHUNK = PythiaChunk(("HiggsSM:ffbar2HW = on", "PartonLevel:MPI = off"), 5, 20)


def remote(chunk, timeout=None):
    return RemoteChunk(chunk, Worker(Runtime("native"), sys.executable, timeout), chunk.size)


@pytest.fixture(autouse=True)
def _logs_stay_with_the_test(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))


def test_a_native_worker_makes_the_same_events():
    here, there = CHUNK.produce(), remote(CHUNK).produce()
    assert here.info == there.info and here.columns.columns.keys() == there.columns.columns.keys()
    for name, column in here.columns.columns.items():
        np.testing.assert_array_equal(there.columns.columns[name], column, strict=True)
    np.testing.assert_array_equal(there.key, here.key, strict=True)
    assert remote(CHUNK).key != CHUNK.key  # another Pythia may make other events


def test_its_errors_arrive_as_they_are():
    with pytest.raises(InputError, match=r"^Pythia does not accept the setting 'No:such = 1'\.$"):
        remote(PythiaChunk(("No:such = 1",), 1, 1)).produce()


def test_a_time_out_says_where_the_log_is():
    with pytest.raises(RecastError, match=r"(?s)stopped at its time-out of 0\.05 s.*The whole log is"):
        remote(CHUNK, timeout=0.05).produce()


def test_a_python_that_does_not_start_is_refused_before_any_work():
    with pytest.raises(InputError, match=r"generator\.pythia\.program: '/no/python' must be Python 3\.11"):
        find_worker(PythiaSettings(runtime="native", program="/no/python"))


def test_a_models_own_decay_runs_in_the_worker():
    card = {"model": "inelastic-dm", "searches": "faser", "events": 50}
    here, there = (
        recast.run(card | {"generator": {"pythia": {"runtime": place}}}, jobs=1) for place in ("in-process", "native")
    )
    assert there.searches["faser"].regions == here.searches["faser"].regions
