"""Writing a result and its report into a folder."""

from collections.abc import Iterable
from pathlib import Path

import yaml

from recast.core.errors import RecastError
from recast.core.storage import MAIN_FILE, staged
from recast.report import exports, hepdata
from recast.report.painter import paint
from recast.results.relic import RelicResult
from recast.results.run import Result
from recast.results.scan import ScanResult

WORKSPACES = "workspaces"


def _draw(result: Result | ScanResult, folder: Path) -> dict[str, str]:
    """The plots of the result that `folder` holds, as their names and captions."""
    if isinstance(result, ScanResult):
        from recast.report.scan_plots import plot_scan

        return plot_scan(result, folder)
    if not paint(folder):
        from recast.report.plots import plot_run

        plot_run(result, folder)
    return {path.stem: path.stem for path in sorted(folder.glob("*.png"))}


def write_record(result: Result | ScanResult | RelicResult, folder: Path) -> None:
    (folder / MAIN_FILE).write_text(result.to_json(), encoding="utf-8")
    (folder / "card.yaml").write_text(yaml.safe_dump(result.card, sort_keys=False), encoding="utf-8")


def save_run(result: Result | ScanResult, folder: Path, workspaces: Iterable[tuple[str, str]], plots: bool) -> Path:
    """Write the result of a run or of a scan, and its report.

    `workspaces` are the names and the texts of pyhf's files. Without `plots`, the page is left out too.
    """
    fault = None
    with staged(folder) as staging:
        write_record(result, staging)
        try:
            for name, text in workspaces:
                (staging / WORKSPACES).mkdir(exist_ok=True)
                (staging / WORKSPACES / f"{exports.file_name(name)}.json").write_text(text, encoding="utf-8")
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
