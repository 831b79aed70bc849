"""Timing programs, each in a process of its own, and comparing the times with their targets."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from recast.events.source import Process
from recast.pipeline.card import load_card

HERE = Path(__file__).parent
SEARCH = "atlas-susy-2019-14"


@dataclass(frozen=True)
class Cost:
    cpu: float  # s, with all worker processes
    wall: float  # s
    memory: float  # GB, the peak of the largest process


@dataclass(frozen=True)
class Row:
    work: str
    ours: float
    baseline: float
    unit: str
    at_most: float | None = None  # ours/baseline
    gain: float | None = None  # baseline/ours

    @property
    def met(self) -> bool:
        return self.ours / self.baseline <= (self.at_most or 1 / (self.gain or 1))

    def __str__(self) -> str:
        ratio = (
            f"{self.baseline / self.ours:.2f} times less, target {self.gain:g}"
            if self.gain
            else f"{self.ours / self.baseline:.2f} times, target at most {self.at_most:g}"
        )
        sizes = f"{self.ours:.3g} against {self.baseline:.3g} {self.unit}"
        return f"{'met   ' if self.met else 'MISSED'} {self.work}: {sizes}; {ratio}"


@dataclass(frozen=True)
class Bench:
    """Runs programs in a scratch folder, each in a process of its own so that start-up counts."""

    folder: Path
    events: int
    code: Path | None = None  # a copy of the project, in place of the installed one

    def python(self, *arguments: object, cache: str = "") -> Cost:
        """Without a name for it, the cache is a new one."""
        store = self.folder / cache if cache else tempfile.mkdtemp(dir=self.folder)
        start = time.perf_counter()
        with tempfile.TemporaryFile("w+") as log:
            command = [sys.executable, *map(str, arguments)]
            # An installed package has its byte code.
            environment = os.environ | {"RECAST_CACHE": str(store), "PYTHONDONTWRITEBYTECODE": ""}
            environment |= {"PYTHONPATH": str(self.code)} if self.code else {}
            child = subprocess.Popen(command, cwd=self.folder, env=environment, stdout=log, stderr=log)
            _, child.returncode, usage = os.wait4(child.pid, 0)
            if child.returncode:
                log.seek(0)
                sys.exit(f"{command} failed:\n{log.read()}")
        return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, usage.ru_maxrss / 1e6)

    def recast(self, *arguments: object, cache: str = "", out: str = "out") -> Cost:
        return self.python("-m", "recast", *arguments, "--out", out, cache=cache)

    def photons(self, events: int, jobs: int, *more: str, cache: str = "") -> Cost:
        arguments = ("--set", "ctau=4.4m", "--events", events, "--jobs", jobs, *more)
        return self.recast("run", "dark-photon", *arguments, cache=cache)

    def bare_pythia(self, m_phi: float, events: int) -> Cost:
        settings = (json.dumps(process.source.provenance()["settings"]) for process in processes_at(m_phi))
        return self.python(HERE / "baselines.py", "pythia", events, *settings)


def on_one_core(*programs: Callable[[], Cost]) -> list[Cost]:
    """Run programs at once on the same core. The speed of a shared machine drifts, and then does so for all."""

    def pinned(program: Callable[[], Cost]) -> Cost:
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})  # of this thread, and so of its child
        return program()

    with ThreadPoolExecutor(len(programs)) as threads:
        return list(threads.map(pinned, programs))


def processes_at(m_phi: float) -> Sequence[Process]:
    return load_card("dark-photon", {"m_phi": m_phi})[1].processes_with_lepton(13000)
