"""Plots of a run. They are drawn from the result alone."""

import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import matplotlib.style
import mplhep
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from recast.report.names import literal
from recast.results.quantities import levels_of
from recast.results.run import Histogram, Limit, Result

if TYPE_CHECKING:
    from recast.core.arrays import Array

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
BAND_LABEL = "expected, with ±1σ, ±2σ"

_STYLE = {"font.size": 15, "axes.labelsize": 17, "legend.fontsize": 11.5, "axes.titlesize": 14, "axes.linewidth": 1.2}


@contextmanager
def figure(path: Path, columns: int = 1, plain: bool = False) -> Iterator[list[Axes]]:
    """Axes side by side, saved as PNG and PDF under the name `path` when the block ends.

    A `plain` figure has no legend outside its axes, and is laid out in a quarter of the time.
    """
    with matplotlib.style.context([mplhep.style.ROOT, _STYLE]):
        canvas = Figure(figsize=(7.2 * columns, 6), dpi=110, layout=None if plain else "constrained")
        yield list(canvas.subplots(1, columns, squeeze=False)[0])
        if plain:
            canvas.tight_layout(pad=0.4)
            canvas.set_layout_engine(None)
        canvas.savefig(path.with_name(f"{path.name}.png"))
        canvas.set_layout_engine(None)  # the PDF takes the layout that was just found
        canvas.savefig(path.with_name(f"{path.name}.pdf"), metadata={"CreationDate": None})


def warm_up() -> None:
    """Load the writers, the fonts and the parser of formulae."""
    with matplotlib.style.context([mplhep.style.ROOT, _STYLE]):
        canvas = Figure(figsize=(1, 1))
        canvas.text(0, 0, "$x$")
        for kind in ("png", "pdf"):
            canvas.savefig(io.BytesIO(), format=kind)


def plot_distribution(histogram: Histogram, caption: str, path: Path) -> None:
    events = np.array(histogram.events)
    x, y = histogram.axes
    with figure(path, plain=True) as (axes,):
        if events.max() > 0:
            scale = LogNorm(events.max() * 1e-4, events.max())
            mesh = axes.pcolormesh(
                x["edges"], y["edges"], np.ma.masked_less_equal(events.T, 0), norm=scale, cmap="cividis"
            )
            axes.figure.colorbar(mesh, label="Signal events per bin, overflow included", extend="min")
        else:
            axes.text(0.5, 0.5, "no events", ha="center", transform=axes.transAxes)
        for cut in x["cuts"]:
            axes.axvline(cut, color=COLOURS[1], linestyle="--")
        for cut in y["cuts"]:
            axes.axhline(cut, color=COLOURS[1], linestyle="--")
        axes.set(xlabel=x["label"], ylabel=y["label"], title=f"{caption}\n{histogram.title}".strip())
        axes.set(xlim=(x["edges"][0], x["edges"][-1]), ylim=(y["edges"][0], y["edges"][-1]))


def _quantity(limits: Sequence[Mapping[str, Any]], name: str, ceiling: float) -> "Array":
    """Where there is no limit, a value above the plot, so that the curve leaves through its top."""
    return np.array([ceiling if limit.get(name) is None else limit[name] for limit in limits], dtype=float)


def draw_band(
    axes: Axes, x: "Array", limits: Sequence[Limit | None], quantity: str, ceiling: float, colour: str
) -> None:
    """The expected limit on a quantity."""
    band = [
        _quantity(
            [limit.expected_band[i] if limit and limit.expected_band else {} for limit in limits], quantity, ceiling
        )
        for i in range(5)
    ]
    axes.fill_between(x, band[0], band[4], color=colour, alpha=0.12, linewidth=0)
    axes.fill_between(x, band[1], band[3], color=colour, alpha=0.25, linewidth=0)
    axes.plot(x, band[2], color=colour, linestyle=":")


def _draw_panel(axes: Axes, result: Result, panel: Mapping[str, Any]) -> None:
    points = [point for point in result.lifetime_curve if point.derived[panel["x"]]]
    points.sort(key=lambda point: point.derived[panel["x"]] or 0.0)
    x, top = np.array([point.derived[panel["x"]] for point in points]), panel["top"]
    lowest, levels = top / 10, set(levels_of([result]).values())
    for i, name in enumerate(result.limits):
        limits, colour = [point.limits[name] for point in points], COLOURS[i % len(COLOURS)]
        y = _quantity([limit.model_dump() for limit in limits], panel["y"], 2 * top)
        if y.min() >= top:
            continue
        lowest = min(lowest, y.min())
        label = literal(
            (name if name in result.searches else limits[0].title) + f" ({limits[0].level})" * (len(levels) > 1)
        )
        if name in result.searches:
            axes.plot(x, y, color=colour, linewidth=2, label=label + ", projected" * result.searches[name].projected)
            draw_band(axes, x, limits, panel["y"], 2 * top, colour)
        elif np.ptp(y) == 0:
            axes.fill_between(x, y, 2 * top, color="0.5", alpha=0.2, linewidth=0, label=label)
        else:
            axes.plot(x, y, color=colour, linewidth=2, linestyle="--", label=label)
    axes.plot([], [], color="0.4", linestyle=":", label=BAND_LABEL)
    if panel["y"] == "mu":
        axes.axhline(1, color="0.4", linewidth=1)
    own = result.derived[panel["x"]], result.derived.get(panel["y"])
    if own[0] and own[1] and x[0] <= own[0] <= x[-1] and lowest / 30 < own[1] < top:
        axes.plot(own[0], own[1], "*", color="black", markersize=13, label="this point")
        lowest = min(lowest, own[1])
    axes.set(xscale="log", yscale="log", xlim=(x[0], x[-1]), xlabel=panel["labels"][0], ylabel=panel["labels"][1])
    heading = f"{literal(min(levels))} upper limits" if len(levels) == 1 else "Upper limits"
    axes.set(ylim=(lowest * (lowest / top) ** 0.4, top), title=f"{heading}, {result.plots['caption']}")
    axes.legend(loc="lower left", ncols=2)


def plot_run(result: Result, folder: Path) -> None:
    """Each search's distributions, and the limits along the lifetime curve."""
    ctau = result.derived["ctau_m"]
    caption = ", ".join(filter(None, [result.plots.get("caption"), rf"$c\tau$ = {ctau:.3g} m" if ctau else ""]))
    for name, search in result.searches.items():
        for label, histogram in search.distributions.items():
            plot_distribution(histogram, caption, folder / f"{name}-{label}")
    panels = result.plots.get("panels", [])
    if panels and len({point.derived["ctau_m"] for point in result.lifetime_curve} - {None, 0.0}) > 1:
        with figure(folder / "limits", len(panels), plain=True) as every:
            for axes, panel in zip(every, panels, strict=True):
                _draw_panel(axes, result, panel)
