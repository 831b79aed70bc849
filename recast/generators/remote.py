"""Pythia outside this process: each chunk goes to a worker program, run natively or in a container."""

import io
import json
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import cloudpickle
import numpy as np

from recast.core import catalog, plugins
from recast.core.errors import InputError, RecastError
from recast.core.versions import version
from recast.events.cache import Cache, digest
from recast.events.record import Events
from recast.events.source import Chunk, Source
from recast.events.stream import Index, stamp_of
from recast.generators import worker
from recast.generators.runtimes import Job, Runtime, TimedOutError, find_runtime, freshness, log_lines, work_folder
from recast.generators.settings import PythiaSettings

_PROBE_TIMEOUT = 300.0  # s


@dataclass(frozen=True)
class Worker:
    """A Python with Pythia in it.

    Attributes:
        python: the interpreter's name or path in the runtime.
        pythia: the version of its Pythia.
        kernels: a folder that keeps compiled kernels from one container to the next.
    """

    runtime: Runtime
    python: str
    timeout: float | None
    pythia: str = ""
    kernels: Path | None = None

    def call(self, folder: Path, files: Sequence[Path] = ()) -> dict[str, Any]:
        """Run the worker on the request in `folder`, and give its answer."""
        kernels = self.kernels or folder
        variables = {"NUMBA_CACHE_DIR": str(kernels), "TMPDIR": str(folder)} if self.runtime.image else {}
        command = [self.python, "-P", str(catalog.PACKAGE / "generators" / "worker.py")]
        job = Job(command, folder, [catalog.PACKAGE, *files], [kernels], variables)
        log = folder / "pythia.log"
        try:
            status = self.runtime.run(job, log, self.timeout)
            fault = f"ended with status {status}" if status or not (folder / worker.ANSWER).is_file() else ""
        except TimedOutError as error:
            fault = str(error)
        if fault:
            lines = [f"The Pythia worker {self.runtime} {fault}.", *log_lines(log)[-4:], f"The whole log is {log}"]
            raise RecastError("\n  ".join(lines))
        answer: dict[str, Any] = json.loads((folder / worker.ANSWER).read_text(encoding="utf-8"))
        if "error" in answer:
            raise (InputError if answer["bad_input"] else RecastError)(answer["error"])
        return answer


@lru_cache(maxsize=16)
def _pythia_version(runtime: Runtime, python: str, _age: int) -> str:
    try:
        with work_folder("pythia") as folder:
            return str(Worker(runtime, python, _PROBE_TIMEOUT).call(folder)["pythia"])
    except RecastError as error:
        raise InputError(
            f"{'image' if runtime.image else 'program'}: '{python}' must be Python 3.11 or later with the "
            f"dependencies of llp-recast; see docs/generators.md. {error}"
        ) from None


def find_worker(settings: PythiaSettings) -> Worker:
    """The worker that a card asks for, after seeing it start."""
    try:
        runtime = find_runtime(settings.runtime, settings.image)
        python = settings.program or ("python3" if runtime.image else sys.executable)
        pythia = _pythia_version(runtime, python, 0 if runtime.image else freshness())
    except InputError as error:
        raise InputError(f"generator.pythia.{error}") from None
    return Worker(runtime, python, settings.timeout, pythia)


def _index_here(fields: dict[str, Any]) -> Index:
    """A file's stamp may differ inside a container. `RemoteChunk` checks the one outside."""
    return replace(Index(**fields), stamp=stamp_of(fields["path"]))


class _Packer(cloudpickle.Pickler):  # type: ignore[misc]
    """Pickles a chunk, and notes the files that it names: a container must be given them."""

    def __init__(self) -> None:
        self.buffer = io.BytesIO()
        super().__init__(self.buffer)
        self.files: list[Path] = []
        self.indices: list[Index] = []

    def dumps(self, thing: object) -> bytes:
        self.dump(thing)
        return self.buffer.getvalue()

    def reducer_override(self, thing: object) -> object:
        if isinstance(thing, Index):
            thing.check_unchanged()
            self.indices.append(thing)
            return _index_here, (vars(thing),)
        if isinstance(thing, Path):
            if thing.exists():
                self.files.append(thing.resolve())
            return Path, (str(thing.resolve()),)  # which any version of Python reads
        return super().reducer_override(thing)


@dataclass(frozen=True)
class RemoteChunk(Chunk):
    chunk: Chunk
    worker: Worker
    size: int

    @property
    def key(self) -> str:
        return digest("worker", self.chunk.key, self.worker.runtime.image_id, self.worker.python, self.worker.pythia)

    def produce(self) -> Events:
        packer = _Packer()
        packed = plugins.pack(self.chunk.produce, packer.dumps)
        with work_folder("pythia") as folder:
            (folder / worker.REQUEST).write_bytes(packed)
            info = self.worker.call(folder, [*packer.files, *plugins.paths_in(packed)])["info"]
            with np.load(folder / worker.ARRAYS) as stored:
                arrays = dict(stored)
        for index in packer.indices:
            index.check_unchanged()
        return Events.from_arrays(arrays, info)


@dataclass(frozen=True)
class RemoteSource(Source):
    """Another source, with its chunks produced by a worker."""

    source: Source
    worker: Worker

    def ready(self, events: int, seed: int, cache: Cache, jobs: int) -> Source:
        kernels = None
        if cache.folder and self.worker.runtime.image:
            kernels = cache.folder / "kernels" / digest(self.worker.runtime.image_id)
            try:
                kernels.mkdir(parents=True, exist_ok=True)
            except OSError:  # they are then compiled for each chunk
                kernels = None
        return RemoteSource(self.source.ready(events, seed, cache, jobs), replace(self.worker, kernels=kernels))

    def chunks(self, events: int, seed: int) -> Sequence[Chunk]:
        return [RemoteChunk(chunk, self.worker, chunk.size) for chunk in self.source.chunks(events, seed)]

    def cross_section_pb(self, infos: Sequence[Mapping[str, Any]]) -> float:
        return self.source.cross_section_pb(infos)

    @property
    def cross_section_error(self) -> float:
        return self.source.cross_section_error

    def outcome(self, infos: Sequence[Mapping[str, Any]]) -> tuple[dict[str, Any], list[str]]:
        return self.source.outcome(infos)

    def provenance(self) -> dict[str, Any]:
        place = self.worker.runtime.provenance() | {"program": self.worker.python, "version": self.worker.pythia}
        record = self.source.provenance() | {"pythia_worker": place}
        here, there = f"Pythia {version('pythia8mc')}", f"Pythia {self.worker.pythia}"
        return {key: value.replace(here, there) if isinstance(value, str) else value for key, value in record.items()}
