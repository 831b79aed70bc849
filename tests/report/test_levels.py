"""Each search's confidence level, from its metadata to every output."""

import math

import pytest
import yaml
from matplotlib.figure import Figure
from plugin_kit import write
from scan_kit import write_scan

import recast
from recast.core.checks import Estimate
from recast.pipeline.limits import Limits
from recast.report.scan_plots import _panels
from recast.report.tables import findings, limit_table
from recast.results.scan import Plot
from recast.search.loader import load_search


def loosened(folder, **keys):
    """A copy of the toy's search at 90% CL."""
    info = yaml.safe_load((folder / "shell/search.yaml").read_text()) | {"confidence_level": 0.9} | keys
    files = {"search.py": (folder / "shell/search.py").read_text(), "search.yaml": yaml.safe_dump(info)}
    return write(folder / "loose", files)


def texts(result, y):
    axes = Figure().subplots()
    next(_panels(result, Plot(x="mass", y=y), False))[2](axes)
    return [axes.get_ylabel(), *axes.get_legend_handles_labels()[1]]


def test_a_combination_is_at_the_level_of_its_search(tmp_path):
    write_scan(tmp_path)
    regions = {name: {"observed": 0, "background": 0.1} for name in "ab"}
    folder = loosened(tmp_path, regions=regions, combinations={"both": {"regions": ["a", "b"]}})
    _, limit = Limits(load_search(folder)).deciding({"a": Estimate(0.4, 0.0), "b": Estimate(0.6, 0.0)})
    assert limit.observed == pytest.approx(math.log(10), rel=1e-3)


def test_one_level_is_named_everywhere(tmp_path):
    card = write_scan(tmp_path, scan={"mass": [100, 600], "ctau": ["5 cm", "1 m"]}, relic=False)
    result = recast.run_scan(card, searches=[loosened(tmp_path)], jobs=1)
    written = "".join(path.read_text() for path in result.save(tmp_path / "out", plots=False).rglob("[!.]*.*"))
    assert "95%" not in written and "Observed border of loose at 90% CL" in written
    assert {point.outcome for point in result.points} >= {"excluded", "allowed"}
    assert all("at 90% CL" in one.verdict for one in (result, *result.points))
    assert "at 90% CL;" in limit_table(result.points[0]).title
    assert "Excluded at 90% CL:" in texts(result, "ctau") and texts(result, "limit.mu")[0].startswith("90% CL limit")


def test_a_mix_has_no_single_level(tmp_path):
    card = write_scan(tmp_path, scan={"mass": [100, 900], "ctau": ["5 cm", "1 m"]}, relic=False)
    result = recast.run_scan(card, searches=[tmp_path / "shell", loosened(tmp_path)], jobs=1)
    first, last, mix = result.points[0], result.points[-1], "95% CL (90% CL for loose)"
    assert first.limits["loose"].mu / first.limits["shell"].mu == pytest.approx(math.log(10) / math.log(20), rel=0.01)
    assert (
        first.verdict.startswith("Excluded at 90% CL by loose") and "shell (region signal) at 95% CL" in first.verdict
    )
    assert mix in last.verdict and mix in result.verdict and mix in limit_table(first).title
    assert [contours[0].level for contours in result.contours.values()] == ["95% CL", "90% CL", mix]
    assert [row[-1] for row in findings(result)[0].rows] == ["95% CL", "90% CL", mix]
    assert texts(result, "ctau")[1:4] == ["Excluded:", "shell, 100 fb$^{-1}$ (95% CL)", "loose, 100 fb$^{-1}$ (90% CL)"]
