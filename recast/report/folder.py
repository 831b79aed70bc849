"""The result folder. Nothing in it is overwritten or left half written."""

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
from recast.report.painter import paint
from recast.result import Result
from recast.scan.result import ScanResult, load_stored, result_file

MAIN_FILE = "result.json"
WORKSPACES = "workspaces"
_MANIFEST = ".files"  # the names that the last result wrote; other files in the folder are the user's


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


def _draw(result: Result | ScanResult, folder: Path) -> dict[str, str]:
    """The plots of the result that `folder` holds, as their names and captions."""
    if isinstance(result, ScanResult):
        from recast.report.scan_plots import plot_scan

        return plot_scan(result, folder)
    if not paint(folder):
        from recast.report.plots import plot_run

        plot_run(result, folder)
    return {path.stem: path.stem for path in sorted(folder.glob("*.png"))}


def save_run(result: Result | ScanResult, folder: Path, stored: Path | None = None, plots: bool = True) -> Path:
    """Write the result of a run or of a scan, and its report.

    `stored` is the folder that the result was read from. Its workspaces are taken, so that no search is loaded.
    Without `plots`, the page that shows them is left out too.
    """
    from recast.report import exports, hepdata

    fault = None
    with staged(folder) as staging:
        (staging / MAIN_FILE).write_text(result.to_json(), encoding="utf-8")
        (staging / "card.yaml").write_text(yaml.safe_dump(result.card, sort_keys=False), encoding="utf-8")
        try:
            if stored is None:
                exports.write_workspaces(result, staging / WORKSPACES)
            elif (stored / WORKSPACES).is_dir():
                shutil.copytree(stored / WORKSPACES, staging / WORKSPACES)
            exports.write_tables(result, staging)
            hepdata.write_submission(result, staging / "hepdata")
            if plots:
                from recast.report.page import write_page

                write_page(result, _draw(result, staging), staging)
        except OSError:
            raise
        except Exception as error:  # a label that cannot be drawn must not cost the numbers
            fault = error
    if fault:
        raise RecastError(f"{folder / MAIN_FILE} is written, but not the whole report: {fault!r}") from fault
    return folder


def redraw(source: Path, folder: Path | None) -> Path:
    """Write the report of a stored result again, by default beside it."""
    result, stored = load_stored(source), result_file(source).parent
    check_writable(folder or stored)
    return save_run(result, folder or stored, stored)
