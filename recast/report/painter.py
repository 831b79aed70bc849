"""A second process that draws a run's plots. It imports Matplotlib while the run computes."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_waiting: list[subprocess.Popen[bytes]] = []


@contextmanager
def painter_ready(wanted: bool) -> Iterator[None]:
    """Within the block, `paint` can hand over one result."""
    if not wanted or "matplotlib" in sys.modules:
        yield
        return
    command = [sys.executable, "-P", "-m", __name__]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, env=environment, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet) as process:
        _waiting.append(process)
        try:
            yield
        finally:
            _waiting.clear()
            process.kill()


def paint(folder: Path) -> bool:
    """Whether the other process has drawn the plots of the result in `folder`. If not, the caller draws them."""
    if not _waiting:
        return False
    process = _waiting.pop()
    process.communicate(os.fsencode(folder.absolute()))
    return process.returncode == 0


def _serve() -> None:
    from recast.report.plots import plot_run, warm_up
    from recast.results.record import read_stored
    from recast.results.run import Result

    warm_up()
    if folder := os.fsdecode(sys.stdin.buffer.read()):
        plot_run(Result.model_validate(read_stored(folder)[0]), Path(folder))


if __name__ == "__main__":
    from recast.core.startup import tune_process

    tune_process()
    _serve()
    os._exit(0)  # the run is waiting, and unloading the libraries takes a while
