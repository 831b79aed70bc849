"""The CPU time of limits, beside pyhf's `upper_limit` on the same workspace.

    python benchmarks/limits.py [FOLDER] [--complete]

FOLDER holds `bkgonly.json` of ATLAS-SUSY-2018-32. pyhf needs very long for a limit from it, so by default only one
of its hypothesis tests is run, at our limit. That bounds its time from below. `--complete` runs the whole search.
"""

import argparse
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import numpy as np
import pyhf

from recast.core.checks import Estimate
from recast.pipeline.limits import Limits
from recast.search import Search
from recast.search.loader import load_search
from recast.stats.limits import ALPHA, UpperLimit

ATLAS, CMS = "atlas-susy-2018-32", "cms-sus-20-001"

# Events in the nine bins of mT2, and the share of them in DF-0J, DF-1J, SF-0J and SF-1J. Roughly those of the models.
SIGNALS: dict[str, tuple[list[float], list[float]]] = {
    "sleptons (400, 200)": ([2, 2, 4, 9, 9, 9, 17, 15, 7], [0, 0, 1, 0.7]),
    "heavy sleptons": ([0.1, 0.1, 0.2, 0.4, 0.4, 0.4, 0.9, 0.9, 7], [0, 0, 1, 0.7]),
    "heavy, any flavour": ([0.1, 0.1, 0.2, 0.4, 0.4, 0.4, 0.9, 0.9, 7], [1, 0.7, 1, 0.7]),
    "charginos (300, 50)": ([2, 2, 3.5, 6, 4, 3, 4, 1, 0], [1, 0.6, 1, 0.6]),
    "compressed sleptons": ([5, 3, 2, 0.5, 0, 0, 0, 0, 0], [0, 0, 1, 0.7]),
}

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Row:
    """CPU seconds for one limit, and the largest relative difference between the two results."""

    work: str
    ours: float
    baseline: float
    difference: float

    def __str__(self) -> str:
        times = f"{1000 * self.ours:.1f} ms against {self.baseline:.1f} s"
        return f"{self.work}: {times}, {self.baseline / self.ours:.0f} times faster, within {self.difference:.3%}"


def timed(work: Callable[[], _Result]) -> tuple[_Result, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def event_search(name: str, **options: object) -> Search:
    search = load_search(name, {name: options})
    assert isinstance(search, Search)
    return search


def signals_of(search: Search, name: str, events: Any, error: float = 0.05) -> dict[str, Estimate]:
    return {member: Estimate(s, error * s) for member, s in zip(search.info.members(name), events, strict=True)}


def binned(signal: str) -> Any:
    spectrum, shares = SIGNALS[signal]
    return np.outer(shares, spectrum).ravel()


def one_test(limit: UpperLimit, data: Any, model: Any) -> float:
    """How far pyhf's CLs at our limit is from 5%, relatively. CLs falls faster than 1/μ, so the limits are closer."""
    return abs(float(pyhf.infer.hypotest(limit.observed, data, model)) / ALPHA - 1)


def whole_search(limit: UpperLimit, data: Any, model: Any) -> float:
    observed, expected = pyhf.infer.intervals.upper_limits.upper_limit(data, model)
    return float(np.max(np.abs(np.array([limit.observed, *limit.expected]) / [observed, *expected] - 1)))


def compare(work: str, search: Search, name: str, events: Any, points: int, complete: bool) -> Row:
    """Our mean time over a scan, set-up included, in which the signal and its error change at every point."""
    rng = np.random.default_rng(1)
    scan = [signals_of(search, name, events * rng.uniform(0.5, 2, len(events)), 0.01 * i) for i in range(points, 0, -1)]
    limits, ours = timed(lambda: [Limits(search).on_strength(name, signals) for signals in scan])
    workspace = pyhf.Workspace(Limits(search).workspace(name, scan[-1]))
    model = workspace.model()
    difference, baseline = timed(
        partial(whole_search if complete else one_test, limits[-1], workspace.data(model), model)
    )
    return Row(work if complete else f"{work} (baseline: one test)", ours / points, baseline, difference)


def rows(folder: str | None = None, complete: bool = False) -> Iterator[Row]:
    atlas, events = event_search(ATLAS), binned("sleptons (400, 200)")
    yield compare("One counting region", atlas, "SF-0J-160-inf", np.array([40.0]), 20, True)
    yield compare(
        "8 bins with a covariance", event_search(CMS), "binned", np.array([11.0, 30, 30, 20, 6, 16, 15, 14]), 20, True
    )
    yield compare("36 bins with a covariance", atlas, "binned", events, 20, complete)
    if folder:
        full = event_search(ATLAS, likelihood=folder)
        yield compare("ATLAS's 36-bin likelihood", full, "binned", events, 20, complete)


def default_against_full(folder: str) -> Iterator[str]:
    default, full = event_search(ATLAS), event_search(ATLAS, likelihood=folder)
    combination = default.info.combinations["binned"].model_copy(update={"covariance": None})
    independent = event_search(ATLAS)
    independent.info = default.info.model_copy(update={"combinations": {"binned": combination}})
    for signal in SIGNALS:
        signals = signals_of(default, "binned", binned(signal))
        theirs, *others = (Limits(search).on_strength("binned", signals) for search in (full, default, independent))
        ratios = [f"{o.observed / theirs.observed:.2f}, {o.expected[2] / theirs.expected[2]:.2f}" for o in others]
        yield f"{signal}: default/full = {ratios[0]}; without correlations {ratios[1]} (observed, expected)"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?")
    parser.add_argument("--complete", action="store_true")
    arguments = parser.parse_args()
    for line in default_against_full(arguments.folder) if arguments.folder else ["No folder: no full likelihood."]:
        print(line, flush=True)
    for row in rows(arguments.folder, arguments.complete):
        print(row, flush=True)
        if row.difference > 0.01 or row.baseline < (3 if "36" in row.work else 20) * row.ours:
            raise SystemExit("That misses its target.")
