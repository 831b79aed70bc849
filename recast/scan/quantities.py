"""The numbers of a scan's point that a plot can show, by name."""

from collections.abc import Iterable

from recast.result import Result
from recast.scan.result import Kind, ScanPoint
from recast.search.far import PROJECTED

LIMIT, SIGNAL = "limit.", "signal."


def kind_of(point: Result, name: str) -> Kind:
    """Of an entry in a point's limits."""
    if name not in point.searches:
        return "bound"
    return "projection" if point.searches[name].mu_limit.method.startswith(PROJECTED) else "search"


def kinds_of(points: Iterable[Result]) -> dict[str, Kind]:
    """Every search and bound. A projection without signal does not show that it is one, so all points count."""
    kinds: dict[str, Kind] = {}
    for point in points:
        kinds |= {name: kind_of(point, name) for name in point.limits if kinds.get(name) != "projection"}
    return kinds


def _number(value: object) -> float | None:
    return float(value) if isinstance(value, int | float) else None


def quantity(point: ScanPoint, name: str) -> float | None:
    """An axis, a parameter, a derived or cosmological number, `limit.NAME` or `signal.SEARCH`; None if unknown."""
    if name.startswith(LIMIT):
        data = (limit for key, limit in point.limits.items() if kind_of(point, key) != "projection")
        values = (_number(getattr(limit, name.removeprefix(LIMIT), None)) for limit in data)
        return min((value for value in values if value is not None), default=None)
    if name.startswith(SIGNAL):
        if (search := point.searches.get(name.removeprefix(SIGNAL))) is None or not search.regions:
            return None
        deciding = search.regions.get(search.mu_limit.region or "")
        return deciding.signal if deciding else max(region.signal or 0.0 for region in search.regions.values())
    holders = (point.coordinates, point.derived, point.cosmology, point.parameters)
    return next((_number(holder[name]) for holder in holders if name in holder), None)
