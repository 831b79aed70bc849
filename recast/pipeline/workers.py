"""Running independent tasks on this machine's cores."""

import sys
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import timedelta
from functools import partial
from typing import Any, Generic, Protocol, TypeVar

import loky
from loky.process_executor import TerminatedWorkerError
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

from recast.core.errors import InputError, RecastError
from recast.core.plugins import blaming_plugins, pack, unpack
from recast.core.startup import ONE_THREAD, tune_process
from recast.events.cache import Cache, default_folder

_Value = TypeVar("_Value", covariant=True)

MAX_JOBS = 1024

_LOG_EVERY = 30.0  # seconds between lines of progress, where no bar can be drawn


class Task(Protocol[_Value]):
    """Picklable work whose value does not depend on where or when it runs."""

    @property
    def size(self) -> int: ...

    def __call__(self) -> _Value: ...


@dataclass(frozen=True)
class Call(Generic[_Value]):
    """A function as a task."""

    function: Callable[[], _Value]
    size: int = 1

    def __call__(self) -> _Value:
        return self.function()


@dataclass(frozen=True)
class Failure:
    """Stands for the value of a task that gave none."""

    message: str


DIED = Failure(
    "a worker process died, perhaps for lack of memory. Finished chunks are cached: "
    "run again to resume, with fewer --jobs if it recurs."
)


def attempt(work: Callable[[], _Value]) -> _Value | Failure:
    """The value of `work`, or why it has none."""
    try:
        with blaming_plugins():
            return work()
    except RecastError as error:
        return Failure(str(error))
    except Exception as error:
        return Failure(f"{type(error).__name__}: {error}")


@contextmanager
def _progress_bar(label: str, total: int, shown: bool) -> Iterator[Callable[[int], None]]:
    columns = (TextColumn(label), BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(elapsed_when_finished=True))
    with Progress(*columns, console=Console(stderr=True), redirect_stdout=False, disable=not shown) as bar:
        line = bar.add_task("", total=total)
        start = logged = time.monotonic()
        done = 0

        def advance(size: int) -> None:
            nonlocal logged, done
            bar.advance(line, size)
            done, now = done + size, time.monotonic()
            if shown and not bar.console.is_terminal and now - logged >= _LOG_EVERY and 0 < done < total:
                left, logged = timedelta(seconds=round((now - start) * (total / done - 1))), now
                print(f"{label}: {done} of {total}, about {left} left", file=sys.stderr, flush=True)

        yield advance


@dataclass(frozen=True)
class Workers:
    """Where and how tasks run. No number in a result depends on it.

    `meanwhile` is work for this process, which it may be given whenever it would only wait for the others.
    """

    jobs: int
    cache: Cache
    progress: bool = False
    meanwhile: Callable[[], object] = field(default=bool, kw_only=True)

    @classmethod
    def local(cls, jobs: int | None = None, cache: bool = True, progress: bool = False) -> "Workers":
        if jobs is not None and not 1 <= jobs <= MAX_JOBS:
            raise InputError(f"jobs: must be between 1 and {MAX_JOBS}, not {jobs}.")
        return cls(jobs or loky.cpu_count(), Cache(default_folder() if cache else None), progress)

    def run(self, tasks: Sequence[Task[_Value]]) -> Iterator[_Value]:
        """The tasks' values, in the tasks' order. The first failure stops the rest."""
        for value in self._in_order(tasks, "Events"):
            if isinstance(value, Failure):
                raise RecastError(value.message)
            yield value

    def attempt(self, tasks: Sequence[Task[_Value]], label: str) -> Iterator[_Value | Failure]:
        """As `run`, but a task that raises or kills its worker stops no other. `label` names what `size` counts."""
        return self._in_order([Call(partial(attempt, task), task.size) for task in tasks], label)

    def _in_order(self, tasks: Sequence[Task[_Value]], label: str) -> Iterator[_Value | Failure]:
        with _progress_bar(label, sum(task.size for task in tasks), self.progress and bool(tasks)) as advance:
            waiting: dict[int, _Value | Failure] = {}
            following = 0
            for position, value in self._as_finished(tasks):
                advance(tasks[position].size)
                waiting[position] = value
                while following in waiting:
                    yield waiting.pop(following)
                    following += 1

    def _as_finished(self, tasks: Sequence[Task[_Value]]) -> Iterator[tuple[int, _Value | Failure]]:
        if self.jobs == 1 or len(tasks) <= 1:
            yield from ((position, task()) for position, task in enumerate(tasks))
            return
        jobs, queue = min(self.jobs, len(tasks)), deque(range(len(tasks)))
        while queue:
            suspects: list[int] = []
            yield from _in_pool(tasks, queue, jobs, suspects, self.meanwhile)
            # A death takes the whole pool with it. Only a task that runs alone can be blamed.
            for position in sorted(suspects):
                guilty: list[int] = []
                yield from _in_pool(tasks, deque([position]), jobs, guilty, self.meanwhile)
                yield from ((position, DIED) for position in guilty)


def _call(packed: bytes) -> Any:
    return unpack(packed)()


def _in_pool(
    tasks: Sequence[Task[_Value]], queue: deque[int], jobs: int, lost: list[int], meanwhile: Callable[[], object]
) -> Iterator[tuple[int, _Value]]:
    """Work off `queue` until it is empty or a worker dies. The tasks that were under way then go into `lost`."""
    # loky, unlike multiprocessing, needs no `__main__` guard in a user's script and can send plug-ins.
    pool = loky.get_reusable_executor(jobs, timeout=30, env=ONE_THREAD, initializer=tune_process)
    running: dict[Future[_Value], int] = {}
    try:
        while queue or running:
            while queue and len(running) < 2 * jobs:
                future = pool.submit(_call, pack(tasks[queue[0]]))
                running[future] = queue.popleft()
            if not queue:
                meanwhile()
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                value = future.result()
                yield running.pop(future), value
    except TerminatedWorkerError:
        lost += running.values() or [queue.popleft()]
    except BaseException:
        pool.shutdown(kill_workers=True)
        raise
