"""Pythia in a real container. `.ci/containers` builds the image and runs these tests."""

import os
import signal
import subprocess
import sys
import time

import numpy as np
import pytest

import recast
from recast.events.cache import Cache
from recast.events.lhe import survey_lhe
from recast.generators.remote import RemoteSource, find_worker
from recast.generators.runtimes import Job, TimedOutError, find_runtime
from recast.generators.settings import PythiaSettings
from recast.generators.shower import LheFile, ShowerSource
from recast.model import PairProduction

IMAGE = os.environ.get("RECAST_TEST_PYTHIA_IMAGE")
ENGINE = os.environ.get("RECAST_TEST_RUNTIME", "podman")
PLACE = {"runtime": ENGINE, "image": IMAGE}

pytestmark = pytest.mark.skipif(not IMAGE, reason="needs the worker's image: set RECAST_TEST_PYTHIA_IMAGE")


@pytest.fixture
def runtime():
    return find_runtime(ENGINE, IMAGE)


def containers_on(folder):
    """The toolkit's containers that still exist, of those that mount the folder."""
    listing = [ENGINE, "ps", "--all", "--quiet", "--filter", "name=recast-", "--filter", f"volume={folder}"]
    return subprocess.run(listing, capture_output=True, text=True, check=True).stdout.split()


def wait_for(condition):
    end = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.2)


def test_a_run_gives_the_same_numbers_as_in_process(runtime):
    here, there = (
        recast.run({"model": "dark-photon", "generator": {"pythia": place}}, events=100, lifetimes=["1 m"], jobs=2)
        for place in ({}, PLACE)
    )
    mine, theirs = (result.searches["atlas-susy-2019-14"] for result in (here, there))
    assert sum(row.efficiency > 0 for row in mine.cutflow) > 5
    assert (theirs.cutflow, theirs.regions, theirs.mu_limit) == (mine.cutflow, mine.regions, mine.mu_limit)
    assert there.lifetime_curve == here.lifetime_curve
    for sample in theirs.samples:
        recorded = sample.source["pythia_worker"]
        assert (recorded["runtime"], recorded["image"], recorded["image_id"]) == (ENGINE, IMAGE, runtime.image_id)


def test_a_file_outside_the_container_is_showered_alike(tmp_path):
    pairs = PairProduction.sleptons("mu", "right", 200.0, 0.0).process("pairs", 13000.0).source
    file = tmp_path / "my events.lhe"
    file.write_text(pairs.les_houches(20, 1))
    source = ShowerSource((LheFile.of(survey_lhe(file)),), pairs.pythia_settings())
    remote = RemoteSource(source, find_worker(PythiaSettings(**PLACE))).ready(20, 1, Cache(None), 1)
    here, there = (each.chunks(20, 1)[0].produce() for each in (source, remote))
    assert len(here) == 20 and there.info == here.info
    np.testing.assert_array_equal(there.columns.px, here.columns.px)


def test_it_has_no_network_and_cannot_change_its_inputs(runtime, tmp_path):
    work, inputs = tmp_path / "work", tmp_path / "inputs"
    work.mkdir(), inputs.mkdir()
    script = f"tail -n +3 /proc/net/dev | cut -d: -f1 > interfaces; touch {inputs}/new"
    assert runtime.run(Job(["sh", "-c", script], work, [inputs]), tmp_path / "log", 120) != 0
    assert (work / "interfaces").read_text().split() == ["lo"]
    assert not (inputs / "new").exists()


def test_its_files_belong_to_the_user(runtime, tmp_path, monkeypatch):
    user = (os.getuid(), os.getgid())
    if user[0] == 0:  # root would own them in any case, so play another user
        user = (4321, 4322)
        os.chown(tmp_path, *user)
        monkeypatch.setattr(os, "getuid", lambda: user[0])
        monkeypatch.setattr(os, "getgid", lambda: user[1])
    assert runtime.run(Job(["touch", "made"], tmp_path), tmp_path / "log", 120) == 0
    assert ((tmp_path / "made").stat().st_uid, (tmp_path / "made").stat().st_gid) == user


def test_a_time_out_removes_the_container(runtime, tmp_path):
    with pytest.raises(TimedOutError):
        runtime.run(Job(["sh", "-c", "touch started; sleep 600"], tmp_path), tmp_path / "log", 10)
    assert (tmp_path / "started").exists()
    wait_for(lambda: not containers_on(tmp_path))


@pytest.mark.parametrize("how", ["Ctrl-C", "killed", "killed with its children"])
def test_the_container_ends_with_the_process_that_started_it(tmp_path, how):
    code = (
        "import signal; from pathlib import Path; from recast.generators.runtimes import Job, find_runtime;"
        f"signal.signal(signal.SIGINT, signal.default_int_handler); folder = Path({str(tmp_path)!r});"
        "job = Job(['sh', '-c', 'touch started; sleep 600'], folder);"
        f"find_runtime({ENGINE!r}, {IMAGE!r}).run(job, folder / 'log', None)"
    )
    with subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.DEVNULL) as owner:
        wait_for((tmp_path / "started").exists)
        assert len(containers_on(tmp_path)) == 1
        if how == "killed with its children":  # as a pool stops its workers
            listing = subprocess.run(["ps", "-o", "pid=", "--ppid", str(owner.pid)], capture_output=True, check=True)
            owner.send_signal(signal.SIGSTOP)
            os.kill(int(listing.stdout), signal.SIGKILL)
        owner.send_signal(signal.SIGINT if how == "Ctrl-C" else signal.SIGKILL)
    wait_for(lambda: not containers_on(tmp_path))


def test_a_plug_ins_own_code_reaches_the_container():
    card = {"model": "inelastic-dm", "searches": "faser", "events": 50}
    here, there = (recast.run(card | more, jobs=1) for more in ({}, {"generator": {"pythia": PLACE}}))
    assert there.searches["faser"].regions == here.searches["faser"].regions
