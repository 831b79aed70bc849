import math

import numpy as np
import pytest
from plugin_kit import write_search
from scan_kit import AXES, made, signal, write_scan

import recast

LIMIT = 3.0  # events, for none observed


def vertices(lines):
    return np.concatenate(lines)


def test_only_kinematic_axes_generate_and_each_point_is_a_run(tmp_path):
    result = recast.run_scan(
        write_scan(tmp_path, scan=AXES | {"rate": [1, 7], "ridge": [10, 100]}, relic=False), jobs=1
    )
    assert (len(result.points), len(made(tmp_path)), len(result.samples)) == (132, 3, 3)
    for point in result.points:
        region, at = point.searches["shell"].regions["signal"], point.coordinates
        if point.status == "ok":
            assert region.signal == pytest.approx(
                signal(at["mass"], at["ctau"], at["rate"]), abs=4 * region.signal_error
            )
    point = result.points[59]
    alone = recast.run(point.card, jobs=1)
    assert point.limits["shell"].mu == pytest.approx(alone.limits["shell"].mu, rel=1e-9)
    assert (point.cosmology, point.verdict) == (alone.cosmology, alone.verdict)
    assert [contour.at for contour in result.contours["shell"]][-1] == {"rate": 7, "ridge": 100}


def test_refinement_adds_points_and_events_near_the_contour(tmp_path):
    axes = {"mass": [100, 250, 600], "ctau": AXES["ctau"] | {"points": 5}}
    card = write_scan(tmp_path, scan=axes, refine={"precision": 0.015, "max_events": 1600}, relic=False)
    result = recast.run_scan(card, jobs=1)
    coarse = recast.run_scan(write_scan(tmp_path, scan=axes, relic=False), jobs=1)

    def miss(scan):
        """The largest distance to the true contour, as a fraction of the plot."""
        ctau = np.geomspace(1e-3, 100, 3000)
        true = np.array([[100 * (signal(100, x) / LIMIT) ** 0.25 / 500, math.log10(x) / 5] for x in ctau])
        ours = vertices(scan.contours["shell"][0].observed)
        ours = np.c_[ours[:, 0] / 500, np.log10(ours[:, 1]) / 5]
        return np.linalg.norm(ours[:, None] - true, axis=2).min(axis=1).max()

    assert miss(result) < 0.04 < miss(coarse)
    assert coarse.refinement["grid_error"] > 0.04 and "Add 'refine" in coarse.warnings[0]
    assert result.refinement["grid_error"] <= 0.015
    masses, lifetimes = ({point.coordinates[name] for point in result.points} for name in axes)
    assert 15 < len(result.points) < len(masses) * len(lifetimes)
    events = {point.coordinates["mass"]: point.card["events"] for point in result.points}
    assert max(events.values()) > 200 == min(events.values())
    assert len(made(tmp_path)) == len(set(made(tmp_path)))
    assert result.refinement["reached"] == (result.refinement["statistical_error"] <= 0.015)


def test_a_precision_out_of_reach_is_said(tmp_path):
    card = write_scan(tmp_path, scan={"ctau": AXES["ctau"]}, refine={"precision": 0.001, "max_events": 400})
    result = recast.run_scan(card, jobs=1, cache=False)
    assert result.refinement["reached"] is False
    assert "not reached within max_events = 400" in result.warnings[0]
    assert len(made(tmp_path)) == 2
    ((low,), (high,)), *others = result.contours["shell"][0].excluded
    assert not others
    assert signal(100, high) == pytest.approx(LIMIT, rel=0.3) and 1e-3 < low < 3e-3
    assert [branch[0].points for branch in result.relic[0].branches] == [
        [[pytest.approx(x, rel=1e-3)]] for x in (0.01, 1)
    ]


def test_both_relic_branches_are_cut_where_they_should_be(tmp_path):
    masses = {"from": 100, "to": 600, "points": 6, "spacing": "log"}
    lines = [{}, {"ridge": 1000}, {"rate": 50}]
    result = recast.run_scan(write_scan(tmp_path, scan=AXES | {"mass": masses}, relic={"lines": lines}), jobs=1)
    own, shifted, other_signal = result.relic
    for line, lifetimes in ((own, (0.01, 1)), (shifted, (0.1, 10))):
        branches = sorted(line.branches, key=lambda branch: branch[0].points[0][1])
        for branch, ctau in zip(branches, lifetimes, strict=True):
            excluded, allowed, heavy = sorted(branch, key=lambda segment: segment.ranges["mass"])
            assert excluded.ranges["ctau"] == pytest.approx((ctau, ctau), rel=1e-3)
            assert excluded.ranges["mass"] == pytest.approx((100, 100 * (signal(100, ctau) / LIMIT) ** 0.25), rel=0.08)
            assert heavy.ranges["mass"] == pytest.approx((450, 600), rel=1e-3)
            verdicts = [(s.excluded_by, s.ruled_out_by) for s in (excluded, allowed, heavy) if s.share > 0.02]
            assert verdicts[0] == (["shell"], []) and verdicts[-1][1] == ["heavy"]
        assert line.cuts["heavy"].share == pytest.approx(math.log(600 / 450) / math.log(6), rel=1e-3)
    # A line whose parameters change the signal is not judged with the plane's limits.
    assert all(s.undecided == ["shell"] and not s.excluded_by for branch in other_signal.branches for s in branch)
    assert any("do not judge it" in warning for warning in result.warnings)


def test_solving_gives_a_point_for_every_branch(tmp_path):
    card = write_scan(tmp_path, scan={"mass": [100, 200, 400, 600]}, relic={"solve": "ridge"})
    result = recast.run_scan(card, jobs=1)
    solutions = [(point.branch, point.coordinates["ridge"]) for point in result.points]
    assert solutions == [("falling", pytest.approx(10, rel=1e-3)), ("rising", pytest.approx(1000, rel=1e-3))] * 4
    assert all(point.cosmology["omega_h2"] == pytest.approx(0.12, rel=1e-3) for point in result.points)
    assert result.relic[0].cuts["shell"].ranges["mass"][1] == pytest.approx(
        100 * (signal(100, 0.1) / 3) ** 0.25, rel=0.1
    )
    none = recast.run_scan(
        write_scan(tmp_path, scan={"mass": [100, 200]}, relic={"solve": "ridge", "between": [20, 30]})
    )
    assert ({point.status for point in none.points}, none.failures) == ({"unsolved"}, [])


def test_too_few_events_are_flagged(tmp_path):
    result = recast.run_scan(write_scan(tmp_path, events=10, relic=False), jobs=1)
    assert {point.status for point in result.points} == {"starved"}
    assert len(result.contours["shell"][0].starved) == len(result.points)
    assert "too few simulated events" in result.verdict


def test_a_scan_of_cosmology_alone_follows_a_thermal_history():
    scan = {"m_b": [100, 300, 1000], "y": {"from": 1e-8, "to": 1e-6, "points": 2, "spacing": "log"}}
    card = {"model": "dark-radiation", "searches": [], "scan": scan, "relic": {"levels": 0.03, "points": 3}}
    result = recast.run_scan(card, jobs=1)
    (branch,) = result.relic[0].branches
    assert not result.samples
    for m_b, y in branch[0].points[::5]:
        direct = recast.relic("dark-radiation", {"m_b": m_b, "y": y})
        assert direct.cosmology["delta_neff"] == pytest.approx(0.03, rel=0.03)


def test_a_verdict_without_a_limit_reaches_no_further_than_its_last_node(tmp_path):
    card = write_scan(tmp_path, scan={"mass": [50, 100, 500]}, searches=["floor"], relic=False)
    code = """
        from recast.search import Finding, PointSearch

        class Floor(PointSearch):
            def evaluate(self, model):
                return Finding("a mass limit", model.mass < 110)
    """
    write_search(tmp_path / "floor", code, {"search.yaml": "title: A floor\nsqrt_s: 200"})
    (contour,) = recast.run_scan(card, jobs=1).contours["floor"]
    assert vertices(contour.excluded).ravel() == pytest.approx([50, 100], abs=0.1)
    assert contour.grid_error == pytest.approx(400 / 450)
