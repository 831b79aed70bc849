"""Looking things up in a result: its points, its constraints, and the numbers that a plot can show."""

from collections.abc import Iterable, Mapping, Sequence

from recast.results.run import PROJECTED, Result, SearchResult
from recast.results.scan import ENVELOPE, Kind, ScanPoint, ScanResult

LIMIT, SIGNAL = "limit.", "signal."


def kind_of(point: Result, name: str) -> Kind:
    """Of an entry in a point's limits."""
    if name not in point.searches:
        return "bound"
    search = point.searches[name]
    return "projection" if search.projected or search.mu_limit.method.startswith(PROJECTED) else "search"


def kinds_of(points: Iterable[Result]) -> dict[str, Kind]:
    """Every search and bound. In older results only its signal shows a projection, so all points count."""
    kinds: dict[str, Kind] = {}
    for point in points:
        kinds |= {name: kind_of(point, name) for name in point.limits if kinds.get(name) != "projection"}
    return kinds


def levels_of(points: Iterable[Result]) -> dict[str, str]:
    """The confidence level of every search and bound that gave a result."""
    return {name: one.level for point in points for name, one in point.limits.items() if one.excluded is not None}


def level_text(levels: Mapping[str, str]) -> str:
    """Such as `90% CL`, or `95% CL (90% CL for a, b)` with the commonest first. Empty without any."""
    names = {level: [name for name in levels if levels[name] == level] for level in sorted(set(levels.values()))[::-1]}
    usual = max(names, key=lambda level: len(names[level]), default="")
    others = "; ".join(f"{level} for {', '.join(some)}" for level, some in names.items() if level != usual)
    return usual + f" ({others})" * bool(others)


def contour_levels(result: ScanResult) -> dict[str, str]:
    """As `levels_of`, and that of the envelope. Older results do not store them with their contours."""
    levels = levels_of(result.points)
    searches = {
        name: levels[name] for name, kind in kinds_of(result.points).items() if kind == "search" and name in levels
    }
    return levels | {ENVELOPE: level_text(searches)}


def spread_of(point: Result | None, name: str) -> tuple[float, float] | None:
    """The factors on a search's limit from other hadronic generators and scales."""
    errors = point.searches[name].mu_limit.errors if point and name in point.searches else None
    return errors.spread if errors else None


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


def closest_points(points: Sequence[Result], name: str) -> list[int]:
    """The positions of the points at which a search sets a limit, from the one that is nearest to that limit."""
    limits = {i: p.searches[name].mu_limit.observed for i, p in enumerate(points) if name in p.searches}
    distance = {i: max(mu, 1 / mu) for i, mu in limits.items() if mu}
    starved = {i for i in distance if name in getattr(points[i], "starved", ())}
    return sorted(distance, key=lambda i: (i in starved, distance[i]))


def points_of(result: Result | ScanResult) -> Sequence[Result]:
    return result.points if isinstance(result, ScanResult) else [result]


def featured_regions(search: SearchResult) -> list[str]:
    """Those whose cutflow is worth showing: all of a few, and else the one that decides or has most signal."""
    names = list(search.regions)
    if len(names) <= 4:
        return names
    decides = search.mu_limit.region in names
    return [str(search.mu_limit.region) if decides else max(names, key=lambda name: search.regions[name].signal or 0.0)]
