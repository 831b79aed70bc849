import itertools

import numpy as np
import pytest

from recast.scan.contours import union
from recast.scan.mesh import CAP, Field, Mesh, crossed


def field_of(function, points=41):
    x = np.linspace(0, 1, points)
    return Field([x, x], function(*np.meshgrid(x, x, indexing="ij")))


def areas(field):
    """Signed, by the shoelace formula."""
    return sorted(np.sum(r[:-1, 0] * r[1:, 1] - r[1:, 0] * r[:-1, 1]) / 2 for r in field.region())


def test_islands_and_holes_are_kept():
    def ring_and_disc(x, y):
        return np.minimum(np.abs(np.hypot(x - 0.35, y - 0.35) - 0.2) - 0.1, np.hypot(x - 0.8, y - 0.8) - 0.15)

    field = field_of(ring_and_disc)
    assert areas(field) == pytest.approx(np.pi * np.array([-(0.1**2), 0.15**2, 0.3**2]), rel=0.03)
    assert len(field.lines()) == 3


def test_nothing_is_interpolated_over_an_unknown_node():
    x = np.linspace(0, 1, 5)
    values = -np.ones((5, 5))
    values[2, 2] = np.nan
    assert sum(areas(Mesh([[x, x]]).smoothed(values))) == pytest.approx(0.75, abs=0.002)
    np.testing.assert_array_equal(Field([x, x], values)(np.array([[0.25, 0.4], [0.3, 0.4]])), [-1, np.nan])


def test_an_envelope_keeps_a_gap_within_one_cell():
    mesh = Mesh([[np.array([0.0, 1.0])]])
    joined = union([mesh.smoothed(np.array(values)) for values in ([-1.0, 3.0], [3.0, -1.0])])
    assert np.ravel(joined.region()) == pytest.approx([0, 0.25, 0.75, 1])


def test_an_envelope_is_unknown_only_where_no_search_excludes():
    nodes = [np.arange(3.0)]
    joined = union([Field(nodes, np.array([-1, 1, 1.0])), Field(nodes, np.array([np.nan, np.nan, 2]))])
    np.testing.assert_array_equal(joined.values, [-1, np.nan, 1])


@pytest.mark.parametrize("seed", range(5))
def test_the_grid_error_covers_the_true_one(seed):
    rng, x = np.random.default_rng(seed), np.linspace(0, 1, 9)
    centre, radius = rng.uniform(0.45, 0.55, 2), rng.uniform(0.2, 0.35)
    mesh = Mesh([[x, x]])
    values = mesh.fill({p: np.sum((p - centre) ** 2) - radius**2 for p in itertools.product(x, x)})
    (line,) = mesh.smoothed(values).lines()
    true = np.abs(np.linalg.norm(line - centre, axis=1) - radius).max()
    stated = np.sum(mesh.grid_errors(values, np.ones((9, 9), bool)), axis=0).max()
    assert 0.5 * true < stated < 2 * true


def test_a_step_is_split_across_and_not_along():
    x = np.linspace(0, 1, 3)
    mesh, values = Mesh([[x, x]]), np.array([[-CAP, CAP, CAP]] * 3)
    mesh.split([errors > 0.1 for errors in mesh.grid_errors(values, np.ones((3, 3), bool))])
    assert [nodes.tolist() for nodes in mesh.nodes] == [[0, 0.5, 1], [0, 0.25, 0.5, 1]]
    assert crossed(values).tolist() == [[True, False]] * 2


def test_a_zero_beside_a_node_without_a_limit_may_be_off_by_the_whole_cell():
    mesh, values = Mesh([[np.linspace(0, 1, 3)]]), np.array([-1.0, -0.3, CAP])
    assert mesh.smoothed(values).lines()[0].item() == pytest.approx(0.5, abs=0.01)
    assert mesh.grid_errors(values, np.ones(3, bool))[0].tolist() == [0, 0.5]
