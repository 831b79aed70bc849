"""Which files hold the events of a point of the model `external`, and how its rate and lifetime differ from theirs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from recast.core.errors import InputError, unknown
from recast.events.cache import Cache
from recast.events.slha import Spectrum
from recast.model.external.grouping import Group, read_input
from recast.model.external.input import CTAU, FileSample, Input, Value

Point = Mapping[str, Value]  # the parameters other than ctau
Files = tuple[list[Group], list[tuple[str, Spectrum]]]


@dataclass(frozen=True)
class Supplied:
    """
    Attributes:
        input: the files, and the references of the power laws.
        rate: the factor on the files' own cross section.
        widths: in GeV, those that replace the headers'.
        notes, doubts: for the user. The latter keep a search from excluding the point.
    """

    input: Input
    rate: float = 1.0
    widths: Mapping[int, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()


def same_value(a: Value, b: Value) -> bool:
    return a == b if isinstance(a, str) or isinstance(b, str) else math.isclose(a, b, rel_tol=1e-9)


def value_text(value: Value) -> str:
    return value if isinstance(value, str) else f"{value:.10g}"


def point_text(point: Point) -> str:
    return ", ".join(f"{name} = {value_text(value)}" for name, value in point.items())


def sample_at(given: Input, point: Point) -> FileSample | None:
    return next((s for s in given.samples if all(same_value(s.at[name], point[name]) for name in given.labels)), None)


def check_names(given: Input, names: Sequence[str]) -> None:
    """That the parameters of a point are those that the files are sorted by, or that a power law has."""
    known = {CTAU, *given.labels, *given.power_law}
    for name in names:
        if name not in known:
            hint = "" if len(known) > 1 else " Others need 'input: samples:', 'input: power_law:' or a UFO model."
            raise InputError(f"parameters.{name}: {unknown('parameter', name, known)}{hint}")
    for name in given.labels:
        if name not in names:
            values = ", ".join(dict.fromkeys(value_text(sample.at[name]) for sample in given.samples))
            raise InputError(f"input.samples: differ in {name}, so give it or scan it. They have {values}.")


class Supply:
    """The user's own files. All points of a scan share one supply, which opens each file once."""

    def __init__(self, given: Input, cache: Cache) -> None:
        self.given, self.cache = given, cache
        self._opened: dict[str, Files] = {}

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_opened": {}}  # a worker needs only a few of them

    def opened(self, given: Input) -> Files:
        if not given.has_events:
            raise InputError("the model 'external' needs your events: give --input FILE.")
        if (key := repr(given)) not in self._opened:
            self._opened[key] = read_input(given, self.cache)
        return self._opened[key]

    def at(self, point: Point, has_ctau: bool) -> Supplied:
        check_names(self.given, list(point))
        if not self.given.samples:
            return Supplied(self.given)
        if (sample := sample_at(self.given, point)) is None:
            wanted = point_text({name: point[name] for name in self.given.labels})
            listed = "; ".join(point_text({n: s.at[n] for n in self.given.labels}) for s in self.given.samples)
            raise InputError(f"input.samples: none is at {wanted}. Add one, or choose from {listed}.")
        return Supplied(self.given.of_sample(sample))
