"""Pythia 8, run in this process in seeded chunks."""

import re
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import awkward as ak
import numpy as np

from recast.core import dice
from recast.core.arrays import Array, Columns, Jagged
from recast.core.console import captured_output
from recast.core.errors import InputError, RecastError
from recast.core.versions import version
from recast.events import species
from recast.events.cache import digest
from recast.events.record import PRODUCTION, Events, build_events, concatenate
from recast.events.source import Chunk, Recipe, Source
from recast.generators import higgs_pt, susy
from recast.generators.recoil import cross_section_mb, recoil_hook

# Each chunk starts Pythia anew, so that it does not depend on those before it. A start costs as much as 50 events.
CHUNK_EVENTS = 500
NO_HADRONS = "HadronLevel:Hadronize = off"
BATCH_EVENTS = 100  # bounds the memory of the full Pythia record
_TOLERATED_FAILURES = 25  # in a chunk; replacing more than a few events could bias the sample
_LARGEST_SEED = 900_000_000
_RATE_TRIALS = 100_000  # give a cross section to about 0.5%

# Strange hadrons live long enough to reach the detector, so they are left to it, as the experiments do.
_COMMON_SETTINGS = (
    "Print:init = off",
    "Print:next = off",
    *(f"{code}:mayDecay = off" for code in (310, 3112, 3122, 3222, 3312, 3322, 3334)),
)


def failure(what: str, log: str) -> RecastError:
    """An error with the lines of Pythia's log that hold the cause."""
    causes = [line.strip() for line in log.splitlines() if "Error" in line or "Abort" in line]
    if "vanishing cross sections" in log and "SLHA" in log:
        causes.append("Supersymmetric processes need the mixing matrices. 'recast run FILE.slha' does without them.")
    return RecastError("\n  ".join([f"Pythia {what}", *causes[:8]]))


@cache
def _defaults() -> Any:
    """An instance that is never changed or run. Copying it is 40 times faster than reading Pythia's XML files."""
    import pythia8mc

    return pythia8mc.Pythia("", False)


def seed_of(key: int) -> int:
    return 1 + key % _LARGEST_SEED


@contextmanager
def started(
    settings: Sequence[str], seed: int, slha: str = "", lhe: str = "", hook: Any = None, taus: Any = None
) -> Iterator[tuple[Any, Callable[[], str]]]:
    """An initialised generator, and what reads its log. `slha` and `lhe` are the texts of a spectrum and of events."""
    import pythia8mc

    with tempfile.TemporaryDirectory(prefix="recast-") as folder, captured_output() as log:
        pythia = pythia8mc.Pythia(_defaults().settings, _defaults().particleData, False)
        seeding = ("Random:setSeed = on", f"Random:seed = {seed_of(seed)}")
        for setting in (*_COMMON_SETTINGS, *settings, *seeding):
            if not pythia.readString(setting):
                raise InputError(f"Pythia does not accept the setting '{setting}'.")
        for name, file, text in (("SLHA:file", "spectrum.slha", slha), ("Beams:LHEF", "events.lhe", lhe)):
            if text:
                Path(folder, file).write_text(text, encoding="utf-8")
                pythia.settings.word(name, str(Path(folder, file)))  # a path may hold what a setting cannot
        if lhe and pythia.flag("JetMatching:merge"):  # the settings do nothing without the hook
            pythia8mc.CombineMatchingInput().setHook(pythia)
        if hook:
            pythia.setUserHooksPtr(hook)
        if taus:
            pythia.setDecayPtr(taus, [species.TAU])
        if not pythia.init():
            raise failure("could not start.", log())
        yield pythia, log
        del pythia  # the matching hook prints as it goes


@cache
def proton(setting: str) -> tuple[Any, Any]:
    """The parton densities that a setting chooses, with the instance that they refer to, which must live on."""
    with started((setting, "ProcessLevel:all = off"), 0) as (pythia, _):
        return pythia.getPDFPtr(2212), pythia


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


def events_of(batch: Jagged, weight: Array, keys: Array, pythia: Any, settings: Sequence[str]) -> Events:
    events = build_events(decay_trees(batch), weight, keys, pythia.particleData.charge)
    if higgs_pt.is_corrected(settings):
        return replace(events, weight=weight * higgs_pt.weights(events, batch.prt))
    return events


def require_decayed(events: Events, codes: tuple[int, ...], where: str = "") -> Events:
    particles = events.columns
    if len(left := particles.pdg[particles.final & species.has_code(particles.pdg, codes)]):
        raise RecastError(f"{where}Pythia left {abs(left[0])} undecayed, despite its table.")
    return events


@lru_cache(maxsize=256)
def _hard_cross_section_pb(settings: tuple[str, ...], slha: str) -> float:
    with started((*settings, "PartonLevel:all = off"), 0, susy.completed(slha, settings)) as (pythia, _):
        for _ in range(_RATE_TRIALS // BATCH_EVENTS):
            for _ in range(BATCH_EVENTS):
                pythia.next()
            if pythia.infoPython().nTried() > _RATE_TRIALS:
                break
        return float(pythia.infoPython().sigmaGen() * 1e9)


@dataclass(frozen=True)
class PythiaChunk(Chunk):
    settings: tuple[str, ...]
    seed: int
    size: int
    slha: str = ""
    recoil: float = 0.0

    @property
    def key(self) -> str:
        content = (*self.settings, *filter(None, (self.slha, self.recoil, higgs_pt.is_corrected(self.settings))))
        return digest("pythia", version("pythia8mc"), _COMMON_SETTINGS, content, self.seed, self.size)

    def produce(self, lhe: str = "") -> Events:
        keys = dice.derive(np.array([self.seed], dtype=np.uint64), np.arange(self.size))
        batches: list[Events] = []
        done = failed = 0
        hook = recoil_hook(self.recoil, self.seed) if self.recoil else None
        with started(self.settings, self.seed, susy.completed(self.slha, self.settings), lhe, hook) as (pythia, log):
            while done < self.size:
                asked = min(BATCH_EVENTS, self.size - done)
                batch = pythia.nextBatch(asked)  # leaves out the events that fail
                failed += asked - len(batch)
                if failed > _TOLERATED_FAILURES:
                    raise failure(f"failed on {failed} events while making {done + len(batch)}.", log())
                if len(batch) > 0:
                    weight = ak.to_numpy(batch.info.weights[:, 0]) * (np.array(hook.weights[done:]) if hook else 1)
                    batches.append(events_of(batch, weight, keys[done : done + len(batch)], pythia, self.settings))
                    done += len(batch)
            info = pythia.infoPython()
            rate = cross_section_mb(info) if hook else info.sigmaGen()
        return concatenate(batches, {"cross_section_pb": rate * 1e9, "trials": info.nTried()})


def _gluon_channels(settings: Sequence[str]) -> Iterator[str]:
    """Pythia takes the rate of gluon fusion from the decay to gluons, so a table that lacks it gets it, closed."""
    text = "\n".join(settings).lower()
    for code, process in (
        (25, "sm:(gg2h|all)|bsm:(gg2h1|allh1)"),
        (35, "bsm:(gg2h2|allh2)"),
        (36, "bsm:(gg2a3|alla3)"),
    ):
        table = re.search(rf"(?s).*(\b{code}:onechannel.*)", text)
        is_fused = re.search(rf"higgs({process}|bsm:all)[\s=]+(on|true|yes|1)\b", text)
        if is_fused and table and not re.search(rf"(?m)\b{code}:\w+channel.*\s21\s+21\s*$", table[1]):
            yield f"{code}:addChannel = 0 1 0 21 21"


@dataclass(frozen=True)
class PythiaSource(Source):
    """Events from Pythia's own processes, given by its settings, one in each string.

    `slha` is the text of a spectrum file, which supersymmetric processes need.
    """

    settings: tuple[str, ...]
    slha: str = ""
    _recoil: float = field(default=0.0, kw_only=True)

    def __post_init__(self) -> None:
        if isinstance(self.settings, tuple | list):
            object.__setattr__(self, "settings", (*self.settings, *_gluon_channels(self.settings)))

    def chunks(self, events: int, seed: int) -> Sequence[Chunk]:
        content = (*self.settings, *filter(None, (self.slha, self._recoil)))
        # Chunks of twice the size save starts. Two small ones come last, so that the workers finish together.
        firsts = [first for first in (0, CHUNK_EVENTS) if first < events]
        firsts += range(2 * CHUNK_EVENTS, events, 2 * CHUNK_EVENTS)
        chunks = [
            PythiaChunk(self.settings, dice.key_of(seed, content, first), end - first, self.slha, self._recoil)
            for first, end in pairwise([*firsts, events])
        ]
        return chunks[2:] + chunks[:2]

    def recoiling(self, recoil: float) -> Source | None:
        return replace(self, _recoil=recoil)

    def with_settings(self, settings: tuple[str, ...]) -> Source:
        return replace(self, settings=(*self.settings, *settings))

    def _recipe(self) -> Recipe | None:
        return None if self._recoil else Recipe(self.settings, self.slha)

    def cross_section_pb(self, infos: Sequence[Mapping[str, Any]]) -> float:
        if "trials" not in infos[0]:  # replayed events come from a generator that has made others before
            return _hard_cross_section_pb(self.settings, self.slha)
        estimates, trials = zip(*((info["cross_section_pb"], info["trials"]) for info in infos), strict=True)
        return float(np.average(estimates, weights=trials))

    @property
    def cross_section_error(self) -> float:
        return susy.SLEPTON_ERROR if susy.makes_sleptons(self.settings) else super().cross_section_error

    def outcome(self, infos: Sequence[Mapping[str, Any]]) -> tuple[dict[str, Any], list[str]]:
        return {}, [susy.SLEPTON_NOTE] * susy.makes_sleptons(self.settings)

    def provenance(self) -> dict[str, Any]:
        record = {"generator": f"Pythia {version('pythia8mc')}", "settings": [*_COMMON_SETTINGS, *self.settings]}
        extras = {"slha": self.slha, "weighted_for_recoil_gev": self._recoil}
        extras |= {"higgs_pt": higgs_pt.is_corrected(self.settings) and "gluon fusion at 125 GeV is weighted to NNLOPS"}
        return record | {name: value for name, value in extras.items() if value}
