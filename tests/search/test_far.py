import json
import math
from dataclasses import dataclass, replace

import numpy as np
import pytest
from model_kit import BENCHMARKS

import recast
from recast import InputError
from recast.core import catalog, dice
from recast.core.arrays import Columns
from recast.events.record import build_events
from recast.events.source import Chunk, Process, Source
from recast.pipeline.card import load_card
from recast.pipeline.measurement import measure
from recast.pipeline.workers import Workers
from recast.search.loader import load_search

BP1, REGION = BENCHMARKS["BP1"], "decay-volume"
LLP, BOOST = 9000001, 2.0
CARD = "title: Mine\nsqrt_s: 13.6 TeV\nluminosity_ifb: 300\ndecay_volume:\n  {}\n"
BOX = "box: {x: [2 m, 5 m], y: [-1 m, 3 m], z: [-1 m, 4 m]}"


@dataclass(frozen=True)
class Gun(Source, Chunk):
    """Particles of one momentum that fly in all directions, or along z, and decay to a photon and a neutrino."""

    size: int = 4000
    isotropic: bool = True
    start: float = 0.0  # mm from the beam
    ctau: float = 1000.0
    decays: bool = True
    charge: float = 0.0

    @property
    def key(self):
        return repr(self)

    def paths(self, seed=1):
        random = np.random.default_rng(seed)
        direction = random.normal(size=(3, self.size)) * self.isotropic + [[0], [0], [1e-9]]
        azimuth = random.uniform(0, 2 * np.pi, self.size)
        origin = self.start * np.array([np.cos(azimuth), np.sin(azimuth), 0 * azimuth])
        direction /= np.linalg.norm(direction, axis=0)
        return origin, direction, origin + direction * random.exponential(BOOST * self.ctau, self.size)

    def produce(self):
        origin, direction, end = self.paths()
        count = 3 if self.decays else 1
        each = {"pdg": [LLP, 22, 12], "final": [not self.decays, True, True], "mother": [-1, 0, 0], "mass": [1.0, 0, 0]}
        columns = {name: np.tile(values[:count], self.size) for name, values in each.items()}
        for i, axis in enumerate("xyz"):
            columns[f"p{axis}"] = np.outer(direction[i], [BOOST, 1.5, 0.5][:count]).ravel()
            columns[f"v{axis}"] = np.array([origin[i], end[i], end[i]][:count]).T.ravel()
        tree = Columns.from_counts(np.full(self.size, count), columns | {"vt": np.zeros(self.size * count)})
        keys = dice.derive(np.array([1], dtype=np.uint64), np.arange(self.size))
        return build_events(tree, np.full(self.size, 7.0), keys, lambda pdg: self.charge * (pdg == LLP))

    def chunks(self, events, seed):
        return [self]

    def cross_section_pb(self, infos):
        return 1.0

    def provenance(self):
        return {}


@pytest.fixture
def card(tmp_path):
    def write(volume=BOX, more=""):
        path = tmp_path / "detector" / "mine.yaml"
        path.parent.mkdir(exist_ok=True)
        path.write_text(CARD.format(volume) + more, encoding="utf-8")
        return path

    return write


def measured(search, source, ctaus, events=1):
    processes = [Process("gun", source, (LLP,))] if isinstance(source, Source) else source
    return measure({search: processes}, ctaus, events, 1, Workers.local(1, cache=False))[search.id]


def run(parameters=BP1.as_published, events=2500, searches=("faser",), **card):
    card = {"model": "inelastic-dm", **card}
    return recast.run(card, parameters, searches=searches, events=events, lifetimes=[], jobs=1)


def test_the_probability_is_exact_for_any_lifetime(card):
    search = load_search(card("cylinder: {radius: 0.1 m, ends: [480 m, 481.5 m]}"))
    ctaus = [0.0, 1.0, 2e3, 1e5, 1e12, 1e25, math.inf]
    result = measured(search, Gun(2, isotropic=False), ctaus)
    # Half of the particles go the other way.
    expected = [0, *(math.exp(-480e3 / (BOOST * c)) * -math.expm1(-1500 / (BOOST * c)) / 2 for c in ctaus[1:])]
    assert [result.efficiency(REGION, i).value for i in range(len(ctaus))] == pytest.approx(expected, rel=1e-6, abs=0)


@pytest.mark.parametrize("start", [0.0, 1500.0, 2500.0])
@pytest.mark.parametrize("volume", [BOX, "annulus: {inner_radius: 2 m, radius: 4 m, ends: [0.5 m, 4 m]}"])
def test_turned_paths_and_kept_decays_agree_with_counting_decays(card, volume, start):
    search, gun = load_search(card(volume)), Gun(start=start)
    solid = search.card.decay_volume.solid
    counted = solid.contains(replace(gun, size=400_000).paths(seed=2)[2]).mean()
    for ctaus in ([gun.ctau], None):
        found = measured(search, gun, ctaus).efficiency(REGION)
        assert found.value == pytest.approx(counted, abs=4 * math.hypot(found.error, math.sqrt(counted / 4e5)))
        assert found.relative_error < 0.06


@pytest.mark.parametrize(
    ("more", "gun", "share"),
    [
        ("min_visible_energy: 1.4\nefficiency: 0.25\n", Gun(100), 0.25),
        ("min_visible_energy: 1.6\n", Gun(100), 0),  # the neutrino's energy is not seen
        ("min_tracks: 2\n", Gun(100), 0),
        ("charged_only: true\n", Gun(100), 0),
        ("", Gun(100, charge=1.0), 0),
    ],
)
def test_only_what_the_card_asks_for_counts(card, more, gun, share):
    everything = measured(load_search(card()), Gun(100), [1000.0]).efficiency(REGION).value
    passing = measured(load_search(card(more=more)), gun, [1000.0]).efficiency(REGION).value
    assert everything > 0
    assert passing == pytest.approx(share * everything)


def test_a_particle_without_a_decay_needs_a_declaration(card):
    with pytest.raises(InputError, match="visible_fraction"):
        measured(load_search(card()), Gun(100, decays=False), [1000.0])
    declared = load_search(card(), {"mine": {"visible_fraction": 0.5}})
    assert measured(declared, Gun(100, decays=False), [1000.0]).efficiency(REGION).value == pytest.approx(
        measured(declared, Gun(100), [1000.0]).efficiency(REGION).value
    )


@pytest.mark.parametrize(
    ("name", "events", "recoil"),
    [("faser", 200_000, False), ("faser2", 50_000, False), ("mathusla", 10_000, False), ("faser2", 5000, True)],
)
def test_aimed_and_plain_samples_agree_at_every_step(name, events, recoil):
    search, model = load_search(name), BP1.model(**BP1.as_published, recoil=recoil)
    aimed = measured(search, search._processes(model)[1], [model.ctau_mm], 2500).cutflow(REGION)
    plain = measured(search, model.processes(search.info.sqrt_s), [model.ctau_mm], events).cutflow(REGION)
    for ours, theirs in zip(aimed.values(), plain.values(), strict=True):
        assert theirs.relative_error < 0.25
        assert ours.value == pytest.approx(theirs.value, abs=3.5 * math.hypot(ours.error, theirs.error))


def test_the_first_benchmark_is_reproduced_from_few_events():
    result = run(events=5000, searches=["faser", "faser2"])
    for name, published in BP1.events.items():
        region = result.searches[name].regions[REGION]
        assert region.signal == pytest.approx(published, rel=0.3)
        assert region.signal_error < 0.03 * region.signal
        assert result.searches[name].mu_limit.observed * region.signal == pytest.approx(3.0, abs=0.02)
    assert any("A projection, not data" in warning for warning in result.warnings)


def test_a_limit_can_be_set_at_a_chosen_count():
    for settings, count in (({"search_options": {"faser": {"events": 10}}}, 10), ({"limit": "published"}, 4)):
        faser = run(**settings).searches["faser"]
        assert faser.mu_limit.observed * faser.regions[REGION].signal == pytest.approx(count)


def test_few_effective_events_are_reported():
    assert any("effective events" in warning for warning in run(events=30).warnings)


def test_a_model_that_lacks_the_energy_is_taken_at_another():
    search, model = load_search("mathusla"), load_card("dark-photon")[1]
    assert search._processes(model)[1] == model.processes(13000)
    assert "13 TeV are used as they are" in search.warnings[0]


def test_a_users_card_is_a_search_by_path_and_by_name(card, cli, monkeypatch):
    path = card(more="background: 20\nobserved: 18\n")
    by_path = run(searches=[path], events=200).searches["mine"]
    assert by_path.regions[REGION].signal > 0
    assert "projected" not in by_path.mu_limit.method
    monkeypatch.setenv("RECAST_PATH", str(path.parent.parent))
    assert run(searches=["mine"], events=200).searches["mine"] == by_path
    listed = json.loads(cli("list", "--json").stdout)
    assert listed["searches"]["mine"]["description"] == listed["detectors"]["mine"]["description"] == "Mine"
    assert "atlas" not in listed["searches"]


def test_a_malformed_card_stops_the_run_before_any_work(card, cli):
    done = cli("run", "inelastic-dm", "--search", "faser", "--search", card("box: {x: [2 m, 1 m]}"))
    assert done.returncode == 2
    assert "mine.yaml: decay_volume.box.x: the first end must be below the second" in done.stderr


def test_every_far_detector_is_shipped_with_a_source():
    names = {"faser", "faser2", "mathusla", "codex-b", "anubis", "facet", "mapp", "al3x"}
    assert names <= set(catalog.index("search"))
    assert all(load_search(name).info.references for name in names)
