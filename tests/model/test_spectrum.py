"""Spectrum files: what is made, what is long-lived, what is left out, and what is refused."""

import json
import math

import numpy as np
import pytest

import recast
from recast.core.constants import HBAR_C
from recast.geometry.decays import split_cascade
from recast.model.spectrum.model import SpectrumFile
from recast.pipeline.plan import read_plan
from recast.search import as_sleptons

N1, N2, C1, GRAVITINO, SMUON, STAU = 1000022, 1000023, 1000024, 1000039, 2000013, 1000015


def slha(masses, decays=(), *blocks):
    """`decays` has, for each code, its cτ in mm and the branching ratio for each tuple of products."""
    lines = ["BLOCK MASS", *(f" {code} {mass}" for code, mass in masses.items())]
    for code, (ctau, table) in dict(decays).items():
        lines += [f"DECAY {code} {HBAR_C / ctau if ctau else 1.0}"]
        lines += [f" {ratio} {len(own)} {' '.join(map(str, own))}" for own, ratio in table.items()]
    return "\n".join([*lines, *blocks, ""])


def qnumbers(code, charge, spin, colour=1):
    return f"BLOCK QNUMBERS {code}\n 1 {charge}\n 2 {spin}\n 3 {colour}"


def xsection(pb, *codes, energy=13000):
    return f"XSECTION {energy} 2212 2212 {len(codes)} {' '.join(map(str, codes))}\n 0 0 0 1 1 0 {pb}"


SMUONS = slha({SMUON: 400, GRAVITINO: 0}, {SMUON: (30, {(13, GRAVITINO): 1})})


@pytest.fixture
def point(tmp_path):
    def make(text, **parameters):
        (file := tmp_path / f"{len(list(tmp_path.iterdir()))}.slha").write_text(text)
        return SpectrumFile(file=str(file), **parameters)

    return make


def events_of(process, count=20):
    return process.with_settings("PartonLevel:MPI = off").source.chunks(count, 1)[0].produce()


def rate(model, sqrt_s=13000.0):
    return sum(process.cross_section_pb for process in model.processes(sqrt_s) if process.long_lived)


@pytest.mark.parametrize("sqrt_s", [13000.0, 8000.0])
def test_tabulated_particles_have_the_built_in_models_rates(point, sqrt_s):
    slepton = read_plan("slepton", {"flavours": "mu", "chirality": "right", "ctau": "30 mm"}).model
    assert rate(point(SMUONS), sqrt_s) == pytest.approx(rate(slepton, sqrt_s), rel=0.01)
    assert as_sleptons(point(SMUONS)).cross_section_pb == pytest.approx(as_sleptons(slepton).cross_section_pb, rel=0.01)
    for kind, neutralinos in (("wino", [N1]), ("higgsino", [N1, N2])):
        model = point(slha({C1: 450} | dict.fromkeys(neutralinos, 449.7), {C1: (60, {(N1, 211): 1})}))
        built_in = read_plan("electroweakino", {"kind": kind, "m_chargino": 450}).model.processes(sqrt_s)
        assert rate(model, sqrt_s) == pytest.approx(sum(p.cross_section_pb for p in built_in[:2]), rel=0.1)
        assert f"pure {kind}" in model.remarks()[0]


def test_slha2_orders_sleptons_by_mass_and_not_by_flavour(point):
    text = slha({1000011: 400, GRAVITINO: 0}, {1000011: (30, {(15, GRAVITINO): 1})}, "BLOCK SELMIX\n 1 6 1")
    (process,) = point(text).processes(13000.0)
    assert process.cross_section_pb == pytest.approx(rate(point(SMUONS)))
    assert "TauDecays:tauPolarization = 1.000" in process.source.settings


def test_a_stau_of_unknown_mixing_has_an_error_that_covers_the_other_chirality(point):
    (process,) = point(slha({STAU: 400})).processes(13000.0)
    assert process.cross_section_pb / (1 + process.cross_section_error) < rate(point(SMUONS)) < process.cross_section_pb


def test_xsection_blocks_come_first_and_other_energies_follow_the_leading_order(point):
    model, own = point(SMUONS + xsection(0.002, SMUON, -SMUON, energy=8000)), point(SMUONS)
    lowest = read_plan("slepton", {"flavours": "mu", "chirality": "right", "order": "lo"}).model
    assert rate(model, 8000.0) == pytest.approx(0.002)
    assert rate(model) == pytest.approx(0.002 * rate(lowest) / rate(own, 8000.0), rel=0.02)
    both = point(slha({SMUON: 400, 2000011: 400}) + xsection(rate(own), SMUON, -SMUON))
    assert both.unsimulated == pytest.approx(0.5)


def test_a_cascade_leads_to_the_long_lived_particle_as_often_as_its_table_says(point):
    decays = {1000021: (0, {(C1, 1, -2): 0.15, (-C1, -1, 2): 0.15, (N1, 1, -1): 0.7}), C1: (60, {(N1, 2, -1): 1})}
    model = point(slha({1000021: 1000, C1: 600, N1: 599.7}, decays))
    gluinos = next(one for one in model.production() if one["channel"] == "~g ~g")
    assert (gluinos["cross_section_pb"], gluinos["long_lived"]) == pytest.approx((0.385, 1 - 0.7**2), rel=0.01)
    process = model.processes(13000.0)[0]
    cascade = split_cascade(events_of(process, 100), process.long_lived)
    assert np.mean(cascade.parents.counts > 0) == pytest.approx(0.51, abs=0.15)
    assert set(np.abs(cascade.finals.pdg[cascade.finals.llp >= 0])) <= {N1, 211, 22, 11}
    assert "computed with quarks" in process.doubts[0]


def test_unknown_decays_are_left_out_and_not_shared_among_the_others(point):
    decays = {1000021: (0, {(N2, 1, -1): 0.4, (N1, 1, -1): 0.5}), N1: (10, {(22, GRAVITINO): 1})}
    model = point(slha({1000021: 1000, N2: 500, N1: 300, GRAVITINO: 0}, decays))
    assert rate(model) == pytest.approx(0.385 * 0.5**2, rel=0.01)
    assert model.unsimulated == pytest.approx(0.75, rel=0.01)
    assert any("line 3: 1000023 has no DECAY line" in warning for warning in model.warnings())


def test_softsusys_sign_and_micromegas_virtual_bosons_and_antiparticles_are_read(point):
    decays = {N2: (0, {(C1, 2, -1): 1}), -C1: (0, {(N1, -24): 1})}
    model = point(slha({N2: 210, C1: 205, N1: 200}, decays, "BLOCK SPINFO\n 1 SOFTSUSY"))
    assert model.unsimulated == 0
    particles = events_of(model.processes(13000.0)[0]).columns
    assert set(particles.pdg[particles.new & particles.final]) == {N1}
    assert not model.has_long_lived


@pytest.mark.parametrize(
    ("text", "code", "mass"),
    [
        (slha({1000002: 900, N1: 10}, {1000002: (100, {(2, N1): 1})}), 1000006, 900),
        (slha({6000007: 900}, {6000007: (100, {(5, 25): 1})}, qnumbers(6000007, -1, 2, 3)), 1000005, 900),
        (
            slha({9000005: 300, 9000006: 100}, {9000005: (100, {(11, 9000006): 1})}, qnumbers(9000006, 0, 1)),
            9000005,
            300,
        ),
        (slha({42: 900}, {42: (100, {(-2, -11): 1})}, qnumbers(42, 1, 1, -3)), 1000005, 900),
        (slha({9990012: 300}, {9990012: (9, {(13, 23): 1})}, qnumbers(9990012, -3, 2)), 9000051, 300),
        (slha({32: 0.05}, {25: (0, {(32, 32): 0.1}), 32: (9, {(11, -11): 1})}), 9000051, 0.05),
        (slha({35: 30}, {25: (0, {(35, 35): 0.01, (5, -5): 0.99}), 35: (100, {(5, -5): 1})}), 35, 30),
        (
            slha(
                {55: 900, 56: 1.5}, {55: (0, {(56, 56): 1}), 56: (9, {(3, -3): 1})}, qnumbers(56, 0, 1), xsection(1, 55)
            ),
            56,
            1.5,
        ),
    ],
)
def test_other_models_give_two_long_lived_particles_with_their_products(point, text, code, mass):
    process = point(text).processes(13000.0)[0]
    cascade = split_cascade(events_of(process), process.long_lived)
    assert process.long_lived == (code,)
    assert np.all(cascade.parents.counts == 2)
    assert not cascade.parents.final.any()
    assert cascade.parents.mass == pytest.approx(mass, rel=0.01)


def test_one_step_of_a_chain_is_long_lived_and_the_other_is_not_covered(point):
    decays = {C1: (60, {(N1, 211): 1}), N1: (100, {(2, 1, 3): 1})}
    text = slha({C1: 600, N1: 599.8}, decays)
    assert [point(text, llp=llp).processes(13000.0)[0].long_lived for llp in (None, N1)] == [(C1,), (N1,)]
    assert point(text).unsimulated == pytest.approx(1)


def test_each_particle_keeps_its_own_lifetime(point):
    """The yield of two sleptons with different lifetimes is the sum of theirs alone."""

    def signal(*lifetimes):
        decays = {code: (ctau, {(code % 100, GRAVITINO): 1}) for code, ctau in lifetimes}
        model = point(slha(dict.fromkeys(decays, 400) | {GRAVITINO: 0}, decays))
        result = recast.run(model.file, searches=["atlas-susy-2018-42"], events=60, jobs=1)
        return result.searches["atlas-susy-2018-42"].regions["high"].signal

    short, long = (SMUON, 300), (2000011, 3000)
    assert signal(short, long) == pytest.approx(signal(short) + signal(long), rel=0.01)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SMUONS.replace(" 13 ", " -13 "), r"line 5: .* does not conserve the charge -1\. Correct the signs"),
        (SMUONS.replace("1000039 0", "1000039 500"), r"line 5: .* is closed: .* Correct the masses"),
        (SMUONS.replace(" 1 2 ", " 100 2 "), r"line 4: .* add up to 100\. Make them add up to 1"),
        (SMUONS.replace("13 1000039", "13 1000022"), r"line 5: .* 1000022, which has no mass\. Add it"),
        (SMUONS.replace("13 1000039", "13"), r"line 5: .* not valid SLHA\. Write a branching ratio"),
        (SMUONS.replace("400", "NaN"), r"line 2: .* Write a code and a finite mass"),
        (SMUONS + xsection(1, SMUON, -SMUON, energy=13), r"line 6: .* Write √s in GeV"),
        (SMUONS + xsection(1, 37, -37), r"line 7: 37 has a cross section\. Add its MASS"),
        (slha({SMUON: 400, N1: 100}), r"line 2: 2000013 has no DECAY line\. Add its decay table"),
        (slha({SMUON: 400}) + "DECAY 2000013 auto", r"line 3: .* still to be computed"),
        (slha({STAU: 400}, {}, "BLOCK STAUMIX\n 1 1 0.3"), r"line 3: row 1 of STAUMIX has the length 0\.3"),
        (slha({C1: 300, N1: 299.9}, {C1: (60, {(N1, 2, -1): 1})}), r"line 5: .* no room for a pion"),
        (slha({56: 50}, {56: (9, {(3, -3): 1})}), r"nothing in it is made .* Add XSECTION"),
        (SMUONS + f"DECAY 1000021 1e-15\n 1 2 21 {GRAVITINO}", r"line 6: 1000021 is long-lived\. Add its mass"),
        (slha({35: 30}, {25: (0, {(35, 35): 10, (5, -5): 90})}), r"line 3: .* add up to 100"),
        ("", "has no MASS, DECAY or QNUMBERS"),
    ],
)
def test_bad_input_gets_the_file_the_line_and_the_fix(point, text, message):
    model = point(text)
    with pytest.raises(recast.InputError, match=message) as refusal:
        recast.run(model.file, jobs=1)
    assert str(refusal.value).count(model.file) == 1


def test_a_file_without_a_long_lived_particle_says_so_and_runs_the_prompt_searches(point):
    model = point(slha({SMUON: 200, N1: 10}, {SMUON: (0, {(13, N1): 1})}, "BLOCK DCINFO\n 3 no loops"))
    result = recast.run(model.file, events=60, jobs=1)
    assert {name for name, search in result.searches.items() if search.samples} == {
        "atlas-susy-2018-32",
        "cms-sus-20-001",
    }
    assert "No long-lived particle is simulated" in result.verdict
    assert any("no loops" in warning for warning in result.warnings)


def test_a_lifetime_in_doubt_is_neither_excluded_nor_allowed(point):
    def outcome(products):
        model = point(slha({C1: 1500, N1: 1499.7}, {C1: (1e7, {(N1, *products): 1})}))
        return recast.run(model.file, searches=["atlas-susy-2018-42"], events=60, jobs=1).outcome

    assert (outcome([211]), outcome([2, -1])) == ("allowed", "undecided")


def test_a_short_visible_flight_comes_before_a_daughter_that_escapes(point):
    decays = {SMUON: (0.9, {(13, N1): 1}), N1: (1e12, {(22, GRAVITINO): 1})}
    model = point(slha({SMUON: 400, N1: 1, GRAVITINO: 0}, decays))
    assert (model.ctau_mm, as_sleptons(model).ctau_mm) == pytest.approx((0.9, 0.9))
    assert f"llp={N1}" in " ".join(model.remarks())


def test_the_higgs_boson_is_known_by_its_mass(point):
    decays = {35: (0, {(N1, N1): 0.2, (5, -5): 0.8}), 25: (0, {(5, -5): 1}), N1: (1e3, {(25, GRAVITINO): 1})}
    model = point(slha({25: 20, 35: 125, N1: 50, GRAVITINO: 0}, decays))
    assert rate(model) == pytest.approx(0.2 * 55.1, rel=0.01)
    particles = events_of(model.processes(13000.0)[0], 5).columns
    assert particles.mass[particles.pdg == 35] == pytest.approx(20, rel=0.01)


@pytest.mark.parametrize(
    "text",
    [
        slha({9000005: 800}, {}, qnumbers(9000005, 4, 1, 6)),
        slha(
            {9000005: 800, 9000006: 799.9}, {9000005: (math.inf, {})}, qnumbers(9000005, 3, 2), qnumbers(9000006, 0, 2)
        ),
        slha({C1: 800, N1: 799.9}, {C1: (math.inf, {})}, xsection(1e-3, -C1, N1)),
    ],
)
def test_long_lived_particles_that_are_left_out_are_not_hidden_by_a_large_prompt_rate(point, text):
    """A sextet, the pairs of a possible SU(2) multiplet, and the charge that an XSECTION block lacks."""
    prompt = slha({SMUON: 100, GRAVITINO: 0}, {SMUON: (0, {(13, GRAVITINO): 1})}, f"DECAY {N1} 0\nDECAY 9000006 0")
    stable = "DECAY 9000005 0\n" + xsection(0.1, SMUON, -SMUON) * ("XSECTION" in text)
    assert point(text + prompt + stable).unsimulated > 0.5


def test_a_partial_table_is_not_completed_by_a_new_lifetime(point):
    text = slha({SMUON: 400, GRAVITINO: 0}, {SMUON: (1e6, {(13, GRAVITINO): 0.1})})
    assert (rate(point(text)), point(text).missing_decays) == (pytest.approx(rate(point(SMUONS))), None)
    assert "add up to 1" in point(text, ctau="1 cm").missing_decays


def test_a_calculators_width_of_zero_is_doubted_where_a_decay_is_open(point):
    text = slha({1000006: 610, N1: 600}, {1000006: (math.inf, {})}, "BLOCK SPINFO\n 1 SOFTSUSY")
    assert [bool(point(text, **given).processes(13000.0)[0].doubts) for given in ({}, {"ctau": "inf"})] == [True, False]


def test_a_folder_is_a_scan_in_which_a_bad_file_costs_its_row(cli, tmp_path):
    (folder := tmp_path / "points").mkdir()
    files = {"a.slha": "BLOCK SPINFO\n 4 tachyon\n" + SMUONS, "b.spc": SMUONS, "notes.md": "Points for the paper"}
    for name, text in files.items():
        (folder / name).write_text(text)
    done = cli("run", "points", "--events", 60, "--jobs", 1, "--search", "atlas-susy-2018-14", "--json")
    bad, good = json.loads(done.stdout)["points"]
    assert (done.returncode, bad["status"], good["outcome"]) == (1, "failed", "excluded")
    assert "tachyon" in bad["failure"]
    alone = recast.run(folder / "b.spc", searches=["atlas-susy-2018-14"], events=60, jobs=1)
    assert good["limits"]["atlas-susy-2018-14"]["mu"] == alone.limits["atlas-susy-2018-14"].mu
    assert recast.run(alone.card, jobs=1).production == alone.production


def test_the_shared_files_have_their_long_lived_particles(shared_data):
    expected = {
        "amsb_chargino_700.slha": (700, 1e4),
        "gmsb_stau_400.slha": (400, math.inf),
        "inert_doublet_longlived.slha": (150.45, 1.157e10),
        "param_card_stau_400_10ns.dat": (400, 2998),
    }
    for name, values in expected.items():
        model = read_plan(shared_data / "events" / name).model
        assert (model.long_lived_mass, model.ctau_mm) == pytest.approx(values, rel=1e-3)
        assert model.unsimulated < 0.01
