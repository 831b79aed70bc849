"""The `external` model: what it finds in files, how Pythia showers them, and what it refuses."""

import gzip
import json
import pickle

import numpy as np
import pytest
from event_files import (
    DARK,
    HBAR_C,
    PHI,
    events_of,
    external,
    higgs_events,
    pair_lhe,
    qnumbers,
    smuon_slha,
    write_hepmc,
    written,
)

import recast
from recast.events import hepmc, lhe
from recast.events.cache import Cache
from recast.events.files import survey
from recast.generators.shower import LheFile, ShowerSource
from recast.geometry.decays import split_cascade

SEARCH, SMUON = "atlas-susy-2019-14", 2000013
EVENTS = higgs_events(60)


def run(*files, parameters=None, **options):
    return recast.run("external", parameters, searches=[SEARCH], input={"files": files, **options}, jobs=1)


def efficiencies(result):
    return [row.efficiency for row in result.searches[SEARCH].cutflow]


def proper_lengths(particles):
    flight = np.linalg.norm([particles.decay_x, particles.decay_y, particles.decay_z], axis=0)
    return flight * particles.mass / np.linalg.norm([particles.px, particles.py, particles.pz], axis=0)


def says(result, text):
    return any(text in warning for warning in (result.warnings() if callable(result.warnings) else result.warnings))


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    return write_hepmc(tmp_path_factory.mktemp("sample") / "sample.hepmc", EVENTS)


def test_one_command_takes_a_file_to_a_limit(cli, sample):
    done = cli("run", "external", "--input", sample, "--search", SEARCH, "--jobs", 1, "--json")
    result = json.loads(done.stdout)
    assert result["derived"]["ctau_m"] == pytest.approx(1, rel=0.3)
    assert result["derived"]["cross_section_pb"] == pytest.approx(0.5)
    assert len(result["searches"][SEARCH]["samples"][0]["source"]["files"][0]["sha256"]) == 64
    told = " ".join(result["warnings"])
    for fact in (f"Long-lived: {PHI} (50 GeV)", f"invisible: {DARK}", "Nominal weight: Weight", "from the event file"):
        assert fact in told
    again = json.loads(cli("run", "results/external/card.yaml", "--jobs", 1, "--json").stdout)
    assert again["searches"] == result["searches"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["external", "--search", SEARCH], "give --input FILE"),
        (["dark-photon", "--input", "SAMPLE"], "makes its own events"),
        (["external", "--search", SEARCH, "--input", "none.lhe"], "none.lhe: cannot be read"),
        (["external", "--search", SEARCH, "--input", "SAMPLE", "--cross-section", "0.4"], "needs a unit"),
        (["external", "--search", SEARCH, "--input", "SAMPLE", "--llp", "66"], "not among the new particles"),
        (["external", "--search", SEARCH, "--input", "SAMPLE", "--input", "SAMPLE"], "the same events"),
        (["external", "--search", SEARCH, "--input", "SAMPLE", "--export", "csv"], "unknown format"),
    ],
)
def test_the_message_names_what_is_missing(cli, sample, arguments, message):
    done = cli("run", *(sample if word == "SAMPLE" else word for word in arguments))
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr


def test_a_card_finds_its_files_beside_it(tmp_path, sample):
    written(tmp_path / "near.hepmc", sample.read_bytes())
    text = f"model: external\nsearches: {SEARCH}\ninput:\n  files: near.hepmc\n  cross_section: 2 fb\n"
    card = written(tmp_path / "card.yaml", text)
    assert recast.run(card, jobs=1).derived["cross_section_pb"] == pytest.approx(0.002)
    assert recast.run(card, input={"cross_section": "3 fb"}, jobs=1).derived["cross_section_pb"] == pytest.approx(0.003)


def test_scale_compression_and_splitting_change_no_efficiency(tmp_path):
    weights = np.tile([1.0, 2.0, -0.5], 20)
    plain = write_hepmc(tmp_path / "plain", EVENTS, weights=weights)
    scaled = write_hepmc(tmp_path / "scaled", EVENTS, weights=weights * 1e-9, units="MEV CM")
    halves = [
        write_hepmc(tmp_path / f"half{i}", EVENTS[i : i + 30], weights=weights[i : i + 30] * (1 + i)) for i in (0, 30)
    ]
    reference = run(plain)
    assert efficiencies(reference)[0] > 0.2
    for result in (run(written(scaled, gzip.compress(scaled.read_bytes()))), run(*halves)):
        assert efficiencies(result) == pytest.approx(efficiencies(reference), rel=1e-9)
        assert result.derived["cross_section_pb"] == pytest.approx(0.5)


def test_different_processes_add_and_a_card_can_regroup_them(tmp_path, sample):
    lighter = write_hepmc(tmp_path / "lighter", higgs_events(30, 2, mass=20.0))
    rarer = write_hepmc(tmp_path / "rarer", higgs_events(30, 3), cross_section=0.1)
    twin = write_hepmc(tmp_path / "twin", higgs_events(30, 4))

    def cross_sections(*files, **options):
        processes = external(*files, **options).processes(13000.0)
        return [p.cross_section_pb or p.source.cross_section_pb([]) for p in processes]

    assert cross_sections(sample, lighter, twin, rarer) == pytest.approx([0.5, 0.5, 0.1])
    assert cross_sections(sample, rarer, cross_section="6 pb") == pytest.approx([5, 1])
    named = {"a": {"files": sample}, "b": {"files": twin, "cross_section": "1 fb"}}
    assert cross_sections(processes=named) == pytest.approx([0.5, 0.001])


def test_reweighting_agrees_with_events_made_at_that_lifetime(tmp_path):
    direct = run(write_hepmc(tmp_path / "long", higgs_events(400, 5, ctau=4000.0)))
    moved = run(write_hepmc(tmp_path / "prompt", higgs_events(100, 6, ctau=0.0)), parameters={"ctau": "4 m"})
    a, b = (result.searches[SEARCH].cutflow[0] for result in (direct, moved))
    assert 0.1 < a.efficiency < 0.6
    assert abs(a.efficiency - b.efficiency) < 3 * np.hypot(a.error, b.error)
    assert says(moved, "comes from reweighting")


def test_a_decay_beyond_the_detector_gives_missing_momentum_and_no_photon(tmp_path):
    from recast.geometry.decays import keep_decays
    from recast.geometry.tracks import Barrel
    from recast.search.loader import load_searches

    (search,), _ = load_searches([SEARCH], {})
    rows = higgs_events(30, ctau=1e9)
    cascade = split_cascade(events_of(external(write_hepmc(tmp_path / "far", rows))), (PHI,))
    seen = search.reconstruct(keep_decays(cascade, Barrel(1500.0, 3500.0)))
    higgs_pt = np.array([np.hypot(*event[3][3][:2]) for event in rows])
    assert not np.any(seen.candidates.photons.llp >= 0)
    assert np.median(np.asarray(seen.met.pt) / higgs_pt[seen.copy]) == pytest.approx(1, abs=0.05)


def test_decays_at_the_origin_are_reported(tmp_path):
    assert says(external(write_hepmc(tmp_path / "prompt", higgs_events(12, ctau=0.0))), "at the origin")


def test_an_unsettled_stable_particle_must_be_declared(tmp_path):
    """Without the Higgs boson, and with too few events to see that φ has no antiparticle, nothing fixes a charge."""
    path = write_hepmc(tmp_path / "unknown", higgs_events(4, higgs=False))
    with pytest.raises(recast.InputError, match=f"--invisible {DARK}"):
        events_of(external(path))
    neutral = events_of(external(path, invisible=DARK)).columns
    charged = events_of(external(path, particles={DARK: {"charge": 1}}, llp=PHI)).columns
    assert neutral.invisible[neutral.pdg == DARK].all()
    assert not charged.invisible[charged.pdg == DARK].any()
    assert set(charged.charge[charged.pdg == PHI]) == {1}


@pytest.mark.parametrize(
    ("odd", "ctau", "message"),
    [({"dark": 9000007}, None, "9000007 is stable and of unknown charge"), ({"decayed": 1}, "1 m", "does not decay")],
)
def test_an_event_that_the_first_pass_did_not_see_is_still_checked(tmp_path, monkeypatch, odd, ctau, message):
    monkeypatch.setattr(hepmc, "_SAMPLE_EVENTS", 4)
    path = write_hepmc(tmp_path / "rare", [*EVENTS[:7], *higgs_events(1, **odd), *EVENTS[7:20]])
    with pytest.raises(recast.InputError, match=f"event 8: .*{message}"):
        events_of(external(path, ctau=ctau))


def test_wrong_beams_and_missing_cross_sections_are_refused(tmp_path):
    with pytest.raises(recast.InputError, match=r"13 TeV, but .* 8 TeV"):
        run(written(tmp_path / "run1", pair_lhe(slha=smuon_slha(), beam=4000.0)))
    with pytest.raises(recast.InputError, match="--cross-section"):
        run(write_hepmc(tmp_path / "bare", EVENTS[:12], cross_section=None))


def test_an_undecayed_particle_never_gives_a_silent_zero(tmp_path):
    bare = written(tmp_path / "bare.lhe", pair_lhe(slha=smuon_slha(channels="")))
    stable = write_hepmc(tmp_path / "stable.hepmc", higgs_events(12, decayed=0))
    for path, parameters in ((bare, {}), (bare, {"ctau": "1 m"}), (stable, {"ctau": "1 m"})):
        with pytest.raises(recast.InputError, match="needs decay products"):
            run(path, parameters=parameters)
    with pytest.raises(recast.InputError, match="needs decay products"):
        recast.run("external", {"ctau": "inf"}, searches=[SEARCH], input=stable, lifetimes=["1 m"], jobs=1)


def test_a_search_for_the_track_itself_runs_without_products_and_says_so(tmp_path):
    given = {"files": written(tmp_path / "bare.lhe", pair_lhe(10)), "pythia": "PartonLevel:MPI = off"}
    result = recast.run("external", {"ctau": "3 m"}, searches=["atlas-susy-2018-42", SEARCH], input=given, jobs=1)
    assert result.searches["atlas-susy-2018-42"].cutflow[-1].efficiency > 0
    assert result.searches[SEARCH].mu_limit.method == "not applicable"
    assert says(result, "Decay products are missing")


def test_a_chunk_gives_the_same_events_in_a_worker(sample):
    (chunk,) = external(sample).processes(13000.0)[0].source.chunks(10, 1)
    here, there = chunk.produce(), pickle.loads(pickle.dumps(chunk)).produce()
    assert np.array_equal(here.key, there.key)
    assert np.array_equal(here.columns.vx, there.columns.vx)


@pytest.mark.parametrize("source", ["header", "file", "card"])
def test_undecayed_particles_decay_by_the_last_table_that_is_given(tmp_path, source):
    path = written(tmp_path / "pair.lhe", pair_lhe(slha=smuon_slha(30.0)))
    table = written(tmp_path / "card.dat", smuon_slha(70.0, "1.0 2 11 1000039").encode("utf-16"))
    card = {SMUON: {"ctau": "5 m", "decays": {"products": [-211, 1000039]}}}
    model = external(path, *[table] * (source != "header"), particles=card if source == "card" else {})
    product, ctau = {"header": (13, 30), "file": (11, 70), "card": (211, 5000)}[source]
    finals = split_cascade(events_of(model), (SMUON,)).finals
    assert model.ctau_mm == pytest.approx(ctau)
    assert np.all(finals.sum((finals.llp >= 0) & (np.abs(finals.pdg) == product)) == 2)
    assert np.all(finals.sum(finals.invisible & (finals.pdg == 1000039)) == 2)


@pytest.mark.parametrize(
    ("channel", "message"),
    [
        ("1 2 -13 1000039", "conserve charge"),
        ("1 2 13 1000022", "mass of the decay product"),
        ("1 2 13 2000013", "decay"),
        ("0.5 2 13 1000039\n 0.5 5 13 25 25 25 25", "50% of the table"),
        ("1 2 13 1000039\nDECAY -2000013 1e-14\n 1 2 -11 1000039", "different decay tables"),
    ],
)
def test_an_impossible_decay_table_is_refused(tmp_path, channel, message):
    with pytest.raises(recast.InputError, match=message):
        external(written(tmp_path / "pair.lhe", pair_lhe(slha=smuon_slha(channels=channel)))).processes(13000.0)


BARE = ["PartonLevel:MPI = off", "PartonLevel:ISR = off"]


@pytest.mark.parametrize("code", [32, 54, 9900012])
def test_pythias_own_model_of_a_code_does_not_replace_the_table(tmp_path, code):
    slha = f"DECAY {code} {HBAR_C / 50}\n 0.5 2 211 -211\n 0.5 2 11 -11\n"
    path = written(tmp_path / "light.lhe", pair_lhe(30, (code, code), 0.5, slha))
    cascade = split_cascade(events_of(external(path, pythia=BARE)), (code,))
    assert not cascade.parents.final.any()
    assert 15 < np.sum((cascade.finals.pdg == 211) & (cascade.finals.llp >= 0)) < 45


def test_a_particle_that_pythia_leaves_undecayed_is_an_error(tmp_path):
    path = written(tmp_path / "pair.lhe", pair_lhe(slha=smuon_slha()))
    with pytest.raises(recast.RecastError, match=f"left {SMUON} undecayed"):
        events_of(external(path, pythia=[*BARE, f"{SMUON}:mayDecay = off"]))


@pytest.mark.parametrize(
    ("pair", "mass", "new", "usual"), [((23, 23), 91.2, "14 66", "11 -11"), ((24, -24), 80.4, "-13 66", "-11 12")]
)
def test_a_known_particle_decays_to_a_new_one_at_the_stated_rate(tmp_path, pair, mass, new, usual):
    slha = f"BLOCK MASS\n 66 1.5\nDECAY 66 {HBAR_C / 50}\n 1 2 11 -11\nDECAY {pair[0]} 2\n .5 2 {new}\n .5 2 {usual}\n"
    path = written(tmp_path / "known.lhe", pair_lhe(30, pair, mass, slha))
    assert 15 < np.sum(np.abs(events_of(external(path, pythia=BARE)).columns.pdg) == 66) < 45


def test_tables_may_be_those_of_the_antiparticle(tmp_path):
    slha = f"BLOCK MASS\n 1000022 1\nDECAY -71 {HBAR_C / 50}\n 1 3 13 111 1000022\n" + qnumbers(-71, -3, True)
    model = external(written(tmp_path / "anti.lhe", pair_lhe(3, (71, -71), slha=slha)))
    particle = model.samples[0].particles[71]
    assert (particle.charge, particle.channels) == (1, ((1, (-13, 111, 1000022)),))
    assert model.ctau_mm == pytest.approx(50)


def test_an_antiparticle_in_the_events_outweighs_qnumbers(tmp_path):
    slha = f"DECAY 66 {HBAR_C / 50}\n 1 2 13 -13\n" + qnumbers(66, 0, False)
    assert len(events_of(external(written(tmp_path / "pair.lhe", pair_lhe(3, (66, -66), slha=slha)), pythia=BARE))) == 3


def test_only_a_small_closed_share_is_left_out(tmp_path):
    """With half a GeV to spend, Pythia cannot make two quarks, and would choose the leptons every time."""

    def chargino(quarks):
        slha = f"BLOCK MASS\n 1000022 399.5\nDECAY 1000024 {HBAR_C / 50}\n"
        slha += f" {quarks} 3 1000022 2 -1\n {1 - quarks} 3 1000022 -11 12\n"
        return external(written(tmp_path / f"{quarks}.lhe", pair_lhe(3, (1000024, -1000024), slha=slha)), pythia=BARE)

    with pytest.raises(recast.InputError, match="List hadrons in place of quarks"):
        events_of(chargino(0.6))
    assert len(events_of(chargino(0.02))) == 3
    assert says(chargino(0.02), "Closed channels, 0.02 of the decays")


def test_what_is_given_but_not_used_is_reported(tmp_path, sample):
    slha = smuon_slha() + "DECAY 521 4e-13\n 1 2 321 54\n" + qnumbers(9000111, 0, False)
    model = external(written(tmp_path / "pair.lhe", pair_lhe(slha=slha)))
    assert says(model, "decay table of 521 is not used")
    assert says(model, "9000111 has a QNUMBERS block")
    assert says(external(sample, particles={PHI: {"decays": {"products": [22, 22]}}}), f"decays of {PHI} are not used")
    with pytest.raises(recast.InputError, match="only t, W, Z and h"):
        external(tmp_path / "pair.lhe", particles={15: {"decays": {"products": [-211, 16]}}}).warnings()


def test_events_that_lack_the_long_lived_particle_are_reported(tmp_path):
    without = [[(23 if row[0] == PHI else row[0], *row[1:]) for row in rows] for rows in EVENTS[12:15]]
    assert says(external(write_hepmc(tmp_path / "mixed", [*EVENTS[:12], *without])), "Only 12 of 15 events list")


def test_a_gluino_that_forms_no_hadron_cannot_take_a_lifetime(tmp_path):
    """Its decay partons share strings with the beam remnants."""

    def as_gluinos(rows):
        codes = {PHI: (1000021, 2), DARK: (1000022, 1), 22: (21, 23)}
        rows = [(*codes.get(row[0], row[:2]), *row[2:]) for row in rows]
        return rows + [(211, 1, i, *row[3:]) for i, row in enumerate(rows) if row[0] == 21]

    path = write_hepmc(tmp_path / "gluinos", map(as_gluinos, higgs_events(5, ctau=0.0)), cross_section=None)
    with pytest.raises(recast.InputError, match="forms no R-hadron"):
        events_of(external(path, ctau="1 m", cross_section="1 fb"))


def test_the_lifetime_column_becomes_the_vertices_and_weights_stay_with_their_events(tmp_path):
    text = pair_lhe(8, slha=smuon_slha(1.0), ctau=500.0, weights=[1, 2, 3, -1, 5, 6, 7, 9])
    model = external(written(tmp_path / "pair.lhe", text))
    events = events_of(model)
    column = [float(line.split()[11]) for line in text.splitlines() if line.startswith(f"{SMUON} 1")]
    assert proper_lengths(events.columns[events.columns.pdg == SMUON]) == pytest.approx(column, rel=1e-4)
    assert events.weight * 4 == pytest.approx([1, 2, 3, -1, 5, 6, 7, 9])
    assert says(model, "comes from the LHE file")


def test_one_long_lifetime_alters_no_other_particle(tmp_path):
    """X → τ Y is prompt or moved, Y → b b̄ has its own lifetime, and the τ keeps its 87 μm."""
    slha = f"BLOCK MASS\n 71 400\n 72 50\nDECAY 71 1e-3\n 1 2 15 72\nDECAY 72 {HBAR_C / 20}\n 1 2 5 -5\n"
    text = pair_lhe(60, (71, -71), slha=slha + qnumbers(71, -3, True) + qnumbers(72, 0, False))
    path = written(tmp_path / "chain.lhe", text)
    assert external(path).processes(13000.0)[0].long_lived == (72,)
    particles = events_of(external(path, ctau="1 m", llp=71)).columns
    mother = particles.pdg[particles.offsets[particles.row] + particles.mother]
    assert not proper_lengths(particles[np.abs(particles.pdg) == 71]).any()
    assert proper_lengths(particles[particles.pdg == 72]).mean() == pytest.approx(20, rel=0.3)
    taus = particles[(np.abs(particles.pdg) == 15) & (np.abs(mother) == 71)]
    assert proper_lengths(taus).mean() == pytest.approx(0.087, rel=0.3)


@pytest.mark.parametrize("width", [HBAR_C / 100, 0.0])
def test_a_long_lived_gluino_forms_hadrons(tmp_path, width):
    slha = f"BLOCK MASS\n 1000021 1000\n 1000022 100\nDECAY 1000021 {width}\n 1 3 1000022 1 -1\n"
    colours = ("501 0", "0 502", "501 503", "503 502")
    path = written(tmp_path / "gluinos.lhe", pair_lhe(6, (1000021,) * 2, 1000.0, slha, colours=colours))
    cascade = split_cascade(events_of(external(path)), (1000021,))
    assert cascade.parents.counts.tolist() == [2] * 6
    assert np.all((np.abs(cascade.parents.pdg) > 1000100) & (cascade.parents.final == (width == 0)))
    assert np.sum((cascade.finals.pdg == 1000022) & (cascade.finals.llp >= 0)) == 12 * (width > 0)


def test_processes_that_are_not_yet_mixed_are_weighted_by_their_cross_sections(tmp_path):
    text = pair_lhe(4, init="2 2\n3 0 1 1\n1 0 1 2", weights=[1] * 4, process=lambda number: 1 + number % 2)
    scales = dict(LheFile.of(lhe.survey_lhe(written(tmp_path / "two.lhe", text))).scales)
    assert scales == pytest.approx({1: 1.5, 2: 0.5})


def test_other_merging_schemes_are_refused(tmp_path):
    path = written(tmp_path / "fxfx.lhe", pair_lhe(slha=smuon_slha(), banner="<MGRunCard>\n 3 = ickkw\n</MGRunCard>"))
    with pytest.raises(recast.InputError, match="only MLM"):
        run(path)


def test_the_veto_leaves_the_cross_section_of_the_process_without_jets(shared_data):
    """Matching only shares out the inclusive rate, which the sample without extra partons has at this order."""
    found = survey(shared_data / "events/mg5_z_mlm.lhe.gz", False, Cache(None))
    source = ShowerSource((LheFile.of(found),), ("PartonLevel:MPI = off", "HadronLevel:all = off"))
    events = source.chunks(300, 1)[0].produce()
    counts = source.outcome([events.info])[0]["matching"]
    assert (counts["events_before"], counts["events_after"]) == (300, len(events))
    assert counts["cross_section_before_pb"] == pytest.approx(3750.8, rel=1e-4)
    assert source.cross_section_pb([events.info]) == pytest.approx(2064.9, rel=0.15)


def test_a_result_has_the_numbers_before_and_after_matching(tmp_path):
    banner = "<MGRunCard>\n 1 = ickkw\n 20 = xqcut\n</MGRunCard>"
    path = written(tmp_path / "mlm.lhe", pair_lhe(20, slha=smuon_slha(), banner=banner))
    result = run(path, pythia=["PartonLevel:MPI = off", "JetMatching:nJetMax = 1"])
    (sample,) = result.searches[SEARCH].samples
    assert 0 < sample.events < 20
    assert result.derived["cross_section_pb"] == pytest.approx(0.5 * sample.events / 20)
    assert sample.source["matching"]["cross_section_before_pb"] == 0.5
    assert says(result, f"kept {sample.events} of 20 events")


def test_a_vetoed_event_takes_its_own_weight_with_it(tmp_path):
    banner = "<MGRunCard>\n 1 = ickkw\n 20 = xqcut\n</MGRunCard>"
    text = pair_lhe(60, slha=smuon_slha(), banner=banner, weights=range(1, 61), init="3 1\n0.5 0 1 1")
    # With nJetMax = 1 but no such events, every hard emission is vetoed.
    model = external(
        written(tmp_path / "mlm.lhe", text),
        pythia=["PartonLevel:MPI = off", "PartonLevel:FSR = off", "JetMatching:nJetMax = 1"],
    )
    source = model.processes(13000.0)[0].source
    events = source.chunks(60, 1)[0].produce()
    numbers = np.rint(events.weight * 30.5).astype(int)
    assert 5 < len(events) < 55
    assert source.cross_section_pb([events.info]) == pytest.approx(0.5 * numbers.sum() / 1830)
    smuons = events.columns[np.abs(events.columns.pdg) == SMUON]
    energy = np.sqrt(smuons.px**2 + smuons.py**2 + smuons.pz**2 + smuons.mass**2).astype(float)
    mass = np.sqrt(smuons.sum(energy) ** 2 - sum(smuons.sum(p) ** 2 for p in (smuons.px, smuons.py, smuons.pz)))
    scales = np.array([float(line.split()[3]) for line in text.splitlines() if line.startswith("4 1 ")])
    assert mass == pytest.approx(scales[numbers - 1], rel=1e-3)
