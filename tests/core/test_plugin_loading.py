"""Searches, models and detector cards by path, from RECAST_PATH and from an installed package."""

import json
import math
import os
import subprocess
import sys

import pytest
from plugin_kit import METADATA, MODEL, SEARCH, write, write_card, write_search

import recast
from recast.core import catalog

NEAR = 1 - math.exp(-2)  # one of two particles decays within its mean flight

MUONS = """
    from recast.search import Cutflow, Search, count

    class Muons(Search):
        def select(self, decays):
            event = self.reconstruct(decays)
            return {"signal": Cutflow(event).cut("a muon", count(event.candidates.muons) > 0)}
"""


def detector(min_pt):
    text = (catalog.BUILTIN / "detector/atlas.yaml").read_text(encoding="utf-8")
    assert "\nmuons:\n  min_pt: 10" in text
    return text.replace("\nmuons:\n  min_pt: 10", f"\nmuons:\n  min_pt: {min_pt}")


def write_root(root):
    """A model, its card, a detector that misses its muons, and a search that uses that detector."""
    write_search(root / "analyses/near")
    write_search(root / "analyses/muons", MUONS, {"search.yaml": METADATA + "    detector: dull\n"})
    card = "model: two-toys\nsearches: [near, muons]\n"
    return write(root, {"models/two_toys.py": MODEL, "cards/two-toys.yaml": card, "detector/dull.yaml": detector(90)})


def efficiency(result, search):
    return result.searches[search].regions["signal"].efficiency


def test_by_path_from_the_file_that_names_it(tmp_path):
    for name, min_pt in (("sharp", 10), ("dull", 90)):
        files = {"search.yaml": METADATA + "    detector: own.yaml\n", "own.yaml": detector(min_pt)}
        write_search(tmp_path / name, MUONS, files)
    write_search(tmp_path / "near")
    write(tmp_path, {"toy.py": MODEL, "cards/toy.yaml": "model: ../toy.py\nsearches: [../near, ../sharp, ../dull]"})
    result = recast.run(tmp_path / "cards/toy.yaml", jobs=1)
    assert efficiency(result, "near") == pytest.approx(NEAR, abs=0.03)
    assert efficiency(result, "sharp") > 0.9
    assert efficiency(result, "dull") == 0


def test_from_recast_path_where_the_first_root_wins(tmp_path, monkeypatch):
    write_search(tmp_path / "first/near", SEARCH.replace("ak.any", "ak.all"))
    monkeypatch.setenv("RECAST_PATH", os.pathsep.join(map(str, [tmp_path / "first", write_root(tmp_path / "second")])))
    result = recast.run("two-toys", jobs=1)
    assert efficiency(result, "near") == pytest.approx((1 - math.exp(-1)) ** 2, abs=0.04)
    assert efficiency(result, "muons") == 0


def test_a_misspelt_recast_path_is_pointed_out(tmp_path, monkeypatch, cli):
    monkeypatch.setenv("RECAST_PATH", str(tmp_path / "nowhere"))
    assert "nowhere, which is no folder" in cli("list").stderr


def test_from_an_installed_package_beside_broken_ones(tmp_path):
    site = tmp_path / "site"
    write_root(site / "my_searches")
    entries = "[recast.plugins]\nmine = my_searches\ngone = removed_package\nfaulty = faulty.inner\n"
    metadata = "Metadata-Version: 2.1\nName: my-searches\nVersion: 1.0\n"
    write(site / "my_searches-1.0.dist-info", {"METADATA": metadata, "entry_points.txt": entries})
    write(site, {"my_searches/__init__.py": "", "faulty/__init__.py": "1 / 0"})
    path = os.pathsep.join([str(site), str(catalog.PACKAGE.parent)])
    code = "import recast; print(recast.run('two-toys', jobs=1).to_json())"
    done = subprocess.run(
        [sys.executable, "-c", code],
        env=os.environ | {"PYTHONPATH": path},
        capture_output=True,
        text=True,
        cwd=tmp_path,
    )
    assert done.returncode == 0, done.stderr
    regions = {name: search["regions"]["signal"] for name, search in json.loads(done.stdout)["searches"].items()}
    assert regions["near"]["efficiency"] == pytest.approx(NEAR, abs=0.03)
    assert regions["muons"]["efficiency"] == 0
    assert "entry point gone" in done.stderr
    assert "entry point faulty: ZeroDivisionError" in done.stderr


def several_files(folder, radius):
    code = "from . import cuts\nfrom .parts.more import ONE\n" + SEARCH.replace("< 100", "< ONE * cuts.radius()")
    files = {"cuts.py": f"def radius():\n    return {radius}\n", "parts/__init__.py": "", "parts/more.py": "ONE = 1"}
    return write_search(folder, code, files)


def test_plugins_of_several_files_keep_their_own_and_reach_the_workers(tmp_path):
    searches = [several_files(tmp_path / "a", 100), several_files(tmp_path / "b", 10)]
    result = recast.run(write_card(tmp_path), searches=searches, jobs=2, cache=False)
    assert efficiency(result, "a") == pytest.approx(NEAR, abs=0.03)
    assert efficiency(result, "b") == pytest.approx(1 - math.exp(-0.2), abs=0.03)
    assert result.searches == recast.run(tmp_path / "toy.yaml", searches=searches, jobs=1).searches


BY_NAME = {
    "cached": "from functools import cache\n@cache\ndef radius():\n    return 100\n",
    "compiled": "import numba\n@numba.njit\ndef radius():\n    return 100\n",
    "late": "def radius():\n    from .cuts import RADIUS\n    return RADIUS\n",
    "property": "from functools import cached_property\nclass Cuts:\n    @cached_property\n    def radius(self):\n"
    "        return 100\ndef radius():\n    return Cuts().radius\n",
}


def test_what_travels_only_by_name_reaches_the_workers_too(tmp_path):
    searches = [
        write_search(tmp_path / name, head + SEARCH.replace("100", "radius()"), {"cuts.py": "RADIUS = 100"})
        for name, head in BY_NAME.items()
    ]
    result = recast.run(write_card(tmp_path), searches=searches, jobs=2, cache=False)
    assert [efficiency(result, name) for name in BY_NAME] == pytest.approx([NEAR] * len(BY_NAME), abs=0.03)


def test_what_cannot_travel_is_a_clear_error(tmp_path):
    head = "import threading\nLOCK = threading.Lock()\ndef radius():\n    with LOCK:\n        return 100\n"
    search = write_search(tmp_path / "locked", head + SEARCH.replace("100", "radius()"))
    with pytest.raises(recast.InputError, match=r"cannot be sent to a worker.*lock.*--jobs 1"):
        recast.run(write_card(tmp_path), searches=[search], jobs=2, cache=False)


def test_an_edit_of_any_file_takes_effect_at_once(tmp_path):
    card = write_card(tmp_path)
    found = [
        efficiency(recast.run(card, searches=[several_files(tmp_path / "a", radius)], jobs=1), "a")
        for radius in (100, 900)
    ]
    assert found == pytest.approx([NEAR, 1.0], abs=0.03)


VANDAL = SEARCH.replace(
    "        near =",
    "        decays.cascade.parents.px[:] = 1\n        decays.cascade.finals.px[:] = 0\n"
    "        decays.cascade.events.weight[0] = 50\n        near =",
)


def test_a_search_gives_the_same_alone_beside_others_in_any_order_and_any_folder(tmp_path, cli):
    card = write_card(tmp_path)
    write_search(tmp_path / "near")
    write_search(tmp_path / "vandal", VANDAL)
    write_search(tmp_path / "muons", MUONS, {"search.yaml": METADATA + "    detector: atlas\n"})

    def run(names, *flags):
        done = cli("run", card, *(f"--search={name}" for name in names), "--jobs", 1, "--json", *flags)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)["searches"]

    alone = run(["near"], "--no-cache", "--out", "fresh") | run(["muons"], "--no-cache", "--out", "other")
    for names in (["vandal", "near", "muons"], ["muons", "near", "vandal"], ["near", "muons"]):
        for flags in (["--no-cache"], []):
            together = run(names, "--out", "reused", *flags)
            assert {name: together[name] for name in alone} == alone
    assert list(recast.load_result(tmp_path / "reused").searches) == ["near", "muons"]
    assert "vandal" not in (tmp_path / "reused/cutflow.csv").read_text()
