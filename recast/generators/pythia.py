"""Pythia 8, run in this process in seeded chunks."""

import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import awkward as ak
import numpy as np

from recast import dice
from recast.arrays import Columns, Jagged
from recast.console import captured_output
from recast.errors import InputError, RecastError
from recast.events.cache import digest
from recast.events.record import PRODUCTION, Events, build_events, concatenate
from recast.events.source import Chunk, Source
from recast.versions import version

# Each chunk starts Pythia anew, because an instance adapts as it runs and would make a chunk depend on those
# before it. A start costs as much as 50 events.
CHUNK_EVENTS = 500
_BATCH_EVENTS = 100  # bounds the memory of the full Pythia record
_TOLERATED_FAILURES = 25  # in a chunk; replacing more than a few events could bias the sample
_LARGEST_SEED = 900_000_000

# Strange hadrons live long enough to reach the detector, so they are left to it, as the experiments do.
_COMMON_SETTINGS = (
    "Print:init = off",
    "Print:next = off",
    *(f"{code}:mayDecay = off" for code in (310, 3112, 3122, 3222, 3312, 3322, 3334)),
)


def read_settings(text: str) -> tuple[str, ...]:
    """The settings in the text of a Pythia command file, without comments."""
    lines = (line.split("!")[0].strip() for line in text.splitlines())
    return tuple(line for line in lines if line)


def failure(what: str, log: str) -> RecastError:
    """An error with the lines of Pythia's log that hold the cause."""
    causes = [line.strip() for line in log.splitlines() if "Error" in line or "Abort" in line]
    return RecastError("\n  ".join([f"Pythia {what}", *causes[:8]]))


@cache
def _defaults() -> Any:
    """An instance that is never changed or run. Copying it is 40 times faster than reading Pythia's XML files."""
    import pythia8mc

    return pythia8mc.Pythia("", False)


def start_pythia(settings: Sequence[str], seed: int, log: Callable[[], str], lhe: Path | None = None) -> Any:
    """An initialised generator. Call it inside `captured_output`, whose reader is `log`.

    `lhe` is a file to shower, whose path may hold characters that a setting cannot.
    """
    import pythia8mc

    pythia = pythia8mc.Pythia(_defaults().settings, _defaults().particleData, False)
    seeding = ("Random:setSeed = on", f"Random:seed = {1 + seed % _LARGEST_SEED}")
    for setting in (*_COMMON_SETTINGS, *settings, *seeding):
        if not pythia.readString(setting):
            raise InputError(f"Pythia does not accept the setting '{setting}'.")
    if lhe:
        pythia.settings.word("Beams:LHEF", str(lhe))
        if pythia.flag("JetMatching:merge"):  # the settings do nothing without the hook
            pythia8mc.CombineMatchingInput().setHook(pythia)
    if not pythia.init():
        raise failure("could not start.", log())
    return pythia


def decay_trees(batch: Jagged) -> Columns:
    """The output of `Pythia.nextBatch` in the form that `build_events` takes."""
    particles = ak.flatten(batch.prt)
    momentum, vertex = particles["p"], particles["vProd"]
    mother = ak.to_numpy(particles["mother1"])
    columns = {
        "pdg": ak.to_numpy(particles["id"]),
        "final": ak.to_numpy(particles["status"]) > 0,
        "mother": np.where(mother > 0, mother, -1),  # entry 0 stands for the whole event
        "mass": ak.to_numpy(particles["m"]),
    }
    columns |= {name: ak.to_numpy(momentum[name]) for name in ("px", "py", "pz")}
    for name, component in zip(PRODUCTION, ("px", "py", "pz", "e"), strict=True):
        columns[name] = ak.to_numpy(ak.fill_none(vertex[component], 0.0))
    return Columns.from_counts(ak.to_numpy(ak.num(batch.prt)), columns)


@dataclass(frozen=True)
class PythiaChunk(Chunk):
    settings: tuple[str, ...]
    seed: int
    size: int
    slha: str = ""

    @property
    def key(self) -> str:
        content = (*self.settings, self.slha) if self.slha else self.settings
        return digest("pythia", version("pythia8mc"), _COMMON_SETTINGS, content, self.seed, self.size)

    def _start(self, log: Callable[[], str]) -> Any:
        if not self.slha:
            return start_pythia(self.settings, self.seed, log)
        with tempfile.TemporaryDirectory() as folder:
            spectrum = Path(folder, "spectrum.slha")
            spectrum.write_text(self.slha, encoding="utf-8")
            return start_pythia((f"SLHA:file = {spectrum}", *self.settings), self.seed, log)

    def produce(self) -> Events:
        keys = dice.derive(np.array([self.seed], dtype=np.uint64), np.arange(self.size))
        batches: list[Events] = []
        done = failed = 0
        with captured_output() as log:
            pythia = self._start(log)
            while done < self.size:
                asked = min(_BATCH_EVENTS, self.size - done)
                batch = pythia.nextBatch(asked)  # leaves out the events that fail
                failed += asked - len(batch)
                if failed > _TOLERATED_FAILURES:
                    raise failure(f"failed on {failed} events while making {done + len(batch)}.", log())
                if len(batch) > 0:
                    weight = ak.to_numpy(batch.info.weights[:, 0])
                    own_keys = keys[done : done + len(batch)]
                    batches.append(build_events(decay_trees(batch), weight, own_keys, pythia.particleData.charge))
                    done += len(batch)
            info = pythia.infoPython()
        return concatenate(batches, {"cross_section_pb": info.sigmaGen() * 1e9, "trials": info.nTried()})


@dataclass(frozen=True)
class PythiaSource(Source):
    """Events from Pythia's own processes, given by its settings, one in each string.

    `slha` is the text of a spectrum file, which supersymmetric processes need.
    """

    settings: tuple[str, ...]
    slha: str = ""

    def chunks(self, events: int, seed: int) -> Sequence[Chunk]:
        content = (*self.settings, self.slha) if self.slha else self.settings
        # Chunks of twice the size save starts. Two small ones come last, so that the workers finish together.
        firsts = [first for first in (0, CHUNK_EVENTS) if first < events]
        firsts += range(2 * CHUNK_EVENTS, events, 2 * CHUNK_EVENTS)
        chunks = [
            PythiaChunk(self.settings, dice.key_of(seed, content, first), end - first, self.slha)
            for first, end in pairwise([*firsts, events])
        ]
        return chunks[2:] + chunks[:2]

    def cross_section_pb(self, infos: Sequence[Mapping[str, Any]]) -> float:
        estimates, trials = zip(*((info["cross_section_pb"], info["trials"]) for info in infos), strict=True)
        return float(np.average(estimates, weights=trials))

    def provenance(self) -> dict[str, Any]:
        record = {"generator": f"Pythia {version('pythia8mc')}", "settings": [*_COMMON_SETTINGS, *self.settings]}
        return record | ({"slha": self.slha} if self.slha else {})
