"""How fast a search runs on a large HepMC file, against pyhepmc merely reading it.

    python benchmarks/reading.py FOLDER [--megabytes 1000] [--version 3] [--jobs 2]

The file repeats 50 Wh events with Pythia's full record. Times include the start of each program.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import awkward as ak
import numpy as np
import pyhepmc

from recast.console import captured_output
from recast.generators.pythia import start_pythia
from recast.inputs.card import load_card

DISTINCT_EVENTS = 50
MERE_READING = "import sys, pyhepmc; print(sum(1 for _ in pyhepmc.open(sys.argv[1])))"


def write_distinct_events(path: Path, version: int) -> None:
    settings = load_card("dark-photon")[1].processes_with_lepton(13000.0)[0].source.provenance()["settings"]
    with captured_output() as log:
        batch = start_pythia([*settings, "9000001:tau0 = 900", "9000001:mayDecay = on"], 1, log).nextBatch(
            DISTINCT_EVENTS
        )
    with pyhepmc.open(path, "w", format=f"hepmc{version}") as file:
        for number, entries in enumerate(batch.prt[:, 1:]):
            momentum = (ak.to_numpy(entries["p"][name]) for name in ("px", "py", "pz", "e"))
            vertex = (ak.to_numpy(ak.fill_none(entries["vProd"][name], 0.0)) for name in ("px", "py", "pz", "e"))
            mass, pdg, status, mother = (ak.to_numpy(entries[name]) for name in ("m", "id", "status", "mother1"))
            status = np.where(status > 0, 1, np.where(mother == 0, 4, 2))
            mother = np.where(mother > np.arange(len(mother)), 1, mother)  # pyhepmc needs mothers first
            event = pyhepmc.GenEvent()
            event.from_hepevt(number, *momentum, mass, pdg, status, np.column_stack([mother, mother]), None, *vertex)
            file.write(event)


def write_large_file(path: Path, megabytes: float, version: int) -> None:
    write_distinct_events(path, version)
    text = path.read_bytes()
    start, end = text.index(b"\nE ") + 1, text.rindex(b"HepMC::")
    with path.open("wb") as file:
        file.write(text[:start])
        file.writelines([text[start:end]] * max(1, round(megabytes * 1e6 / (end - start))))
        file.write(text[end:])


def timed(label: str, command: list[str], environment: dict[str, str]) -> None:
    began = time.perf_counter()
    child = subprocess.Popen(command, env=os.environ | environment, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{label} failed")
    wall, cpu = time.perf_counter() - began, usage.ru_utime + usage.ru_stime
    print(f"{label:22} {wall:7.1f} s wall {cpu:7.1f} s CPU {usage.ru_maxrss / 1024:6.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the file is kept between runs")
    parser.add_argument("--megabytes", type=float, default=1000)
    parser.add_argument("--version", type=int, choices=(2, 3), default=3)
    parser.add_argument("--jobs", default="2")
    arguments = parser.parse_args()
    path = arguments.folder / f"wh-{arguments.megabytes:g}MB.hepmc{arguments.version}"
    if not path.exists():
        write_large_file(path, arguments.megabytes, arguments.version)

    timed("pyhepmc, reading", [sys.executable, "-c", MERE_READING, str(path)], {})
    with tempfile.TemporaryDirectory(dir=arguments.folder) as scratch:
        command = [sys.executable, "-m", "recast", "run", "external", "--search", "atlas-susy-2019-14"]
        command += ["--input", str(path), "--cross-section", "1 fb", "--jobs", arguments.jobs, "--out", scratch]
        for label in ("search, first time", "search, second time"):
            timed(label, command, {"RECAST_CACHE": f"{scratch}/cache"})


if __name__ == "__main__":
    main()
