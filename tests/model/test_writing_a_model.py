"""The examples of docs/writing-a-model.md, and copies of the built-in models as a user's own."""

import math
import re
import shlex
import shutil
from pathlib import Path

import pytest
from plugin_kit import blocks, page, write

import recast
import recast.cosmology
import recast.model
from recast.core import catalog
from recast.model.loader import load_model
from recast.pipeline.card import load_card

PAGE = page("writing-a-model")


def test_the_pages_examples_are_what_new_model_writes_and_its_commands_work(cli):
    commands = "".join(code for kind, code in blocks(PAGE) if kind == "console").splitlines()
    for _, _, *arguments in map(shlex.split, commands):
        quick = ["--events", 60, "--jobs", 1] * (arguments[0] in ("run", "scan"))
        quick += ["--search", "atlas-susy-2018-14"] * bool(quick and "my-charged" in arguments[1])
        done = cli(*arguments, *quick, *["--no-plots"] * (arguments[0] == "run"))
        assert done.returncode == 0, (arguments, done.stderr)
    shown = [code.removeprefix("# ").split("\n", 1) for _, code in blocks(PAGE) if code.startswith("# my-")]
    assert len(shown) == 5 and all(Path(name).read_text(encoding="utf-8") == code for name, code in shown)

    assert recast.load_result("results/my-charged").limits["atlas-susy-2018-14"].mu < 0.3
    points = recast.load_scan("results/my-charged-scan").points
    assert len(points) == 33 and {point.excluded for point in points} == {True, False}
    assert recast.load_result("results/my-higgs").derived["cross_section_pb"] == pytest.approx(4.858)
    # micrOMEGAs gives 0.0621 at λ = 0.15, and the density of a freeze-out goes nearly as 1/λ².
    freeze_in, freeze_out = recast.RelicResult.load("results/my-relic-relic").solutions
    assert freeze_in < 1e-10 and freeze_out == pytest.approx(0.15 * math.sqrt(0.0621 / 0.12), rel=0.05)


def test_the_page_names_everything_public():
    assert {*recast.model.__all__, *recast.cosmology.__all__} <= {*re.findall(r"[` (](\w+)(?=[`(])", PAGE)}


@pytest.fixture
def copied(tmp_path, monkeypatch):
    def copy(name):
        shutil.copytree(catalog.index("model")[name].parent, tmp_path / "models/my_model")
        monkeypatch.setenv("RECAST_PATH", str(tmp_path))
        return tmp_path / "models/my_model"

    return copy


@pytest.mark.parametrize("name", [name for name in catalog.index("model") if name not in ("external", "spectrum")])
def test_a_copy_of_any_model_works_alone(name, copied):
    copied(name)
    own, built_in = (recast.run(card, searches=[], jobs=1) for card in ("my-model", name))
    assert own.model == "my-model"
    assert (own.derived, own.limits, own.cosmology) == (built_in.derived, built_in.limits, built_in.cosmology)


@pytest.mark.parametrize(
    ("name", "search", "axes"),
    [
        ("dark-photon", "atlas-susy-2019-14", {"lambda_hs": [1e-4, 3e-2], "g_d": [1e-10, 1e-9]}),
        ("slepton", "atlas-susy-2018-14-grid", {"m_slepton": [300, 800], "ctau": ["1 cm", "10 cm"]}),
    ],
)
def test_a_copy_scans_on_several_workers(name, search, axes, copied, tmp_path):
    copied(name)
    own, built_in = (
        recast.run_scan({"model": model, "scan": axes}, searches=[search], events=80, jobs=jobs)
        for model, jobs in (("my-model", 2), (name, 1))
    )
    assert not own.failures and any(point.excluded for point in own.points)
    assert [(p.limits, p.cosmology) for p in own.points] == [(p.limits, p.cosmology) for p in built_in.points]
    assert (own.contours, own.relic) == (built_in.contours, built_in.relic)
    references = (own.save(tmp_path / "out", plots=False) / "references.bib").read_text()
    assert ("2507.15930" in references) == (name == "dark-photon")


def test_an_edit_of_a_copy_counts_and_leaves_the_original(copied):
    relic = copied("dark-photon") / "relic.py"
    relic.write_text(relic.read_text().replace("        decay.omega_h2,\n", "        2 * decay.omega_h2,\n"))
    own, built_in = (recast.relic(name).cosmology["omega_h2"] for name in ("my-model", "dark-photon"))
    assert own == 2 * built_in


def test_an_edited_decay_does_not_take_the_cached_events(copied):
    def keys():
        return [chunk.key for chunk in recast_model().processes(13600)[0].source.chunks(10, 1)]

    def recast_model():
        return load_model("my-model")(m_chi1=1, delta=0.1, m_a=5, alpha_d=0.1)

    decay, before = copied("inelastic-dm") / "decay.py", keys()
    assert keys() == before
    decay.write_text(decay.read_text().replace("rest + q**2 * (3 - beta2)", "rest"))
    assert keys() != before


def test_a_card_called_model_yaml_gives_no_defaults(tmp_path, copied):
    folder = copied("gluino")
    write(folder, {"model.yaml": "model: model.py\nscan: {m_lsp: [1, 2]}"})
    card = {"model": str(folder), "parameters": {"m_gluino": 1000, "m_lsp": 10, "ctau": "1 m"}}
    assert load_card(card)[0].searches == ("auto",)


def test_a_slip_in_model_yaml_names_the_file(copied):
    write(copied("gluino"), {"model.yaml": "paramters: {}"})
    with pytest.raises(recast.InputError, match=r"my_model/model\.yaml.*did you mean 'parameters'"):
        recast.run("my-model")
