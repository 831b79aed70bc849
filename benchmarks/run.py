"""All benchmarks. Each row is a ratio of two things measured in this run; use an otherwise idle machine.

    python benchmarks/run.py [--events N] [--only generator files ...] [--likelihood FOLDER]

Exits with 1 if a target is missed. docs/performance.md explains the rows.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from recast.events.cache import Cache
from recast.events.source import Process
from recast.pipeline.card import load_card
from recast.pipeline.measurement import Measurement, measure
from recast.pipeline.workers import Workers
from recast.search import Search
from recast.search.loader import load_search

HERE = Path(__file__).parent
SEARCH = "atlas-susy-2019-14"
LIFETIMES = 50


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

    def python(self, *arguments: object, cache: str = "") -> Cost:
        """Without a name for it, the cache is a new one."""
        store = self.folder / cache if cache else tempfile.mkdtemp(dir=self.folder)
        start = time.perf_counter()
        with tempfile.TemporaryFile("w+") as log:
            command = [sys.executable, *map(str, arguments)]
            # An installed package has its byte code.
            environment = os.environ | {"RECAST_CACHE": str(store), "PYTHONDONTWRITEBYTECODE": ""}
            child = subprocess.Popen(command, cwd=self.folder, env=environment, stdout=log, stderr=log)
            _, child.returncode, usage = os.wait4(child.pid, 0)
            if child.returncode:
                log.seek(0)
                sys.exit(f"{command} failed:\n{log.read()}")
        return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, usage.ru_maxrss / 1e6)

    def recast(self, *arguments: object, cache: str = "") -> Cost:
        return self.python("-m", "recast", *arguments, "--out", "out", cache=cache)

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


def plain_events(cache: Path, m_phi: float, ctaus: Sequence[float], events: int) -> list[float]:
    """How many times more events give the same error with one decay each and every efficiency thrown.

    That error is binomial. Such a sample costs at least bare Pythia's time, so gains built on this are lower bounds.
    """
    search = load_search(SEARCH)
    assert isinstance(search, Search)
    measured = measure({search: processes_at(m_phi)}, ctaus, events, 1, Workers(1, Cache(cache)))[SEARCH]
    factors = []
    for lifetime in range(len(ctaus)):
        binomial = 0.0
        for sample in measured.samples:
            passing = Measurement(search, (sample,)).efficiency("combined", lifetime).value
            binomial += (sample.cross_section_pb / measured.cross_section_pb) ** 2 * passing * (1 - passing) / events
        factors.append(binomial / measured.efficiency("combined", lifetime).error ** 2)
    return factors


def generator(bench: Bench) -> Iterator[Row]:
    """Against bare Pythia, on two cores, with more events, and for the error on the yield."""
    events = bench.events
    bench.photons(5, 1)  # compiles the kernels, which is done once for an installation
    one_core, bare = on_one_core(
        lambda: bench.photons(events, 1, cache="photons"), lambda: bench.bare_pythia(60, events)
    )
    yield Row(f"run, cold, {events} events a process / bare Pythia", one_core.cpu, bare.cpu, "CPU s", at_most=1.3)
    yield Row("two cores / one", bench.photons(events, 2).wall, bench.photons(events, 1).wall, "s", gain=1.8)

    tenth = bench.photons(events // 10, 1)
    yield Row("peak memory / 1 GB", one_core.memory, 1.0, "GB", at_most=1)
    yield Row("peak memory with ten times the events", one_core.memory, tenth.memory, "GB", at_most=1.2)
    yield Row("time with ten times the events", one_core.cpu, tenth.cpu, "CPU s", at_most=10)

    plain = bare.cpu * plain_events(bench.folder / "photons", 60, [4400.0], events)[0]
    yield Row("the same error at 4.4 m / accept-reject", one_core.cpu, plain, "CPU s", gain=5)


def lifetimes(bench: Bench) -> Iterator[Row]:
    """A curve against one lifetime, and a plane against a sample for each point."""
    events, masses = bench.events // 5, (50, 60)
    ctaus = [100 * 1000 ** (i / (LIFETIMES - 1)) for i in range(LIFETIMES)]
    curve = [f"{ctau} mm" for ctau in ctaus]
    call = "import recast; recast.run('dark-photon', dict(ctau='4.4 m'), events={}, jobs=1, lifetimes={})"
    one, many = on_one_core(*(partial(bench.python, "-c", call.format(events, others)) for others in ([], curve)))
    yield Row(f"{LIFETIMES} lifetimes, cold / one", many.cpu, one.cpu, "CPU s", at_most=1.3)

    plane = {"model": "dark-photon", "relic": False, "scan": {"m_phi": masses, "ctau": curve}}
    (bench.folder / "plane.yaml").write_text(json.dumps(plane))
    cost = bench.recast("scan", "plane.yaml", "--events", events, "--jobs", 1, cache="plane").cpu
    # One point of each mass is timed, and scaled to the lifetime at which a plain sample does best.
    plain = sum(
        LIFETIMES * bench.bare_pythia(mass, events).cpu * min(plain_events(bench.folder / "plane", mass, ctaus, events))
        for mass in masses
    )
    yield Row(f"{len(masses)} masses × {LIFETIMES} lifetimes / a sample for each point", cost, plain, "CPU s", gain=50)


def files(bench: Bench) -> Iterator[Row]:
    """A search on a HepMC file against reading it, and again at another lifetime."""
    search = ("run", "external", "--search", SEARCH, "--cross-section", "1 fb", "--jobs", 2)
    for name, megabytes in (("small", 1), ("large", bench.events / 5)):
        bench.python(HERE / "hepmc_file.py", name, megabytes)
    bench.recast(*search, "--input", "small", "--set", "ctau=1m")  # compiles the kernels
    reading = bench.python(HERE / "baselines.py", "hepmc", "large")
    first, second, bare = (
        bench.recast(*search, "--input", "large", "--set", *more, cache="files")
        for more in (["ctau=2m"], ["ctau=5m"], ["ctau=7m", "--no-plots"])
    )
    size = (bench.folder / "large").stat().st_size / 1e9
    yield Row(f"a search on {size:.2f} GB of HepMC, two cores / pyhepmc reading", first.wall, reading.wall, "s", 1)
    yield Row("the same file at another lifetime / the first pass", second.wall, first.wall, "s", gain=10)
    yield Row("the same with --no-plots", bare.wall, first.wall, "s", gain=10)
    yield Row("peak memory on that file / 1 GB", first.memory, 1.0, "GB", at_most=1)


def main() -> None:
    groups: dict[str, Callable[[Bench], Iterator[Row]]] = {f.__name__: f for f in (generator, lifetimes, files)}
    scripts = ("limits", "far_sampling", "portal_plane", "cosmology")
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--events", type=int, default=5000, help="for each process")
    parser.add_argument("--only", nargs="+", choices=[*groups, *scripts], default=[*groups, *scripts])
    parser.add_argument("--likelihood", help="the folder with ATLAS-SUSY-2018-32's bkgonly.json")
    options = parser.parse_args()

    met = True
    with tempfile.TemporaryDirectory() as folder:
        for name in options.only:
            print(f"== {name}", flush=True)
            if name in groups:
                for row in groups[name](Bench(Path(folder), options.events)):
                    print(row, flush=True)
                    met &= row.met
            else:
                extra: Sequence[str] = [options.likelihood] if name == "limits" and options.likelihood else []
                met &= subprocess.run([sys.executable, HERE / f"{name}.py", *extra]).returncode == 0
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
