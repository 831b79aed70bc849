"""Runs and scans to a precision, on a toy with a known yield and on Pythia's events."""

import numpy as np
import pyarrow.parquet as pq
import pytest
import scan_kit
from plugin_kit import METADATA, write_search

import recast
from recast.generators.pythia import PythiaSource
from recast.pipeline.card import load_card
from recast.pipeline.effort import Batch, Effort, Need

SMUONS = {"m_slepton": 610, "m_lsp": 75, "ctau": "4 cm", "flavours": "mu"}


@pytest.fixture
def toy(tmp_path, monkeypatch):
    """A run card. Its limit is near one at a rate of 0.004."""
    monkeypatch.setenv("RECAST_CACHE", str(tmp_path / "cache"))
    scan_kit.write_scan(tmp_path)
    return {"model": str(tmp_path / "toy.py"), "searches": [str(tmp_path / "shell")], "parameters": {"rate": 0.008}}


def events_of(result):
    return [sample.hard_events for search in result.searches.values() for sample in search.samples]


@pytest.mark.parametrize(
    ("card", "arguments", "expected"),
    [
        ({}, {}, (0.05, 2000, 20_000)),
        ({}, {"events": 300}, (None, 300, None)),
        ({"events": 300}, {}, (None, 300, None)),
        ({"precision": None}, {}, (None, 2000, None)),
        ({"precision": "2.5 %"}, {}, (0.025, 2000, 80_000)),
        ({"precision": 0.1}, {"events": 300}, (None, 300, None)),
        ({"events": 300}, {"precision": "10%"}, (0.1, 300, 20_000)),
        ({}, {"precision": "1%", "events": 300}, (0.01, 300, 300)),
        ({"events": 5000, "max_events": 9000}, {}, (0.05, 5000, 9000)),
        ({"max_events": 9000}, {"events": 300}, (None, 300, None)),
        ({"max_events": "1e5"}, {}, (0.05, 2000, 100_000)),
    ],
)
def test_events_keep_their_meaning_beside_a_precision(card, arguments, expected):
    checked, _ = load_card({"model": "dark-photon"} | card, **arguments)
    assert (checked.precision, checked.events, checked.max_events) == expected
    assert load_card(checked.model_dump(mode="json"))[0] == checked


@pytest.mark.parametrize("value", ["5", "0", "-5%", "0%", "nan", "inf%", "five", "5%%", "5,0%", "", "200%"])
def test_a_bad_precision_gets_one_message(cli, value):
    done = cli("run", "dark-photon", f"--precision={value}")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "precision: " in done.stderr


@pytest.mark.parametrize("precision", [0.04, 0.015])
def test_a_run_stops_soon_after_it_reaches_the_precision(toy, precision):
    result = recast.run(toy, precision=precision, jobs=1)
    region = result.searches["shell"].regions["signal"]
    assert (result.precision.stopped_by, result.precision.limit) == ("precision", "shell")
    assert 0.7 * precision < region.signal_error / region.signal == pytest.approx(result.precision.error)
    assert result.precision.error <= precision
    assert region.signal == pytest.approx(scan_kit.signal(100, 0.1, 0.008), abs=3 * region.signal_error)
    assert recast.run(result.card, jobs=1).searches == result.searches


def test_a_spent_budget_is_stated_with_what_would_do(toy):
    result = recast.run(toy, precision="1%", events=700, jobs=1)
    assert (result.precision.stopped_by, events_of(result)) == ("budget", [700])
    (warning,) = (text for text in result.warnings if "budget, 700 events" in text)
    advised = int(warning.split("max_events: ")[1].split("'")[0])
    assert recast.run(toy | {"precision": "1%", "max_events": advised}, jobs=1).precision.stopped_by == "precision"


@pytest.mark.parametrize(("rate", "outcome"), [(10, "excluded"), (1e-5, "allowed")])
def test_a_verdict_that_cannot_change_takes_no_more_events(toy, rate, outcome):
    result = recast.run(toy, {"rate": rate}, precision="0.5%", jobs=1)
    assert (result.precision.stopped_by, result.searches["shell"].outcome) == ("verdict", outcome)
    assert events_of(result) == [500]


def test_events_go_where_they_lower_the_variance_most():
    """At equal costs the best sizes are as the roots of the variances."""
    sources = [PythiaSource((str(i),)) for i in range(3)]
    effort = Effort(1000, 1000, {source: [Batch(1000)] for source in sources})
    effort.grow([Need("a", dict(zip(sources, (0.8, 0.2, 0.0), strict=True)), 20, 10**6)])
    assert [effort.size(source) for source in sources] == pytest.approx([24_000, 12_000, 1000], rel=0.13)


def test_a_scan_adds_events_only_where_a_contour_needs_them(toy, tmp_path):
    axes = {"mass": [25, 50, 100, 200, 400], "ctau": ["5 cm", "10 cm"]}
    result = recast.run_scan(toy | {"scan": axes, "relic": False}, {"rate": 0.004}, precision="0.5%", jobs=1)
    events = {point.coordinates["mass"]: events_of(point)[0] for point in result.points}
    assert events[100] > 1000 > max(events[25], events[400])
    assert result.contours["shell"][0].observed


def test_a_curve_gets_its_precision_wherever_its_limit_lies(toy):
    lifetimes = ["1 mm", "3 cm", "30 cm"]
    result = recast.run_scan(toy | {"scan": {"ctau": lifetimes}, "relic": False}, {"rate": 50}, precision="2%", jobs=1)
    weak, *best = (point.searches["shell"].mu_limit.errors.simulation for point in result.points)
    assert max(best) <= 0.02 < weak
    assert any(text.startswith("At 1 of 3 points the limit's error is above the precision") for text in result.warnings)


def test_a_budget_needs_a_precision(toy):
    with pytest.raises(recast.InputError, match="max_events: is the budget of a 'precision'"):
        recast.run(toy | {"max_events": 100})


def test_a_rare_long_lived_particle_is_looked_for_beyond_the_first_batch(toy, tmp_path):
    line = "            with (HERE"
    model = tmp_path / "toy.py"
    rare = '            columns["pdg"][columns["pdg"] > 13] += self.first < 600\n'
    model.write_text(model.read_text().replace(line[4:], rare[4:] + line[4:]))
    assert recast.run(toy, precision="10%", jobs=1).searches["shell"].regions["signal"].signal > 0
    scan = recast.run_scan(toy | {"scan": {"rate": [1, 2]}, "relic": False}, precision="10%", jobs=1)
    assert not scan.failures
    with pytest.raises(recast.InputError, match="9000001 never appears"):
        recast.run(toy, precision="10%", events=600, jobs=1)


def test_scattered_points_get_events_if_their_verdict_could_change(toy):
    axis = {"from": 1e-4, "to": 0.1, "random": 12, "spacing": "log"}
    result = recast.run_scan(toy | {"scan": {"rate": axis}, "relic": False}, precision="3%", jobs=1)
    near = [point.searches["shell"].mu_limit for point in result.points if point.outcome == "marginal"]
    assert near
    assert all(limit.errors.simulation <= 0.03 for limit in near)


def smuons(**arguments):
    return recast.run("slepton", SMUONS | arguments.pop("parameters", {}), searches=["atlas-susy-2018-14"], **arguments)


def test_sketched_events_give_the_same_numbers_on_any_workers_and_agree_with_plain_ones(tmp_path):
    one, two = smuons(precision="3.5%", jobs=1), smuons(precision="3.5%", jobs=2, cache=False)
    assert one.searches == two.searches
    (sample,) = one.searches["atlas-susy-2018-14"].samples
    assert sample.hard_events > 500 > sample.events / 2 and sample.events < sample.hard_events / 2

    plain = smuons(events=600, jobs=1)
    for ours, theirs in zip(*(result.searches["atlas-susy-2018-14"].cutflow for result in (one, plain)), strict=True):
        assert ours.efficiency == pytest.approx(theirs.efficiency, abs=3.5 * np.hypot(ours.error, theirs.error) + 0.004)

    hepmc, table = recast.export(one, tmp_path, "hepmc3", "parquet", jobs=1)
    assert recast.inspect(hepmc).events == sample.events
    first = recast.run("external", searches=["atlas-susy-2018-14"], input=hepmc, events=60, jobs=1)
    signals = [result.searches["atlas-susy-2018-14"].regions["mm"] for result in (one, first)]
    assert signals[0].signal == pytest.approx(signals[1].signal, abs=3 * signals[1].signal_error)
    search = one.searches["atlas-susy-2018-14"]
    accepted = sum(row.efficiency for row in search.cutflow if row.cut.startswith("pT > 65"))
    produced = 1000 * search.cross_section_pb * search.luminosity_ifb
    assert pq.read_table(table)["weight"].to_numpy().sum() == pytest.approx(accepted * produced)


def test_another_lifetime_needs_no_new_events(monkeypatch):
    smuons(precision="10%", jobs=1)
    monkeypatch.setattr("recast.generators.replay._running", None)
    assert smuons(precision="10%", parameters={"ctau": "2 cm"}, jobs=1).precision.stopped_by == "precision"


BUSY = """
    import awkward as ak
    from recast.search import Cutflow, Search, count

    class Busy(Search):
        def select(self, decays):
            pions = count(decays.particles(211, min_pt=0.3))
            assert ak.any(pions > 0, axis=None) or {tolerant}
            return {{"signal": Cutflow(decays).cut("all", pions >= 0).cut("busy", pions > 80)}}
"""


@pytest.mark.parametrize("tolerant", [True, False])
def test_a_search_for_soft_activity_is_unbiased_though_no_sketch_has_any(tmp_path, tolerant):
    """The search that is not tolerant even fails on the sketches."""
    metadata = METADATA.replace("sensitive", "copies: 6, sensitive")
    search = write_search(tmp_path / "busy", BUSY.format(tolerant=tolerant), {"search.yaml": metadata})
    settings = {"searches": [search], "lifetimes": [], "jobs": 1}
    ours, plain = (
        recast.run("slepton", SMUONS, **settings, **more).searches["busy"].regions["signal"]
        for more in ({"precision": "8%"}, {"events": 600})
    )
    assert 0.3 < plain.efficiency < 0.9
    assert ours.signal == pytest.approx(plain.signal, abs=3 * np.hypot(ours.signal_error, plain.signal_error))
