import json
import math

import numpy as np
import pytest
from scan_kit import AXES, made, write_scan

from recast import InputError
from recast.core import catalog
from recast.core.text import read_yaml
from recast.pipeline.workers import Workers
from recast.scan.card import MAX_POINTS, load_scan_card
from recast.scan.run import Prepared

FIGURES = [name for name, path in catalog.index("card").items() if "scan" in read_yaml(path)]


def axes_of(**entries):
    return load_scan_card({"model": "dark-photon", "scan": entries}).grid


def test_axes_take_units_and_notebook_values():
    grid = axes_of(
        m_phi=np.array([30, 60.0]),
        ctau={"from": "1 cm", "to": "0.1 km", "points": 5, "spacing": "log"},
        m_dm=["500 MeV", 0.5, 1],
        treatment=("full", "paper"),
    )
    assert [axis.values for axis in grid.axes] == [(30, 60), (0.01, 0.1, 1, 10, 100), (0.5, 1), ("full", "paper")]
    assert [axis.name for axis in grid.plane] == ["m_phi", "ctau"]
    assert len(list(grid.nodes())) == 40
    (lifetimes,) = axes_of(ctau=[0, "1 ns", "1 m", math.inf]).axes
    assert lifetimes.drawn == pytest.approx([0.299792458, 1])


def test_random_axes_are_drawn_together_by_the_seed():
    def nodes(count, seed):
        scan = {
            "m_phi": {"from": 10, "to": 60, "random": count},
            "t_rh": [1, 2],
            "g_d": {"from": 1e-12, "to": 1e-8, "random": count, "spacing": "log"},
        }
        return list(load_scan_card({"model": "dark-photon", "scan": scan}, seed=seed).grid.nodes())

    many = nodes(1000, 1)
    mass, _, coupling = np.array(many[::2]).T
    assert (len(many), many[:20]) == (2000, nodes(10, 1))
    assert not set(nodes(10, 2)) & set(many)
    assert (mass.mean(), np.log10(coupling).mean()) == pytest.approx((35, -10), rel=0.04)
    assert abs(np.corrcoef(mass, np.log(coupling))[0, 1]) < 0.1


def test_the_card_need_not_be_valid_without_its_axes():
    scan = {"m_slepton": [400, 600], "m_lsp": [500, 550]}
    assert load_scan_card({"model": "slepton", "scan": scan}).model.m_slepton == 600
    kept = load_scan_card({"model": "slepton", "scan": scan, "where": ["m_lsp < m_slepton", "m_lsp <= 0.5 TeV"]})
    assert list(kept.grid.nodes()) == [(600, 500)]


def test_a_default_that_follows_from_an_axis_follows_it_at_every_point(tmp_path):
    card, model = write_scan(tmp_path), tmp_path / "toy.py"
    following = 'ridge: Number = Field(default_factory=lambda given: 2 * given["mass"])'
    model.write_text("from pydantic import Field\n" + model.read_text().replace("ridge: Number = 100.0", following))
    scan = load_scan_card(card)
    assert [scan.model_at((mass, 1.0)).ridge for mass in (100.0, 300.0)] == [200, 600]
    assert scan.stored()["parameters"] == {"rate": 1, "note": "plain"}
    assert load_scan_card(card, {"ridge": 5}).model_at((300.0, 1.0)).ridge == 5


def test_set_fixes_an_axis():
    scan = load_scan_card("dark-photon-fig8", {"m_phi": "45"})
    assert (scan.grid.axes[0].values, [axis.name for axis in scan.grid.plane]) == ((45,), ["ctau"])


def test_an_absurd_grid_is_refused_before_it_is_built(cli, tmp_path):
    huge = {"from": 1, "to": 2, "points": 10**9}
    done = cli("scan", write_scan(tmp_path, scan={"mass": huge, "rate": dict(huge)}))
    assert done.returncode == 2
    assert f"{10**18} points are more than the limit of {MAX_POINTS}" in done.stderr
    done = cli("scan", write_scan(tmp_path, scan={"mass": huge | {"points": 30}}), "--events", 10**8)
    assert (done.returncode, made(tmp_path)) == (2, [])
    assert "make 3000000000, more than the limit" in done.stderr


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"scan": {}}, "has no axes"),
        ({"scan": {"mas": [1]}}, "did you mean 'mass'"),
        ({"scan": {"mass": []}}, "scan: mass: give values"),
        ({"scan": {"ctau": [1, 2]}}, "scan: ctau: '1' needs a unit"),
        ({"scan": {"mass": {"from": 0, "to": 1, "points": 3, "spacing": "log"}}}, "above zero"),
        ({"scan": {"mass": {"from": 1, "to": 2}}}, "either 'points"),
        ({"scan": {"mass": {"from": 1, "to": 2, "points": 0}}}, "points: must be greater"),
        ({"scan": {"note": {"from": 1, "to": 2, "points": 2}}}, "not a continuous"),
        ({"scan": {"mass": [2000, 3000]}}, "below 1 TeV"),
        ({"refin": True}, "did you mean 'refine'"),
        ({"where": "mass = 3"}, "compare a numeric axis"),
        ({"where": "mass < 3"}, "leaves no point"),
        ({"relic": {"solve": "rate"}}, "solve: unknown parameter"),
        ({"relic": {"lines": [{"mass": 3}]}}, "mass is an axis"),
        ({"relic": {"lines": [{"ridg": 3}]}}, "did you mean 'ridge'"),
        ({"plots": [{"x": "mass", "y": "widht"}]}, "did you mean 'width'"),
        ({"scan": {"mass": {"from": 1, "to": 2, "random": 3}}, "refine": True}, "no random one"),
    ],
)
def test_a_wrong_card_is_named_with_its_field(tmp_path, keys, message):
    with pytest.raises(InputError, match=message) as refusal:
        Prepared.of(load_scan_card(write_scan(tmp_path, **keys)), Workers.local(1))
    assert "toy.yaml" in str(refusal.value)


def test_run_points_a_scan_card_to_scan(cli):
    done = cli("run", "dark-photon-fig8")
    assert (done.returncode, "recast scan" in done.stderr) == (2, True)


def test_a_dry_run_counts_and_writes_nothing(cli, tmp_path, cache):
    card = write_scan(tmp_path, scan=AXES | {"mass": [100, 200, 2000], "rate": [1, 2]}, events=1000)
    cost = json.loads(cli("scan", card, "--dry-run", "--json").stdout)
    counts = [cost[key] for key in ("points", "refused", "samples", "events", "cached_events", "relic_lines")]
    assert counts == [66, 22, 2, 2000, 0, 2]
    assert cost["cpu_seconds"] > 0
    assert not cache.exists() and not (tmp_path / "results").exists()


def test_every_headline_figure_has_a_card():
    figures = {"dark-photon": "5689", "dark-axion": "3689", "charged-parent": "369", "dark-radiation": "234"}
    wanted = {f"{model}-fig{n}" for model, numbers in (figures | {"inelastic-dm": "123"}).items() for n in numbers}
    assert wanted <= set(FIGURES)


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_card_passes_every_check(name):
    assert Prepared.of(load_scan_card(name), Workers.local(1)).plots
