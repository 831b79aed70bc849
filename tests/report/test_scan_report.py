import csv
import json
import shutil
import subprocess

import pyhf
import pytest
import yaml
from matplotlib.figure import Figure
from scan_kit import AXES, made, write_scan

import recast
from recast.report.exports import latex
from recast.report.plane_plot import _log_ticks
from recast.report.scan_plots import _panels
from recast.results.scan import Plot
from recast.scan.wording import verdict

# Special in HTML, LaTeX, BibTeX, YAML, spreadsheets and Matplotlib.
ODD = "=1+1 <script>document.title='x'</script> 50% $\\bad{ a_b & {{7*7}} #: é μ ≥ 3 \"q\", @misc 漢"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The report of a scan with a failed mass, in which every text of the user's is odd."""
    home = tmp_path_factory.mktemp("report")
    plots = [
        {"x": "mass", "y": "ctau"},
        {"x": "mass", "y": "width", "colour": "signal.shell"},
        {"x": "ctau", "y": "limit.mu"},
    ]
    keys = {
        "scan": AXES | {"mass": [100, 300, 600, 666]},
        "parameters": {"note": ODD[:-1]},
        "labels": {"mass": "$\\bad{$"},
    }
    card = write_scan(home, label=ODD, title=ODD, description=ODD, plots=plots, **keys)
    return recast.run_scan(card, jobs=1).save(home / "out")


def test_the_page_works_in_a_browser(folder):
    api = pytest.importorskip("playwright.sync_api")
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("needs Chromium")
    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--host-resolver-rules=MAP * ~NOTFOUND"])
        page, requests, complaints = browser.new_page(viewport={"width": 400, "height": 800}), [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: complaints.append(message.text))
        page.goto((folder / "report.html").as_uri(), timeout=120_000)
        assert [url for url in requests if not url.startswith("data:")] == [page.url]
        assert (complaints, page.title(), page.locator("script").count()) == ([], "toy: llp-recast", 0)
        assert page.evaluate("[...document.images].map(image => image.naturalWidth > 500)") == [True] * 3
        assert page.evaluate("document.documentElement.scrollWidth") <= 400
        assert page.inner_text("#verdict") == recast.load_scan(folder).verdict
        assert "the toy <b>broke</b>" in page.inner_text("#failures")
        assert page.inner_text("#searches").count(ODD) == 2 and "not validated" in page.inner_text("#searches")
        assert ODD in page.inner_text("#cite") and "pyhf" in page.inner_text("#provenance")
        page.click("text=The complete card")
        assert "events: 200" in page.inner_text("#provenance")
        browser.close()


def test_a_plot_says_what_it_shows_and_what_it_does_not(folder):
    def legend(result, y):
        axes, plot = Figure().subplots(), Plot(x="mass", y=y)
        (_, _, draw), *_ = _panels(result, plot, False)
        draw(axes)
        return axes.get_legend_handles_labels()[1]

    result = recast.load_scan(folder)
    assert legend(result, "ctau")[:2] == ["Excluded at 95% CL:", "shell, 100 fb$^{-1}$"]
    assert ["not scanned" in legend(result, y) for y in ("ctau", "ctau_m", "width")] == [False, False, True]

    line, axes = result.relic[0], result.axes
    branches = [[segment.model_copy(update={"outside": ["eft"]}) for segment in branch] for branch in line.branches]
    doubtful = result.model_copy(update={"relic": [line.model_copy(update={"branches": branches})]})
    assert "outside the calculation's validity" in legend(doubtful, "ctau")
    assert "100% lies outside the calculation's validity" in verdict(result.points, doubtful.relic, axes)


@pytest.mark.parametrize(("low", "high"), [(-4, 2.5), (-1.6, 0), (0.1, 0.4), (-30, 5)])
def test_a_colour_bar_has_no_tick_beyond_its_ends(low, high):
    ticks = _log_ticks(low, high)
    assert 3 <= len(ticks) <= 9 and all(low <= power <= high for power in ticks)


def test_hepdata_accepts_the_submission(folder):
    module = pytest.importorskip("hepdata_validator.full_submission_validator")
    validator = module.FullSubmissionValidator(autoload_remote_schemas=False)
    assert validator.validate(directory=str(folder / "hepdata")), [
        str(m) for ms in validator.get_messages().values() for m in ms
    ]
    *_, last = yaml.safe_load_all((folder / "hepdata/submission.yaml").read_text())
    table = yaml.safe_load((folder / "hepdata" / last["data_file"]).read_text())
    assert table["independent_variables"][1]["values"][0]["value"] == ODD


def test_the_csv_files_hold_the_numbers_and_no_formula(folder):
    def rows(name):
        with (folder / name).open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    result, points = recast.load_scan(folder), rows("points.csv")
    assert rows("cutflow.csv")[0]["cut"] == "'" + ODD
    assert [row["status"] for row in points] == [point.status for point in result.points]
    assert (float(points[4]["ctau [m]"]), float(points[4]["shell: mu"])) == (0.1, result.points[4].limits["shell"].mu)
    assert {row["shape"] for row in rows("contours.csv")} >= {"observed", "expected", "expected region +1 sigma"}
    assert {row["excluded_by"] for row in rows("relic.csv")} == {"", "shell"}


def test_pyhf_loads_a_workspace_with_its_points_signal(folder):
    path = min((folder / "workspaces").iterdir())
    point = recast.load_scan(folder).points[int(path.stem.rpartition("-")[2])]
    model = pyhf.Workspace(json.loads(path.read_text())).model()
    parameters = model.config.suggested_init()
    parameters[model.config.poi_index] = 1.0
    assert model.expected_actualdata(parameters)[0] == pytest.approx(
        point.searches["shell"].regions["signal"].signal + 0.1
    )


def test_a_workspace_has_the_counts_that_the_search_chose_for_its_point(tmp_path):
    card = write_scan(tmp_path, scan={"mass": [100, 200]}, relic=False)
    with (tmp_path / "shell/search.py").open("a") as code:
        counts = "{'observed': 3, 'background': 2, 'background_error': model.mass / 200}"
        code.write(f"    def prepare(self, model):\n        self.set_regions({{'signal': {counts}}})\n")
    recast.run_scan(card, jobs=1).save(tmp_path, plots=False)
    for i, highest in enumerate((2.5, 3)):
        workspace = json.loads((tmp_path / f"workspaces/shell-point-{i}.json").read_text())
        background = workspace["channels"][0]["samples"][0]
        assert (workspace["observations"][0]["data"], background["data"]) == ([3], [2])
        assert background["modifiers"][0]["data"]["hi_data"] == [highest]


def test_latex_escapes():
    assert latex("[a_b] 5% μ é") == r"{[}a\_b] 5\% $\mu$ {\'{e}}"
    assert latex("\\input{x}") == r"\textbackslash{}input\textbraceleft{}x\textbraceright{}"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdfLaTeX")
def test_latex_and_bibtex_compile(folder, tmp_path):
    for name in ("cutflow.tex", "references.bib"):
        shutil.copy(folder / name, tmp_path)
    body = r"\input{cutflow}\nocite{*}\bibliographystyle{plain}\bibliography{references}"
    (tmp_path / "main.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}")
    tex = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "main"]
    for command in (tex, ["bibtex", "main"], tex):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
        assert done.returncode == 0, done.stdout[-1500:]
    assert (tmp_path / "main.bbl").read_text().count(r"\bibitem") == (folder / "references.bib").read_text().count("@")


def test_replotting_needs_neither_the_plug_ins_nor_the_cache(folder, cli, tmp_path, monkeypatch):
    def contents(top):
        return {path.relative_to(top): path.read_bytes() for path in top.rglob("[!.]*") if path.is_file()}

    before = made(folder.parent)
    monkeypatch.setenv("RECAST_CACHE", str(tmp_path / "none"))
    monkeypatch.setattr("recast.core.plugins._package", None)
    assert cli("report", folder, "--out", "again").returncode == 0
    assert contents(tmp_path / "again") == contents(folder)
    assert made(folder.parent) == before and not (tmp_path / "none").exists()
    assert cli("report", folder / "card.yaml").returncode == 2


def test_a_run_has_the_same_report(folder, tmp_path):
    module = pytest.importorskip("hepdata_validator.full_submission_validator")
    result = recast.run(recast.load_scan(folder).points[4].card, jobs=1)
    out = result.save(tmp_path / "out")
    assert result.verdict in (out / "report.html").read_text(encoding="utf-8")
    assert all((out / name).stat().st_size for name in ("cutflow.tex", "references.bib", "workspaces/shell.json"))
    assert module.FullSubmissionValidator(autoload_remote_schemas=False).validate(directory=str(out / "hepdata"))
