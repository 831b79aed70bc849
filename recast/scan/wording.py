"""A scan's findings in words."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, partial

from recast.results.quantities import kinds_of, level_text, levels_of
from recast.results.run import SYMBOLS, Outcome
from recast.results.scan import AxisRecord, Contour, RelicLine, ScanPoint
from recast.scan.axes import Axis

_NUMBER = re.compile(r"(?<![\w-])\d+\.?\d*(e[-+]?\d+)?")
_MOST_LINES = 4  # in the verdict; the tables have them all


def _value(value: object) -> str:
    return f"{value:.4g}" if isinstance(value, float) else str(value)


def _unit(name: str, axes: Sequence[AxisRecord]) -> str:
    return next((f" {axis.unit}" for axis in axes if axis.name == name and axis.unit), "")


def place_text(place: Mapping[str, object], axes: Sequence[AxisRecord]) -> str:
    return ", ".join(f"{name} = {_value(value)}{_unit(name, axes)}" for name, value in place.items())


def ranges_text(ranges: Mapping[str, tuple[float, float]], axes: Sequence[AxisRecord]) -> str:
    spans = {
        name: " to ".join(dict.fromkeys(_value(float(f"{end:.3g}")) for end in ends)) for name, ends in ranges.items()
    }
    return place_text(spans, axes)


def line_title(line: RelicLine, axes: Sequence[AxisRecord]) -> str:
    place = place_text({**line.at, **line.parameters}, axes)
    return f"{SYMBOLS.get(line.quantity, line.quantity)} = {line.level:g}" + f" ({place})" * bool(place)


def _line_verdict(line: RelicLine, axes: Sequence[AxisRecord]) -> str:
    title, segments = line_title(line, axes), [segment for branch in line.branches for segment in branch]
    if line.excluded_share is None:
        return f"No point in this range has {title}."
    by = ", ".join(dict.fromkeys(name for s in segments for name in (*s.excluded_by, *s.ruled_out_by)))
    undecided = sum(s.share for s in segments if s.undecided and not (s.excluded_by or s.ruled_out_by))
    found = f"{line.excluded_share:.0%} is excluded, by {by}" if by else "nothing is excluded"
    doubtful = sum(s.share for s in segments if s.outside)
    shares = {
        "is marginal, whether or not the central limits exclude it": line.marginal_share,
        "is undecided": undecided,
    }
    shares["lies outside the calculation's validity"] = doubtful
    return "; ".join([f"Of the line {title}, {found}", *(f"{x:.0%} {words}" for words, x in shares.items() if x)]) + "."


def verdict(points: Sequence[ScanPoint], lines: Sequence[RelicLine], axes: Sequence[AxisRecord]) -> str:
    counts, outcomes = Counter(point.status for point in points), Counter(point.outcome for point in points)
    judged = len(points) - counts["unsolved"]
    sentences = [f"Searches and laboratory bounds exclude {outcomes['excluded']} of {judged} points."]
    others: tuple[Outcome, ...] = ("marginal", "allowed", "not-covered", "undecided")
    if rest := [f"{outcomes[outcome]} {outcome.replace('-', ' ')}" for outcome in others if outcomes[outcome]]:
        sentences.append(f"Of the others: {', '.join(rest)}.")
    future, levels = [name for name, kind in kinds_of(points).items() if kind == "projection"], levels_of(points)
    if level := level_text({name: one for name, one in levels.items() if name not in future}):
        sentences.append(f"Limits are at {level}.")
    if reach := Counter(name for p in points for name in future if name in p.limits and p.limits[name].excluded):
        sentences.append(f"Within the projected reach are {', '.join(f'{n} for {name}' for name, n in reach.items())}.")
    if level := level_text({name: one for name, one in levels.items() if name in future}):
        sentences.append(f"The reach is at {level}.")
    if counts["failed"]:
        sentences.append(f"{counts['failed']} FAILED.")
    if counts["starved"]:
        sentences.append(f"At {counts['starved']}, a search has too few simulated events.")
    if counts["unsolved"]:
        sentences.append(f"Another {counts['unsolved']} have no solution for the density.")
    if len(lines) > _MOST_LINES:
        cut = sum(bool(line.excluded_share) for line in lines)
        return " ".join([*sentences, f"Relic lines that are excluded in part or in full: {cut} of {len(lines)}."])
    return " ".join([*sentences, *(_line_verdict(line, axes) for line in lines)])


def edges(contours: Mapping[str, Sequence[Contour]], axis: Axis, axes: Sequence[AxisRecord]) -> list[str]:
    """The intervals that the searches cover along a single axis. The end of the scan is no edge."""

    def end(value: float) -> str:
        is_last = any(math.isclose(value, last, rel_tol=1e-5) for last in (axis.drawn[0], axis.drawn[-1]))
        return f"{value:.3g}{_unit(axis.name, axes)}" + " (the end of the scan)" * is_last

    verbs = {"search": "The central limit of {} excludes", "projection": "The projected reach of {} is"}
    sentences = [
        f"{verbs[contour.kind].format(name)} {axis.name} "
        + " and ".join(f"from {end(low)} to {end(high)}" for (low,), (high,) in contour.excluded)
        + f" at {place_text(contour.at, axes)}" * bool(contour.at)
        + "."
        for name, some in contours.items()
        for contour in some
        if contour.kind in verbs and contour.excluded
    ]
    return sentences * (len(sentences) <= _MOST_LINES)


def unresolved(
    contours: Mapping[str, Sequence[Contour]], plane: Sequence[str], axes: Sequence[AxisRecord]
) -> list[str]:
    """A warning for each search or bound whose region may go on between the points."""
    warnings = []
    for name, some in contours.items():
        if places := [place for contour in some for place in contour.unresolved]:
            ranges = {axis: (min(x), max(x)) for axis, x in zip(plane, zip(*places, strict=True), strict=True)}
            warnings.append(
                f"{name}: a region may hide between the points near {ranges_text(ranges, axes)}, where the limit "
                "has a valley that is narrower than the grid. Use more points, or 'refine'."
            )
    return warnings


def grouped(messages: Iterable[tuple[ScanPoint, str]], total: int, axes: Sequence[AxisRecord]) -> list[str]:
    """Each message once, with where it applies. Those that differ only in their numbers count as one."""
    groups: dict[str, list[tuple[ScanPoint, str]]] = {}
    pattern = cache(partial(_NUMBER.sub, "#"))
    for point, message in messages:
        groups.setdefault(pattern(message), []).append((point, message))
    texts: list[str] = []
    for group in groups.values():
        (first, message), count = group[0], len({id(point) for point, _ in group})
        distinct = dict.fromkeys(text for _, text in group)
        if len(group) == total * len(distinct):
            texts += distinct
        else:
            likewise = "The same" if len(distinct) == 1 else "The like"
            more = f" {likewise} holds at {count - 1} more point{'s' * (count > 2)}." * (count > 1)
            texts.append(f"At {place_text(first.coordinates, axes)}: {message}{more}")
    return texts
