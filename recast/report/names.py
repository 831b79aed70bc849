"""The labels of quantities on plots, and the papers that a result rests on."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from recast.core import catalog
from recast.core.text import read_yaml
from recast.results.quantities import levels_of, points_of
from recast.results.run import Result
from recast.results.scan import ScanResult

_ARXIV = re.compile(r"(?:((?:de |van )?[A-Z]\w+ et al\.), )?arXiv:(\d{4}\.\d{4,5}|[a-z-]+/\d{7})")
_REPORT_NUMBER = re.compile(r"[a-z]+-[a-z]+-\d+-\d+")


@cache
def _table() -> dict[str, Any]:
    return read_yaml(Path(__file__).with_name("names.yaml"))


def literal(text: str) -> str:
    """Text that Matplotlib shows as it is."""
    return " ".join(text.split()).replace("$", r"\$")


def drawable(label: str) -> str:
    from matplotlib.mathtext import MathTextParser

    try:
        MathTextParser("path").parse(label)
    except ValueError:
        return literal(label)
    return label


@dataclass(frozen=True)
class Labels:
    """In Matplotlib's notation: the card's own, else the model's, else the name and its unit."""

    result: ScanResult

    def __call__(self, name: str) -> str:
        if own := self.result.card.get("labels", {}).get(name):
            return drawable(own)
        kind, _, rest = name.partition(".")
        if rest and kind == "limit":
            levels = " or ".join(sorted(set(self.levels.values())))
            return f"{literal(levels)} limit on {self(rest)}".strip()
        if rest:
            return f"Signal events in {self._named(rest)}"
        unit = next((f" [{axis.unit}]" for axis in self.result.axes if axis.name == name and axis.unit), "")
        return self._known.get(name, literal(name) + unit)

    @cached_property
    def _known(self) -> dict[str, str]:
        own = catalog.about_model(self.result.model).get("labels", {})
        return {**_table()["labels"], **{name: drawable(str(label)) for name, label in own.items()}}

    def _named(self, name: str) -> str:
        if own := self.result.card.get("labels", {}).get(name):
            return drawable(own)
        return self._known.get(name) or literal(_REPORT_NUMBER.sub(lambda found: found[0].upper(), name))

    @cached_property
    def levels(self) -> dict[str, str]:
        return levels_of(self.result.points)

    def shared_level(self, names: Iterable[str]) -> str | None:
        """None if they differ."""
        levels = {self.levels[name] for name in names if name in self.levels}
        return levels.pop() if len(levels) == 1 else None

    def constraint(self, name: str, stated: str | None = None) -> str:
        """A search with its luminosity, or a bound. With its confidence level, unless the plot has `stated` that."""
        label, level = self._named(name), self.levels.get(name, stated)
        searches = (point.searches[name] for point in self.result.points if name in point.searches)
        luminosity = next((search.luminosity_ifb for search in searches if search.luminosity_ifb), None)
        if luminosity and name not in self.result.card.get("labels", {}):
            label += f", {luminosity:g} fb$^{{-1}}$"
        return label + f" ({literal(str(level))})" * (level != stated)

    def place(self, values: Mapping[str, object]) -> str:
        """Such as `m = 30 GeV, T = 3 GeV`."""
        parts = []
        for name, value in values.items():
            symbol, _, unit = self(name).partition(" [")
            if isinstance(value, int | float):
                parts.append(f"{symbol} = {number(value)} {unit.removesuffix(']')}".strip())
            elif measured := re.fullmatch(r"(\d+\.?\d*(?:e[-+]?\d+)?) ([a-zA-Zµμ]+)", str(value)):
                parts.append(f"{symbol} = {number(float(measured[1]))} {measured[2]}")
            else:
                parts.append(_table()["choices"].get(name, {}).get(str(value), f"{symbol} = {literal(str(value))}"))
        return ", ".join(parts)


def number(value: float) -> str:
    """In Matplotlib's notation."""
    if value == 0 or 1e-2 <= abs(value) < 1e4:
        return f"{value:.4g}"
    digits, power = f"{value:.2e}".split("e")
    factor = "" if float(digits) == 1 else rf"{float(digits):g}\times"
    return f"${factor}10^{{{int(power)}}}$"


def citations(result: Result | ScanResult) -> list[dict[str, str]]:
    """Of the model, the searches, the cross sections, the curves, the overlays and the tools, each once."""
    points = points_of(result)
    searches = [search for point in points for search in point.searches.values()]
    samples = [sample for search in searches for sample in search.samples]
    sources = result.samples if isinstance(result, ScanResult) else [sample.source for sample in samples]
    used = {
        *(search.mu_limit.method for search in searches),
        *(row.cut for search in searches for row in search.cutflow),
        *(str(point.cosmology.get("bath")) for point in points),
        json.dumps(sources, default=str),
    }
    plots = result.plots if isinstance(result, ScanResult) else []
    credits = [curve["source"] for plot in plots for curve in plot.get("curves", ())]
    credits += [overlay.source for overlay in result.overlays] if isinstance(result, ScanResult) else []
    origins = _ARXIV.findall(" ".join(dict.fromkeys([*(sample.normalisation for sample in samples), *credits])))
    words = " ".join(used).lower()
    papers: dict[str, dict[str, str]] = {}
    for paper in (
        *catalog.about_model(result.model).get("references", []),
        *(reference for search in searches for reference in search.references),
        *({"authors": authors, "arxiv": eprint} for authors, eprint in origins),
        *(paper for word, paper in _table()["tools"].items() if re.search(word, words)),
    ):
        papers.setdefault(paper.get("arxiv") or paper.get("title") or paper["authors"], paper)
    return list(papers.values())
