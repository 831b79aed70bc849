"""Decays in the calorimeter, heavy charged particles, close photons and leptons in jets, on events made by hand."""

import math
import shutil
from dataclasses import replace
from functools import cache

import awkward as ak
import numpy as np
import pytest
import yaml
from toy_events import DARK, LLP, events_of, particle

from recast.core import catalog
from recast.geometry.decays import split_cascade
from recast.pipeline.analysis import select
from recast.pipeline.tally import tally
from recast.search import InputError, loader, truth_isolation
from recast.simulation.card import load_detector

ATLAS, CMS, PHOTONS, LEPTONS = "atlas-susy-2018-32", "cms-sus-20-001", "atlas-susy-2019-14", "atlas-susy-2018-14"
CHARGED = 1000015  # a code with a charge of its own
MUONS = [particle(13, 200, 0.2, 0.0), particle(-13, 150, -0.5, 1.2)]

load_search = cache(loader.load_search)


def cascade_of(event, repeat=1, charge=-1.0, long_lived=(LLP, CHARGED)):
    record = events_of(*[event] * repeat)
    columns, heavy = record.columns, np.abs(record.columns.pdg) == CHARGED
    charges = np.where(heavy, charge * np.sign(columns.pdg), columns.charge)
    columns = columns.with_columns(charge=charges, invisible=columns.invisible & ~heavy)
    return split_cascade(replace(record, columns=columns), long_lived)


def seen(name, event, repeat=100, **how):
    search = load_search(name)
    return search.reconstruct(search._keep(cascade_of(event, repeat, **how)))


def mean(event, values):
    """For each generated event, so that a row that fails the jet cleaning counts as zero."""
    return float(ak.to_numpy(ak.fill_none(values, 0)) @ event.probability / (event.copy.max() + 1))


def efficiency(name, event, regions, ctaus=None, repeat=1, **how):
    selection = select(load_search(name), cascade_of(event, repeat, **how), ctaus is not None)
    values = tally(selection, np.array(ctaus or [1.0]), {}).efficiency()[0]
    return sum(values[steps[-1][1]] for region, steps in selection.layout.items() if region.startswith(regions))


def decay_at(radius, *products, code=LLP):
    """A particle of 100 GeV along x, first in its event, with products given as (code, pT, η, φ)."""
    place = {"mother": 0, "vertex": (radius, 0, 0, 1.5 * radius)}
    return [particle(code, 100, 0, 0, 100.0, final=False), *(particle(*product, **place) for product in products)]


TWO_JETS = [(211, 70, 0, 0.8), (-211, 70, 0, -0.8)]


@pytest.mark.parametrize(("radius", "jets"), [(100, [70, 70]), (1450, [140]), (1800, [140]), (3800, [140]), (4000, [])])
def test_a_decays_jets_merge_where_they_land_together(radius, jets):
    event = seen(PHOTONS, decay_at(radius, *TWO_JETS))
    assert ak.all(ak.num(event.jets) == len(jets))
    assert mean(event, ak.sum(event.jets.pt, axis=1)) == pytest.approx(sum(jets), rel=0.03)
    if radius > 1000:
        assert mean(event, event.met.px) == pytest.approx(-sum(jets), rel=0.03)


@pytest.mark.parametrize(("code", "deposited"), [(22, 80), (11, 80), (13, 0)])
def test_nothing_born_in_the_calorimeter_is_a_photon_or_a_lepton(code, deposited):
    event = seen(PHOTONS, decay_at(1700, (code, 80, 0, 0)))
    assert not any(ak.any(ak.num(objects)) for objects in (event.photons, event.electrons, event.muons))
    assert (mean(event, ak.sum(event.jets.pt, axis=1)), -mean(event, event.met.px)) == pytest.approx(
        (deposited, deposited), abs=1
    )


def test_the_photon_search_can_lose_them_as_its_theory_paper_does():
    search = loader.load_search(PHOTONS, {PHOTONS: {"calorimeter_decays": "lost"}})
    search.prepare(None)
    event = search.reconstruct(search._keep(cascade_of(decay_at(1700, (22, 80, 0, 0)))))
    assert event.met.pt.tolist() == [0]


@pytest.mark.parametrize(
    ("name", "radius", "code", "kept"),
    [
        (ATLAS, 1800, LLP, 1),
        (ATLAS, 2500, LLP, 0),
        (ATLAS, 2500, CHARGED, 1),  # its own track points to the jet
        (ATLAS, 4000, LLP, 1),
        (CMS, 100, LLP, 1),
        (CMS, 1000, LLP, 0),
        (CMS, 3000, LLP, 1),
    ],
)
def test_jet_cleaning(name, radius, code, kept):
    event = seen(name, decay_at(radius, *TWO_JETS, code=code), 10)
    assert mean(event, np.ones(len(event))) == pytest.approx(kept)


@pytest.mark.parametrize(("name", "regions", "depth"), [(ATLAS, "SF-0J-100-inf", 3900), (CMS, "0j", 2950)])
def test_a_jet_veto_keeps_only_the_decays_beyond_the_calorimeter(name, regions, depth):
    """Both searches' own volumes end at the calorimeter's face."""
    event = [particle(LLP, 300, 0, 3.7, 300.0, final=False), particle(130, 300, 0, 3.7, mother=0), *MUONS]
    ctaus = [1500.0, 6000.0, math.inf]
    kept = efficiency(name, event, regions, ctaus, repeat=400)
    assert kept[-1] > 0.5
    assert kept / kept[-1] == pytest.approx(np.exp(-depth / np.array(ctaus)), rel=0.12)


def test_a_search_keeps_its_own_volume_at_truth_level():
    search = load_search(ATLAS)
    decays = search._place(cascade_of(decay_at(0, *TWO_JETS), 50))
    assert 1400 < ak.max(decays.llps.decay_r[decays.llps.decayed]) < 1500
    assert ak.max(decays.products.vr) < 1500


@pytest.mark.parametrize(("name", "regions"), [(ATLAS, "SF-0J-100-inf"), (CMS, "0j")])
def test_a_stable_charged_particle_is_not_missing_even_if_too_slow_for_a_muon(name, regions):
    """With a neutral one in its place, the event is that of the test of the jet veto."""
    assert efficiency(name, [*MUONS, particle(CHARGED, 300, 0, 3.7, 1500.0)], regions, repeat=100) < 0.01


@pytest.mark.parametrize(
    ("mass", "charge", "muons", "pt"),
    [(30, -1, 0.97, 300), (520, -1, 0.13, 300), (30, 2, 0.97, 150), (30, 1 / 3, 0, 0)],
)
@pytest.mark.parametrize("long_lived", [(CHARGED,), (LLP,)], ids=["long-lived", "stable in the record"])
def test_a_heavy_particle_is_the_muon_that_has_its_track(mass, charge, muons, pt, long_lived):
    event = seen(ATLAS, [particle(CHARGED, 300, 0, 0, float(mass))], charge=charge, long_lived=long_lived)
    assert mean(event, ak.num(event.muons)) == pytest.approx(muons, abs=0.02)
    assert ak.all(event.muons.pdg == -13 * np.sign(charge)) and not ak.any(ak.num(event.jets))
    assert mean(event, event.met.px) == pytest.approx(-pt, abs=6)


@pytest.mark.parametrize(("radius", "muon", "measured"), [(3000, False, 0), (5000, False, 100), (8000, True, 100)])
def test_a_charged_particle_that_decays_on_its_way(radius, muon, measured):
    event = seen(ATLAS, decay_at(radius, (DARK, 100, 0, 0), code=CHARGED))
    assert (mean(event, ak.num(event.muons)) > 0.5) == muon
    assert mean(event, event.met.px) == pytest.approx(-measured, abs=4)


def test_the_track_of_a_parent_spoils_the_isolation_of_its_photon():
    neutral, charged = (seen(PHOTONS, decay_at(900, (22, 60, 0, 0.1), code=code)) for code in (LLP, CHARGED))
    assert mean(neutral, ak.num(neutral.photons)) > 0.9 > 0.1 > mean(charged, ak.num(charged.photons))


def test_hadrons_without_a_track_spoil_isolation():
    for pion, photons in ((2, 0.97), (30, 0)):
        event = seen(PHOTONS, decay_at(900, (22, 60, 0, 0), (211, pion, 0.1, 0)))
        assert mean(event, ak.num(event.photons)) == pytest.approx(photons, abs=0.1)


@pytest.mark.parametrize(
    ("radius", "opening", "photons"), [(10, 0.02, [100]), (10, 0.15, []), (1400, 0.15, [100]), (10, 0.5, [60, 40])]
)
def test_photons_merge_by_their_separation_at_the_calorimeter(radius, opening, photons):
    event = seen(PHOTONS, decay_at(radius, (22, 60, 0.4 * opening, 0), (22, 40, -0.6 * opening, 0)), 200)
    assert mean(event, ak.num(event.photons)) == pytest.approx(0.97 * len(photons), abs=0.02)
    assert mean(event, ak.sum(event.photons.pt, axis=1)) == pytest.approx(0.97 * sum(photons), rel=0.03)
    if len(photons) == 1:  # the harder photon alone would miss the collision by 84 mm
        assert abs(ak.mean(event.photons.dz)) < 5


def test_prompt_photons_merge_too():
    event = seen(PHOTONS, [particle(22, 8, 0, 3.13), particle(22, 7, 0, -3.13)])
    assert ak.mean(event.photons.pt) == pytest.approx(15, rel=0.02)


def displaced_pair(code, *beside, eta=0.5):
    """Two leptons of 100 GeV with d0 = 20 mm, the first with the particles (code, pT, Δη) beside it."""
    event = []
    for sign, extra in ((1, beside), (-1, ())):
        place, phi = {"mother": len(event), "vertex": (sign * 20, 0, 0, 40)}, sign * math.pi / 2
        own = eta if sign < 0 else 0.3
        event.append(particle(LLP, 300, 0, (1 - sign) * math.pi / 2, 400.0, final=False))
        event.append(particle(sign * code, 100, own, phi, **place))
        event += [particle(other, pt, own + gap, phi, **place) for other, pt, gap in extra]
    return event


@pytest.mark.parametrize(
    ("code", "beside", "isolated"),
    [
        (13, (211, 5, 0.05), False),
        (13, (211, 5, 0.15), True),  # outside the cone for tracks, and too soft for the calorimeter's
        (13, (130, 20, 0.15), False),
        (13, (130, 20, 0.25), True),
        (13, (-13, 20, 0.05), False),
        (13, (22, 40, 0.05), True),  # its own radiation
        (13, (14, 90, 0.05), True),
        (11, (211, 5, 0.05), True),
        (11, (130, 7, 0.05), False),
        (11, (22, 40, 0.05), True),
        (11, (22, 40, 0.15), False),
    ],
)
def test_displaced_leptons_must_be_isolated(code, beside, isolated):
    kept = efficiency(LEPTONS, displaced_pair(code, beside), ("ee", "mm"))
    assert kept > 0.4 if isolated else kept == 0


def test_muons_on_one_line_or_late_ones_are_cosmic_rays():
    assert efficiency(LEPTONS, displaced_pair(13, eta=-0.3), "mm") == 0
    assert efficiency(LEPTONS, displaced_pair(11, eta=-0.3), "ee") > 0.3
    late = [p | {"vt": 1e4 * (p["mother"] >= 0)} for p in displaced_pair(13)]
    assert efficiency(LEPTONS, late, "mm") == 0 < efficiency(LEPTONS, displaced_pair(13), "mm")


@pytest.mark.parametrize(("radius", "track", "deposit"), [(100, 20, 20), (2000, 0, 20), (5000, 0, 0)])
def test_isolation_counts_another_decay_by_its_place(radius, track, deposit):
    event = [*decay_at(radius, (211, 20, 0, 0)), particle(CHARGED, 300, 0.1, 0, 100.0)]
    cone = truth_isolation(load_search("cms-exo-13-006")._keep(cascade_of(event)), radius=0.3)
    assert cone.track_pt[0].tolist() == pytest.approx([300, track])
    assert cone.calorimeter_pt[0].tolist() == pytest.approx([0, deposit])


def test_an_ionising_track_must_be_isolated_from_its_own_cascade():
    def cascade(eta):
        made = [particle(CHARGED, 315, 0, 0, 600.0, mother=0), particle(211, 20, eta, 0, mother=0)]
        return [particle(35, 330, 0, 0, 620.0, final=False), *made, particle(DARK, 900, 0, math.pi)]

    apart, close = (efficiency("atlas-susy-2018-42", cascade(eta), "high") for eta in (0.4, 0.2))
    assert apart > 0 and close == 0


def test_a_card_without_the_outer_surfaces_gets_them(tmp_path):
    card = yaml.safe_load(shutil.copy(catalog.find("detector", "atlas"), tmp_path / "own.yaml").read_text())
    del card["calorimeter"]["back"], card["muon_system"]
    (tmp_path / "own.yaml").write_text(yaml.safe_dump(card))
    detector = load_detector("./own.yaml", {}, tmp_path / "search.yaml")
    assert detector.muon_stations.radius > detector.calorimeter.outer.radius > 3000
    with pytest.raises(InputError, match="back must enclose face"):
        load_detector("atlas", {"calorimeter": {"back": {"radius": "1 m"}}}, tmp_path / "search.yaml")
