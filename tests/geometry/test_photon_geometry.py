import numpy as np
import pytest
from scipy.optimize import brentq

from recast.core.constants import C_LIGHT
from recast.geometry import tracks
from recast.geometry.photons import crossing_eta, delay, pointing

FACE = tracks.Barrel(1500.0, 3512.0)
R1, R2 = np.full(200, 1550.0), np.full(200, 1670.0)


@pytest.fixture
def photons():
    """Vertices inside the calorimeter, and momenta in any direction."""
    rng = np.random.default_rng(1)
    r, phi = 1499 * np.sqrt(rng.random(200)), rng.uniform(-np.pi, np.pi, 200)
    return np.array([r * np.cos(phi), r * np.sin(phi), rng.uniform(-3500, 3500, 200)]), rng.normal(0, 30, (3, 200))


def trace(vertex, momentum, distance_outside):
    """Where a ray meets a surface, found by bisection."""
    direction = momentum / np.linalg.norm(momentum)
    return vertex + direction * brentq(lambda s: distance_outside(vertex + s * direction), 0, 1e7, xtol=1e-10)


def at_radius(vertex, momentum, radius):
    return trace(vertex, momentum, lambda x: np.hypot(x[0], x[1]) - radius)


def test_pointing_matches_a_ray_trace(photons):
    z1, z2 = (
        np.array([at_radius(v, p, r)[2] for v, p in zip(*(a.T for a in photons), strict=True)]) for r in (1550, 1670)
    )
    assert pointing(*photons, R1, R2) == pytest.approx((z1 * 1670 - z2 * 1550) / 120, abs=1e-5)


def test_crossing_eta_matches_a_ray_trace(photons):
    points = np.array([at_radius(v, p, 1590) for v, p in zip(*(a.T for a in photons), strict=True)])
    theta = np.arctan2(1590, points[:, 2])
    assert crossing_eta(*photons, 1590.0) == pytest.approx(-np.log(np.tan(theta / 2)), abs=1e-8)


def test_delay_matches_a_ray_trace(photons):
    vertex, momentum = photons
    ct = tracks.norm(vertex) / 0.6
    hits = np.array(
        [
            trace(v, p, lambda x: max(np.hypot(x[0], x[1]) - 1500, abs(x[2]) - 3512))
            for v, p in zip(vertex.T, momentum.T, strict=True)
        ]
    ).T
    assert np.any(np.abs(hits[2]) > 3511) and np.any(np.abs(hits[2]) < 3000)  # both end faces and wall
    expected = (ct + np.linalg.norm(hits - vertex, axis=0) - np.linalg.norm(hits, axis=0)) / 299.792458
    assert delay(vertex, ct, momentum, FACE) == pytest.approx(expected, abs=1e-8)


def test_prompt_photons_point_home_and_arrive_on_time(photons):
    origin, momentum = np.zeros((3, 200)), photons[1]
    assert np.all(pointing(origin, momentum, R1, R2) == 0)
    assert delay(origin, np.zeros(200), momentum, FACE) == pytest.approx(0, abs=1e-12)


def test_a_collinear_photon_points_home_and_is_late_by_its_parents_slowness(photons):
    vertex = photons[0]
    flight = tracks.norm(vertex)
    assert pointing(vertex, vertex, R1, R2) == pytest.approx(0, abs=1e-6)
    assert delay(vertex, flight / 0.5, vertex, FACE) == pytest.approx(flight / C_LIGHT)


def test_symmetry_in_azimuth_and_z(photons):
    c, s = np.cos(1.1), np.sin(1.1)
    turn, mirror = np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]]), np.diag([1.0, 1, -1])
    vertex, momentum = photons
    ct = 1.3 * tracks.norm(vertex)
    dz, t = pointing(vertex, momentum, R1, R2), delay(vertex, ct, momentum, FACE)
    assert np.all(t > 0)
    for move, sign in ((turn, 1), (mirror, -1)):
        assert pointing(move @ vertex, move @ momentum, R1, R2) == pytest.approx(sign * dz)
        assert delay(move @ vertex, ct, move @ momentum, FACE) == pytest.approx(t)


def test_paths_along_the_beam_and_from_outside():
    along = np.array([[0.0, 0], [0, 0], [1, -1]])
    assert FACE.exit_distance(np.array([[0.0, 0], [0, 0], [12, 12]]), along).tolist() == [3500, 3524]
    assert FACE.exit_distance(np.array([[1600.0, 0], [0, 0], [0, 4000]]), along).tolist() == [0, 0]


def test_impact_parameters_are_those_of_the_closest_point(photons):
    vertex, momentum = photons
    steps = -(vertex[0] * momentum[0] + vertex[1] * momentum[1]) / (momentum[0] ** 2 + momentum[1] ** 2)
    radii = [np.hypot(*(vertex + (steps + shift) * momentum)[:2]) for shift in (-0.01, 0, 0.01)]
    assert np.all((radii[1] < radii[0]) & (radii[1] < radii[2]))
    assert np.abs(tracks.impact_d0(vertex, momentum)) == pytest.approx(radii[1])
    assert tracks.impact_z0(vertex, momentum) == pytest.approx(vertex[2] + steps * momentum[2])
