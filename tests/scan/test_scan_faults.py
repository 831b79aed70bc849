"""Scans that are killed, crowded, short of disk, or spread over a cluster end with the same numbers."""

import errno
import json
import os
import signal
import socket
import threading

import pytest
from scan_kit import AXES, made, start_scan, wait_for, write_scan

import recast
from recast.pipeline.workers import DIED, Workers
from recast.scan.cluster import read_cluster

SMALL = AXES | {"ctau": AXES["ctau"] | {"points": 4}}


def alone(card):
    """The result of an undisturbed scan, which leaves no trace."""
    result = json.loads(recast.run_scan(card, jobs=1, cache=False).to_json())
    (card.parent / "made").unlink()
    return result


def test_dask_gives_the_local_numbers_though_a_worker_is_killed(tmp_path):
    distributed = pytest.importorskip("distributed")
    card = write_scan(tmp_path, scan=SMALL, events=400, refine={"precision": 0.1, "rounds": 1})
    local, killed = alone(card), []

    def kill_a_busy_worker():
        try:
            killed.append(int(wait_for(lambda: list(tmp_path.glob("waiting-*")))[0].name.split("-")[1]))
            os.kill(killed[0], signal.SIGKILL)
        finally:
            (tmp_path / "hold").unlink()

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, local_directory=tmp_path, **options) as cluster:
        workers = {nanny.pid for nanny in cluster.workers.values()}
        (tmp_path / "hold").touch()
        killer = threading.Thread(target=kill_a_busy_worker)
        killer.start()
        disturbed = recast.run_scan(card, scheduler=cluster.scheduler_address)
        killer.join()
        cached = recast.run_scan(card, scheduler=cluster.scheduler_address)
    assert killed[0] in workers
    assert json.loads(disturbed.to_json()) == json.loads(cached.to_json()) == local


def test_a_killed_scan_resumes_and_shares_its_cache(tmp_path, cache):
    card = write_scan(tmp_path, scan=SMALL, events=600, relic=False)
    expected = alone(card)
    (tmp_path / "hold").touch()
    with start_scan(card, cache) as victim:
        try:
            wait_for(lambda: list(tmp_path.glob("waiting-*")))
        finally:
            victim.kill()
    finished = made(tmp_path)
    assert len(finished) == 3

    def release():
        try:
            wait_for(lambda: len(list(tmp_path.glob("waiting-*"))) == 3)
        finally:
            (tmp_path / "hold").unlink()

    # Two runs take it up, and are released on the same chunk at once.
    with start_scan(card, cache) as other:
        threading.Thread(target=release).start()
        assert json.loads(recast.run_scan(card, jobs=1).to_json()) == json.loads(other.communicate()[0]) == expected
    so_far = made(tmp_path)
    assert all(so_far.count(chunk) == 1 for chunk in finished)
    assert json.loads(recast.run_scan(card, jobs=1).to_json()) == expected
    assert made(tmp_path) == so_far


def test_a_damaged_cache_is_rebuilt(tmp_path, cache):
    card = write_scan(tmp_path, scan=SMALL, relic=False)
    expected = recast.run_scan(card, jobs=1)
    for i, path in enumerate(sorted(cache.rglob("*.arrow"))):
        content = path.read_bytes()
        path.write_bytes([b"", content[:-20], content[:200] + bytes(300) + content[500:]][i % 3])
    assert recast.run_scan(card, jobs=1) == expected
    assert len(made(tmp_path)) == 6


def test_a_full_disk_loses_no_result(cli, tmp_path, monkeypatch):
    card = write_scan(tmp_path, scan=SMALL, relic=False)
    expected = alone(card)
    (tmp_path / "out").mkdir()
    (tmp_path / "out/result.json").write_text("earlier")

    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    monkeypatch.setattr("pathlib.Path.write_text", full)
    done = cli("scan", card, "--jobs", 1, "--out", "out")
    printed = json.loads(done.stdout)
    assert (done.returncode, printed["points"]) == (1, expected["points"])
    assert "No space left on device" in done.stderr and any("No space left" in text for text in printed["warnings"])
    assert (tmp_path / "out/result.json").read_text() == "earlier"


def test_failing_points_stop_no_other(cli, tmp_path):
    """One mass raises in its generator, and the model refuses one."""
    card = write_scan(tmp_path, scan=SMALL | {"mass": [100, 200, 666, 2000]}, relic=False)
    done = cli("scan", card, "--jobs", 1, "--out", "out")
    result = recast.load_scan(tmp_path / "out")
    assert done.returncode == 1
    assert [point.status == "failed" for point in result.points] == [False] * 8 + [True] * 8
    assert all(point.excluded is None for point in result.points[8:])
    page = (tmp_path / "out/report.html").read_text()
    for cause in ("ZeroDivisionError", "below 1 TeV"):
        assert cause in done.stderr and cause in page
    assert "8 FAILED" in done.stdout
    assert max(mass for ring in result.contours["shell"][0].excluded for mass, _ in ring) == 200
    assert min(mass for ring in result.contours["no-result"][0].excluded for mass, _ in ring) == pytest.approx(
        200, abs=1
    )


def test_a_task_that_kills_its_worker_fails_alone():
    class Halving:
        size = 1

        def __init__(self, number):
            self.number = number

        def __call__(self):
            return os._exit(9) if self.number == 2 else 2 // self.number

    first, *rest = Workers.local(2, cache=False).attempt([Halving(number) for number in (0, 1, 2, 3, -1)], "")
    assert (first.message.partition(":")[0], rest) == ("ZeroDivisionError", [2, DIED, 0, -2])


def test_a_scheduler_that_is_not_there_is_named(cli, tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("recast.scan.cluster._CONNECT_SECONDS", 0.3)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        done = cli("scan", write_scan(tmp_path), "--scheduler", f"tcp://127.0.0.1:{unused.getsockname()[1]}")
    assert (done.returncode, "no Dask scheduler answers" in done.stderr, made(tmp_path)) == (2, True, [])


@pytest.mark.parametrize(
    ("config", "lines"),
    [
        (
            "system: slurm\nqueue: short\naccount: llp\ndirectives: {constraint: el9}",
            ["#SBATCH -p short", "#SBATCH -A llp", "#SBATCH -t 01:30:00", "--cpus-per-task=4", "--constraint=el9"],
        ),
        (
            "system: htcondor\ndirectives: {+JobFlavour: '\"longlunch\"'}",
            ["+MaxRuntime = 5400", "MY.DaskWorkerCores = 4"],
        ),
    ],
)
def test_the_job_script_follows_the_config(tmp_path, config, lines):
    pytest.importorskip("dask_jobqueue")
    path = tmp_path / "cluster.yaml"
    path.write_text(config + "\njobs: 10\ncores: 4\nmemory: 8 GB\nwalltime: 90 min\nsetup: [source env.sh]")
    script = read_cluster(path, None).job_script()
    for line in [*lines, "source env.sh", "OMP_NUM_THREADS=1", "--nthreads 1", "--nworkers 4", "--no-dashboard"]:
        assert line in script


def test_batch_jobs_are_submitted_used_and_cancelled(tmp_path, monkeypatch):
    """Against stand-ins for Slurm's two commands, which run the job script on this machine."""
    pytest.importorskip("dask_jobqueue")
    stand_ins = {
        "sbatch": f'cp "$1" {tmp_path}/job; setsid bash {tmp_path}/job > {tmp_path}/log 2>&1 & echo "Submitted job $!"',
        "scancel": f'touch {tmp_path}/cancelled; kill -- "-$1" 2> /dev/null; true',
    }
    for name, script in stand_ins.items():
        (tmp_path / name).write_text(f"#!/bin/bash\n{script}\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    (tmp_path / "slurm.yaml").write_text("system: slurm\njobs: 1\ninterface: lo\n")
    card = write_scan(tmp_path, scan=SMALL, events=200, relic=False)
    local = alone(card)
    assert json.loads(recast.run_scan(card, cluster=tmp_path / "slurm.yaml", cache=False).to_json()) == local
    assert "tcp://127.0.0.1:" in (tmp_path / "job").read_text() and (tmp_path / "cancelled").exists()
