"""The main job, on a few real events."""

import csv
import json
import os
import subprocess
import sys

import pytest

import recast
from recast.generators.pythia import PythiaChunk

SEARCH = "atlas-susy-2019-14"
EVENTS = 80


@pytest.fixture(scope="module")
def result():
    return recast.run("dark-photon", {"ctau": "2 m", "lambda_hs": 0.008}, events=EVENTS, jobs=1)


def no_generation(monkeypatch):
    monkeypatch.setattr(PythiaChunk, "produce", lambda _: pytest.fail("events were generated"))


def test_the_numbers_fit_together(result):
    search = result.searches[SEARCH]
    one, two, both = (search.regions[name] for name in ("1photon", "2photon", "combined"))
    assert both.signal == pytest.approx(one.signal + two.signal)
    assert both.signal == pytest.approx(139e3 * result.derived["cross_section_pb"] * both.efficiency)
    steps = [row.efficiency for row in search.cutflow if row.region == "combined"]
    assert steps == sorted(steps, reverse=True) and steps[-1] == pytest.approx(both.efficiency)
    assert result.limits[SEARCH].br == pytest.approx(search.mu_limit.observed * result.derived["br"])
    assert result.limits[SEARCH].br == pytest.approx(0.005, rel=3 * both.signal_error / both.signal)
    assert result.limits["higgs-undetected"].br == pytest.approx(0.12)
    assert result.excluded and f"Excluded at 95% CL by {SEARCH}" in result.verdict
    assert any("effective events" in warning for warning in result.warnings)


def test_two_workers_give_the_same_numbers(result):
    again = recast.run("dark-photon", {"ctau": "2 m", "lambda_hs": 0.008}, events=EVENTS, jobs=2, cache=False)
    assert again == result


def test_a_new_lifetime_generates_nothing_and_agrees_with_the_curve(result, monkeypatch):
    no_generation(monkeypatch)
    point = result.lifetime_curve[20]
    direct = recast.run("dark-photon", {"ctau": f"{point.derived['ctau_m']} m"}, events=EVENTS, jobs=1, lifetimes=[])
    assert direct.limits[SEARCH].br == pytest.approx(point.limits[SEARCH].br, rel=1e-9)


def test_an_interrupted_run_resumes(tmp_path, monkeypatch):
    monkeypatch.setenv("RECAST_CACHE", str(tmp_path))
    produce, made = PythiaChunk.produce, []

    def interrupted_once(chunk):
        made.append(chunk.key)
        if len(made) == 3:
            raise KeyboardInterrupt
        return produce(chunk)

    monkeypatch.setattr(PythiaChunk, "produce", interrupted_once)
    with pytest.raises(KeyboardInterrupt):
        recast.run("dark-photon", events=2, jobs=1, lifetimes=[])
    recast.run("dark-photon", events=2, jobs=1, lifetimes=[])
    assert made[3:] == [made[2]]


def test_the_published_limit_is_the_default_and_named(result):
    search = result.searches[SEARCH]
    computed = recast.run("dark-photon", events=EVENTS, jobs=1, limit="computed", lifetimes=[]).searches[SEARCH]
    assert search.mu_limit.observed * search.regions["combined"].signal == pytest.approx(0.041 * 139, rel=1e-3)
    assert "published" in search.mu_limit.method and "exact" in computed.mu_limit.method


def test_no_signal_reads_no_sensitivity(result, cli):
    done = cli("run", "dark-photon", "--set", "ctau=inf", "--events", EVENTS, "--jobs", 1, "--out", "out")
    assert done.returncode == 0 and "no sensitivity" in done.stdout
    stored = recast.load_result("out")
    assert stored.searches[SEARCH].mu_limit.observed is None and stored.searches[SEARCH].excluded is False
    assert stored.limits["higgs-invisible"].br == pytest.approx(0.107)


def test_the_command_prints_only_json_and_writes_the_folder(result, tmp_path):
    arguments = ["run", "dark-photon", "--set", "ctau=2m", "--set", "lambda_hs=8e-3", "--events", str(EVENTS), "--json"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run(
        [sys.executable, "-m", "recast", *arguments, "--jobs", "1"], cwd=tmp_path, env=environment, capture_output=True
    )
    assert done.returncode == 0, done.stderr
    assert recast.Result.model_validate(json.loads(done.stdout, parse_constant=pytest.fail)) == result

    folder = tmp_path / "results" / "dark-photon"
    assert recast.load_result(folder) == result
    for name in ("limits", f"{SEARCH}-pointing-time"):
        assert (folder / f"{name}.png").read_bytes().startswith(b"\x89PNG") and (folder / f"{name}.pdf").exists()
    with (folder / "cutflow.csv").open(encoding="utf-8") as file:
        stored = [float(row["efficiency"]) for row in csv.DictReader(file)]
    assert stored == [row.efficiency for row in result.searches[SEARCH].cutflow]
    assert recast.run(folder / "card.yaml", jobs=1) == result


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["dark-foton"], "did you mean 'dark-photon'"),
        (["missing.yaml"], "missing.yaml: no such card file"),
        (["dark-photon", "--search", "atlas-susy-2019-41"], f"did you mean '{SEARCH}'"),
        (["dark-photon", "--set", "ctau=2 mtr"], "unknown unit 'mtr'"),
        (["dark-photon", "--set", "ctau"], "NAME=VALUE"),
        (["dark-photon", "--set", "ctau=2m", "--set", "g_d=1e-10"], "Give only one"),
        (["dark-photon", "--set", "m_phi=70"], "m_h/2"),
        (["dark-photon", "--events", "-5"], "events"),
        (["dark-photon", "--jobs", "0"], "jobs"),
        (["dark-photon", "--out", "taken/results"], "Choose another --out"),
    ],
)
def test_bad_input_stops_before_any_work(cli, tmp_path, monkeypatch, arguments, message):
    no_generation(monkeypatch)
    (tmp_path / "taken").touch()
    done = cli("run", *arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]


def test_help_and_list_import_nothing_heavy():
    script = (
        "import sys; from recast.cli import app\n"
        "for command in ('--help', 'list'): app([command], standalone_mode=False)\n"
        "assert not {'numpy', 'awkward', 'scipy', 'matplotlib', 'pyhf'} & set(sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert SEARCH in done.stdout and "validated" in done.stdout


def test_a_run_from_the_cache_starts_no_worker_and_leaves_its_plots_to_the_report(result, tmp_path, cli):
    script = (
        "import sys, loky; from recast.cli import app\n"
        "loky.get_reusable_executor = None\n"
        "app(sys.argv[1:], standalone_mode=False)\n"
        "assert not {'pythia8mc', 'matplotlib', 'pyhf'} & set(sys.modules)"
    )
    arguments = ["run", "dark-photon", "--events", str(EVENTS), "--jobs", "2", "--no-plots", "--out", "out"]
    done = subprocess.run([sys.executable, "-c", script, *arguments], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "out" / "cutflow.csv").exists() and not list(tmp_path.glob("out/*.png"))
    assert cli("report", "out").returncode == 0
    assert (tmp_path / "out" / "limits.png").exists() and (tmp_path / "out" / "report.html").exists()


@pytest.mark.parametrize("fate", ["pass", "painter._waiting[0].kill()"])
def test_plots_come_from_a_second_process_or_else_from_the_first(result, tmp_path, fate):
    (tmp_path / "result.json").write_text(result.to_json(), encoding="utf-8")
    script = (
        "import sys, recast; from recast.report import painter\n"
        f"with painter.painter_ready(True): {fate}; recast.load_result('.').save('out')\n"
        "print('matplotlib' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.strip() == str(fate != "pass"), done.stderr
    assert (tmp_path / "out" / "limits.png").read_bytes().startswith(b"\x89PNG")
