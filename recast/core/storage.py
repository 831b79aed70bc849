"""Writing files and result folders, so that nothing is left half written and no result is overwritten."""

import itertools
import os
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from recast.core.errors import InputError, RecastError

MAIN_FILE = "result.json"
_MANIFEST = ".files"  # the names that the last result wrote; other files in the folder are the user's


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """A temporary path to write to, which replaces `path` when the block ends without error."""
    partial = path.with_name(f".partial-{uuid.uuid4().hex}-{path.name}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield partial
            with partial.open("rb") as file:
                os.fsync(file.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise RecastError(f"{path}: cannot be written: {error.strerror or error}.") from error


def check_writable(folder: Path) -> None:
    """Fail now, rather than after the work."""
    existing = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    try:
        with tempfile.TemporaryFile(dir=existing):
            pass
    except OSError as error:
        raise InputError(f"{folder}: cannot hold the results: {error.strerror}. Choose another --out.") from None


def _files(folder: Path) -> set[str]:
    """Those in the folder and in its own subfolders."""
    return {
        path.relative_to(folder).as_posix() for glob in ("*", "*/*") for path in folder.glob(glob) if path.is_file()
    }


def _archive(folder: Path, names: set[str]) -> None:
    """Copy the files that are about to go into the next free `previous/N`."""
    present = sorted(name for name in names if (folder / name).is_file())
    if present:
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder) as temporary:
            copies = Path(temporary, "copies")
            copies.mkdir()
            for name in present:
                (copies / name).parent.mkdir(exist_ok=True)
                shutil.copy2(folder / name, copies / name)
            (folder / "previous").mkdir(exist_ok=True)
            free = (folder / "previous" / str(number) for number in itertools.count(1))
            copies.rename(next(path for path in free if not path.exists()))


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """An empty folder to write files into. They move into `folder` only when all of them are complete."""
    from filelock import FileLock

    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder) as temporary:
            staging = Path(temporary)
            yield staging
            new = _files(staging)
            (staging / _MANIFEST).write_text("\n".join(sorted(new)), encoding="utf-8")
            with FileLock(folder / ".lock"):
                manifest = folder / _MANIFEST
                listed = manifest.read_text(encoding="utf-8").splitlines() if manifest.is_file() else []
                old = _files(folder) & set(listed)
                _archive(folder, old | new)
                for name in new:
                    (folder / name).parent.mkdir(exist_ok=True)
                for name in old - new:
                    (folder / name).unlink()
                for name in sorted(new | {_MANIFEST}, key=lambda name: name == MAIN_FILE):
                    with (staging / name).open("rb") as file:
                        os.fsync(file.fileno())
                    (staging / name).replace(folder / name)
    except OSError as error:
        raise RecastError(
            f"{folder}: the results cannot be written: {error.strerror}. Earlier ones are kept."
        ) from error
