"""One plane of a scan: excluded regions, bands, bounds and relic lines."""

import itertools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib import patheffects
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from recast.core.arrays import Array
from recast.report.names import Labels, literal, number
from recast.report.plots import COLOURS
from recast.results.quantities import quantity
from recast.results.scan import ENVELOPE, Contour, Polyline, RelicLine, ScanPoint, ScanResult, Segment
from recast.scan.axes import Axis
from recast.scan.mesh import Mesh

# Tol's muted colours, which are safe for colour-blind readers too, and unlike those of the searches.
LINE_COLOURS = ("#332288", "#882255", "#117733", "#CC6677", "#44AA99", "#AA4499", "#999933", "#555555")
MARGINAL = "#DDAA33"
SPREAD = "spread of generators and scales"
_DASHES = ("-", (0, (6, 1.5)), (0, (6, 1.5, 1.5, 1.5)))
_HATCHES = ("//", "\\\\", "||", "--", "xx", "++")
_DOUBTFUL = "outside the calculation's validity"
_ORDER = ("search", "bound", "envelope", "cosmology", "projection", "gap")  # in the legend
_HALO = [patheffects.withStroke(linewidth=4, foreground="white", alpha=0.7)]


def column(points: Sequence[ScanPoint], name: str) -> Array:
    """NaN where a point lacks the quantity."""
    return np.array([quantity(point, name) for point in points], dtype=float)


def _conversion(result: ScanResult, points: Sequence[ScanPoint], name: str) -> Callable[[Array], Array]:
    """From the plane's axes to a quantity, such as from a coupling to the lifetime. Power laws come out exactly."""
    if name in result.plane:
        return lambda vertices: vertices[:, result.plane.index(name)]
    # Slow to import, and most plots need neither.
    from scipy.interpolate import LinearNDInterpolator
    from scipy.spatial import QhullError

    table = np.array([column(points, key) for key in (*result.plane, name)]).T
    table = table[np.isfinite(table).all(axis=1)]
    if len(table) == 0:
        return lambda vertices: np.full(len(vertices), np.nan)
    logs = (table > 0).all(axis=0)
    table[:, logs] = np.log(table[:, logs])
    slopes = np.linalg.lstsq(np.c_[table[:, :2], np.ones(len(table))], table[:, 2])[0]
    try:
        rest = LinearNDInterpolator(table[:, :2], table[:, 2] - table[:, :2] @ slopes[:2] - slopes[2], rescale=True)
    except (QhullError, ValueError):  # the points lie on a line
        rest = None
    low, high = table[:, :2].min(axis=0), table[:, :2].max(axis=0)

    def convert(vertices: Array) -> Array:
        x = np.where(logs[:2], np.log(np.maximum(vertices, 1e-300)), vertices)
        inside = np.clip(x, low + 1e-9 * (high - low), high - 1e-9 * (high - low))
        value = x @ slopes[:2] + slopes[2] + (np.nan_to_num(rest(inside)) if rest else 0.0)
        return np.asarray(np.exp(value) if logs[2] else value)

    return convert


def _twice_area(x: Array, y: Array) -> float:
    """Of a ring; positive if it runs anticlockwise."""
    return float(np.dot(x, np.roll(y, -1)) - np.dot(y, np.roll(x, -1)))


def _log_ticks(low: float, high: float) -> dict[float, str]:
    """Round values between two powers of ten, by power. A colour bar would put any beyond them at its end."""
    decades = range(math.ceil(low - 1e-9), math.floor(high + 1e-9) + 1)
    if len(decades) > 2:
        return {power: f"$10^{{{power}}}$" for power in decades[:: 1 + len(decades) // 9]}
    values = np.outer(10.0 ** np.arange(math.floor(low), high + 1), (1, 2, 5)).ravel()
    values = values if high - low >= 1 else np.asarray(MaxNLocator(6).tick_values(10**low, 10**high))
    return {math.log10(x): number(x) for x in values if x > 0 and low - 1e-9 <= math.log10(x) <= high + 1e-9}


def draw_relic(
    axes: Axes, lines: Sequence[RelicLine], labels: Labels, vertices: Callable[[Segment], Array], shaded: bool
) -> None:
    """Dotted where cosmology rules a line out or, unless regions are `shaded` behind it, where anything does.

    Thin where an assumption of the calculation fails.
    """

    def state(segment: Segment) -> str:
        if segment.ruled_out_by or (segment.excluded_by and not shaded):
            return "ruled out by cosmology" if shaded else "excluded or ruled out"
        return _DOUBTFUL if segment.outside else ""

    def style(state: str, dashes: Any) -> dict[str, Any]:
        if state == _DOUBTFUL:
            return {"ls": dashes, "lw": 0.9}
        return {"ls": ":", "lw": 1.6} if state else {"ls": dashes, "lw": 2.2, "path_effects": _HALO}

    lines = [line for line in lines if line.branches]
    settings = [{**line.at, **line.parameters} for line in lines]
    varied = {key for one in settings for key, value in one.items() if any(o.get(key) != value for o in settings)}
    several_levels = len({line.level for line in lines}) > 1
    seen: set[str] = set()
    for i, (line, setting) in enumerate(zip(lines, settings, strict=True)):
        colour = LINE_COLOURS[i % len(LINE_COLOURS)] if len(lines) > 1 else "black"
        dashes = _DASHES[i % len(_DASHES)]
        level = f"{labels(line.quantity)} = {line.level:g}"
        own = labels.place({key: value for key, value in setting.items() if key in varied})
        if not own or several_levels:
            own = ", ".join(filter(None, [level, own]))
        elif i == 0:
            axes.plot([], [], " ", label=f"{level} with:")
        states = {state(segment) for branch in line.branches for segment in branch}
        seen |= states
        axes.plot([], [], color=colour, label=own, **style(min(states, key=len), dashes))
        for branch in line.branches:
            for key, group in itertools.groupby(branch, state):
                x, y = np.concatenate([vertices(segment) for segment in group]).T
                axes.plot(x, y, color=colour, marker="o" if len(x) == 1 else "", zorder=5, **style(key, dashes))
    for key in sorted(seen - {""}):
        axes.plot([], [], color="0.3", label=key, **style(key, "-"))


@dataclass
class Plane:
    """Draws shapes that are stored in the scan's axes on the quantities `x` and `y`."""

    axes: Axes
    result: ScanResult
    points: Sequence[ScanPoint]
    x: str
    y: str

    def __post_init__(self) -> None:
        self._conversions = [_conversion(self.result, self.points, name) for name in (self.x, self.y)]

    def vertices(self, line: Polyline) -> Array:
        return np.transpose([convert(np.array(line)) for convert in self._conversions])

    def along(self, segment: Segment) -> Array:
        own = self.vertices(segment.points)
        for i, name in enumerate((self.x, self.y)):
            own[:, i] = np.array(segment.derived.get(name, own[:, i]), dtype=float)
        return own

    def _fill(self, rings: Iterable[Polyline], **style: Any) -> None:
        if paths := [Path(self.vertices(ring), closed=True) for ring in rings]:
            self.axes.add_patch(PathPatch(Path.make_compound_path(*paths), linewidth=0, **style))

    def _stroke(self, lines: Sequence[Polyline], label: str | None = None, **style: Any) -> None:
        for i, line in enumerate(lines):
            self.axes.plot(*self.vertices(line).T, label=None if i else label, **style)

    @property
    def _grid(self) -> list[Axis]:
        records = {axis.name: axis for axis in self.result.axes}
        return [Axis(name, tuple(records[name].values), log=records[name].log) for name in self.result.plane]

    def scanned(self, corners: Array) -> Array | None:
        """The part of a polygon that lies within the scan, where the plot's quantities are known. None if none does."""
        ends = [
            axis.position(np.maximum(x, 1e-300) if axis.log else x)
            for axis, x in zip(self._grid, corners.T, strict=True)
        ]
        # A side that is straight in the scan's axes may be bent in these.
        steps = np.linspace(0, len(corners), max(2000 // len(corners), 1) * len(corners) + 1)
        x, y = (np.interp(steps, np.arange(len(end) + 1), np.r_[end, end[0]]).clip(0, 1) for end in ends)
        inside = np.c_[self._grid[0].at(x), self._grid[1].at(y)]
        return self.vertices(inside.tolist()) if abs(_twice_area(x, y)) > 1e-6 else None

    def shade_unscanned(self) -> None:
        """On derived axes the scan is no rectangle, and the corners that it leaves must not look allowed."""
        if {self.x, self.y} == set(self.result.plane):
            return
        steps = np.linspace(0, 1, 50)
        around = np.concatenate([steps, np.ones(50), steps[::-1], np.zeros(50)])
        first, second = self._grid
        border = self.vertices(np.c_[first.at(around), second.at(np.roll(around, 50))].tolist())
        if np.isfinite(border).all():
            x, y = (self.axes.transData - self.axes.transAxes).transform(border).T
            area = _twice_area(x, y)
            frame = np.array([[0, 0], [0, 1], [1, 1], [1, 0], [0, 0]])
            rings = (Path(frame, closed=True), Path(np.c_[x, y][:: 1 if area > 0 else -1], closed=True))
            if abs(area) < 1.995:
                style: dict[str, Any] = {"facecolor": "0.93", "edgecolor": "0.7", "hatch": "xx", "linewidth": 0}
                outside = Path.make_compound_path(*rings)
                self.axes.add_patch(PathPatch(outside, transform=self.axes.transAxes, label="not scanned", **style))

    def _band(self, contour: Contour, colour: str) -> None:
        """A ring that runs backwards cuts its inside out of the others."""
        # On top, since it coincides with the observed line where the data equal the background.
        self._stroke(contour.expected, "expected", color="0.1", linestyle=(0, (4, 3)), linewidth=1.2, zorder=4.5)
        for outer, inner, alpha, label in ((1, 3, 0.22, "expected ±1σ"), (0, 4, 0.1, "expected ±2σ")):
            if contour.band and contour.band[outer] != contour.band[inner]:
                rings = [*contour.band[outer], *(ring[::-1] for ring in contour.band[inner])]
                self._fill(rings, facecolor=colour, alpha=alpha, label=label, zorder=2)

    def _spread(self, contour: Contour, colour: str) -> None:
        if contour.spread:
            rings = [*contour.spread[0], *(ring[::-1] for ring in contour.spread[1])]
            self._fill(rings, facecolor=colour, alpha=0.6, zorder=2.6)

    def _marginal(self, contour: Contour) -> None:
        self._fill(contour.marginal, fill=False, edgecolor=MARGINAL, hatch="xxxx", label="marginal", zorder=2.5)

    def colour_of(self, search: str | None) -> str | None:
        every = [name for name, some in self.result.contours.items() if some[0].kind in ("search", "projection")]
        return COLOURS[every.index(search) % (len(COLOURS) - 1)] if search in every else None

    def draw(self, contours: Mapping[str, Contour], coloured: bool) -> None:
        """With several searches, the band is that of their envelope. Over a colour map, regions are hatched."""
        searches = [
            name for name, c in contours.items() if c.kind == "search" and (c.excluded or any(c.band) or c.marginal)
        ]
        hatches, labels = itertools.cycle(_HATCHES), Labels(self.result)
        excluding = [*searches, *(name for name, c in contours.items() if c.kind == "bound" and c.excluded)]
        level = labels.shared_level(excluding)
        label = partial(labels.constraint, stated=level)
        if excluding:
            self.axes.plot([], [], " ", label=f"Excluded at {literal(level)}:" if level else "Excluded:")
        for name, contour in sorted(contours.items(), key=lambda item: _ORDER.index(item[1].kind)):
            colour = self.colour_of(name) or "0.4"
            self._spread(contour, colour)
            if contour.kind == "gap":
                is_unsolved = self.result.solved and not any(point.status == "failed" for point in self.points)
                why = "no solution" if is_unsolved and not self.result.card.get("where") else "no result"
                self._fill(contour.excluded, facecolor="0.93", edgecolor="0.7", hatch="..", label=why, zorder=1.5)
            elif contour.kind == "projection":
                dashes = ("-.", (0, (2, 1)), (0, (8, 2)))[len(self.axes.get_legend_handles_labels()[1]) % 3]
                self._fill(contour.excluded, facecolor=colour, alpha=0.0 if coloured else 0.08)
                self._stroke(contour.observed, f"{label(name)}, projected", color=colour, linestyle=dashes)
            elif contour.kind == "search":
                style = (
                    {"fill": False, "hatch": "///", "edgecolor": colour}
                    if coloured
                    else {"facecolor": to_rgba(colour, 0.22)}
                )
                self._fill(contour.excluded, label=label(name), zorder=2, **style)
                self._stroke(contour.observed, color=colour, linewidth=2, zorder=3)
                if searches == [name]:
                    self._marginal(contour)
                if searches == [name] and not coloured:
                    self._band(contour, "0.3")
            elif name == ENVELOPE and len(searches) > 1:
                self._stroke(contour.observed, "all searches, observed", color="black", linewidth=1.2, zorder=4)
                self._marginal(contour)
                self._band(contour, "0.3")
            elif name != ENVELOPE and contour.excluded:
                own = label(name) + " (cosmology)" * (contour.kind == "cosmology")
                self._fill(contour.excluded, fill=False, edgecolor="0.5", hatch=next(hatches), label=own, zorder=2)
                self._stroke(contour.observed, color=colour, linewidth=1)
                self._marginal(contour)
        if banded := [self.colour_of(name) for name, contour in contours.items() if any(contour.spread)]:
            self.axes.fill([], [], facecolor=banded[0] if len(banded) == 1 else "0.2", alpha=0.6, label=SPREAD)

    def colour_map(self, values: Array, log: bool, label: str, extend: str) -> None:
        """Of each point's value, interpolated over the card's own grid, and blank next to those that lack it."""
        plane = self._grid
        z = np.log10(np.where(values > 0, values, np.nan)) if log else values
        known = {tuple(p.coordinates[axis.name] for axis in plane): v for p, v in zip(self.points, z, strict=True)}
        grid = np.array([[known.get((x, y), np.nan) for y in plane[1].drawn] for x in plane[0].drawn])
        field = Mesh([[axis.position(np.array(axis.drawn)) for axis in plane]]).smoothed(grid)
        if np.isnan(field.values).all() or np.nanmin(grid) == np.nanmax(grid):
            return
        nodes = np.meshgrid(*(axis.at(x) for axis, x in zip(plane, field.nodes, strict=True)), indexing="ij")
        x, y = self.vertices(np.reshape(nodes, (2, -1)).T.tolist()).T.reshape(2, *field.values.shape)
        levels = MaxNLocator(14, steps=[1, 2, 2.5, 5, 10]).tick_values(np.nanmin(grid), np.nanmax(grid))
        drawn = self.axes.contourf(x, y, field.values, levels, cmap="cividis", alpha=0.7, zorder=1, extend=extend)
        bar = self.axes.figure.colorbar(drawn, ax=self.axes, label=label)
        if log:
            ticks = _log_ticks(levels[0], levels[-1])
            bar.set_ticks(list(ticks), labels=list(ticks.values()))
