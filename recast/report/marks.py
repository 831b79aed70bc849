"""Marks on the points of a scan that a plot must not interpolate over in silence."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from recast.core.arrays import Array
from recast.report.plane_plot import column
from recast.results.scan import Plot, ScanPoint

STARVED = "too few events"

_CROWD = 80  # more marks of one kind would hide the plot
_CELLS = 12  # on each side of the frame


def _thinned(axes: Axes, places: Array) -> Array:
    """In each cell of the frame, the one nearest its centre. A lone one is thus never lost."""
    frame = (axes.transData - axes.transAxes).transform(places) * _CELLS
    cells = np.clip(np.floor(frame), 0, _CELLS - 1)
    order = np.argsort(np.linalg.norm(frame - cells - 0.5, axis=1), kind="stable")
    return np.asarray(places[order[np.unique(cells[order], axis=0, return_index=True)[1]]])


def mark(axes: Axes, plot: Plot, points: Sequence[ScanPoint], starved: Sequence[ScanPoint], thin: bool = False) -> None:
    """A point without a height goes on the lower edge. With `thin`, a few marks stand for a crowd."""
    failed = [point for point in points if point.status == "failed"]
    searched = [point for point in points if point.searches]  # a scan of the cosmology alone needs no such marks
    uncovered, undecided = ([p for p in searched if p.outcome == outcome] for outcome in ("not-covered", "undecided"))
    marks: list[tuple[Sequence[ScanPoint], str, str, str, dict[str, Any]]] = [
        (uncovered, "+", "0.35", "not covered", {"ms": 6, "mew": 0.9}),
        ([p for p in undecided if p.status != "failed"], "$?$", "0.2", "undecided", {"ms": 6, "mew": 0.2}),
        (
            [p for p in starved if p.outcome not in ("undecided", "not-covered")],
            "o",
            "0.2",
            STARVED,
            {"mfc": "none", "ms": 4, "mew": 0.7},
        ),
        (failed, "X", "#B2182B", "failed", {"ms": 9}),
    ]
    for some, marker, colour, label, style in marks:
        x, y = column(some, plot.x), column(some, plot.y)
        (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
        x, y = np.where(np.isnan(x), left, x), np.where(np.isnan(y), bottom, y)
        across = (x >= left * (1 - 1e-9)) & (x <= right * (1 + 1e-9))
        if (seen := across & (y >= bottom - 1e-9 * abs(bottom)) & (y <= top + 1e-9 * abs(top))).any():
            places = np.c_[x, y][seen]
            if thin and len(places) > _CROWD:
                places, label = _thinned(axes, places), f"{label} ({len(places)} points)"
                style["alpha"] = 0.55
            style |= {"marker": marker, "color": colour, "label": label, "zorder": 9, "clip_on": False}
            axes.plot(*places.T, linestyle="", scalex=False, scaley=False, **style)
