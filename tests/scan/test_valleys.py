"""Limits with two edges and a tip, against a formula."""

import numpy as np
import pytest
from valley_kit import TIP, edges, span, valley_card

import recast
from recast.scan.mesh import Mesh
from recast.scan.valleys import dips

HIDING = "far: a region may hide"


def scan(folder, masses, couplings, **keys):
    return recast.run_scan(valley_card(folder, masses, couplings, **keys), jobs=1)


def test_refinement_follows_a_valley_that_is_thinner_than_the_grid(tmp_path):
    rough = scan(tmp_path, 9, 5)
    assert max((mass for ring in rough.contours["far"][0].excluded for mass, _ in ring), default=0) < 0.85 * TIP
    assert any(warning.startswith(HIDING) for warning in rough.warnings)

    result = scan(tmp_path, 9, 5, refine={"precision": 0.005})
    (line,) = result.contours["far"][0].observed
    mass, coupling = np.transpose(line)
    assert mass.max() == pytest.approx(TIP, rel=0.025)
    misses = np.abs(np.log(coupling[mass < 0.7 * TIP] / edges(mass[mass < 0.7 * TIP])))
    assert set(misses.argmin(axis=0)) == {0, 1}
    assert misses.min(axis=0).max() < 2 * 0.005 * np.log(1e5)  # each axis may add the precision
    assert result.refinement["reached"] and not any(warning.startswith(HIDING) for warning in result.warnings)


def test_one_axis_gives_both_edges_even_if_no_first_point_lies_between_them(tmp_path):
    mass = 0.97 * TIP
    rough = scan(tmp_path, [mass], 11)
    assert not rough.contours["far"][0].excluded and any(warning.startswith(HIDING) for warning in rough.warnings)

    result = scan(tmp_path, [mass], 11, refine={"precision": 0.001})
    (((low,), (high,)),) = result.contours["far"][0].excluded
    assert [low, high] == pytest.approx(edges(mass), rel=0.015)
    assert f"far excludes epsilon from {low:.3g} to {high:.3g}." in result.verdict


def test_the_end_of_the_scan_is_no_edge(tmp_path):
    assert "to 4e-05 (the end of the scan)." in scan(tmp_path, [0.05], span(1e-6, 4e-5, 5)).verdict


def test_a_valley_that_stays_well_above_the_limit_gives_no_warning(tmp_path):
    assert not scan(tmp_path, [2 * TIP], 30).contours["far"][0].unresolved


@pytest.mark.parametrize(("noise", "found"), [(0.01, 1), (0.5, 0)])
def test_noise_is_no_valley(noise, found):
    mesh, values = Mesh([[np.linspace(0, 1, 4)]]), np.array([0.5, 0.1, 0.1, 0.5])
    assert len(dips(mesh, values, np.ones(4, bool), np.full(4, noise), 0.02)) == found
