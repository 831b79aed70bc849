"""All benchmarks. Each row is a ratio of two things measured in this run; use an otherwise idle machine.

    python benchmarks/run.py [--events N] [--only precision files ...] [--likelihood FOLDER]

Exits with 1 if a target is missed. docs/performance.md explains the rows.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from bench import HERE, SEARCH, Bench, Row, on_one_core, processes_at
from release import plane, precision

from recast.events.cache import Cache
from recast.pipeline.measurement import Measurement, measure
from recast.pipeline.workers import Workers
from recast.search import Search
from recast.search.loader import load_search

LIFETIMES = 50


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
    """A fixed number of events against bare Pythia, and for the error on the yield."""
    events = bench.events
    bench.photons(5, 1)  # compiles the kernels, which is done once for an installation
    one_core, bare = on_one_core(
        lambda: bench.photons(events, 1, cache="photons"), lambda: bench.bare_pythia(60, events)
    )
    yield Row(f"run, cold, {events} events a process / bare Pythia", one_core.cpu, bare.cpu, "CPU s", at_most=1.3)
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

    card = {"model": "dark-photon", "relic": False, "scan": {"m_phi": masses, "ctau": curve}}
    (bench.folder / "plane.yaml").write_text(json.dumps(card))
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
    groups: dict[str, Callable[[Bench], Iterator[Row]]] = {
        f.__name__: f for f in (precision, plane, generator, lifetimes, files)
    }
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
