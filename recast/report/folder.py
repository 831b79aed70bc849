"""The result folder. Nothing in it is overwritten or left half written."""

import csv
import itertools
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import yaml
from filelock import FileLock

from recast.errors import InputError, RecastError
from recast.result import Result

MAIN_FILE = "result.json"
_MANIFEST = ".files"  # the names that the last result wrote; other files in the folder are the user's


def check_writable(folder: Path) -> None:
    """Fail now, rather than after the work."""
    existing = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    try:
        with tempfile.TemporaryFile(dir=existing):
            pass
    except OSError as error:
        raise InputError(f"{folder}: cannot hold the results: {error.strerror}. Choose another --out.") from None


def _archive(folder: Path, names: set[str]) -> None:
    """Copy the files that are about to go into the next free `previous/N`."""
    present = sorted(name for name in names if (folder / name).is_file())
    if present:
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder) as temporary:
            copies = Path(temporary, "copies")
            copies.mkdir()
            for name in present:
                shutil.copy2(folder / name, copies / name)
            (folder / "previous").mkdir(exist_ok=True)
            free = (folder / "previous" / str(number) for number in itertools.count(1))
            copies.rename(next(path for path in free if not path.exists()))


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """An empty folder to write files into. They move into `folder` only when all of them are complete."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder) as temporary:
            staging = Path(temporary)
            yield staging
            new = {path.name for path in staging.iterdir()}
            (staging / _MANIFEST).write_text("\n".join(sorted(new)), encoding="utf-8")
            with FileLock(folder / ".lock"):
                manifest = folder / _MANIFEST
                listed = manifest.read_text(encoding="utf-8").splitlines() if manifest.is_file() else []
                old = {path.name for path in folder.iterdir() if path.is_file()} & set(listed)
                _archive(folder, old | new)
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


def _write_cutflow(result: Result, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(("search", "region", "cut", "efficiency", "error"))
        for name, search in result.searches.items():
            writer.writerows((name, row.region, row.cut, row.efficiency, row.error) for row in search.cutflow)


def save_run(result: Result, folder: Path) -> Path:
    from recast.report.plots import plot_run

    with staged(folder) as staging:
        (staging / MAIN_FILE).write_text(result.to_json(), encoding="utf-8")
        (staging / "card.yaml").write_text(yaml.safe_dump(result.card, sort_keys=False), encoding="utf-8")
        _write_cutflow(result, staging / "cutflow.csv")
        plot_run(result, staging)
    return folder
