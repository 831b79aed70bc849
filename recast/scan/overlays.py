"""The regions that a model says other experiments exclude. Nothing but the plots reads them."""

from collections.abc import Sequence
from functools import partial

from recast.pipeline.workers import Failure, attempt
from recast.results.scan import OverlayRecord, Place, ScanPoint
from recast.scan.card import Scan
from recast.scan.evaluation import Seat
from recast.scan.slices import Sheet


def _stored(scan: Scan, seat: Seat, point: ScanPoint, at: Place) -> list[OverlayRecord]:
    plane = {axis.name for axis in scan.grid.plane}
    return [
        OverlayRecord(at=at, label=one.label, source=one.source, axes=one.axes, points=[(x, y) for x, y in one.points])
        for one in seat.model(scan).overlays()
        if set(one.axes) <= {*plane, *point.derived}
    ]


def overlays_of(scan: Scan, sheets: Sequence[Sheet]) -> tuple[list[OverlayRecord], list[str]]:
    """Those of each slice that a plot of its plane can show, and warnings: a fault here must not cost the scan."""
    overlays, warnings = [], []
    for sheet in sheets if len(scan.grid.plane) == 2 else ():
        judged = ((sheet.seats[x], point) for x, point in sheet.points.items() if point and point.card)
        if first := next(judged, None):
            found = attempt(partial(_stored, scan, *first, sheet.slice.place(sheet.branch)))
            if isinstance(found, Failure):
                warnings.append(f"The model's overlays are not drawn: {found.message}")
            else:
                overlays += found
    return overlays, list(dict.fromkeys(warnings))
