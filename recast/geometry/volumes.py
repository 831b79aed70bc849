"""Decay volumes, and where a straight path enters and leaves them.

Each is a flat shape drawn out along x, y or z. Lengths are in mm from the collision point; z runs along the beam
and y is up. Points and directions are arrays of shape (3, n).
"""

import itertools
import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from recast.core.arrays import Array
from recast.core.errors import InputError
from recast.core.schema import Schema
from recast.core.units import Length

_PARALLEL = 1e-30  # stands for a direction's zero, which puts the crossings far away instead of nowhere
_FARTHEST = 1e12  # mm
_MOST_CORNERS = 100


def _two(value: object) -> object:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise InputError(f"needs two lengths, as in [5 m, 15 m], not {value!r:.60}.")
    return value


def _rising(span: tuple[float, float]) -> tuple[float, float]:
    if not span[0] < span[1]:
        raise InputError(f"the first end must be below the second, not {span[0] / 1000:g} m and {span[1] / 1000:g} m.")
    return span


Coordinate = Annotated[Length, Field(gt=-_FARTHEST, lt=_FARTHEST)]
Point = Annotated[tuple[Coordinate, Coordinate], BeforeValidator(_two)]
Span = Annotated[Point, AfterValidator(_rising)]
Intervals = tuple[Array, Array]  # the path lengths at entry and at exit, each of shape (stretches, n)


@dataclass(frozen=True)
class Outline:
    """Bounds on a volume as seen along the beam. They may be wider than the volume, never narrower.

    Attributes:
        radii: the range of its distance from the beam.
        azimuth, half_width: the middle of its range in azimuth, and half that range.
        round: whether it looks the same from every azimuth.
    """

    radii: tuple[float, float]
    azimuth: float = 0.0
    half_width: float = math.pi
    round: bool = False


def _slab(origin: Array, direction: Array, span: tuple[float, float]) -> Intervals:
    step = np.where(direction == 0, _PARALLEL, direction)
    first, second = (span[0] - origin) / step, (span[1] - origin) / step
    return np.minimum(first, second)[None], np.maximum(first, second)[None]


def _overlap(first: Intervals, second: Intervals) -> Intervals:
    return np.maximum(first[0], second[0]), np.minimum(first[1], second[1])


def _along_and_beside(
    point: tuple[float, float] | Array, origin: Array, direction: Array
) -> tuple[Array, Array, Array]:
    """In a plane: the path length to the closest approach to `point`, the signed miss, and the path's speed there."""
    speed = np.hypot(*direction)
    u, v = np.where(speed > 0, direction / np.maximum(speed, 1e-300), [[1.0], [0.0]])
    speed = np.maximum(speed, _PARALLEL)
    du, dv = point[0] - origin[0], point[1] - origin[1]
    return (du * u + dv * v) / speed, dv * u - du * v, speed


class Solid(Schema, ABC):
    """A volume. A subclass gives the flat shape, in the two coordinates other than its axis, in the order x, y, z."""

    @abstractmethod
    def _extent(self) -> tuple[int, tuple[float, float]]:
        """The axis as an index, and the two ends along it."""

    @abstractmethod
    def _flat_crossings(self, origin: Array, direction: Array) -> Intervals: ...

    @abstractmethod
    def _flat_bounds(self) -> list[tuple[float, float]]: ...

    def _line(self, origin: Array, direction: Array) -> Intervals:
        axis, span = self._extent()
        flat = self._flat_crossings(np.delete(origin, axis, 0), np.delete(direction, axis, 0))
        return _overlap(flat, _slab(origin[axis], direction[axis], span))

    def crossings(self, origin: Array, direction: Array) -> Intervals:
        """The stretches that paths spend inside, from `origin` on and along unit vectors.

        A path can cross an annulus or a dented prism more than once. Stretches that it lacks have both ends zero.
        """
        entry, leave = _overlap(self._line(origin, direction), (np.zeros(1), np.full(1, np.inf)))
        return np.where(leave > entry, entry, 0.0), np.where(leave > entry, leave, 0.0)

    def contains(self, point: Array) -> Array:
        entry, leave = self._line(point, np.full(point.shape, 3**-0.5))
        return np.asarray(np.any((entry < 0) & (leave > 0), axis=0))

    @property
    def bounds(self) -> list[tuple[float, float]]:
        """Its range in x, y and z."""
        axis, span = self._extent()
        flat = self._flat_bounds()
        return [*flat[:axis], span, *flat[axis:]]

    @property
    def outline(self) -> Outline:
        x, y, _ = self.bounds
        corners = [complex(*corner) for corner in itertools.product(x, y)]
        radii = math.hypot(max(x[0], -x[1], 0), max(y[0], -y[1], 0)), max(map(abs, corners))
        if radii[0] == 0:
            return Outline(radii)
        angles = np.angle(np.array(corners) / sum(corners))
        return Outline(radii, float(np.angle(sum(corners)) + (angles.max() + angles.min()) / 2), np.ptp(angles) / 2)

    @property
    def angles(self) -> tuple[float, float]:
        """Bounds on the angle to the nearer beam under which the collision point sees it."""
        (inner, outer), z = self.outline.radii, self.bounds[2]
        return math.atan2(inner, max(-z[0], z[1])), math.atan2(outer, max(z[0], -z[1], 0))


class Box(Solid):
    x: Span
    y: Span
    z: Span

    def _extent(self) -> tuple[int, tuple[float, float]]:
        return 2, self.z

    def _flat_crossings(self, origin: Array, direction: Array) -> Intervals:
        return _overlap(_slab(origin[0], direction[0], self.x), _slab(origin[1], direction[1], self.y))

    def _flat_bounds(self) -> list[tuple[float, float]]:
        return [self.x, self.y]


class _Drawn(Solid, ABC):
    axis: Literal["x", "y", "z"] = "z"
    ends: Span

    def _extent(self) -> tuple[int, tuple[float, float]]:
        return "xyz".index(self.axis), self.ends


class Cylinder(_Drawn):
    radius: Length = Field(gt=0, lt=_FARTHEST)
    centre: Point = (0.0, 0.0)

    @property
    def _hole(self) -> float:
        return 0.0

    def _disc(self, origin: Array, direction: Array, radius: float) -> Intervals:
        along, miss, speed = _along_and_beside(self.centre, origin, direction)
        half = np.sqrt(np.maximum((radius - miss) * (radius + miss), 0.0)) / speed
        return (along - half)[None], (along + half)[None]

    def _flat_crossings(self, origin: Array, direction: Array) -> Intervals:
        return self._disc(origin, direction, self.radius)

    def _flat_bounds(self) -> list[tuple[float, float]]:
        return [(middle - self.radius, middle + self.radius) for middle in self.centre]

    @property
    def outline(self) -> Outline:
        if self.axis != "z":
            return super().outline
        offset = math.hypot(*self.centre)
        radii = max(self._hole - offset, offset - self.radius, 0.0), offset + self.radius
        half_width = math.asin(self.radius / offset) if offset > self.radius else math.pi
        return Outline(radii, math.atan2(self.centre[1], self.centre[0]), half_width, offset == 0)


class Annulus(Cylinder):
    inner_radius: Length = Field(gt=0)

    @model_validator(mode="after")
    def _hollow(self) -> Self:
        if self.inner_radius >= self.radius:
            raise InputError(f"inner_radius must be below the radius of {self.radius / 1000:g} m.")
        return self

    @property
    def _hole(self) -> float:
        return self.inner_radius

    def _flat_crossings(self, origin: Array, direction: Array) -> Intervals:
        # A path that misses the hole is cut in two at its closest approach, which changes no sum.
        outer, inner = (self._disc(origin, direction, radius) for radius in (self.radius, self.inner_radius))
        return np.concatenate([outer[0], inner[1]]), np.concatenate([inner[0], outer[1]])


def _turn(a: tuple[float, float], b: tuple[float, float], c: tuple[float, float]) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


class Prism(_Drawn):
    """A polygon, which may have dents, with its corners in order round it."""

    corners: tuple[Point, ...]

    @model_validator(mode="after")
    def _simple(self) -> Self:
        corners = self.corners
        if not 3 <= len(corners) <= _MOST_CORNERS or len(set(corners)) < len(corners):
            raise InputError(f"corners: needs 3 to {_MOST_CORNERS} different points. Do not repeat the first.")
        edges = list(zip(corners, corners[1:] + corners[:1], strict=True))
        for (i, (a, b)), (j, (c, d)) in itertools.combinations(enumerate(edges, 1), 2):
            if _turn(a, b, c) * _turn(a, b, d) < 0 and _turn(c, d, a) * _turn(c, d, b) < 0:
                raise InputError(f"corners: the edges from corners {i} and {j} cross. List them in order round it.")
        area = abs(sum(_turn(corners[0], a, b) for a, b in edges)) / 2
        if area <= 1e-9 * max(high - low for low, high in self._flat_bounds()) ** 2:
            raise InputError("corners: they enclose no area.")
        return self

    def _flat_crossings(self, origin: Array, direction: Array) -> Intervals:
        along, miss, _ = _along_and_beside(np.array(self.corners).T[:, :, None], origin, direction)
        next_along, next_miss = np.roll(along, -1, axis=0), np.roll(miss, -1, axis=0)
        # A corner on the path counts as lying to one side, so the crossings always come in pairs.
        crosses = (miss > 0) != (next_miss > 0)
        share = miss / np.where(crosses, miss - next_miss, 1.0)
        at = np.sort(np.where(crosses, along + share * (next_along - along), np.inf), axis=0)
        return at[:-1:2], at[1::2]

    def _flat_bounds(self) -> list[tuple[float, float]]:
        return [(min(values), max(values)) for values in zip(*self.corners, strict=True)]


class Shape(Schema):
    """A volume as a card gives it: one of these keys."""

    cylinder: Cylinder | None = None
    annulus: Annulus | None = None
    box: Box | None = None
    prism: Prism | None = None

    @model_validator(mode="after")
    def _only_one(self) -> Self:
        if sum(solid is not None for _, solid in self) != 1:
            raise InputError(f"needs exactly one of {', '.join(type(self).model_fields)}.")
        return self

    @property
    def solid(self) -> Solid:
        return next(solid for _, solid in self if isinstance(solid, Solid))
