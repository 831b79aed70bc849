"""The built-in plug-ins may do only what a user's can. import-linter holds the engine to its layers."""

import ast
import graphlib
import importlib
import os

import pytest
from plugin_kit import SEARCH, write, write_card, write_search

import recast
from recast.core import catalog
from recast.generators.madgraph import driver
from recast.generators.pythia import PythiaChunk
from recast.pipeline.plan import read_plan
from recast.scan.card import load_scan_card

PUBLIC = ("recast", "recast.model", "recast.search", "recast.cosmology")
FOLDERS = [*(catalog.BUILTIN / name for name in ("models", "analyses", "cards")), catalog.PACKAGE / "search/template"]
FOLDERS += [catalog.PACKAGE / "model/templates"]
FILES = sorted(file for folder in FOLDERS for file in folder.rglob("*.py") if ".ufo" not in file.suffixes)


def imports(file):
    return [node for node in ast.walk(ast.parse(file.read_bytes())) if isinstance(node, ast.Import | ast.ImportFrom)]


@pytest.mark.parametrize("file", FILES, ids=lambda file: f"{file.parent.name}/{file.name}")
def test_a_plug_in_uses_public_names_only(file):
    for node in imports(file):
        assert node.col_offset == 0, f"line {node.lineno}: an import that is not at the top"
        if isinstance(node, ast.Import):
            assert all(alias.name in PUBLIC for alias in node.names if alias.name.startswith("recast"))
        elif not node.level and node.module.startswith("recast"):
            assert node.module in PUBLIC
            assert {alias.name for alias in node.names} <= {*importlib.import_module(node.module).__all__}
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Attribute) and ast.unparse(node.value) != "self":
            assert not node.attr.startswith("_"), f"line {node.lineno}"
            assert node.attr not in ("cascade", "parents", "displace", "lengths", "columns"), f"line {node.lineno}"


def test_the_plug_ins_files_form_no_circle():
    def used(file):
        for node in (node for node in imports(file) if getattr(node, "level", 0)):
            names = [node.module] if node.module else [alias.name for alias in node.names]
            yield from (file.parents[node.level - 1] / f"{name}.py" for name in names)

    assert set(graphlib.TopologicalSorter({file: list(used(file)) for file in FILES}).static_order()) == set(FILES)


def test_the_engine_never_imports_the_top_module():
    """That imports `api`, so it would close a circle that the layers do not show."""
    for file in set(catalog.PACKAGE.rglob("*.py")) - set(FILES):
        for node in imports(file):
            assert "recast" not in [getattr(node, "module", None), *(alias.name for alias in node.names)], file


def test_reading_a_card_does_no_work(tmp_path, monkeypatch):
    monkeypatch.setattr(driver.Run, "events", lambda *_: pytest.fail("MadGraph ran"))
    monkeypatch.setattr(PythiaChunk, "produce", lambda *_: pytest.fail("Pythia ran"))
    monkeypatch.setenv("PATH", "")
    os.mkfifo(tmp_path / "events.lhe")  # opening it would block
    own = {"model": "external", "searches": "atlas-susy-2018-14"}
    for card in (
        own | {"generator": {"madgraph": {"model": "sm", "processes": "p p > h"}}},
        own | {"input": str(tmp_path / "events.lhe")},
    ):
        assert read_plan(card).searches == ("atlas-susy-2018-14",)
        assert load_scan_card(card | {"scan": {"ctau": ["1 m", "2 m"]}}).grid.plane


def test_a_search_finds_a_helper_beside_its_folder_and_sees_its_edits(tmp_path):
    search = write_search(tmp_path / "near", "from .._radius import RADIUS\n" + SEARCH.replace("100", "RADIUS"))
    with pytest.raises(recast.InputError, match=r"_radius\.py, which is neither"):
        recast.run(write_card(tmp_path), searches=[search], jobs=1)
    efficiencies = []
    for radius in (10, 1000):
        write(tmp_path, {"_radius.py": f"RADIUS = {radius}"})
        result = recast.run(write_card(tmp_path), searches=[search], jobs=2)
        efficiencies.append(result.searches["near"].regions["signal"].efficiency)
    assert efficiencies == pytest.approx([0.18, 1.0], abs=0.05)
