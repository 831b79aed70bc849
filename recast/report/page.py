"""The report as one HTML page that needs no other file and no network."""

import base64
import json
from collections.abc import Mapping
from pathlib import Path

import jinja2
import yaml

from recast.report.names import citations
from recast.report.tables import Rows, coverage_table, featured, findings, limit_table, production_table, search_tables
from recast.results.run import Result
from recast.results.scan import ScanResult
from recast.scan.wording import place_text

_MOST_ROWS = 500


def _flagged(result: ScanResult) -> Rows:
    rows = [
        (place_text(point.coordinates, result.axes), status, point.failure or ", ".join(point.starved))
        for status in ("failed", "starved")
        for point in result.points
        if point.status == status
    ]
    return Rows("Points that failed or have too few events", ("Point", "Status", "Cause"), rows)


def write_page(result: Result | ScanResult, captions: Mapping[str, str], folder: Path) -> None:
    """`captions` names the plots, which are in `folder` already."""
    shown = [(name, place, point.searches[name]) for name, (place, point) in featured(result).items()]
    if isinstance(result, ScanResult):
        tables, flagged, sources = findings(result), _flagged(result), result.samples
    else:
        tables, flagged = [limit_table(result), coverage_table(result), production_table(result)], None
        sources = [sample.source for search in result.searches.values() for sample in search.samples]
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    page = environment.from_string(Path(__file__).with_name("page.html").read_text(encoding="utf-8")).render(
        result=result,
        name=Path(result.model).stem,
        failures=getattr(result, "failures", []),
        plots=[
            (text, base64.b64encode((folder / f"{name}.png").read_bytes()).decode()) for name, text in captions.items()
        ],
        tables=tables,
        flagged=flagged,
        searches=[(name, place, search, search_tables(search, list(search.regions))) for name, place, search in shown],
        card=yaml.safe_dump(result.card, sort_keys=False, allow_unicode=True),
        sources=list(dict.fromkeys(json.dumps(source, ensure_ascii=False, default=str) for source in sources)),
        papers=citations(result),
        most=_MOST_ROWS,
    )
    (folder / "report.html").write_text(page, encoding="utf-8", errors="replace")
