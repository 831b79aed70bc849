"""Running a scan's tasks on Dask: on a scheduler that is there, or on Slurm or HTCondor jobs."""

import importlib
import os
import pickle
import shlex
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from shutil import which
from typing import Any, Literal, TypeVar

import cloudpickle
from pydantic import Field

from recast.core.errors import InputError, RecastError
from recast.core.plugins import pack, unpack
from recast.core.schema import FormatOne, Schema, Whole, parse
from recast.core.startup import ONE_THREAD
from recast.core.text import read_yaml
from recast.core.units import Duration
from recast.core.versions import versions
from recast.pipeline.workers import DIED, Failure, Task, Workers

_Value = TypeVar("_Value")

_CONNECT_SECONDS = 20
_UNDER_WAY = 4000  # tasks that the scheduler holds at a time
_RESUME = "Finished chunks are cached: run again to resume."

# Pythia's output is diverted for the whole process, so a worker's threads must take turns.
_TURN = threading.Lock()


class Cluster(Schema):
    """Batch jobs, each of which runs `cores` workers. `memory` is that of a job. See docs/scans.md."""

    format: FormatOne = 1
    system: Literal["slurm", "htcondor"]
    jobs: Whole = Field(ge=1, le=10_000)
    cores: Whole = Field(default=1, ge=1, le=1024)
    memory: str = Field(default="2 GB", pattern=r"^\d+(\.\d+)? ?[MGT]i?B$")
    walltime: Duration = Field(default=3600.0, ge=60)
    queue: str | None = None
    account: str | None = None
    setup: tuple[str, ...] = ()
    directives: dict[str, str | int] = Field(default_factory=dict)
    interface: str | None = None

    def _options(self) -> dict[str, Any]:
        threads = [f"export {name}={shlex.quote(value)}" for name, value in ONE_THREAD.items()]
        common = {"cores": self.cores, "processes": self.cores, "memory": self.memory, "name": "recast"}
        common |= {"job_script_prologue": [*threads, *self.setup], "worker_extra_args": ["--no-dashboard"]}
        seconds = round(self.walltime)
        if self.system == "slurm":
            clock = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
            extra = [f"--{key.lstrip('-')}={value}" for key, value in self.directives.items()]
            return common | {
                "walltime": clock,
                "queue": self.queue,
                "account": self.account,
                "job_extra_directives": extra,
            }
        directives = {"+MaxRuntime": seconds, **({"accounting_group": self.account} if self.account else {})}
        return common | {"disk": "2 GB", "job_extra_directives": directives | self.directives}

    def _class(self, suffix: str) -> Any:
        prefix = {"slurm": "SLURM", "htcondor": "HTCondor"}[self.system]
        return getattr(_extra(f"dask_jobqueue.{self.system}"), prefix + suffix)

    def job_script(self) -> str:
        """What would be submitted, but for the scheduler's address. Nothing is started."""
        return str(self._class("Job")("tcp://SCHEDULER:PORT", interface=self.interface, **self._options()).job_script())

    def start(self) -> Any:
        """A scheduler on this machine, without jobs so far."""
        command = self._class("Job").submit_command.split()[0]
        if which(command) is None:
            raise InputError(
                f"--cluster: '{command}' was not found. Run on a machine that can submit {self.system} jobs."
            )
        quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
        return self._class("Cluster")(interface=self.interface, scheduler_options=quiet, **self._options())


def read_cluster(path: str | os.PathLike[str] | None, scheduler: str | None) -> Cluster | None:
    if path is None:
        return None
    if scheduler is not None:
        raise InputError("give either --scheduler or --cluster, which starts a scheduler of its own.")
    cluster = parse(Cluster, read_yaml(Path(path)), path)
    if cluster.system == "htcondor" and cluster.queue:
        raise InputError(f"{path}: queue: HTCondor has none. Put your site's setting under 'directives'.")
    return cluster


def _extra(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise InputError("running on Dask needs an extra. In a clone: pip install '.[cluster]'.") from None


def _call(task: bytes, expected: Mapping[str, str]) -> bytes:
    """On a worker. Tasks and values travel as bytes, since Dask's own pickling would look for a plug-in's files."""
    for name, own in versions().items():
        if name != "python" and own != expected.get(name):
            raise RecastError(f"a worker has {name} {own}, and this machine {expected.get(name)}. Install the same.")
    with _TURN:
        return bytes(cloudpickle.dumps(unpack(task)()))


@dataclass(frozen=True)
class DaskWorkers(Workers):
    """`jobs` is left for the work that stays on this machine, such as a MadGraph run."""

    client: Any = None

    def _as_finished(self, tasks: Sequence[Task[_Value]]) -> Iterator[tuple[int, _Value | Failure]]:
        distributed = _extra("distributed")
        queue, positions, running = enumerate(tasks), {}, distributed.as_completed(loop=self.client.loop)

        def submit(count: int) -> None:
            for position, task in islice(queue, count):
                future = self.client.submit(_call, pack(task), versions(), pure=False, priority=-position)
                positions[future.key] = position
                running.add(future)

        try:
            submit(_UNDER_WAY)
            for future in running:
                try:
                    value = pickle.loads(future.result())
                except distributed.KilledWorker:  # Dask has tried it on several workers
                    value = DIED
                yield positions.pop(future.key), value
                future.release()
                submit(1)
        except (CancelledError, OSError, distributed.client.ClosedClientError) as error:
            raise RecastError(f"the connection to the Dask scheduler was lost. {_RESUME}") from error
        except (ImportError, RuntimeError) as error:
            raise RecastError(
                f"Dask could not run a task: {str(error).splitlines()[0]} The scheduler and its workers need the "
                "same Python and llp-recast as this machine."
            ) from error


@contextmanager
def connected(local: Workers, scheduler: str | None, cluster: Cluster | None) -> Iterator[Workers]:
    """The workers to use. Batch jobs are cancelled when the block ends."""
    if scheduler is None and cluster is None:
        yield local
        return
    if scheduler is not None and not scheduler.strip():
        raise InputError("--scheduler: give an address, as in tcp://127.0.0.1:8786.")
    distributed = _extra("distributed")
    with ExitStack() as stack:
        target: Any = stack.enter_context(cluster.start()) if cluster else scheduler
        try:
            client = stack.enter_context(distributed.Client(target, timeout=_CONNECT_SECONDS, set_as_default=False))
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler {scheduler}: no Dask scheduler answers there ({error}).") from None
        if cluster:
            # Adapting replaces the jobs that reach their walltime.
            target.adapt(minimum_jobs=cluster.jobs, maximum_jobs=cluster.jobs)
        if local.progress and not client.nthreads():
            print("Waiting for Dask workers to start.", file=sys.stderr)
        yield DaskWorkers(local.jobs, local.cache, local.progress, client)
