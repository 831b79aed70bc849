"""Running a generator as a program of its own: natively, or in a container of Docker, Podman or Apptainer."""

import hashlib
import math
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from recast.core.errors import InputError, RecastError

_ENGINE_TIMEOUT = 120.0  # s, for a question to the container engine
_WATCH_EVERY = 2.0  # s
_FRESH_FOR = 60.0  # s that its answer is kept: a scan asks at every point, and a notebook outlives an image

# The program's standard input is a pipe from this process that nothing is written to. It closes when this
# process ends, even by SIGKILL, and the program's whole process group then goes too. The program and its
# arguments come as "$@", so the shell never reads them as commands.
_LIFELINE = ("/bin/sh", "-c", 'exec 3<&0 </dev/null; (read -r _ <&3; kill -KILL 0) & "$@" 3<&-; exit $?', "sh")


class TimedOutError(RecastError):
    """A program ran past its time-out and was stopped."""


@dataclass(frozen=True)
class Job:
    """One run of a program.

    Attributes:
        command: the program and its arguments.
        folder: its working directory.
        readable, writable: other paths that it needs. A container sees each under the same name as the host.
        environment: variables to set.
    """

    command: Sequence[str]
    folder: Path
    readable: Sequence[Path] = ()
    writable: Sequence[Path] = ()
    environment: Mapping[str, str] | None = None

    def mounts(self) -> list[str]:
        modes = dict.fromkeys(self.readable, "ro") | dict.fromkeys((self.folder, *self.writable), "rw")
        for path in modes:
            if re.search(r"[:,\n]", str(path)):
                raise InputError(f"{path}: a container cannot mount a path with a colon or comma in it. Rename it.")
        return [f"{path}:{path}:{mode}" for path, mode in sorted(modes.items())]


@dataclass(frozen=True)
class Runtime:
    """A place to run programs that is known to work; `find_runtime` makes it.

    Attributes:
        name: native, docker, podman or apptainer.
        engine: the path of that program.
        image: as the user named it.
        image_id: the digest of its content, which is what runs even if the name moves on.
        rootless: whether root in the container is the user outside.
    """

    name: str
    engine: str = ""
    image: str = ""
    image_id: str = ""
    rootless: bool = False

    def __str__(self) -> str:
        return f"in the {self.name} image {self.image}" if self.image else "on this machine"

    def provenance(self) -> dict[str, Any]:
        return {"runtime": self.name} | ({"image": self.image, "image_id": self.image_id} if self.image else {})

    def command_line(self, job: Job, container: str) -> list[str]:
        variables = dict(job.environment or {})
        if self.image:
            variables["HOME"] = str(job.folder)  # the user has no home in the image
        inner = [*_LIFELINE, "env", *(f"{name}={value}" for name, value in variables.items()), *job.command]
        if self.name == "native":
            return inner
        if self.name == "apptainer":  # which always runs as the user
            binds = [word for mount in job.mounts() for word in ("--bind", mount)]
            isolation = ["--containall", "--no-eval", "--net", "--network", "none"]
            return [self.engine, "exec", *isolation, *binds, "--pwd", str(job.folder), self.image, *inner]
        options = [
            ("--name", container),
            ("--network", "none"),
            ("--pull", "never"),
            ("--user", "0:0" if self.rootless else f"{os.getuid()}:{os.getgid()}"),
            ("--security-opt", "label=disable"),  # SELinux would otherwise need the user's files relabelled
            *(("--volume", mount) for mount in job.mounts()),
            ("--workdir", str(job.folder)),
            ("--entrypoint", inner[0]),
        ]
        words = [word for option in options for word in option]
        return [self.engine, "run", "--rm", "--interactive", *words, self.image_id, *inner[1:]]

    def run(self, job: Job, log: Path, timeout: float | None, is_futile: Callable[[], bool] = bool) -> int | None:
        """Run the job to its end, with both outputs added to `log`, and give its exit status.

        `is_futile` is asked every few seconds; if it says so, the job is stopped and the status is None.
        However this ends, neither the program, its children nor its container are left behind.
        """
        container = f"recast-{uuid.uuid4().hex[:16]}"
        command = self.command_line(job, container)
        with (
            log.open("ab") as output,
            subprocess.Popen(
                command, cwd=job.folder, stdin=subprocess.PIPE, stdout=output, stderr=output, start_new_session=True
            ) as process,
        ):
            try:
                end = time.monotonic() + (timeout or math.inf)
                while (left := end - time.monotonic()) > 0:
                    with suppress(subprocess.TimeoutExpired):
                        return process.wait(min(left, _WATCH_EVERY))
                    if is_futile():
                        return None
                raise TimedOutError(f"was stopped at its time-out of {timeout:g} s")
            finally:
                if process.returncode is None:
                    self._stop(process.pid, container)

    def _stop(self, group: int, container: str) -> None:
        # The client goes first, so that it cannot start a container after the removal.
        with suppress(ProcessLookupError):
            os.killpg(group, signal.SIGKILL)
        if self.name in ("docker", "podman"):
            for action in (("kill",), ("rm", "--force")):  # removal alone waits ten seconds in Podman
                with suppress(InputError):  # it may be gone already
                    _ask(self.engine, *action, container)


def _ask(engine: str, *arguments: str) -> str:
    """What the engine prints. If it refuses, an InputError holds its last line."""
    try:
        done = subprocess.run(
            [engine, *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_ENGINE_TIMEOUT,
            start_new_session=True,  # a second Ctrl-C must not interrupt the cleaning up
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"no answer in {_ENGINE_TIMEOUT:g} s") from None
    except OSError as error:
        raise InputError(str(error.strerror)) from None
    if done.returncode != 0:
        raise InputError((done.stderr.strip().splitlines() or [f"exit status {done.returncode}"])[-1])
    return done.stdout.strip()


def freshness() -> int:
    """An argument for a cached look at the machine, which changes when the answer is too old."""
    return int(time.monotonic() / _FRESH_FOR)


@lru_cache(maxsize=16)
def _inspect(name: str, engine: str, image: str, _age: int) -> Runtime:
    if name == "apptainer":
        try:
            with Path(image).open("rb") as file:
                return Runtime(name, engine, image, f"sha256:{hashlib.file_digest(file, 'sha256').hexdigest()}")
        except OSError as error:
            raise InputError(f"image: {image}: {error.strerror}. Apptainer takes the path of a .sif file.") from None
    try:
        facts = _ask(engine, "info", "--format", "{{json .}}")
    except InputError as error:
        raise InputError(f"runtime: {name} is installed but does not work: {error}") from None
    if refusal := re.search(r'"ServerErrors":\s*\["(.*?)"', facts):  # some Docker clients exit with 0 all the same
        raise InputError(f"runtime: {name} is installed but does not work: {refusal[1]}")
    try:
        image_id = _ask(engine, "image", "inspect", "--format", "{{.Id}}", image)
    except InputError:
        raise InputError(
            f"image: {name} has no image '{image}'. Build it as docs/generators.md shows, or fetch it with "
            f"'{name} pull {image}'; the toolkit never downloads one."
        ) from None
    rootless = re.search(r'name=rootless|"rootless":\s*true', facts) is not None
    return Runtime(name, engine, image, f"sha256:{image_id.removeprefix('sha256:')}", rootless)


def find_runtime(name: str, image: str | None) -> Runtime:
    """The runtime with its image, or an InputError that starts with the card's key at fault."""
    if name == "native":
        return Runtime(name)
    engine = shutil.which(name) or (shutil.which("singularity") if name == "apptainer" else None)
    if engine is None:
        raise InputError(f"runtime: {name} is not installed, or not on the PATH. Install it or choose another runtime.")
    return _inspect(name, engine, image or "", freshness())


@contextmanager
def work_folder(prefix: str) -> Iterator[Path]:
    """A temporary folder. It stays after a failure, for the logs that the message points to."""
    try:
        folder = Path(tempfile.mkdtemp(prefix=f"recast-{prefix}-")).resolve()
    except OSError as error:
        raise RecastError(f"no temporary folder can be made: {error.strerror}. Free space or set TMPDIR.") from None
    keep = False
    try:
        yield folder
    except RecastError as error:
        keep = str(folder) in str(error)
        raise
    except OSError as error:
        raise RecastError(f"{error.filename or folder}: {error.strerror or error}.") from error
    finally:
        if not keep:
            shutil.rmtree(folder, ignore_errors=True)


def log_lines(log: Path, most_bytes: int = 4_000_000) -> list[str]:
    """The lines at the end of a log, without colour codes and blank lines."""
    with log.open("rb") as file:
        file.seek(max(0, log.stat().st_size - most_bytes))
        text = re.sub(r"\x1b\[[0-9;?]*[A-Za-z]", "", file.read().decode(errors="replace"))
    return [line.strip()[:300] for line in text.splitlines() if line.strip()]
