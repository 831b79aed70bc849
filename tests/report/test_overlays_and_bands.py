"""What a plane shows beside its contours: other experiments, the spread of generators, and marks."""

import numpy as np
import pytest
import yaml
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from valley_kit import TIP, edges, span, valley_card

import recast
from recast.pipeline import interpretation
from recast.report.hepdata import write_submission
from recast.report.names import citations
from recast.report.overlays import LABEL
from recast.report.plane_plot import SPREAD
from recast.report.scan_plots import _panels
from recast.results.scan import Plot


def panels(result, x="mass", y="epsilon", **keys):
    drawn = []
    for *_, draw in _panels(result, Plot(x=x, y=y, **keys), False):
        drawn.append(Figure().subplots())
        draw(drawn[-1])
    return drawn


def legend(axes):
    return axes.get_legend_handles_labels()[1]


def grey(axes):
    return [patch.get_xy() for patch in axes.patches if isinstance(patch, Polygon) and patch.get_label() == LABEL]


@pytest.fixture(scope="module")
def flavours(tmp_path_factory):
    """Stored and read again. The last flavour has no overlay."""
    folder = tmp_path_factory.mktemp("overlays")
    card = valley_card(folder, 5, 8, scan={"flavour": ["e", "mu", "none"]})
    return recast.load_scan(recast.run_scan(card, jobs=1).save(folder / "out", plots=False))


def test_overlays_change_no_result_and_no_range(flavours):
    covered, _, plain = (contour.model_dump(exclude={"at"}) for contour in flavours.contours["envelope"])
    outcomes = [(point.outcome, point.verdict) for point in flavours.points]
    assert covered == plain and outcomes[::3] == outcomes[2::3] and set(flavours.cuts) == {"far"}
    first, _, last = panels(flavours)
    assert first.axis() == last.axis() and grey(first) and not grey(last)


def test_each_slice_has_its_own_overlays_with_their_credit(flavours):
    assert [(one.at["flavour"], one.label) for one in flavours.overlays] == [("e", "Dump"), ("mu", "Dump")]
    first, second, _ = panels(flavours)
    assert [grey(axes)[0].min(axis=0).tolist() for axes in (first, second)] == [[1e-4, 1e-6], [1e-4, 1e-5]]
    assert [text.get_text() for text in first.texts] == ["Dump", "In grey: Doe et al., arXiv:0001.00001"]
    assert "0001.00001" in [paper.get("arxiv") for paper in citations(flavours)]


def test_an_overlay_follows_a_derived_axis(flavours):
    (corners,) = grey(panels(flavours, y="ctau_m")[0])
    assert corners.max(axis=0) == pytest.approx([0.5, 1e-14 / (1e-6**2 * 0.01)], rel=0.05)


@pytest.mark.parametrize("name", ["Dump", "overlays"])
def test_overlays_can_be_hidden(flavours, name):
    axes = panels(flavours, hide=[name])[0]
    assert not grey(axes) and not axes.texts


def test_hepdata_reads_back_every_number_and_holds_no_overlay(flavours, tmp_path):
    write_submission(flavours, tmp_path)
    table = yaml.safe_load((tmp_path / "table-1.yaml").read_text())
    columns = {
        one["header"]["name"]: [row["value"] for row in one["values"]] for some in table.values() for one in some
    }
    assert columns["epsilon"] == [point.coordinates["epsilon"] for point in flavours.points]
    assert columns["far: observed"] == [point.limits["far"].mu or "-" for point in flavours.points]
    assert "Dump" not in (tmp_path / "submission.yaml").read_text()


def test_a_faulty_overlay_costs_only_a_warning(tmp_path):
    result = recast.run_scan(valley_card(tmp_path, 2, 2, parameters={"flavour": "tau"}), jobs=1)
    assert not result.failures and any("overlays are not drawn" in warning for warning in result.warnings)


def test_the_band_lies_where_the_spread_puts_the_limit(tmp_path, monkeypatch):
    errors = interpretation.Errors
    monkeypatch.setattr(interpretation, "Errors", lambda **given: errors(**given | {"spread": (0.5, 3.0)}))
    result = recast.run_scan(valley_card(tmp_path, 7, 9, refine={"precision": 0.005}), jobs=1)
    tips = [np.concatenate(rings)[:, 0].max() for rings in result.contours["far"][0].spread]
    assert tips == pytest.approx([TIP * 2 ** (1 / 3), TIP / 3 ** (1 / 3)], rel=0.04)
    assert SPREAD in legend(panels(result)[0])

    result = recast.run_scan(valley_card(tmp_path, [0.05], span(1e-5, 2e-4, 40)), jobs=1)
    ends = np.reshape(result.contours["far"][0].spread, (2, 2))
    assert ends == pytest.approx(np.array([edges(0.05, 0.5), edges(0.05, 3.0)]), rel=0.01)
    assert SPREAD in legend(panels(result, "epsilon", "limit.mu")[0])


def test_a_few_marks_stand_for_a_crowd(tmp_path):
    result = recast.run_scan(valley_card(tmp_path, 5, span(1e-2, 1, 60)), jobs=1)
    (marks,) = (line for line in panels(result)[0].lines if line.get_label() == "not covered (300 points)")
    assert len(marks.get_xdata()) == 5 * 12
