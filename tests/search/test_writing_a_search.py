"""`recast new-search`, and every example of docs/writing-a-search.md."""

import re
from pathlib import Path

import pytest
from plugin_kit import blocks, page, run_examples, write

import recast
import recast.search
from recast.api.validation import Runner
from recast.core import catalog
from recast.pipeline.workers import Workers
from recast.search.loader import load_search
from recast.search.metadata import SearchInfo

PAGE = page("writing-a-search")


def test_the_pages_files_and_commands_work(tmp_path, cli, monkeypatch):
    run_examples(PAGE, tmp_path, cli, monkeypatch)

    assert 0.2 < recast.load_result("results/gluino").searches["my-search"].regions["signal"].efficiency < 0.7
    muons = recast.load_result("results/slepton").searches["far-muons"]
    assert all(region.signal > 1 for region in muons.regions.values())
    assert muons.mu_limit.region == "both"

    with (tmp_path / "plugins/analyses/far-muons/search.yaml").open("a") as metadata:
        metadata.write(next(text for _, text in blocks(PAGE) if "detector_changes" in text))
    assert load_search("far-muons").detector.muons.min_pt == 20

    # The new search's validation notices a changed selection.
    code = tmp_path / "my-search/search.py"
    code.write_text(code.read_text().replace("distance < 300", "distance < 100"))
    assert cli("validate", "my-search", "--jobs", 1).returncode == 1


def test_the_page_lists_every_public_name_and_key():
    reference = PAGE.split("## The public module")[1]
    assert {*re.findall(r"`(\w+)[`(]", reference)} == {*recast.search.__all__}
    assert [key for key in SearchInfo.model_fields if f"`{key}`" not in PAGE] == []


def test_a_validation_computes_a_limit_on_events():
    vertices, tracks = (
        Runner.start(catalog.find("search", f"atlas-susy-{n}"), Workers.local(1)) for n in ("2016-08", "2018-42")
    )
    assert vertices.event_limit("signal") == pytest.approx((3, 3), abs=0.01)
    light, heavy = (tracks.event_limit("low", "charged-parent", {"m_f": mass}) for mass in (400, 1000))
    assert tracks.event_limit("low") == light != heavy  # search.yaml has the counts for 400 GeV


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
