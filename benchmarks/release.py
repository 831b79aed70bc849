"""Runs and scans to a precision, against the release that had none. It is taken from the repository's history."""

import io
import json
import math
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from bench import HERE, SEARCH, Bench, Cost, Row, on_one_core

from recast.scan.mesh import Mesh, crossed, largest_at_nodes, logarithm

RELEASE, LEPTONS = "8a8a301", "atlas-susy-2018-14"
ERROR = 0.03
MASSES, LIFETIMES = 9, 25


def installed(bench: Bench, commit: str) -> Bench:
    """A new copy, in which nothing is compiled yet."""
    archive = subprocess.run(["git", "archive", commit], cwd=HERE.parent, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(code := tempfile.mkdtemp(dir=bench.folder), filter="data")
    return replace(bench, code=Path(code))


def stored(bench: Bench, out: str) -> Any:
    return json.loads((bench.folder / out / "result.json").read_text())


def error_of(result: Any, search: str) -> float:
    """Of the yield, relative, in the same way for both."""
    regions = result["searches"][search]["regions"]
    own = [regions["combined"]] if "combined" in regions else regions.values()
    signal: float = sum(region["signal"] for region in own)
    return math.hypot(*(region["signal_error"] for region in own)) / signal if signal else math.inf


def precision(bench: Bench) -> Iterator[Row]:
    """Each figure of merit is the CPU time that a run would take for an error of 3%: its own, times (error/3%)²."""
    old, new = installed(bench, RELEASE), installed(bench, "HEAD")
    before, now = (one.recast("run", "dark-photon").wall for one in (old, new))
    yield Row("the README's first run, on all cores / the release", now, before, "s", gain=2)

    def merit(cost: Cost, out: str, search: str) -> float:
        return cost.cpu * (error_of(stored(bench, out), search) / ERROR) ** 2

    def pair(*arguments: object, events: int) -> list[partial[Cost]]:
        return [
            partial(old.recast, "run", *arguments, "--jobs", 1, "--events", events, out="old"),
            partial(new.recast, "run", *arguments, "--jobs", 1, "--precision", ERROR, out="new"),
        ]

    # The release's events are those that give it about that error.
    theirs, ours, bare = on_one_core(*pair("dark-photon", events=6000), partial(bench.bare_pythia, 60, 6000))
    photons = merit(ours, "new", SEARCH)
    yield Row("dark-photon at 3% / the release", photons, merit(theirs, "old", SEARCH), "CPU s", gain=3)
    yield Row("dark-photon at 3% / bare Pythia for its events", photons, merit(bare, "old", SEARCH), "CPU s", gain=2)

    for program in pair("slepton", "--search", LEPTONS, events=5)[:1]:
        program()  # compiles the kernel that the photons did not need
    theirs, ours = on_one_core(*pair("slepton", "--search", LEPTONS, events=600))
    yield Row(
        "slepton at 3% / the release", merit(ours, "new", LEPTONS), merit(theirs, "old", LEPTONS), "CPU s", gain=4
    )

    one, two = (new.recast("run", "dark-photon", "--precision", ERROR, "--jobs", jobs) for jobs in (1, 2))
    yield Row("dark-photon at 3%, two cores / one", two.wall, one.wall, "s", gain=1.8)
    tenth = new.recast("run", "dark-photon", "--precision", ERROR * math.sqrt(10), "--jobs", 1)
    yield Row("peak memory / 1 GB", one.memory, 1.0, "GB", at_most=1)
    yield Row("peak memory with ten times the events", one.memory, tenth.memory, "GB", at_most=1.2)


def contour_error(result: Any) -> float:
    """The most that one yield's error moves the contour, by its share in placing it, as a fraction of the plot."""
    points, mesh = result["points"], Mesh([[np.linspace(0, 1, MASSES), np.linspace(0, 1, LIFETIMES)]])
    field = np.reshape([logarithm(point["limits"][LEPTONS]["mu"] or math.inf) for point in points], (MASSES, -1))
    noise = np.reshape([min(error_of(point, LEPTONS), 1) / math.log(10) for point in points], field.shape)
    leverage = largest_at_nodes(np.where(crossed(field), 1 / mesh.slope(field), 0.0))
    return float(np.max(noise * leverage * mesh.nearness(field)))


def plane(bench: Bench) -> Iterator[Row]:
    """The release has its default of 2000 events. A contour that is less accurate counts by its error squared."""
    lifetimes = {"from": "0.1 mm", "to": "100 m", "points": LIFETIMES, "spacing": "log"}
    axes = {"m_slepton": {"from": 100, "to": 900, "points": MASSES}, "ctau": lifetimes}
    card = {"model": "slepton", "searches": [LEPTONS], "scan": axes}
    (bench.folder / "sleptons.yaml").write_text(json.dumps(card))
    old, new = installed(bench, RELEASE), installed(bench, "HEAD")
    for one in (old, new):
        one.recast("run", "slepton", "--search", LEPTONS, "--events", 5)  # compiles the kernels

    scan = ("scan", "sleptons.yaml", "--jobs", 1)
    with ThreadPoolExecutor(1) as thread:  # on the other core
        release = thread.submit(old.recast, *scan, out="old")
        costs = {asked: new.recast(*scan, "--precision", asked, out=str(asked)).cpu for asked in (0.05, 0.02)}
    accuracy = contour_error(stored(bench, "old"))
    for asked, ours in costs.items():
        own = contour_error(stored(bench, str(asked)))
        work = f"a plane of sleptons at {asked:.0%} ({ours:.0f} CPU s), contour within {own:.2%} against {accuracy:.2%}"
        yield Row(work, ours * max(own / accuracy, 1) ** 2, release.result().cpu, "CPU s", gain=5)
