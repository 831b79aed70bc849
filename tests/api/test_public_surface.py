"""A program written against a release keeps working: every name, argument and option is still there.

`python tests/api/test_public_surface.py > tests/api/released/COMMIT.json` records a release.
"""

import dataclasses
import importlib
import inspect
import json
from pathlib import Path

import pytest
import typer
from pydantic import BaseModel

import recast
from recast.cli import app

MODULES = ("recast", "recast.search", "recast.model", "recast.cosmology")
RELEASES = sorted((Path(__file__).parent / "released").glob("*.json"))


def arguments(function):
    """As in a signature, with = after those that may be left out and * before those that need their name."""
    marks = {"VAR_POSITIONAL": "...", "VAR_KEYWORD": "**", "KEYWORD_ONLY": "*"}
    given = inspect.signature(function).parameters.values()
    return [marks.get(p.kind.name, "") + p.name + "=" * (p.default is not p.empty) for p in given if p.name[0] != "_"]


def members(kind):
    own = [base for base in kind.__mro__ if base.__module__.startswith("recast")]
    fields = [name for base in own for name in inspect.get_annotations(base)]
    found = dict.fromkeys([*fields, *(name for base in own for name in vars(base))])
    inherited = set(dir(BaseModel)) if issubclass(kind, BaseModel) else set()
    for name in (name for name in found if name[0] != "_" and name not in inherited):
        value = getattr(kind, name, None)
        yield name, arguments(value) if inspect.isfunction(value) or inspect.ismethod(value) else None
    if dataclasses.is_dataclass(kind) or inspect.isfunction(vars(kind).get("__init__")):
        yield "__init__", arguments(kind)


def surface():
    found = {}
    for module in map(importlib.import_module, MODULES):
        for name in getattr(module, "__all__", ()):
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = arguments(value) if inspect.isfunction(value) else None
            if inspect.isclass(value):
                found |= {f"{path}.{member}": signature for member, signature in members(value)}
    for name, command in typer.main.get_command(app).commands.items():
        found |= {f"recast {name} {option}": None for parameter in command.params for option in parameter.opts}
    return found


def fits(old, new):
    """Whether every call that `old` allows is one that `new` allows."""
    positional = [name for name in old if name[0] != "*"]
    kept = [name.rstrip("=") for name in new[: len(positional)]] == [name.rstrip("=") for name in positional]
    needed = {name for name in new if name[-1] != "=" and not name.startswith(("...", "**"))}
    return kept and needed <= set(old) and {name.rstrip("=") for name in old} <= {name.rstrip("=") for name in new}


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_nothing_released_is_lost(release):
    old, new = json.loads(release.read_text()), surface()
    assert [name for name in old if name not in new] == []
    assert [name for name in old if old[name] is not None and not fits(old[name], new[name])] == []


@pytest.mark.parametrize(
    ("new", "expected"),
    [(["a", "b=", "c=", "*k="], True), (["b=", "a", "*k="], False), (["a", "b", "*k="], False), (["a", "b="], False)],
)
def test_the_comparison_notices_a_break(new, expected):
    assert fits(["a", "b=", "*k="], new) == expected


def test_results_still_save_themselves(tmp_path):
    stored = Path(__file__).parents[1] / "formats/1"
    scan = recast.run_scan({"model": "slepton", "searches": "lep-sleptons", "scan": {"m_slepton": [60, 100]}}, jobs=1)
    assert isinstance(scan, recast.ScanResult) and isinstance(scan.points[0], recast.Result)
    opened = recast.load_scan(stored / "scan.json")
    for result in (recast.load_result(stored / "run.json"), scan.points[0], opened.points[0]):
        assert recast.load_result(result.save(tmp_path / "run")).limits == result.limits
    assert recast.load_scan(opened.save(tmp_path / "scan")).contours == opened.contours
    relic = recast.RelicResult.load(stored / "relic.json")
    assert recast.RelicResult.load(relic.save(tmp_path / "relic")) == relic


@pytest.mark.parametrize(
    "name", ["b-jets-as-leptons", "charged-as-missing", "higgs-to-b-quarks", "photons-in-one-cluster"]
)
def test_models_written_for_the_first_release_run(name, shared_data, monkeypatch):
    cases = shared_data.parent / "cases"
    if not cases.is_dir():
        pytest.skip("needs users' models, in the folder 'cases' beside RECAST_TEST_DATA")
    monkeypatch.setenv("RECAST_PATH", str(cases))
    result = recast.run(cases / f"cards/{name}.yaml", events=10, jobs=1)
    assert all(search.samples[0].events == 10 and search.cutflow for search in result.searches.values())


if __name__ == "__main__":
    print("{\n" + ",\n".join(f" {json.dumps(name)}: {json.dumps(value)}" for name, value in surface().items()) + "\n}")
