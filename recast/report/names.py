"""The labels of quantities on plots, and the papers that a result rests on."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from recast.inputs.text import read_yaml
from recast.result import Result
from recast.scan.result import ScanResult

_ARXIV = re.compile(r"(?:((?:de |van )?[A-Z]\w+ et al\.), )?arXiv:(\d{4}\.\d{4,5}|[a-z-]+/\d{7})")


@cache
def _table() -> dict[str, Any]:
    return read_yaml(Path(__file__).with_name("names.yaml"))


def literal(text: str) -> str:
    """Text that Matplotlib shows as it is."""
    return " ".join(text.split()).replace("$", r"\$")


def _drawable(label: str) -> str:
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
            return _drawable(own)
        kind, _, rest = name.partition(".")
        if rest:
            return f"95% CL limit on {self(rest)}" if kind == "limit" else f"Signal events in {literal(rest)}"
        known = _table()["labels"] | _table()["models"].get(self.result.model, {}).get("labels", {})
        unit = next((f" [{axis.unit}]" for axis in self.result.axes if axis.name == name and axis.unit), "")
        return str(known.get(name, literal(name) + unit))

    def place(self, values: Mapping[str, object]) -> str:
        """Such as `m = 30 GeV, T = 3 GeV`."""
        parts = []
        for name, value in values.items():
            symbol, _, unit = self(name).partition(" [")
            if isinstance(value, int | float):
                parts.append(f"{symbol} = {number(value)} {unit.removesuffix(']')}".strip())
            else:
                parts.append(f"{symbol} = {literal(str(value))}")
        return ", ".join(parts)


def number(value: float) -> str:
    """In Matplotlib's notation."""
    if value == 0 or 1e-2 <= abs(value) < 1e4:
        return f"{value:.4g}"
    digits, power = f"{value:.2e}".split("e")
    factor = "" if float(digits) == 1 else rf"{float(digits):g}\times"
    return f"${factor}10^{{{int(power)}}}$"


def points_of(result: Result | ScanResult) -> Sequence[Result]:
    return result.points if isinstance(result, ScanResult) else [result]


def citations(result: Result | ScanResult) -> list[dict[str, str]]:
    """Of the model, the searches, the cross sections and the tools that were used, each once."""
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
    origins = _ARXIV.findall(" ".join(dict.fromkeys(sample.normalisation for sample in samples)))
    words = " ".join(used).lower()
    papers: dict[str, dict[str, str]] = {}
    for paper in (
        *_table()["models"].get(result.model, {}).get("cite", []),
        *(reference for search in searches for reference in search.references),
        *({"authors": authors, "arxiv": eprint} for authors, eprint in origins),
        *(paper for word, paper in _table()["tools"].items() if re.search(word, words)),
    ):
        papers.setdefault(paper.get("arxiv") or paper.get("title") or paper["authors"], paper)
    return list(papers.values())
