"""Starting and stopping programs. The engines here are stand-ins that refuse; test_containers.py runs a real one."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from recast.core.errors import InputError, RecastError
from recast.generators.runtimes import Job, Runtime, TimedOutError, find_runtime, work_folder

NATIVE = Runtime("native")
# A program whose child outlives it unless the whole group is stopped.
SPAWNS = ["/bin/sh", "-c", "sleep 300 & echo $! > partial; mv partial child; wait"]


def wait_for(condition, seconds=60):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.05)


def is_gone(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid.strip()], capture_output=True, text=True).stdout
    return not state.strip() or state.strip().startswith("Z")


@pytest.fixture
def engines(tmp_path, monkeypatch):
    """A PATH that holds only the scripts which the test puts there."""
    monkeypatch.setenv("PATH", str(tmp_path))

    def install(name, script):
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)

    return install


def test_the_status_and_both_outputs_come_back(tmp_path):
    job = Job(
        ["/bin/sh", "-c", 'echo "$GREETING"; echo trouble >&2; exit 7'], tmp_path, environment={"GREETING": "a b"}
    )
    assert NATIVE.run(job, tmp_path / "log", None) == 7
    assert (tmp_path / "log").read_text() == "a b\ntrouble\n"


def test_arguments_never_become_shell_commands(tmp_path):
    words = ["; touch made", "$(touch made)", "`touch made`", "a 'b' \"c\"", "*"]
    NATIVE.run(Job(["printf", "%s\\n", *words], tmp_path), tmp_path / "log", None)
    assert (tmp_path / "log").read_text().splitlines() == words
    assert not (tmp_path / "made").exists()


def test_a_time_out_stops_the_children_too(tmp_path):
    with pytest.raises(TimedOutError, match="time-out of 2 s"):
        NATIVE.run(Job(SPAWNS, tmp_path), tmp_path / "log", 2)
    wait_for(lambda: is_gone((tmp_path / "child").read_text()))


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_the_program_ends_with_the_process_that_started_it(tmp_path, how):
    code = (
        "import signal; from pathlib import Path; from recast.generators.runtimes import Job, Runtime;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        f"Runtime('native').run(Job({SPAWNS!r}, Path({str(tmp_path)!r})), Path({str(tmp_path / 'log')!r}), None)"
    )
    with subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.DEVNULL) as owner:
        wait_for((tmp_path / "child").exists)
        owner.send_signal(how)
    wait_for(lambda: is_gone((tmp_path / "child").read_text()))


@pytest.mark.parametrize("name", ["docker", "podman", "apptainer"])
def test_a_missing_runtime_is_one_message_before_any_work(engines, cli, tmp_path, name):
    card = tmp_path / "card.yaml"
    card.write_text(f"model: dark-photon\ngenerator:\n  pythia: {{runtime: {name}, image: worker}}\n")
    done = cli("run", card)
    assert done.returncode == 2
    assert done.stderr.startswith(f"recast: generator.pythia.runtime: {name} is not installed")
    assert len(done.stderr.splitlines()) == 1
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("echo 'Cannot connect to the daemon' >&2; exit 1", "does not work: Cannot connect to the daemon"),
        ('echo \'{"ServerErrors":["no daemon"]}\'', "does not work: no daemon"),
        ('test "$1" = info', "no image 'worker'.*docker pull worker"),
    ],
)
def test_an_engine_that_refuses_is_quoted(engines, script, message):
    engines("docker", script)
    with pytest.raises(InputError, match=message):
        find_runtime("docker", "worker")


def test_apptainer_needs_its_image_file(engines, tmp_path):
    engines("singularity", "exit 1")
    with pytest.raises(InputError, match=r"absent\.sif: No such file"):
        find_runtime("apptainer", str(tmp_path / "absent.sif"))


@pytest.mark.parametrize("name", ["docker", "podman", "apptainer"])
def test_every_container_is_without_network_and_sees_inputs_read_only(name):
    line = " ".join(Runtime(name, name, "image", "sha256:1").command_line(Job(["x"], Path("/w"), [Path("/in")]), "c"))
    assert " --network none " in line
    assert " /in:/in:ro " in line and " /w:/w:rw " in line
    assert name == "apptainer" or f" --pull never --user {os.getuid()}:{os.getgid()} " in line


def test_root_in_a_rootless_container_is_the_user():
    line = Runtime("podman", "podman", "image", "sha256:1", rootless=True).command_line(Job(["x"], Path("/w")), "c")
    assert line[line.index("--user") + 1] == "0:0"


def test_a_path_cannot_change_a_mount():
    with pytest.raises(InputError, match="colon"):
        Job(["x"], Path("/w"), [Path("/in:/etc")]).mounts()


@pytest.mark.parametrize("names_it", [True, False])
def test_a_work_folder_stays_only_if_the_message_points_to_it(tmp_path, monkeypatch, names_it):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with pytest.raises(RecastError), work_folder("test") as folder:
        raise RecastError(f"see {folder}/log" if names_it else "failed")
    assert folder.exists() == names_it
