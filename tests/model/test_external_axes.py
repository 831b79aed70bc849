"""Axes for event files: one sample for each mass, and power laws for a lifetime or a coupling."""

import pytest

import recast
from recast.core.errors import InputError
from tests.event_files import pair_lhe, smuon_slha, written

SEARCH = "atlas-susy-2018-14"
RATES = {300: 0.002, 400: 0.0005}  # pb


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Smuons with cτ = 30 mm."""
    made = tmp_path_factory.mktemp("files")
    for mass, rate in RATES.items():
        slha = smuon_slha().replace(" 400", f" {mass}")
        written(made / f"{mass}.lhe", pair_lhe(30, mass=mass, slha=slha, init=f"-4 1\n{rate} 1e-6 {rate} 1"))
    return made


def card(folder, text, samples=True):
    listed = "".join(f"    - {{at: {{m: {mass}}}, files: {mass}.lhe}}\n" for mass in RATES)
    files = f"  samples:\n{listed}" if samples else "  files: 400.lhe\n"
    start = f"model: external\nsearches: [{SEARCH}]\ninput:\n  pythia: PartonLevel:MPI = off\n"
    return written(folder / "card.yaml", f"{start}{files}{text}\n")


def table(result, *names):
    return {tuple(p.coordinates[name] for name in names): p for p in result.points}


def signal(result):
    return result.searches[SEARCH].regions["mm"].signal


def test_a_coupling_sets_the_rate_and_the_lifetime_of_each_masss_file(folder):
    law = "  power_law: {y: {at: 1e-8, cross_section: 2, ctau: -2}}\n"
    result = recast.run_scan(card(folder, law + "scan: {m: [300, 0.4 TeV], y: [1e-8, 2e-8]}"), jobs=1)
    assert len(result.samples) == 2 and "∝ y^2" in result.verdict
    for (mass, y), point in table(result, "m", "y").items():
        assert point.derived["llp_mass"] == mass
        assert point.derived["cross_section_pb"] == pytest.approx(RATES[mass] * (y / 1e-8) ** 2)
        assert point.derived["ctau_m"] == pytest.approx(0.03 * (1e-8 / y) ** 2)
    point = table(result, "m", "y")[400, 2e-8]
    plain = recast.run(card(folder, "", samples=False), {"ctau": "7.5 mm"}, jobs=1)
    assert signal(point) == pytest.approx(4 * signal(plain)) and signal(plain) > 1
    assert signal(recast.run(point.card, jobs=1)) == pytest.approx(signal(point))
    assert point.searches[SEARCH].mu_limit.errors.cross_section == pytest.approx(0.2)  # still the file's own


def test_a_lifetime_scan_and_a_curve_say_how_their_rate_behaves(folder):
    axis, law = "scan: {ctau: [3 mm, 30 mm, 60 mm]}", "  power_law: {ctau: {cross_section: -1}}\n"
    fixed, tied = (recast.run_scan(card(folder, text + axis, samples=False), jobs=1) for text in ("", law))
    assert (fixed.cross_section, tied.cross_section) == ("held fixed along ctau", "∝ ctau^-1")
    assert all(one.verdict.endswith(f"The cross section is {one.cross_section}.") for one in (fixed, tied))
    assert [signal(b) / signal(a) for a, b in zip(fixed.points, tied.points, strict=True)] == pytest.approx(
        [10, 1, 0.5]
    )
    for text, scan, words in (("", fixed, "held fixed"), (law, tied, "∝ ctau^-1")):
        run = recast.run(card(folder, text, samples=False), {"ctau": "60 mm"}, lifetimes=["3 mm"], jobs=1)
        assert run.lifetime_curve[0].regions[SEARCH]["mm"].signal == pytest.approx(signal(scan.points[0]))
        assert f"Along the lifetime curve, the cross section is {words}." in run.warnings


def test_nodes_without_files_are_left_out_and_refinement_adds_none(folder):
    samples = [{"at": {"m": m, "kind": kind}, "files": folder / f"{m}.lhe"} for m, kind in ((300, "a"), (400, "a"))]
    samples.append({"at": {"m": 300, "kind": "b"}, "files": folder / "300.lhe", "cross_section": "1 ab"})
    given = {"samples": samples, "pythia": "PartonLevel:MPI = off"}
    axes = {"m": [300, 400], "ctau": ["10 cm", "100 m"], "kind": ["a", "b"]}
    refine = {"rounds": 1, "max_events": 30}
    result = recast.run_scan(
        {"model": "external", "searches": SEARCH, "input": given, "scan": axes, "refine": refine}, jobs=1
    )
    points = table(result, "m", "kind", "ctau")
    assert {key[:2] for key in points} == {(300, "a"), (400, "a"), (300, "b")} and len(points) > 6
    assert points[300, "b", 0.1].derived["cross_section_pb"] == 1e-6 and not result.failures
    assert "2 of 8 points have no entry in input.samples, and are left out." in result.warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("scan:\n  m: [300, 350]", r"line 9: scan: m: no entry .* at 350\. .* among 300, 400"),
        ("scan:\n  m: [300]\n  ctua: [1, 2]", r"line 10: .*did you mean 'ctau'"),
        ("scan: {ctau: [1 m]}", r"line 5: input.samples: differ in m, so give it or scan it"),
        ("    - {at: {m: 400}, files: a}\nscan: {m: [300]}", r"line 8: .*repeats an earlier sample"),
        ("    - {at: {n: 1}, files: a}\nscan: {m: [300]}", r"line 8: .*must name what the first sample does: m"),
        ("    - at: {m: 1}\n      file: a\nscan: {m: [300]}", r"line 9: .*did you mean 'files'"),
        ("  power_law: {y: {ctau: -2}}\nscan: {m: [300], y: [1]}", r"line 8: input.power_law.y: add 'at'"),
        ("  power_law: {y: {at: 1, ctau: -2}}\nscan: {m: [300], y: [1], ctau: [1 m]}", r"line 8: .*only one of them"),
        ("  power_law: {y: {at: 1, ctau: -2}}\nscan:\n  m: [300]\n  y: [0]", r"line 11: .*finite y above zero"),
        ("  power_law:\n    ctau: {cross_section: -1, at: 5}\nscan: {m: [300]}", r"line 9: .*needs a unit"),
    ],
)
def test_a_wrong_card_gets_its_line_and_the_fix(folder, text, message):
    with pytest.raises(InputError, match=rf"card\.yaml, {message}"):
        recast.run_scan(card(folder, text), jobs=1)


def test_an_option_replaces_a_samples_cross_section_and_a_sample_adds_to_the_particles(folder):
    sample = {"at": {"m": 400}, "files": str(folder / "400.lhe"), "cross_section": "1 fb"}
    given = {"samples": [sample | {"particles": {2000013: {"charge": -1}}}], "particles": {2000013: {"ctau": "7 mm"}}}
    own = {"model": "external", "searches": [SEARCH], "input": given | {"pythia": "PartonLevel:MPI = off"}}
    result = recast.run(own, {"m": 400}, input={"cross_section": "2 fb"}, jobs=1)
    assert (result.derived["cross_section_pb"], result.derived["ctau_m"]) == pytest.approx((0.002, 0.007))
