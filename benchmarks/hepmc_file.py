"""Write a large HepMC3 file, which repeats 50 Wh events with Pythia's full record.

python benchmarks/hepmc_file.py PATH MEGABYTES
"""

import sys
from pathlib import Path

import awkward as ak
import numpy as np
import pyhepmc

from recast.generators.pythia import started
from recast.pipeline.card import load_card

DISTINCT_EVENTS = 50


def write_distinct_events(path: Path) -> None:
    settings = load_card("dark-photon")[1].processes_with_lepton(13000.0)[0].source.provenance()["settings"]
    with started([*settings, "9000001:tau0 = 900", "9000001:mayDecay = on"], 1) as (pythia, _):
        batch = pythia.nextBatch(DISTINCT_EVENTS)
    with pyhepmc.open(path, "w", format="hepmc3") as file:
        for number, entries in enumerate(batch.prt[:, 1:]):
            momentum = (ak.to_numpy(entries["p"][name]) for name in ("px", "py", "pz", "e"))
            vertex = (ak.to_numpy(ak.fill_none(entries["vProd"][name], 0.0)) for name in ("px", "py", "pz", "e"))
            mass, pdg, status, mother = (ak.to_numpy(entries[name]) for name in ("m", "id", "status", "mother1"))
            status = np.where(status > 0, 1, np.where(mother == 0, 4, 2))
            mother = np.where(mother > np.arange(len(mother)), 1, mother)  # pyhepmc needs mothers first
            event = pyhepmc.GenEvent()
            event.from_hepevt(number, *momentum, mass, pdg, status, np.column_stack([mother, mother]), None, *vertex)
            file.write(event)


def write_large_file(path: Path, megabytes: float) -> None:
    write_distinct_events(path)
    text = path.read_bytes()
    start, end = text.index(b"\nE ") + 1, text.rindex(b"HepMC::")
    with path.open("wb") as file:
        file.write(text[:start])
        file.writelines([text[start:end]] * max(1, round(megabytes * 1e6 / (end - start))))
        file.write(text[end:])


if __name__ == "__main__":
    write_large_file(Path(sys.argv[1]), float(sys.argv[2]))
