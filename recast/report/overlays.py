"""Other experiments' regions: grey, beneath everything of ours, each with its name and all with their credit."""

import textwrap
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib import patheffects
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from matplotlib.path import Path
from scipy.ndimage import binary_erosion, distance_transform_edt, maximum_filter

from recast.core.arrays import Array
from recast.report.names import drawable, literal
from recast.report.plane_plot import Plane
from recast.results.scan import OverlayRecord

LABEL = "other experiments, as published"

_CELLS = 60  # on each side of the frame, among which a name finds its place
_LETTER = 0.6  # cells of a name's width
_HALO = [patheffects.withStroke(linewidth=2, foreground="0.9")]


def _corners(plane: Plane, overlay: OverlayRecord) -> Array | None:
    """In the plot's quantities; None if the scan does not give them."""
    for names in ((plane.x, plane.y), plane.result.plane):
        if set(names) == set(overlay.axes):
            corners = np.array(overlay.points)[:, [overlay.axes.index(name) for name in names]]
            return corners if set(names) == {plane.x, plane.y} else plane.scanned(corners)
    return None


def _cells(axes: Axes, corners: Array) -> Array:
    """Those of the frame that a region touches."""
    ring = (axes.transData - axes.transAxes).transform(corners) * _CELLS
    centres = np.indices((_CELLS, _CELLS)).reshape(2, -1).T + 0.5
    cells = Path(ring).contains_points(centres).reshape(_CELLS, _CELLS)
    cells[tuple(ring[((ring > 0) & (ring < _CELLS)).all(axis=1)].astype(int).T)] = True
    return cells


def _name(axes: Axes, regions: Mapping[str, Array], lines: Array) -> None:
    """Deep within a region and, if it can be, outside the others and off our `lines`. The smallest choose first."""
    depth, (x, y), taken = np.sum([*regions.values()], axis=0), np.indices(lines.shape), list[tuple[int, int, float]]()
    for label, cells in sorted(regions.items(), key=lambda item: item[1].sum()):
        half = _LETTER * len(label) + 0.5
        free = (x + 0.5 > half) & (x + 0.5 < _CELLS - half) & (y > 1) & (y < _CELLS - 2)
        for i, j, other in taken:
            free &= (abs(x - i) > half + other) | (abs(y - j) > 2)
        own, alone = (distance_transform_edt(np.pad(some, 1))[1:-1, 1:-1] for some in (cells, cells & (depth == 1)))
        crossed = maximum_filter(lines, (2 * int(half) + 1, 3))
        score = (10 * alone + own / depth.clip(1)) * ~crossed - 0.5 * crossed - distance_transform_edt(~cells)
        i, j = map(int, np.unravel_index(np.argmax(np.where(free, score, -np.inf)), score.shape))
        taken.append((i, j, half))
        axes.text(
            (i + 0.5) / _CELLS,
            (j + 0.5) / _CELLS,
            drawable(label),
            transform=axes.transAxes,
            ha="center",
            va="center",
            fontsize=9.5,
            color="0.25",
            path_effects=_HALO,
            zorder=9.5,
            in_layout=False,
        )


def _credit(axes: Axes, overlays: Sequence[OverlayRecord]) -> None:
    names = {one.source: dict.fromkeys(o.label for o in overlays if o.source == one.source) for one in overlays}
    credits = [source if len(names) == 1 else f"{', '.join(own)}: {source}" for source, own in names.items()]
    text = "\n".join(map(literal, textwrap.wrap(f"In grey: {'; '.join(credits)}", 85)))
    axes.text(1.01, 0, text, transform=axes.transAxes, rotation=90, va="bottom", fontsize=7.5, color="0.3")


def draw_overlays(plane: Plane, overlays: Sequence[OverlayRecord], ours: Sequence[Array], coloured: bool) -> None:
    """On axes that have their range. `ours` are the rings that names avoid. A colour map shows through."""
    axes, shown, regions = plane.axes, list[OverlayRecord](), dict[str, Array]()
    for overlay in overlays:
        corners = _corners(plane, overlay)
        if corners is None or not (cells := _cells(axes, corners)).any():
            continue
        fill = (0.5, 0.5, 0.5, 0.3) if coloured else "0.88"
        axes.add_patch(Polygon(corners, facecolor=fill, linewidth=0, zorder=1.1, label=None if shown else LABEL))
        axes.add_patch(Polygon(corners, fill=False, edgecolor="0.6", linewidth=0.6, zorder=1.2))
        shown.append(overlay)
        regions[overlay.label] = regions.get(overlay.label, False) | cells
    if shown:
        borders = (area & ~binary_erosion(area, border_value=1) for area in (_cells(axes, ring) for ring in ours))
        _name(axes, regions, np.any([np.zeros((_CELLS, _CELLS)), *borders], axis=0))
        _credit(axes, shown)
