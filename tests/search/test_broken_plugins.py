"""A broken plug-in is named with its line and its fault, and the others still run."""

import json

import pytest
from plugin_kit import METADATA, MODEL, SEARCH, write, write_card, write_search

import recast

POINT = "from recast.search import PointSearch\nclass P(PointSearch):\n    def evaluate(self, model):\n        return "
POINT_METADATA = {"search.yaml": "title: A point\nsqrt_s: 200"}
FLOW = 'Cutflow(decays).cut("near", ak.any(near, axis=1))'
PLOT = "    distributions: {d: {title: t, x: X, y: X}}\n".replace(
    "X", "{variable: r, label: r, low: 0, high: 1, bins: 2}"
)

# The search's code, its other files, and what the message must say.
FAULTS = {
    "syntax": (SEARCH.replace("decays):", "decays)"), {}, "search.py, line 5: SyntaxError"),
    "import": ("import no_such_module\n" + SEARCH, {}, "line 1: ModuleNotFoundError: No module named 'no_such_module'"),
    "unknown name": (SEARCH.replace("Cutflow, ", "CutFlow, "), {}, "line 2: recast.search of this release"),
    "neighbour": ("import cuts\n" + SEARCH, {"cuts.py": ""}, "line 1: import the plug-in's own files with a dot"),
    "second file": ("from . import cuts\n" + SEARCH, {"cuts.py": "\n1 / 0"}, "cuts.py, line 2: ZeroDivisionError"),
    "exit": ("raise SystemExit(0)", {}, "line 1: SystemExit"),
    "no class": ("", {}, "must define one subclass of Search, but defines 0"),
    "no select": (SEARCH.replace("def select", "def selection"), {}, "line 4: Near lacks the method select"),
    "no code": (None, {}, "lacks the file search.py"),
    "no metadata": (SEARCH, {"search.yaml": None}, "search.yaml: cannot be read"),
    "no luminosity": (
        SEARCH,
        {"search.yaml": METADATA.replace("luminosity_ifb: 100", "")},
        "luminosity_ifb: is missing",
    ),
    "later format": (SEARCH, {"search.yaml": METADATA + "    format: 2\n"}, "reads format 1, not 2"),
    "no table": (SEARCH, {"tables.yaml": "t: {file: gone.csv, outside: zero}"}, "gone.csv: cannot be read"),
    "no detector": (SEARCH, {"search.yaml": METADATA + "    detector: atlsa\n"}, "did you mean 'atlas'"),
    "prepare": (SEARCH + "    def prepare(self, model):\n        model.m_x\n", {}, "line 9: AttributeError"),
    "select": (SEARCH.replace("decay_r", "decay_rho"), {}, "line 6: AttributeError: no field named 'decay_rho'"),
    "list for a cut": (SEARCH.replace("ak.any(near, axis=1)", "near"), {}, "line 7: 'near' needs one value per event"),
    "no axis": (SEARCH.replace("near, axis=1", "near"), {}, "line 7: ak.any() without an axis mixes all events"),
    "len": (SEARCH.replace("ak.any(near, axis=1)", "len(near) > 1"), {}, "line 7: the cut 'near' is the same for all"),
    "no codes": (SEARCH.replace("decays.llps", "decays.particles()"), {}, "line 6: particles() needs PDG codes"),
    "percent": (SEARCH, {"search.yaml": METADATA + "    signal_error: 20\n"}, "write 0.2 for 20%"),
    "bare energy": (POINT + "True", {"search.yaml": "title: A point\nsqrt_s: 13"}, "sqrt_s: needs its unit: '13 TeV'"),
    "lost step": (
        "from . import cuts\n" + SEARCH,
        {"cuts.py": "def veto(flow, passes):\n    flow.cut('veto', passes)\n    return flow"},
        "cuts.py, line 2: this step is lost",
    ),
    "no region": (
        SEARCH.replace('"signal"', '"sr"'),
        {},
        "line 5: select() returns no cutflow for the region 'signal'",
    ),
    "no return": (SEARCH.replace("return ", ""), {}, "line 5: select() must return a dict"),
    "changing steps": (SEARCH.replace('"near",', "str(decays.key[0]),"), {}, "the same regions and steps"),
    "foreign rows": (SEARCH.replace(FLOW, "Cutflow(decays.llps).cut('x', True)"), {}, "line 7"),
    "no variable": (SEARCH, {"search.yaml": METADATA + PLOT}, "unknown variable 'r'"),
    "evaluate": (POINT + "1 / 0", POINT_METADATA, "line 4: ZeroDivisionError"),
    "no finding": (POINT + "True", POINT_METADATA, "line 3: evaluate() must return a Finding"),
}


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    """A card, a search that works, and its result alone."""
    folder = tmp_path_factory.mktemp("sound")
    card, search = write_card(folder), write_search(folder / "near")
    return card, search, recast.run(card, searches=[search], jobs=1).searches["near"]


@pytest.mark.parametrize("fault", FAULTS)
def test_the_fault_is_named_and_the_other_search_runs(fault, sound, tmp_path):
    (code, files, expected), (card, good, alone) = FAULTS[fault], sound
    broken = write_search(tmp_path / "broken", code, files)
    result = recast.run(card, searches=[broken, good], jobs=1)
    assert result.searches["near"] == alone
    assert result.searches["broken"].excluded is None
    assert result.searches["broken"].mu_limit.observed is None
    assert expected in next(w for w in result.warnings if w.startswith(f"broken is broken: {broken}"))
    with pytest.raises(recast.InputError) as alone_error:
        recast.run(card, searches=[broken], jobs=1)
    assert expected in str(alone_error.value)


@pytest.mark.parametrize("fault", ["syntax", "select"])
def test_the_exit_status_shows_it(fault, sound, tmp_path, cli):
    card, good, _ = sound
    broken = write_search(tmp_path / "broken", "print('chatter')\n" + FAULTS[fault][0])
    done = cli("run", card, "--set", "ctau=1km", "--search", broken, "--search", good, "--jobs", 1, "--json")
    result = json.loads(done.stdout)
    assert done.returncode == 1
    assert [result["excluded"], result["searches"]["near"]["excluded"]] == [None, False]
    assert result["verdict"].startswith("Undecided")
    assert cli("run", card, "--search", broken, "--jobs", 1).returncode == 2


def test_a_wrong_option_or_name_is_the_cards_fault(sound, tmp_path):
    card, good, _ = sound
    searches = [good, write_search(tmp_path / "other")]
    with pytest.raises(recast.InputError, match="search_options: other: unknown key 'cut'"):
        recast.run({"model": str(card.with_suffix(".py")), "search_options": {"other": {"cut": 1}}}, searches=searches)
    with pytest.raises(recast.InputError, match="unknown search 'neer'"):
        recast.run(card, searches=[good, "neer"])


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [("def processes", "def process", "Name it processes"), ("[Process(", "[Proces(", "NameError")],
)
def test_a_broken_model_is_named(old, new, expected, sound, tmp_path, cli):
    write(tmp_path, {"toy.py": MODEL.replace(old, new), "toy.yaml": "model: toy.py"})
    done = cli("run", "toy.yaml", "--search", sound[1], "--jobs", 1)
    assert done.returncode == 2
    assert "toy.py, line " in done.stderr
    assert expected in done.stderr


def test_a_broken_validation_fails_and_the_next_one_runs(tmp_path, cli):
    passing = "from recast.search import Check\ndef validate(v):\n    yield Check('x', 1, 0, 1, 'unity', 0.1)"
    for name, code in (
        ("raises", "def validate(v):\n    yield 1 / 0"),
        ("empty", "def validate(v): pass"),
        ("fine", passing),
    ):
        write_search(tmp_path / name, files={"validation.py": code})
    done = cli("validate", "raises", "empty", "fine", "--json")
    checks = json.loads(done.stdout)["checks"]
    assert done.returncode == 1
    assert [rows[0]["status"] for rows in checks.values()] == ["FAIL", "FAIL", "pass"]
    assert "validation.py, line 2: ZeroDivisionError" in checks["raises"][0]["source"]
    assert "line 2" in cli("validate", "raises").stdout
