"""Every volume against stepping along the ray, with an independent test of what is inside."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.path import Path as Polygon

from recast import InputError
from recast.core import catalog
from recast.core.schema import parse
from recast.geometry.volumes import Annulus, Box, Cylinder, Shape
from recast.search.loader import load_search

FAR = [name for name, path in catalog.index("search").items() if path.is_file()]
STEPS = 4000


def inside(solid, points):
    if isinstance(solid, Box):
        return np.all(
            [(low < p) & (p < high) for p, (low, high) in zip(points, (solid.x, solid.y, solid.z), strict=True)], 0
        )
    axis = "xyz".index(solid.axis)
    u, v = (points[i] for i in range(3) if i != axis)
    if isinstance(solid, Cylinder):
        radius = np.hypot(u - solid.centre[0], v - solid.centre[1])
        flat = (radius < solid.radius) & (radius >= (solid.inner_radius if isinstance(solid, Annulus) else 0))
    else:
        flat = Polygon(solid.corners).contains_points(np.array([u, v]).T)
    return flat & (solid.ends[0] < points[axis]) & (points[axis] < solid.ends[1])


def solid_of(**shape):
    return parse(Shape, shape, "card").solid


def metres(*values):
    return [f"{value} m" for value in values]


@st.composite
def solids(draw):
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    kind, axis = draw(st.sampled_from(["cylinder", "annulus", "box", "prism"])), draw(st.sampled_from("xyz"))
    spans = [metres(low, low + random.uniform(0.5, 8)) for low in random.uniform(-8, 8, 3)]
    centre, radius = random.uniform(-6, 6, 2) * draw(st.booleans()), random.uniform(1, 5)
    if kind == "box":
        return solid_of(box=dict(zip("xyz", spans, strict=True)))
    if kind == "prism":  # a star, which has dents
        count = draw(st.integers(3, 9))
        angle, reach = (np.arange(count) + random.uniform(0, 0.4, count)) / count, random.uniform(0.5, 5, count)
        corners = centre + (reach * [np.cos(2 * np.pi * angle), np.sin(2 * np.pi * angle)]).T
        return solid_of(prism={"axis": axis, "ends": spans[0], "corners": [metres(*corner) for corner in corners]})
    hole = {"inner_radius": f"{radius * random.uniform(0.1, 0.9)} m"} if kind == "annulus" else {}
    return solid_of(
        **{kind: {"axis": axis, "ends": spans[0], "centre": metres(*centre), "radius": f"{radius} m"} | hole}
    )


def check_against_stepping(solid, random):
    low, high = np.array(solid.bounds).T[:, :, None]
    around = low + (high - low) * random.uniform(-0.3, 1.3, (3, 24))
    origin = np.hstack([np.zeros((3, 8)), low + (high - low) * random.uniform(-1, 2, (3, 8)), around[:, :8]])
    direction = low + (high - low) * random.uniform(0, 1, (3, 24)) - origin
    direction[:, -6:] = np.hstack([np.eye(3), -np.eye(3)])  # parallel to faces and to the axis
    direction /= np.linalg.norm(direction, axis=0)
    entry, leave = solid.crossings(origin, direction)

    # The steps cover a sphere around the volume, from the origin on.
    size, middle = np.linalg.norm(high - low), np.linalg.norm((low + high) / 2 - origin, axis=0)
    distance = np.maximum(middle - 0.6 * size, 0) + 1.2 * size * (np.arange(STEPS)[:, None] + 0.5) / STEPS
    points = (origin[:, None] + direction[:, None] * distance).reshape(3, -1)
    stepped = inside(solid, points).reshape(distance.shape)
    exact = np.any((entry[:, None] < distance) & (distance < leave[:, None]), axis=0)
    assert stepped.any()
    assert np.array_equal(exact, stepped)
    assert (leave - entry).sum(0) == pytest.approx(stepped.mean(0) * 1.2 * size, abs=10 * size / STEPS)
    assert np.array_equal(solid.contains(points[:, ::7]), stepped.ravel()[::7])

    (x, y, z), outline = points[:, stepped.ravel()], solid.outline
    angle = np.arctan2(np.hypot(x, y), abs(z))
    assert solid.angles[0] <= angle.min() and angle.max() <= solid.angles[1]
    assert np.all(np.cos(np.arctan2(y, x) - outline.azimuth) >= math.cos(outline.half_width))


@given(solids(), st.integers(0, 10**6))
def test_any_volume_agrees_with_stepping(solid, seed):
    check_against_stepping(solid, np.random.default_rng(seed))


@pytest.mark.parametrize("name", FAR)
def test_each_shipped_volume_agrees_with_stepping(name):
    check_against_stepping(load_search(name).card.decay_volume.solid, np.random.default_rng(1))


def test_a_path_through_the_hole_has_two_stretches():
    ring = solid_of(annulus={"inner_radius": "1 m", "radius": "2 m", "ends": metres(-1, 1)})
    entry, leave = ring.crossings(np.array([[-5000.0], [0], [0]]), np.array([[1.0], [0], [0]]))
    assert (entry.ravel().tolist(), leave.ravel().tolist()) == ([3000, 6000], [4000, 7000])


def test_a_path_through_two_corners_is_counted_once():
    diamond = solid_of(
        prism={"ends": metres(-1, 1), "corners": [metres(*c) for c in ((2, 0), (3, 1), (4, 0), (3, -1))]}
    )
    entry, leave = diamond.crossings(np.zeros((3, 1)), np.array([[1.0], [0], [0]]))
    assert (leave - entry).sum() == pytest.approx(2000)


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ({}, "exactly one of cylinder, annulus, box, prism"),
        ({"cilinder": {}}, "did you mean 'cylinder'"),
        ({"cylinder": {"radius": "-1 m", "ends": metres(1, 2)}}, "cylinder.radius: must be greater than 0"),
        ({"cylinder": {"radius": 1, "ends": metres(1, 2)}}, "needs a unit"),
        ({"cylinder": {"radius": "1 m", "ends": metres(2, 1)}}, "cylinder.ends: the first end must be below"),
        ({"cylinder": {"radius": "1 m", "ends": "2 m"}}, "needs two lengths"),
        ({"annulus": {"radius": "1 m", "inner_radius": "2 m", "ends": metres(1, 2)}}, "inner_radius must be below"),
        ({"box": {"x": metres(1, 2), "y": metres(1, 2)}}, "box.z: is missing"),
        ({"prism": {"ends": metres(1, 2), "corners": [metres(i, i) for i in range(3)]}}, "enclose no area"),
        ({"prism": {"ends": metres(1, 2), "corners": [metres(i % 2, i // 2) for i in range(4)]}}, "2 and 4 cross"),
    ],
)
def test_a_malformed_volume_is_refused(shape, message):
    with pytest.raises(InputError, match=message):
        solid_of(**shape)
