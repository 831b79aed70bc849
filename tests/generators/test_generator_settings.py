"""The card's generator section, and the MadGraph commands that it becomes."""

import contextlib
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from recast.core.errors import InputError
from recast.core.schema import parse
from recast.generators.madgraph.commands import Request, with_jets
from recast.generators.settings import Generator
from recast.pipeline.card import load_card

SOUND = {"model": "sm", "processes": ["p p > w+ h"]}


def commands(section, events=10, seed=1):
    settings = parse(Generator, {"madgraph": SOUND | section}, "card").madgraph
    request = Request(settings, 13000.0, events, seed, settings.restriction)
    return [*request.process_commands, *request.launch_commands]


def places(text):
    """The text in every place from which a value reaches MadGraph."""
    return [
        {"processes": [f"p p > h {text}"]},
        {"groups": {text: ["a"]}},
        {"groups": {"x": [text]}},
        {"parameters": {f"mass 25{text}": 1}},
        {"parameters": {"mass 25": text}},
        {"run_card": {text: 1}},
        {"run_card": {"pdlabel": text}},
        {"run_card": {"pt_min_pdg": {text: 1}}},
        {"restriction": text},
    ]


@pytest.mark.parametrize("text", ["a; shell id", "a\n!id", "a\rdone", "a # b", "a\\", "`id`", "scan:[1]", "a --x", "é"])
def test_a_value_cannot_become_a_command(text):
    for section in places(text):
        with pytest.raises(InputError, match=r"^card: madgraph\."):
            commands(section)


@given(st.text(st.sampled_from("a1 .+-;#!\n\r\t\\'\"$(){}:=[]@&|>\x85\u2028"), max_size=6))
def test_whatever_is_accepted_stays_within_its_line(text):
    for section in places(text):
        with contextlib.suppress(InputError):
            lines = commands(section)
            assert all(re.fullmatch(r"[ -~]+", line) and not set(line) & set(";#!\\'\"`") for line in lines)
            assert lines.count("done") == 2


@pytest.mark.parametrize(
    ("process", "expected"),
    [
        ("p p > t t~", "p p > t t~ j j"),
        ("p p > f- f+, f- > e- dm", "p p > f- f+ j j, f- > e- dm"),
        ("p p > z > x1+ x1- / h", "p p > z > x1+ x1- j j / h"),
        ("p p > go go $ ul", "p p > go go j j $ ul"),
        ("p p > w+ h QED<=2 NP=0, h > b b~", "p p > w+ h j j QED<=2 NP=0, h > b b~"),
        ("p p > n2 n1 NP^2==2", "p p > n2 n1 j j NP^2==2"),
        ("p p > w+{0} h QCD>0", "p p > w+{0} h j j QCD>0"),
    ],
)
def test_extra_jets_join_the_production(process, expected):
    assert (with_jets(process, 2), with_jets(process, 0)) == (expected, process)


def test_the_commands_hold_what_the_card_asks_for():
    section = {"parameters": {"DECAY 25": "Auto", "mass 025": 130}, "run_card": {"xqcut": 40}, "extra_jets": 1}
    lines = commands(section | {"groups": {"ll": "e+ e-"}})
    order = [
        "define ll = e+ e-",
        "generate p p > w+ h",
        "add process p p > w+ h j",
        "done",
        "set param_card mass 25 130.0",
        "set param_card decay 25 auto",
        "set run_card ickkw 1",
        "set run_card xqcut 40",
        "set run_card nevents 10",
        "set run_card ebeam2 6500.0",
        "set run_card time_of_flight 0.0",
    ]
    assert sorted(order, key=lines.index) == order


def test_seeds_differ_and_stay_in_madgraphs_range():
    seeds = [int(line.split()[-1]) for seed in (0, 1, 2**70) for line in commands({}, seed=seed) if "iseed" in line]
    assert len(set(seeds)) == 3 and all(0 < seed < 30081**2 for seed in seeds)


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ({"madgraph": {"run_card": {"NEvents": 5}}}, "nevents is set by the card's 'events'"),
        ({"madgraph": {"extra_jets": 1, "run_card": {"ickkw": 0}}}, "jets count twice"),
        ({"madgraph": {"parameters": {"mass 25": "auto"}}}, "only a width"),
        ({"madgraph": {"parameters": {"mass h": 1}}}, "an index: 'mass 25'"),
        ({"madgraph": {"processes": "generate p p > h"}}, "process alone"),
        ({"madgraph": {"processes": "p p > h [QCD]"}}, "leading-order"),
        ({"madgraph": {"runtime": "in-process"}}, "Choose from apptainer, docker, native, podman"),
        ({"pythia": {"runtime": "podman"}}, "needs an 'image'"),
        ({"pythia": {"runtime": "podman", "image": "--privileged"}}, "not an image's name"),
        ({"pythia": {"image": "worker"}}, "an image needs 'runtime"),
        ({"pythia": {"timeout": "1 min"}}, "add 'runtime: native'"),
        ({"pythia": {"runtime": "native", "timeout": 5}}, "needs a unit"),
        ("herwig", "Choose from madgraph, pythia"),
    ],
)
def test_a_wrong_section_names_its_fix(section, message):
    with pytest.raises(InputError, match=message):
        load_card({"model": "dark-photon", "generator": section})


def test_paths_start_at_the_card_and_a_stored_card_reads_again(tmp_path):
    (tmp_path / "my_ufo").mkdir()
    (tmp_path / "card.yaml").write_text(
        "model: dark-photon\ngenerator:\n  pythia: {runtime: apptainer, image: worker.sif, timeout: 2 min}\n"
        "  madgraph: {program: mg/bin/mg5_aMC, model: my_ufo, run_card: {pt_min_pdg: {6: 50}, cut_decays: true}}\n"
    )
    card, _ = load_card(tmp_path / "card.yaml")
    pythia, madgraph = card.generator.pythia, card.generator.madgraph
    assert (card.generator.name, pythia.image, pythia.timeout) == ("madgraph", str(tmp_path / "worker.sif"), 120)
    assert (madgraph.program, madgraph.model) == (str(tmp_path / "mg/bin/mg5_aMC"), str(tmp_path / "my_ufo"))
    assert load_card(card.model_dump(mode="json"))[0].generator == card.generator
    assert load_card(tmp_path / "card.yaml", generator="pythia")[0].generator.pythia == pythia
