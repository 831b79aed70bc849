"""The results that users hold: the stored records, with what saves and opens them."""

import os
from pathlib import Path
from typing import Self

from recast.core.errors import InputError
from recast.core.schema import parse
from recast.core.storage import check_writable
from recast.pipeline.workspaces import workspaces_of
from recast.report.folder import WORKSPACES, save_run
from recast.report.relic import save_relic
from recast.results import relic, run, scan
from recast.results.record import read_stored


class Result(run.Result):
    """Everything that a run found. docs/cards-and-commands.md describes the keys."""

    def save(self, folder: str | os.PathLike[str], *, plots: bool = True) -> Path:
        """Write the JSON, the card, the cutflow and the plots. Earlier results there move to `previous/`."""
        return save_run(self, Path(folder), workspaces_of(self), plots)


class ScanPoint(scan.ScanPoint, Result):
    """One point of a scan."""


class ScanResult(scan.ScanResult):
    """Everything that a scan found. docs/scans.md describes the keys."""

    points: list[ScanPoint]  # type: ignore[assignment]

    def save(self, folder: str | os.PathLike[str], *, plots: bool = True) -> Path:
        """Write the JSON, the plots, the page and the exports. Earlier results there move to `previous/`."""
        return save_run(self, Path(folder), workspaces_of(self), plots)


class RelicResult(relic.RelicResult):
    """The card's own point, and the solutions that were asked for. docs/cosmology.md describes the keys."""

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Open a `result.json`, or the folder that holds one."""
        return parse(cls, *read_stored(path))

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write the JSON, the card and the plot of the yields. Earlier results there move to `previous/`."""
        return save_relic(self, Path(folder))


def load_result(path: str | os.PathLike[str]) -> Result:
    """Open a run's `result.json`, or the folder that holds one."""
    return parse(Result, *read_stored(path))


def _load(path: str | os.PathLike[str]) -> tuple[Result | ScanResult, Path]:
    content, file = read_stored(path)
    if not isinstance(content, dict) or not content.keys() & {"points", "searches"}:
        raise InputError(f"{file}: is not the result of 'recast run' or 'recast scan'.")
    return parse(ScanResult, content, file) if "points" in content else parse(Result, content, file), file


def load_scan(path: str | os.PathLike[str]) -> ScanResult:
    """Open a scan's `result.json`, or the folder that holds one."""
    result, file = _load(path)
    if not isinstance(result, ScanResult):
        raise InputError(f"{file}: is the result of a run. Open it with load_result.")
    return result


def redraw(source: Path, folder: Path | None) -> Path:
    """Write the report of a stored result again, by default beside it. Its workspaces are copied."""
    result, file = _load(source)
    check_writable(folder or file.parent)
    stored = ((path.stem, path.read_text(encoding="utf-8")) for path in (file.parent / WORKSPACES).glob("*.json"))
    return save_run(result, folder or file.parent, stored, plots=True)
