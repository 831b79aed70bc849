"""The report as one HTML page that needs no other file and no network."""

import base64
import json
from collections.abc import Mapping
from pathlib import Path

import jinja2
import yaml

from recast.report.names import citations
from recast.report.scan_tables import Rows, featured, findings
from recast.report.terminal import number, with_error
from recast.result import Result, SearchResult
from recast.scan.result import ScanResult
from recast.scan.wording import place_text

_MOST_ROWS = 500


def _limits(result: Result) -> Rows:
    words = {True: "yes", False: "no", None: "unknown"}
    rows = [
        (name, number(limit.mu), number(search.mu_limit.expected if search else None), words[limit.excluded], method)
        for name, limit in result.limits.items()
        for search in [result.searches.get(name)]
        for method in [search.mu_limit.method if search else limit.title]
    ]
    return Rows(
        "Upper limits at 95% CL on the signal strength", ("Limit", "Observed", "Expected", "Excluded", "Method"), rows
    )


def _flagged(result: ScanResult) -> Rows:
    rows = [
        (place_text(point.coordinates, result.axes), status, point.failure or ", ".join(point.starved))
        for status in ("failed", "starved")
        for point in result.points
        if point.status == status
    ]
    return Rows("Points that failed or have too few events", ("Point", "Status", "Cause"), rows)


def _search_tables(search: SearchResult) -> list[Rows]:
    yields = [
        (name, with_error(r.signal, r.signal_error), number(r.background), number(r.observed))
        for name, r in search.regions.items()
    ]
    steps = [(row.region, row.cut, with_error(100 * row.efficiency, 100 * row.error)) for row in search.cutflow]
    return [
        Rows("Cutflow", ("Region", "Cut", "Efficiency [%]"), steps),
        Rows("Yields", ("Region", "Signal events", "Background", "Observed"), yields),
    ]


def write_page(result: Result | ScanResult, captions: Mapping[str, str], folder: Path) -> None:
    """`captions` names the plots, which are in `folder` already."""
    shown = featured(result)
    if isinstance(result, ScanResult):
        tables, flagged, sources = findings(result), _flagged(result), result.samples
    else:
        tables, flagged = [_limits(result)], None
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
        searches=[(n, place, p.searches[n], _search_tables(p.searches[n])) for n, (place, p) in shown.items()],
        card=yaml.safe_dump(result.card, sort_keys=False, allow_unicode=True),
        sources=list(dict.fromkeys(json.dumps(source, ensure_ascii=False, default=str) for source in sources)),
        papers=citations(result),
        most=_MOST_ROWS,
    )
    (folder / "report.html").write_text(page, encoding="utf-8", errors="replace")
