"""Running independent tasks on this machine's cores."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import as_completed
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol, TypeVar

import loky
from loky.process_executor import TerminatedWorkerError
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

from recast.errors import InputError, RecastError
from recast.events.cache import Cache, default_folder

_Value = TypeVar("_Value", covariant=True)

MAX_JOBS = 1024

# Every core has its own worker, so threads within a library would only compete.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Task(Protocol[_Value]):
    """Picklable work whose value does not depend on where or when it runs."""

    @property
    def size(self) -> int: ...

    def __call__(self) -> _Value: ...


@contextmanager
def _progress_bar(total: int, shown: bool) -> Iterator[Callable[[int], None]]:
    columns = (TextColumn("Events"), BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(elapsed_when_finished=True))
    with Progress(*columns, console=Console(stderr=True), redirect_stdout=False, disable=not shown) as bar:
        line = bar.add_task("", total=total)
        yield lambda done: bar.advance(line, done)


@dataclass(frozen=True)
class Workers:
    """Where and how tasks run. No number in a result depends on it."""

    jobs: int
    cache: Cache
    progress: bool = False

    @classmethod
    def local(cls, jobs: int | None = None, cache: bool = True, progress: bool = False) -> "Workers":
        if jobs is not None and not 1 <= jobs <= MAX_JOBS:
            raise InputError(f"jobs: must be between 1 and {MAX_JOBS}, not {jobs}.")
        return cls(jobs or loky.cpu_count(), Cache(default_folder() if cache else None), progress)

    def run(self, tasks: Sequence[Task[_Value]]) -> Iterator[_Value]:
        """The tasks' values, in the tasks' order. The first failure stops the rest."""
        with _progress_bar(sum(task.size for task in tasks), self.progress and bool(tasks)) as advance:
            waiting: dict[int, _Value] = {}
            following = 0
            for position, value in self._as_finished(tasks):
                advance(tasks[position].size)
                waiting[position] = value
                while following in waiting:
                    yield waiting.pop(following)
                    following += 1

    def _as_finished(self, tasks: Sequence[Task[_Value]]) -> Iterator[tuple[int, _Value]]:
        if self.jobs == 1 or len(tasks) <= 1:
            yield from ((position, task()) for position, task in enumerate(tasks))
            return
        # loky, unlike multiprocessing, needs no `__main__` guard in a user's script and can send plug-ins.
        pool = loky.get_reusable_executor(min(self.jobs, len(tasks)), timeout=30, env=_ONE_THREAD)
        try:
            futures = {pool.submit(task): position for position, task in enumerate(tasks)}
            for future in as_completed(futures):
                yield futures.pop(future), future.result()
        except TerminatedWorkerError as error:
            raise RecastError(
                "a worker process died, perhaps for lack of memory. Finished chunks are cached: "
                "run again to resume, with fewer --jobs if it recurs."
            ) from error
        except BaseException:
            pool.shutdown(kill_workers=True)
            raise
