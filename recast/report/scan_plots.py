"""The plots of a scan. They are drawn from the result alone."""

import math
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure

from recast.core.arrays import Array
from recast.report.exports import file_name
from recast.report.marks import STARVED, mark
from recast.report.names import Labels, drawable, literal, number
from recast.report.overlays import draw_overlays
from recast.report.plane_plot import MARGINAL, SPREAD, Plane, column, draw_relic
from recast.report.plots import BAND_LABEL, COLOURS, draw_band, figure
from recast.report.published import belongs, draw_published, published_in, vertices_of
from recast.results.quantities import LIMIT, SIGNAL, kinds_of, spread_of
from recast.results.run import SYMBOLS
from recast.results.scan import OVERLAYS, Contour, Curve, Place, Plot, ScanPoint, ScanResult
from recast.scan.axes import LOG_FROM
from recast.scan.wording import place_text

MOST_PANELS = 12  # of one plot

_STYLES = ("-", "--", "-.", (0, (1, 1)), (0, (5, 1, 1, 1, 1, 1)), (0, (8, 3)))
_MARKERS = "sD^vP*"
_DPI = 160  # below it, the dot of an i merges with its stem
_DECADES = 6  # of a signal's colour scale or a limit's axis

Panel = tuple[str, Place, Callable[[Axes], None]]  # a suffix for its name, its slice, and what draws it


def _is_log(result: ScanResult, name: str, values: Array) -> bool:
    if axis := next((axis for axis in result.axes if axis.name == name), None):
        return axis.log
    positive = values[values > 0]
    return len(positive) > 0 and not np.any(values < 0) and bool(positive.max() > LOG_FROM * positive.min())


def _round_label(value: float, _: int) -> str:
    return number(value) * (f"{value:.0e}"[0] in "125")


def _frame(axes: Axes, result: ScanResult, points: Sequence[ScanPoint], names: Mapping[str, str], pad: float) -> None:
    """Scale, range and label of the `x` and `y` in `names`."""
    for side, name in names.items():
        values = column(result.points if name in result.plane else points, name)
        log = _is_log(result, name, values)
        axes.set(**{f"{side}scale": "log" if log else "linear", f"{side}label": Labels(result)(name)})
        shown = np.log(values[values > 0]) if log else values[np.isfinite(values)]
        if len(shown) and np.ptp(shown) > 0:
            ends = np.array([shown.min(), shown.max()]) + pad * np.ptp(shown) * np.array([-1, 1])
            axes.set(**{f"{side}lim": tuple(np.exp(ends) if log else ends)})
            if log and 5 < np.exp(np.ptp(ends)) < 100:  # Matplotlib's own labels would overlap
                axis = axes.xaxis if side == "x" else axes.yaxis
                axis.set(major_formatter=_round_label, minor_formatter=_round_label)
                axis.set_tick_params(which="both", pad=6)


def _colour_values(result: ScanResult, points: Sequence[ScanPoint], name: str) -> tuple[Array, bool]:
    values = column(points, name)
    if name.startswith(SIGNAL) and np.any(values > 0):
        return np.maximum(values, min(np.nanmax(values) / 10**_DECADES, 0.1)), True
    return values, _is_log(result, name, values)


def _draw_plane(result: ScanResult, plot: Plot, at: Place, contours: Mapping[str, Contour], axes: Axes) -> None:
    place = {name: value for name, value in at.items() if name != "branch"}
    here = [p for p in result.points if place.items() <= p.coordinates.items() and p.branch in (None, at.get("branch"))]
    _frame(axes, result, here, {"x": plot.x, "y": plot.y}, 0.0)
    axes.set_autoscale_on(False)
    plane = Plane(axes, result, here, plot.x, plot.y)
    if plot.colour:
        values, log = _colour_values(result, here, plot.colour)
        extend = "min" if np.any(values > column(here, plot.colour)) else "neither"
        plane.colour_map(values, log, Labels(result)(plot.colour), extend)
    plane.draw(contours, bool(plot.colour))
    overlays = [one for one in result.overlays if one.at == at and {OVERLAYS, one.label}.isdisjoint(plot.hide)]
    ours = [
        plane.vertices(ring) for c in contours.values() if c.kind in ("search", "projection") for ring in c.excluded
    ]
    draw_overlays(plane, overlays, ours, bool(plot.colour))
    plane.shade_unscanned()
    draw_relic(axes, [line for line in result.relic if line.at == at], Labels(result), plane.along, shaded=True)
    draw_published(axes, plot, published_in(plot, [at]), lambda curve: plane.colour_of(curve.search))
    mark(
        axes,
        plot,
        here,
        [result.points[i] for i in sorted({i for c in contours.values() for i in c.starved})],
        thin=True,
    )


def _planes(result: ScanResult, plot: Plot, with_searches: bool) -> Iterator[Panel]:
    """One panel for each slice and, where it has several searches, one with the band of each."""
    places = [*(c.at for some in result.contours.values() for c in some), *(line.at for line in result.relic)]
    places = places or [overlay.at for overlay in result.overlays] or [{}]
    for at in map(dict, dict.fromkeys(tuple(place.items()) for place in places)):
        contours = {n: c for n, some in result.contours.items() for c in some if c.at == at and n not in plot.hide}
        yield "", at, partial(_draw_plane, result, plot, at, contours)
        searches = [name for name, contour in contours.items() if contour.kind == "search" and any(contour.band)]
        for name in searches if with_searches and len(searches) > 1 else ():
            own = {key: contour for key, contour in contours.items() if key == name or contour.kind == "gap"}
            alone = plot.model_copy(
                update={"hide": tuple({*plot.hide, *(curve.search for curve in plot.curves)} - {name, None})}
            )
            yield name, at, partial(_draw_plane, result, alone, at, own)


def _curves(result: ScanResult, plot: Plot) -> dict[tuple[tuple[str, float | str], ...], list[ScanPoint]]:
    """The points by all axes but the one that x follows, in the order of x."""
    running = plot.x if any(axis.name == plot.x for axis in result.axes) else result.plane[-1]
    others = [axis for axis in result.axes if axis.name != running and len(axis.values) > 1]
    curves: dict[tuple[tuple[str, float | str], ...], list[ScanPoint]] = {}
    for point in result.points:
        if all(point.coordinates[axis.name] in axis.values for axis in others):  # a refined line is not whole
            branch = [("branch", point.branch)] if point.branch else []
            curves.setdefault((*((a.name, point.coordinates[a.name]) for a in others), *branch), []).append(point)
    return {key: [some[i] for i in np.argsort(column(some, running))] for key, some in curves.items()}


def _draw_limits(result: ScanResult, plot: Plot, curves: Mapping[str, Sequence[ScanPoint]], axes: Axes) -> None:
    name, points = plot.y.removeprefix(LIMIT), [point for some in curves.values() for point in some]
    kinds, labels = {key: kind for key, kind in kinds_of(points).items() if key not in plot.hide}, Labels(result)

    def limits(some: Sequence[ScanPoint], key: str) -> Array:
        return np.array([getattr(p.limits.get(key), name, None) for p in some], dtype=float)

    every = np.array([value for key in kinds for value in limits(points, key) if value > 0] or [1.0])
    _frame(axes, result, points, {"x": plot.x}, 0.0)
    places, (left, right) = [some[0].coordinates for some in curves.values()], axes.get_xlim()
    published = published_in(plot, places)
    heights = [y for curve in published for x, y in vertices_of(curve).T if left <= x <= right]
    low = min([every.min(), *heights, 1.0 if name == "mu" else math.inf]) / 3
    top = max(min(1.5 * max([every.max(), *heights]), low * 10**_DECADES), 10.0 if name == "mu" else 0.0)
    top = min(top, 1.0) if name == "br" and low < 1 else top
    axes.set(yscale="log", ylim=(low, top), ylabel=labels(plot.y))
    for i, some in enumerate(curves.values()):
        x, failed = column(some, plot.x), np.array([point.status in ("failed", "unsolved") for point in some])
        for j, (key, kind) in enumerate(kinds.items()):
            colour, style = COLOURS[(i if len(curves) > 1 else j) % len(COLOURS)], _STYLES[j % len(_STYLES)]
            # Without a limit the curve leaves through the top; at a failed point it breaks.
            y = np.where(failed, np.nan, np.nan_to_num(limits(some, key), nan=10 * top))
            axes.plot(x, y, color=colour, linestyle=style, linewidth=1.3 if kind == "bound" else 2.2)
            if kind == "search":
                draw_band(axes, np.where(failed, np.nan, x), [p.limits.get(key) for p in some], name, 10 * top, colour)
                axes.lines[-1].set(color="0.1", linewidth=1.2)  # the median, which may lie on the observed limit
            if name == "mu" and any(spread := [spread_of(point, key) for point in some]):
                ends = y * np.transpose([factors or (1.0, 1.0) for factors in spread])
                axes.fill_between(x, *ends, facecolor="none", edgecolor=colour, hatch="////", lw=0.6, label=SPREAD)
            if (unsure := np.array([key in p.limits and p.limits[key].outcome == "marginal" for p in some])).any():
                axes.plot(x[unsure], y[unsure], "D", color=MARGINAL, ms=4, label="marginal", zorder=4)
            if (thin := np.array([key in point.starved for point in some]) & (y < top)).any():
                axes.plot(x[thin], y[thin], "o", color="0.2", mfc="none", ms=4, mew=0.7, label=STARVED)
            if np.any(y < top):
                title = labels.constraint(key, labels.shared_level(labels.levels)) + ", projected" * (
                    kind == "projection"
                )
                axes.plot([], [], color="0.3" if len(curves) > 1 else colour, linestyle=style, label=title)
    if any(limit.expected_band for p in points for key, limit in p.limits.items() if kinds.get(key) == "search"):
        axes.plot([], [], color="0.1", linestyle=":", linewidth=1.2, label=BAND_LABEL)
    for i, label in enumerate(curves if len(curves) > 1 else ()):
        axes.plot([], [], color=COLOURS[i % len(COLOURS)], linewidth=6, label=label)

    def colour_of(curve: Curve) -> str | None:
        """That of our own line for the same slice or, with one slice, for the same search."""
        own = [belongs(curve, place) for place in places] if len(places) > 1 else [curve.search == k for k in kinds]
        return COLOURS[own.index(True) % len(COLOURS)] if sum(own) == 1 else None

    draw_published(axes, plot, published, colour_of)
    if name == "mu":
        axes.axhline(1, color="0.4", linewidth=1, label="excluded below")
    crossings = [s.points[0][0] for line in result.relic if line.axes == [plot.x] for b in line.branches for s in b]
    for crossing in crossings if len(curves) == 1 else ():
        axes.axvline(crossing, color="black", label=f"{labels(result.relic[0].quantity)} as required")
    mark(axes, plot, points, [])


def _draw_solutions(result: ScanResult, plot: Plot, axes: Axes) -> None:
    _frame(axes, result, result.points, {"x": plot.x, "y": plot.y}, 0.03)
    draw_relic(axes, result.relic, Labels(result), lambda segment: np.array(segment.points), shaded=False)
    draw_published(axes, plot, published_in(plot, [{}]))
    mark(axes, plot, result.points, [point for point in result.points if point.starved])


def _covering(point: ScanPoint) -> list[str]:
    broken = [n for n, b in point.cosmology.get("bounds", {}).items() if b["violated"] and b["kind"] != "assumption"]
    return [*(name for name, limit in point.limits.items() if limit.excluded), *broken]


def _draw_scatter(result: ScanResult, plot: Plot, axes: Axes) -> None:
    """Each point that a constraint covers gets that constraint's outline."""
    points, labels = [point for point in result.points if point.status != "unsolved"], Labels(result)
    _frame(axes, result, points, {"x": plot.x, "y": plot.y}, 0.04)
    x, y = column(points, plot.x), column(points, plot.y)
    values, log = _colour_values(result, points, plot.colour) if plot.colour else (np.full(len(x), np.nan), False)
    if np.any(values > 0 if log else np.isfinite(values)):
        dots = axes.scatter(x, y, s=26, c=values, norm=LogNorm() if log else Normalize(), cmap="cividis", zorder=3)
        axes.figure.colorbar(dots, ax=axes, label=labels(str(plot.colour)))
    else:
        axes.scatter(x, y, s=14, color="0.25", zorder=3)
    future = {name for name, kind in kinds_of(points).items() if kind == "projection"}
    future |= {n for p in points for n, b in p.cosmology.get("bounds", {}).items() if b["kind"] == "projection"}
    for i, name in enumerate(name for name in result.cuts if name not in plot.hide):
        covered = np.array([name in _covering(point) for point in points])
        label, colour = (
            f"{'in reach of' if name in future else 'excluded by'} {labels.constraint(name)}",
            COLOURS[(i + 1) % len(COLOURS)],
        )
        axes.plot(
            x[covered], y[covered], _MARKERS[i % len(_MARKERS)], color=colour, mfc="none", ms=9, mew=1, label=label
        )
    if (unsure := np.array([point.outcome == "marginal" for point in points])).any():
        axes.plot(x[unsure], y[unsure], "o", color=MARGINAL, mfc="none", ms=13, mew=1.5, label="marginal")
    draw_published(axes, plot, published_in(plot, [{}]))
    near = (
        p for p in points if any(0.1 < (p.limits[name].mu or math.inf) < 10 or not p.errors[name] for name in p.starved)
    )
    mark(axes, plot, points, list(near))


def _panels(result: ScanResult, plot: Plot, first: bool) -> Iterator[Panel]:
    sideways = [name for name in (plot.x, plot.y) if name == result.solved or name.startswith(SIGNAL)]
    if plot.y.startswith(LIMIT) and result.plane:
        curves = [(Labels(result).place(dict(key)), some) for key, some in _curves(result, plot).items()]
        for start in range(0, len(curves), len(COLOURS)):
            yield "", {}, partial(_draw_limits, result, plot, dict(curves[start : start + len(COLOURS)]))
    elif result.solved and result.relic and result.relic[0].axes == [plot.x, plot.y]:
        yield "", {}, partial(_draw_solutions, result, plot)
    elif len(result.plane) == 2 and not sideways and {plot.x, plot.y}.isdisjoint(_other_axes(result)):
        yield from _planes(result, plot, first and not plot.colour)
    else:
        yield "", {}, partial(_draw_scatter, result, plot)


def _other_axes(result: ScanResult) -> set[str]:
    return {axis.name for axis in result.axes} - set(result.plane)


def _finish(axes: Axes, title: str) -> None:
    """The legend goes below the plot, where it hides nothing."""
    handles, texts = axes.get_legend_handles_labels()
    entries, canvas = (
        dict(sorted(zip(texts, handles, strict=True), key=lambda e: e[0].startswith(STARVED))),
        axes.figure,
    )
    axes.set_title(title, fontsize=12)
    if entries and isinstance(canvas, Figure):
        for columns in (3, 2, 1):
            legend = canvas.legend(
                entries.values(), entries, loc="outside lower center", ncols=columns, columnspacing=1, handlelength=2.6
            )
            if columns == 1 or legend.get_window_extent().width < 0.98 * canvas.bbox.width:
                break
            legend.remove()
        canvas.set_figheight(5.5 + 0.27 * math.ceil(len(entries) / columns))


def _title(result: ScanResult, plot: Plot, at: Place) -> str:
    """The slice, the density that was solved for, and the parameters that are the same throughout the plot."""
    labels = Labels(result)
    if len({point.branch for point in result.points} - {None}) < 2:
        at = {name: value for name, value in at.items() if name != "branch"}
    rate = [literal(f"cross section {result.cross_section}".replace("∝", "scales as"))] if result.cross_section else []
    if plot.title is not None:
        return "\n".join([", ".join(filter(None, [drawable(plot.title), labels.place(at)])), *rate])
    varied = {axis.name for axis in result.axes if len(axis.values) > 1} | {result.solved}
    varied |= {name for line in result.relic for name in line.parameters}
    single = {axis.name: axis.values[0] for axis in result.axes}
    fixed = {name: value for name, value in (result.card["parameters"] | single).items() if name not in varied}
    fixed.pop(plot.y.removeprefix(LIMIT), None)
    solution = next((point.cosmology for point in result.points if point.branch and point.cosmology), {})
    density = {name: float(f"{solution[name]:.3g}") for name in SYMBOLS if solution.get(name) and result.solved}
    parts = [labels.place({name: value}) for name, value in (density | at | fixed).items() if value is not False]
    return "\n".join([*(", ".join(parts[i : i + 3]) for i in range(0, min(len(parts), 9), 3)), *rate])


def plot_scan(result: ScanResult, folder: Path) -> dict[str, str]:
    """Write each plot as PNG and PDF. Returns their captions, by name."""
    captions: dict[str, str] = {}
    for i, plot in enumerate(map(Plot.model_validate, result.plots)):
        shown = f"{plot.y} against {plot.x}" + f", coloured by {plot.colour}" * bool(plot.colour)
        slices, name = 0, ""
        for search, at, draw in _panels(result, plot, i == 0):
            slices += not search
            if slices > MOST_PANELS:
                captions[name] += f". Only {MOST_PANELS} panels are drawn; the CSV files have the rest."
                break
            name = "-".join(
                filter(None, [f"plot-{i + 1}", f"panel-{slices}" * (slices > 1), search and file_name(search)])
            )
            with matplotlib.rc_context({"savefig.dpi": _DPI}), figure(folder / name) as (axes,):
                draw(axes)
                _finish(axes, _title(result, plot, at))
            captions[name] = textwrap.shorten(
                ", ".join(filter(None, [shown, place_text(at, result.axes), search])), 300
            )
    return captions
