"""The contours of each search and bound in a plane, and the envelope of the searches."""

from collections.abc import Mapping, Sequence

import numpy as np

from recast.core.arrays import Array
from recast.results.quantities import level_text, levels_of
from recast.results.scan import ENVELOPE, GAPS, Contour, Kind, Polyline
from recast.scan.evaluation import Seat
from recast.scan.mesh import Field
from recast.scan.slices import Sheet, Slice, expected, observed

_MEDIAN = 2
_WITHIN_REACH = 1.0  # decades from the limit, within which a starved point may be on the wrong side


def contour_of(plane: Slice, field: Field, band: Sequence[Field] = (), **rest: object) -> Contour:
    shapes = {"excluded": field.region(), "observed": field.lines(), "expected": band[_MEDIAN].lines() if band else []}
    stored = {key: [plane.polyline(line) for line in lines] for key, lines in shapes.items()}
    regions = [[plane.polyline(ring) for ring in one.region()] for one in band]
    return Contour.model_validate({"at": plane.place(), **stored, "band": regions, **rest})


def union(fields: Sequence[Field]) -> Field:
    """Negative where any is. Where one is unknown and no other excludes, so is the union."""
    values = np.array([field.values for field in fields])
    lowest: Array = np.fmin.reduce(values)
    return Field(fields[0].nodes, np.where(np.isnan(values).any(axis=0) & ~(lowest < 0), np.nan, lowest))


def _band(sheet: Sheet, name: str) -> list[Field]:
    if not any(p and name in p.searches and p.searches[name].mu_limit.expected for p in sheet.points.values()):
        return []
    known = ({position: expected(point, name, i) for position, point in sheet.points.items()} for i in range(5))
    return [sheet.mesh.smoothed(sheet.mesh.fill(values)) for values in known]


def _marginal(plane: Slice, low: Field, high: Field) -> list[Polyline]:
    """A ring that runs backwards cuts its inside out of the others. Along one axis, intervals are cut directly."""
    if np.array_equal(low.values, high.values, equal_nan=True):
        return []
    if len(low.nodes) == 1:
        return [plane.polyline(ends) for ends in Field(low.nodes, np.maximum(low.values, -high.values)).region()]
    return [plane.polyline(ring) for ring in (*low.region(), *(ring[::-1] for ring in high.region()))]


def _starved(sheet: Sheet, name: str) -> list[Seat]:
    """The starved points that matter: near the limit or the contour, or all if the search has nothing better."""
    points = {position: point for position, point in sheet.points.items() if point and name in point.errors}
    starved = [position for position, point in points.items() if name in point.starved]
    near = set(starved if len(starved) > 0.9 * len(points) else sheet.mesh.positions(sheet.near_contour(name)))
    return [sheet.seats[x] for x in starved if x in near or abs(observed(points[x], name)) < _WITHIN_REACH]


def contours_of(
    sheet: Sheet, kinds: Mapping[str, Kind], numbers: Mapping[Seat, int], precision: float
) -> dict[str, Contour]:
    """By name. `numbers` gives each point's position in the result."""
    at, contours = sheet.slice.place(sheet.branch), {}
    titles = {name: limit.title for p in sheet.points.values() if p for name, limit in p.limits.items() if limit.title}
    levels = levels_of(filter(None, sheet.points.values()))
    fields = {name: sheet.mesh.smoothed(values) for name, values in sheet.fields.items()}
    bands = {name: _band(sheet, name) for name in fields}
    by_data = (name for name in fields if kinds[name] != "projection")
    ends = {name: [*map(sheet.mesh.smoothed, sheet.range_fields(name))] for name in by_data}
    for name, field in fields.items():
        spread = (sheet.mesh.smoothed(values).region() for values in sheet.spread_fields(name))
        dips = np.reshape([dip.position for dip in sheet.dips(name, precision)], (-1, len(field.nodes)))
        contours[name] = contour_of(
            sheet.slice,
            field,
            bands[name],
            at=at,
            title=titles.get(name, name),
            kind=kinds[name],
            level=levels.get(name),
            marginal=_marginal(sheet.slice, *ends[name]) if name in ends else [],
            spread=[[sheet.slice.polyline(ring) for ring in rings] for rings in spread],
            unresolved=sheet.slice.polyline(dips),
            grid_error=float(np.max(sheet.grid_errors(name))),
            statistical_error=float(sheet.statistical_errors(name).max()),
            starved=[numbers[seat] for seat in _starved(sheet, name)],
        )
    if searches := [name for name in fields if kinds[name] == "search"]:
        # A search that publishes no expected limit enters with its observed one.
        band = [union([bands[name][i] if bands[name] else fields[name] for name in searches]) for i in range(5)]
        errors = {
            key: max(getattr(contours[name], key) for name in searches) for key in ("grid_error", "statistical_error")
        }
        contours[ENVELOPE] = contour_of(
            sheet.slice,
            union([fields[name] for name in searches]),
            band if any(bands[name] for name in searches) else (),
            at=at,
            title="all searches",
            kind="envelope",
            level=level_text({name: levels[name] for name in searches if name in levels}) or None,
            marginal=_marginal(
                sheet.slice, *(union(some) for some in zip(*(ends[name] for name in searches), strict=True))
            ),
            **errors,
        )
    absent = {position: np.nan if p is None or p.status == "failed" else 1.0 for position, p in sheet.points.items()}
    unknown = sheet.mesh.smoothed(sheet.mesh.fill(absent))
    if np.isnan(unknown.values).any():
        gaps = Field(unknown.nodes, np.where(np.isnan(unknown.values), -1.0, 1e-6))
        contours[GAPS] = contour_of(sheet.slice, gaps, at=at, title="no result", kind="gap")
    return contours
