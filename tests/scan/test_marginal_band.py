"""The marginal band and the outcomes of a scan's points."""

import numpy as np
import pytest
from matplotlib.path import Path
from scan_kit import write_scan

import recast


def test_the_band_along_one_axis_is_the_range_of_the_limit(tmp_path):
    rates = {"from": 1e-4, "to": 1, "points": 17, "spacing": "log"}
    result = recast.run_scan(write_scan(tmp_path, scan={"rate": rates}, events=2000, relic=False), jobs=1)
    ((low,), (high,)), limit = result.contours["shell"][0].marginal[0], result.points[-1].limits["shell"]
    assert (low, high) == pytest.approx(limit.range, rel=1e-3)
    assert [p.outcome == "marginal" for p in result.points] == [
        low < p.coordinates["rate"] < high for p in result.points
    ]


def test_the_band_of_a_plane_holds_the_marginal_points_and_no_others(tmp_path):
    axes = {
        "mass": {"from": 200, "to": 600, "points": 9},
        "ctau": {"from": "3 mm", "to": "3 m", "points": 10, "spacing": "log"},
    }
    result = recast.run_scan(write_scan(tmp_path, scan=axes, events=400), jobs=1)
    inner = [p for p in result.points if 200 < p.coordinates["mass"] < 600 and 0.0031 < p.coordinates["ctau"] < 2.9]
    places = [[p.coordinates[name] for name in result.plane] for p in inner]
    inside = (
        np.sum([Path(ring).contains_points(places) for ring in result.contours["envelope"][0].marginal], axis=0) % 2
    )
    assert inside.any() and inside.tolist() == [p.outcome == "marginal" for p in inner]
    assert f"{sum(p.outcome == 'marginal' for p in result.points)} marginal" in result.verdict
    assert 0.05 < result.relic[0].marginal_share < 0.5
