"""`recast new-search`, and every example of docs/writing-a-search.md."""

import ast
import re
import shlex
from pathlib import Path

import pytest
from plugin_kit import write

import recast
import recast.search
from recast import catalog
from recast.search import Validation
from recast.search.loader import load_search
from recast.search.metadata import SearchInfo

PAGE = (Path(__file__).parents[2] / "docs/writing-a-search.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"^```(\w+)\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)


def test_the_pages_files_and_commands_work(tmp_path, cli, monkeypatch):
    files = (re.fullmatch(r"# (plugins/\S+)\n(.*)", text, re.DOTALL) for _, text in BLOCKS)
    write(tmp_path, dict(match.groups() for match in files if match))
    for line in "".join(text for kind, text in BLOCKS if kind == "console").splitlines():
        _, program, *arguments = shlex.split(line)
        if program == "export":
            monkeypatch.setenv(*arguments[0].split("="))
            continue
        done = cli(*arguments, *["--jobs", 1] * (arguments[0] in ("run", "validate")))
        assert done.returncode == 0, (line, done.stdout, done.stderr)

    assert 0.2 < recast.load_result("results/gluino").searches["my-search"].regions["signal"].efficiency < 0.7
    muons = recast.load_result("results/muon-scalar").searches["far-muons"]
    assert all(region.signal > 1 for region in muons.regions.values())
    assert muons.mu_limit.region == "both"

    with (tmp_path / "plugins/analyses/far-muons/search.yaml").open("a") as metadata:
        metadata.write(next(text for _, text in BLOCKS if "detector_changes" in text))
    assert load_search("far-muons").detector.muons.min_pt == 20

    # The new search's validation notices a changed selection.
    code = tmp_path / "my-search/search.py"
    code.write_text(code.read_text().replace("distance < 300", "distance < 100"))
    assert cli("validate", "my-search", "--jobs", 1).returncode == 1


def test_the_page_lists_every_public_name_and_key():
    reference = PAGE.split("## The public module")[1]
    assert {*re.findall(r"`(\w+)[`(]", reference)} == {*recast.search.__all__}
    assert [key for key in SearchInfo.model_fields if f"`{key}`" not in PAGE] == []


def test_no_released_name_is_lost():
    released = """
        C_LIGHT HBAR_C Bound Check Cosmology CrossSection Cutflow Decays Energy Estimate Finding InputError Jagged
        Length Lifetime LifetimeCurve Model NotApplicableError Number Panel PointSearch Process PythiaSource
        Reconstructed Schema Search Table Time Validation count gaussian_window join leading mt2 none_of read_table
        tag_outcomes truth_escaping truth_isolation truth_jets truth_leptons truth_met within
    """
    assert {*released.split()} <= {*recast.search.__all__} <= {*vars(recast.search)}


def test_a_validation_computes_a_limit_on_events():
    vertices, tracks = (Validation(catalog.find("search", f"atlas-susy-{n}"), None) for n in ("2016-08", "2018-42"))
    assert vertices.event_limit("signal") == pytest.approx((3, 3), abs=0.01)
    light, heavy = (tracks.event_limit("low", "charged-parent", {"m_f": mass}) for mass in (400, 1000))
    assert tracks.event_limit("low") == light != heavy  # search.yaml has the counts for 400 GeV


@pytest.mark.parametrize(
    "folder",
    [
        catalog.BUILTIN / "analyses/atlas-susy-2016-08",
        *(catalog.PACKAGE / f for f in ("models/gluino", "search/template")),
    ],
)
def test_the_examples_need_only_the_public_module(folder):
    for node in (node for file in folder.glob("*.py") for node in ast.walk(ast.parse(file.read_bytes()))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("recast"):
            assert node.module == "recast.search"
            assert {alias.name for alias in node.names} <= {*recast.search.__all__}
        assert not (isinstance(node, ast.Import) and any(alias.name.startswith("recast") for alias in node.names))
        if isinstance(node, ast.Attribute):
            assert node.attr not in ("cascade", "parents", "displace", "lengths")


@pytest.mark.parametrize(
    "name", ["notes", "notes/mine.txt", "notes/mine.txt/below", "atlas-susy-2016-08", " ", "x" * 300]
)
def test_new_search_replaces_nothing(name, tmp_path, cli):
    write(tmp_path, {"notes/mine.txt": "keep"})
    done = cli("new-search", name)
    assert done.returncode == 2
    assert "name" in done.stderr
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["mine.txt", "notes"]
    assert (tmp_path / "notes/mine.txt").read_text() == "keep"


def test_new_search_fills_an_empty_or_a_nested_folder(tmp_path, cli):
    (tmp_path / "empty").mkdir()
    for name in ("empty", "a b/μ search.v2"):
        assert cli("new-search", name).returncode == 0
        assert load_search(name).id == Path(name).name
