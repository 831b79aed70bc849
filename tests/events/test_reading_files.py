"""Formats, units, weights and cross sections."""

import bz2
import gzip
import hashlib
import lzma
import tracemalloc

import numpy as np
import pyarrow as pa
import pyhepmc
import pytest
from event_files import (
    PHI,
    events_of,
    external,
    higgs_events,
    pair_lhe,
    smuon_slha,
    write_delphes,
    write_hepmc,
    written,
)

import recast
from recast.events import files, hepmc, recorded, stream
from recast.events.cache import Cache
from recast.events.record import DECAY, MOMENTUM, PRODUCTION
from recast.events.recorded import read_trees
from recast.events.slha import read_slha

EVENTS = higgs_events(12)
COMPRESSORS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "zstd": lambda content: pa.compress(content, "zstd", asbytes=True),
}


def inspect(path, **options):
    return recast.inspect(path, jobs=1, cache=False, **options)


def in_order(events):
    particles = events.columns
    return particles[np.lexsort((np.round(particles.px, 2), particles.pdg, particles.row))]


# Events, cross section in pb, sum of the nominal weights, named weights, √s: read off the files' text.
REAL_FILES = {
    "mg5_smuonR_400_lifetime.lhe": (10, 3.951008e-4, 3.951008e-3, 145, 13000),
    "mg5_hnl_30_decayed.lhe": (1000, 5.032076e-8, 5.032076e-5, 0, 13000),
    "mg5_z_mlm.lhe.gz": (10000, 3750.836, 3751.3, 0, 7000),
    "mg5_wbj_lhef3.lhe": (59, 50.109086, 59 * 50.109093, 9, 8000),
    "powheg_z.lhe": (100, 1205.36, 122355, 0, 8000),
    "whizard_ee_ww.lhe": (10, 7.198875, 10, 0, 500),
    "pythia6_susy_cascades.lhe": (12, 0.345968, 12, 0, 8000),
    "pythia8_smuonR_400_mev.hepmc": (3, 3.9750085e-4, 3 * 3.9750085e-4, 146, 13000),
    "sherpa_multiweight.hepmc": (6, 721.35706, 30 * 721.35706, 146, 13000),  # Σw is σ times the 30 trials
    "herwig_qcd.hepmc": (9, 2.9100444e10, 9, 1, 13000),
    "single_vertex_cm.hepmc": (1, None, 1, 0, 5020),
    "pythia8_ee_z.hepmc3": (100, 1247.76654, 100, 1, 92),
    "pythia_fixed_target.hepmc3": (9, 1.60260314e12, 9, 0, 1560.35),
    "delphes_tth.root": (10, None, 5.73798, 1, 13000),
}


@pytest.mark.parametrize("name", REAL_FILES)
def test_real_files(shared_data, name):
    found = inspect(shared_data / "events" / name)
    numbers = (found.events, found.cross_section_pb, found.sum_of_weights, len(found.weight_names), found.sqrt_s)
    assert numbers == tuple(x and pytest.approx(x, rel=1e-5) for x in REAL_FILES[name])
    lifetimes = {"mg5_smuonR_400_lifetime.lhe": pytest.approx(0.030358, rel=1e-4), "pythia8_smuonR_400_mev.hepmc": None}
    expected = [(2000013, 400, lifetimes[name])] if name in lifetimes else []
    assert [(p.pdg, p.mass, p.ctau_m) for p in found.long_lived] == expected


@pytest.mark.parametrize("name", [name for name in REAL_FILES if ".hepmc" in name])
def test_real_final_states_are_those_that_pyhepmc_reads_from_the_whole_file(shared_data, name):
    survey = files.survey(shared_data / "events" / name, False, Cache(None))
    tree = read_trees(survey.kind, survey.index, survey.index.spans[0])[0]
    with pyhepmc.open(survey.index.path) as file:
        for number, event in enumerate(file):
            event.set_units(pyhepmc.Units.GEV, pyhepmc.Units.MM)
            theirs = [(p.momentum.px, p.production_vertex.position.x) for p in event.particles if p.status == 1]
            ours = tree[tree.final & (tree.row == number)]
            np.testing.assert_allclose(sorted(zip(ours.px, ours.vx, strict=True)), sorted(theirs), atol=1e-8)


def test_real_delphes_positions_start_at_the_displaced_collision(shared_data):
    particles = events_of(external(shared_data / "events/delphes_tth.root", cross_section="1 pb")).columns
    higgs = particles[particles.pdg == 25]
    assert higgs.counts.tolist() == [1] * 10
    assert not np.any([higgs.vx, higgs.vz, higgs.decay_z])
    assert np.all(particles.sum(particles.final * particles.charge) == 2)


def test_real_spectra(shared_data):
    folder = shared_data / "events"
    assert read_slha(folder / "param_card_stau_400_10ns.dat").channels[1000015] == [(1.0, (15, 1000039))]
    assert read_slha(folder / "gmsb_stau_400.slha").widths[1000015] == 0
    assert read_slha(folder / "amsb_chargino_700.slha").widths[1000024] == pytest.approx(1.973e-17, rel=1e-3)
    doublet = read_slha(folder / "inert_doublet_longlived.slha")
    assert (doublet.qnumbers[37][1], doublet.channels[37]) == (3, [(1.0, (-11, 12, 35))])


@pytest.mark.parametrize("compression", COMPRESSORS)
@pytest.mark.parametrize("kind", ["lhe", "hepmc2", "hepmc3", "delphes"])
def test_the_format_comes_from_the_content(tmp_path, kind, compression):
    plain = tmp_path / "plain"
    if kind == "lhe":
        written(plain, pair_lhe(12))
    else:
        write_delphes(plain, EVENTS) if kind == "delphes" else write_hepmc(plain, EVENTS, int(kind[-1]))
    misnamed = written(tmp_path / "events: 1.txt", COMPRESSORS[compression](plain.read_bytes()))
    found = inspect(misnamed)
    assert (found.kind, found.events, found.cross_section_pb) == (kind, 12, 0.5)
    assert found.sha256 == hashlib.sha256(misnamed.read_bytes()).hexdigest()


ROUTES = {
    "version 2": lambda path: write_hepmc(path, EVENTS, 2),
    "version 3": lambda path: write_hepmc(path, EVENTS),
    "MeV and cm": lambda path: write_hepmc(path, EVENTS, 2, units="MEV CM"),
    "moved collision": lambda path: write_hepmc(path, EVENTS, units="MEV CM", shift=(1.0, -2.0, 45.0, 70.0)),
    "moved, version 2": lambda path: write_hepmc(path, EVENTS, 2, shift=(1.0, -2.0, 45.0, 70.0)),
    "shower copies": lambda path: write_hepmc(path, higgs_events(12, copies=3)),
    "Windows": lambda path: written(path, write_hepmc(path, EVENTS).read_bytes().replace(b"\n", b" \r\n")),
    "Delphes": lambda path: write_delphes(path, EVENTS, shift=(1.0, -2.0, 45.0, 70.0)),
    "Delphes without times": lambda path: write_delphes(path, EVENTS, times=False),
}


@pytest.mark.parametrize("route", ROUTES)
def test_every_route_gives_the_true_momenta_and_vertices(tmp_path, route):
    particles = events_of(external(ROUTES[route](tmp_path / "events"))).columns
    assert particles.sum(particles.pdg == PHI).tolist() == [2] * 12
    photons = particles[particles.pdg == 22]
    found = np.column_stack([photons.columns[name] for name in ("px", "py", "pz", *PRODUCTION)])
    true = np.array([[*row[3][:3], *row[5]] for rows in EVENTS for row in rows if row[0] == 22])
    np.testing.assert_allclose(found[np.argsort(found[:, 0])], true[np.argsort(true[:, 0])], rtol=1e-6, atol=1e-6)


def test_a_missing_resonance_changes_no_long_lived_particle(tmp_path):
    mixed = [
        a if i % 2 else b for i, (a, b) in enumerate(zip(EVENTS, higgs_events(12, higgs=False, copies=1), strict=True))
    ]
    full, bare = (in_order(events_of(external(write_hepmc(tmp_path / n, e)))) for n, e in (("a", EVENTS), ("b", mixed)))
    for name in (*MOMENTUM, *DECAY):
        assert full[full.pdg == PHI].columns[name] == pytest.approx(bare[bare.pdg == PHI].columns[name])


def test_vertices_may_be_listed_in_any_order(tmp_path):
    text = write_hepmc(tmp_path / "ordered", EVENTS).read_text()
    swapped = text.replace(" -3 ", " -x ").replace(" -4 ", " -3 ").replace(" -x ", " -4 ")
    a, b = (events_of(external(path)).columns for path in (tmp_path / "ordered", written(tmp_path / "other", swapped)))
    assert swapped != text
    assert np.array_equal(a.vx, b.vx)


@pytest.mark.parametrize("start", ["V -1 0 [] @ 1 2 3 0\nP 2 -1", "P 2 0"])
def test_a_late_mother_and_a_vertex_that_nothing_enters(tmp_path, start):
    text = f"""HepMC::Asciiv3-START_EVENT_LISTING
E 0 3 5 @ 1 2 3 0
P 1 3 22 50 0 0 50 0 1
{start} 1000023 100 0 0 141.4 100 2
V -3 0 [2] @ 26 2 3 35.35
P 3 -3 111 50 0 0 50 0.135 2
P 4 -3 1000022 50 0 0 50 1 1
P 5 3 22 0 1 0 1 0 1
HepMC::Asciiv3-END_EVENT_LISTING
"""
    particles = events_of(external(written(tmp_path / "gun", text), cross_section="1 fb")).columns
    assert particles.pdg.tolist() == [22, 1000023, 1000022, 22]
    assert (particles.mother.tolist(), particles.vx.tolist()) == ([1, -1, 1, 1], [25, 0, 25, 25])


def test_copies_are_followed_through_a_vertex_that_many_particles_enter(tmp_path):
    """As in Sherpa's shower vertex; and a flight between two copies, as in Herwig."""
    text = """HepMC::Asciiv3-START_EVENT_LISTING
E 0 4 10
P 1 0 2212 0 0 6500 6500 0.938 4
P 2 0 2212 0 0 -6500 6500 0.938 4
V -1 0 [1,2]
P 3 -1 1000023 100 0 0 141.4 100 3
P 4 -1 21 -100 0 0 100 0 3
V -2 0 [3,4]
P 5 -2 211 -100 0 0 100 0.14 1
P 6 -2 1000023 100 0 0 141.4 100 2
V -3 0 [6] @ 25 0 0 35.35
P 7 -3 1000023 100 0 0 141.4 100 2
P 8 7 22 50 50 0 70.7 0 1
P 9 7 1000039 50 -50 0 70.7 0 1
P 10 -2 22 1 0 0 1 0 1
HepMC::Asciiv3-END_EVENT_LISTING
"""
    model = external(written(tmp_path / "blob", text), cross_section="1 fb")
    particles = events_of(model).columns
    assert model.derived()["ctau_m"] == pytest.approx(0.025)
    assert particles.pdg.tolist() == [211, 1000023, 22, 1000039, 22]
    assert (particles.mother.tolist(), particles.vx.tolist()) == ([-1, -1, 1, 1, -1], [0, 0, 25, 25, 0])


@pytest.mark.parametrize("version", [2, 3])
@pytest.mark.parametrize(
    ("names", "nominal"),
    [
        (("0", "AUX_1", "Weight"), "Weight"),
        (("MEWeight", "Default", "NTrials"), "Default"),
        (("MUR=2_MERGING=45.000", "Weight_MERGING=45.000", "x"), "Weight_MERGING=45.000"),
        (("a", "b", "c"), "a"),
    ],
)
def test_the_nominal_weight_follows_the_rule_unless_it_is_chosen(tmp_path, version, names, nominal):
    path = write_hepmc(tmp_path / "events", EVENTS, version, [(1.0, 2.0, 3.0)] * 12, names)
    found = inspect(path)
    assert (found.nominal_weight, found.sum_of_weights) == (nominal, 12 * (1 + names.index(nominal)))
    assert inspect(path, weight=names[2]).sum_of_weights == 36
    with pytest.raises(recast.InputError, match="unknown weight 'none'"):
        inspect(path, weight="none")


VETOED = np.array([1, 0, 1] * 4)


@pytest.mark.parametrize(
    ("weights", "name", "record", "expected"),
    [
        ([1.0] * 12, "Weight", np.linspace(9, 6, 12), 6),  # an estimate that settles
        ([0.5] * 12, "Weight", np.arange(1, 13) / 2, 6),  # a running sum
        ([0.5] * 12, "0", np.tile(np.arange(1, 5) / 2, 3), 6),  # three showers, joined
        (0.5 * VETOED, "Weight_MERGING=45.000", np.arange(1, 13) / 2, 4),  # the record misses the veto
        (5e-10 * VETOED, "Weight_MERGING=45.000", np.arange(1, 13) / 2, 4),  # weights in mb
        ([6.0] * 12, "Weight", np.tile(np.arange(1, 7) / 2, 2), 6),
        ([6.0] * 12, "Weight_MERGING=0.000", 6.0, 6),  # weights that average to it
        ([1.0] * 12, "Weight", np.linspace(5, 6, 12), 6),  # even steps, but no sum
        (6.0 * VETOED, "Weight", 6.0, 4),
        (0.5 * VETOED, "Weight", 6.0, 4),
        ([1.0, 1.0, -1.0] * 4, "Weight", 6.0, 6),
        ([1.0] * 12, "Weight", None, None),
    ],
)
def test_hepmc_cross_sections(tmp_path, weights, name, record, expected):
    found = inspect(write_hepmc(tmp_path / "events", EVENTS, 2, weights, [name], record))
    assert (found.cross_section_pb, found.sum_of_weights) == pytest.approx((expected, sum(weights)))


def test_a_running_sum_of_one_weight_does_not_set_the_unit_of_another(tmp_path):
    rows, names = [(0.5, 9.0, 6.0)] * 12, ("0", "AUX_1", "Weight")
    summed = write_hepmc(tmp_path / "summed", EVENTS, 3, rows, names, np.arange(1, 13) / 2)
    assert [inspect(summed, weight=name).cross_section_pb for name in (None, *names)] == pytest.approx([6, 6, 9, 6])
    estimated = inspect(write_hepmc(tmp_path / "estimated", EVENTS, 3, rows, names, 6.0), weight="AUX_1")
    assert estimated.cross_section_pb == 6
    assert any("1.5 times the usual one" in warning for warning in estimated.warnings)


@pytest.mark.parametrize("code", [3, 4])
def test_sherpa_leaves_a_placeholder_and_counts_its_trials(tmp_path, code):
    text = pair_lhe(4, init=f"{code} 1\n1 1 1 1", weights=[6] * 4).replace("<event>", "<event trials='3' muf2='9'>")
    assert inspect(written(tmp_path / "events", text)).cross_section_pb == 2


@pytest.mark.parametrize(
    ("second", "ickkw", "warns"),
    [("p p > x x j QED=2 @2", 0, True), ("p p > x x j", 1, False), ("p p > x y j", 0, False)],
)
def test_extra_jets_without_matching_are_reported(tmp_path, second, ickkw, warns):
    banner = f"<MG5ProcCard>\ngenerate p p > x x, x > j j @1\nadd process {second}\n</MG5ProcCard>"
    banner += f"<MGRunCard>\n{ickkw} = ickkw\n20 = xqcut\n</MGRunCard>"
    found = inspect(written(tmp_path / "events", pair_lhe(banner=banner)))
    assert any("counted twice" in warning for warning in found.warnings) == warns


def test_the_comments_of_a_spectrum_may_be_in_any_code_page(tmp_path):
    path = written(tmp_path / "card.dat", "# M\xfcller\nBLOCK MASS\n 2000013 400 # \xb5\n".encode("cp1252"))
    assert read_slha(path).masses == {2000013: 400}


def test_a_spectrum_may_have_loop_tables_and_sit_in_a_comment(tmp_path):
    slha = "<!--\nDECAY 2000013 1.973269804e-15\n 1 2 13 1000039\n-->\nDECAY1L 2000013 1e-3\n 1 2 11 1000039\n"
    (smuon,) = inspect(written(tmp_path / "events", pair_lhe(slha=slha))).long_lived
    assert smuon.ctau_m == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("init", "weights", "expected"),
    [
        ("-4 1\n2 0 2 1", [2] * 4, 2),
        ("-3 1\n2 0 2 1", [0.5] * 4, 2),
        ("3 2\n1.5 0 1 1\n0.5 0 1 2", [1] * 4, 2),
        ("-4 1\n-1 -1 1 1", [4, 4, 4, -4], 2),
        ("-4 1\n1.0 1.0 1 1", [4, 4, 4, -4], 2),
        ("3 1\n0 0 1 1", [1] * 4, None),
        ("3 1\n1 1 1 1", [7] * 4, None),
        ("3 1\n1 0.01 1 1", [1] * 4, 1),
    ],
)
def test_lhe_cross_sections(tmp_path, init, weights, expected):
    found = inspect(written(tmp_path / "events", pair_lhe(4, init=init, weights=weights)))
    assert (found.cross_section_pb, found.sum_of_weights) == (expected, sum(weights))


@pytest.mark.parametrize(
    "banner",
    [
        "<initrwgt><weightgroup name='s'><weight id='up'>x</weight></weightgroup></initrwgt>",
        '<initrwgt><weightgroup type="s" combine=envelope><weight MUR="2" id="up"/></weightgroup></initrwgt>',
        "<initrwgt><weight id='up'> a < b & c </weight></initrwgt>",
        "<MG5ProcCard>\ngenerate p p > a <b @1 &amp\n<unclosed>\n# each <event> follows the <init> block \xe9",
    ],
)
@pytest.mark.parametrize(
    "extra", ["<rwgt><wgt id='up'> 1.0D+00 </wgt></rwgt>\n", "# a note\n<weights> 1.0 </weights>\n"]
)
def test_untidy_headers_are_read(tmp_path, banner, extra):
    path = written(tmp_path / "events", pair_lhe(4, banner=banner, extra=extra).encode("latin-1") + b"trailing text")
    found = inspect(path)
    assert (found.events, found.cross_section_pb, len(found.weight_names)) == (4, 0.5, 1)
    assert inspect(path, weight=found.weight_names[0]).cross_section_pb == 1.0


def test_the_lifetime_column_wins_over_a_header_that_disagrees(tmp_path):
    agrees, differs = (
        inspect(written(tmp_path / f"{ctau}", pair_lhe(200, slha=smuon_slha(30.0), ctau=ctau))).long_lived[0]
        for ctau in (30.0, 300.0)
    )
    assert agrees.ctau_m == pytest.approx(0.03)
    assert differs.ctau_m == pytest.approx(0.3, rel=0.15)
    assert "although" in differs.lifetime_from


def test_chunks_of_a_compressed_file_can_be_read_in_any_order(tmp_path, monkeypatch):
    monkeypatch.setattr(hepmc, "SPAN_EVENTS", 5)
    monkeypatch.setattr(stream, "_BLOCK_BYTES", 997)
    monkeypatch.setattr(recorded, "_CHUNK_SPANS", 1)
    plain = write_hepmc(tmp_path / "plain", EVENTS)
    packed = written(tmp_path / "packed", gzip.compress(plain.read_bytes()))
    a, b = (external(path).processes(13000.0)[0].source.chunks(11, 1) for path in (plain, packed))
    assert [(chunk.size, chunk.key) for chunk in b] == list(zip((5, 5, 1), (chunk.key for chunk in a), strict=True))
    for i in (1, 2, 0, 0, 2):
        assert np.array_equal(a[i].produce().columns.px, b[i].produce().columns.px)


def test_the_first_pass_is_cached_until_the_file_changes(tmp_path, monkeypatch):
    path, cache = written(tmp_path / "events", pair_lhe(5, ctau=3.0)), Cache(tmp_path / "cache")
    first = files.survey(path, False, cache)
    files._survey.cache_clear()
    with monkeypatch.context() as patch:
        patch.setattr(files, "_first_pass", None)
        again = files.survey(path, False, cache)
    assert (again, again.index.spans) == (first, first.index.spans)
    written(path, pair_lhe(6))
    assert files.survey(path, False, cache).index.events == 6
    with pytest.raises(recast.InputError, match="changed while"):
        first.index.check_unchanged()


def test_memory_does_not_grow_with_the_file(tmp_path, monkeypatch):
    monkeypatch.setattr(hepmc, "_SAMPLE_EVENTS", 20)
    start, _, rest = write_hepmc(tmp_path / "one", EVENTS[:1]).read_bytes().partition(b"\nE ")
    event, end = (
        b"E " + rest.partition(b"HepMC::")[0] + b"A 0 padding " + b"x" * 50_000 + b"\n",
        rest[rest.index(b"Hep") :],
    )

    def peak(count):
        path = written(tmp_path / f"{count}", start + b"\n" + event * count + end)
        tracemalloc.start()
        assert files.survey(path, False, Cache(None)).index.events == count
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    assert peak(100) * 1.5 > peak(800)
