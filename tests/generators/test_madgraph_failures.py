"""Every way in which MadGraph fails, played by a stand-in that exits with 0 as MadGraph does.

The log lines are those of MadGraph 3.4.1. test_madgraph_real.py runs the program itself.
"""

import gzip
import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from recast.core.constants import HBAR_C
from recast.core.errors import InputError, RecastError
from recast.core.schema import parse
from recast.events.cache import Cache
from recast.events.slha import parse_slha
from recast.generators.madgraph.driver import record_of
from recast.generators.madgraph.own import caveats, own_run
from recast.generators.madgraph.ufo import Ufo, extend
from recast.generators.settings import MadGraphSettings
from recast.pipeline.generation import as_generated
from recast.pipeline.plan import read_plan

LLP, CTAU, EVENTS = 9000001, 20.0, 200
SETTINGS = {
    "model": "sm",
    "processes": "p p > phi phi",
    "parameters": {f"mass {LLP}": 60, f"decay {LLP}": HBAR_C / CTAU, "dark 1": 0.1},
    "run_card": {"ptj": 25, "pdlabel": "cteq6l1", "pt_min_pdg": {LLP: 5}},
}
RESTRICTION = "Block MASS \n    4 0.0 # MC\n   25 1.25e+02 # MH\n\nDECAY  25 6.4e-03\nBlock YUKAWA\n    4 0.0\n"
STAGES = "launch run\nINFO: compile directory\nINFO: Running Survey\n"


class StandIn:
    """An installation whose two programs run the shell text in `write` and `launch`."""

    def __init__(self, home):
        self.home = home
        (home / "bin").mkdir(parents=True)
        (home / "models/sm").mkdir(parents=True)
        (home / "VERSION").write_text("version = 0.0.1\n")
        for name in ("__init__", "particles", "parameters", "couplings", "vertices", "lorentz"):
            (home / f"models/sm/{name}.py").touch()
        (home / "models/sm/restrict_default.dat").write_text(RESTRICTION)
        self.program("make", "")
        self.program("gfortran", "")
        self.program("mg5_aMC", f'test "$1" = --help || . {home}/write')
        self.program("madevent", f"echo x >> {home}/launches; cat {home}/stages; . {home}/launch")
        (home / "stages").write_text(STAGES)
        self.write(f'cat "$1"; mkdir -p process/bin process/Cards; cp {home}/bin/madevent process/bin')
        self.launch(f"mkdir process/Events/run; cp {home}/events process/Events/run/unweighted_events.lhe.gz")

    def program(self, name, text):
        (self.home / "bin" / name).write_text(f"#!/bin/sh\n{text}\nexit 0\n")
        (self.home / "bin" / name).chmod(0o755)

    def write(self, text):
        (self.home / "write").write_text(text)

    def launch(self, text):
        (self.home / "launch").write_text(text)

    def run(self, **changes):
        return own_run(parse(MadGraphSettings, SETTINGS | changes, "card"), 13000.0, EVENTS, 1)

    def events(self, count=EVENTS, ctau=CTAU, edit=("", ""), cut_off=False):
        """An event file that is sound unless the arguments say otherwise."""
        run_card = "".join(f" {value} = {name} ! comment\n" for name, value in self.run().request.run_card.items())
        slha = f"BLOCK MASS\n {LLP} 6.000000e+01\nBLOCK DARK\n 1 1.000000e-01\nDECAY {LLP} {HBAR_C / CTAU:.6e}\n"
        text = f"<LesHouchesEvents>\n<header>\n<MGRunCard>\n{run_card}</MGRunCard>\n<slha>\n{slha}</slha>\n</header>\n"
        text += "<init>\n2212 2212 6500 6500 0 0 0 0 -4 1\n0.5 0.01 0.5 1\n</init>\n"
        for lengths in np.random.default_rng(1).exponential(ctau, (count, 2)):
            text += "<event>\n4 1 0.5 120 0.008 0.1\n"
            text += "21 -1 0 0 501 502 0 0 60 60 0 0 9\n21 -1 0 0 502 501 0 0 -60 60 0 0 9\n"
            text += "".join(f"{LLP} 1 1 2 0 0 0 0 0 60 60 {length} 9\n" for length in lengths) + "</event>\n"
        text = text[:-60] if cut_off else text + "</LesHouchesEvents>\n"
        assert edit[0] in text
        (self.home / "events").write_bytes(gzip.compress(text.replace(*edit).encode()))


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    made = StandIn(tmp_path / "mg")
    monkeypatch.setenv("PATH", f"{made.home / 'bin'}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("RECAST_MADGRAPH", str(made.home))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    return made


@pytest.fixture
def failure(stand_in, tmp_path):
    def message(run=None):
        with pytest.raises(RecastError) as raised:
            (run or stand_in.run()).events(Cache(tmp_path / "cache"), 1)
        assert not list(tmp_path.glob("cache/madgraph/*/*"))
        assert Path(str(raised.value).rpartition("The whole log is ")[2]).is_file()
        assert f"mass {LLP} = 60.0" in str(raised.value)  # the point
        return str(raised.value)

    return message


def test_a_damaged_cache_entry_is_made_again(stand_in, tmp_path):
    """It also shows that the file which the other tests spoil is accepted as it stands."""
    stand_in.events()
    cache, launches = Cache(tmp_path / "cache"), stand_in.home / "launches"
    file = stand_in.run().events(cache, 1).index.path
    assert stand_in.run().events(cache, 2).index.path == file and launches.read_text() == "x\n"
    file.write_bytes(file.read_bytes()[:-100])
    assert stand_in.run().events(cache, 1).index.events == EVENTS and launches.read_text() == "x\nx\n"
    assert not list(tmp_path.glob("recast-madgraph-*"))
    assert record_of(file) == stand_in.run().provenance()


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        ({"count": 150}, "holds 150 events, not 200"),
        ({"cut_off": True}, "event 200: it is cut off"),
        ({"ctau": 0}, "gives cτ = 20 mm, but its mean in the events is 0 mm"),
        ({"ctau": 1.5 * CTAU}, "gives cτ = 20 mm, but its mean in the events is "),
        ({"edit": ("6.000000e+01", "6.000100e+01")}, f"'mass {LLP}' was set to 60, but the events have 60.001"),
        ({"edit": (f"{HBAR_C / CTAU:.6e}", "1.0")}, f"'decay {LLP}' was set to 9.866349e-15, but the events have 1:"),
        ({"edit": ("BLOCK DARK", "BLOCK OTHER")}, "the model has no parameter 'dark 1'"),
        ({"edit": ("25 = ptj", "20.0 = ptj")}, "'ptj' was set to 25, but the run card has 20.0"),
        ({"edit": ("cteq6l1", "nn23lo1")}, "'pdlabel' was set to cteq6l1"),
        ({"edit": (": 5.0}", ": 6.0}")}, "'pt_min_pdg' was set to"),
        ({"edit": ("6500 6500", "4000 4000")}, "at 8000 GeV, not protons at 13000"),
        ({"edit": ("0.5 0.01", "0.0 0.01")}, "its cross section is 0 pb"),
    ],
)
def test_an_event_file_that_is_not_the_requested_one_is_refused(stand_in, failure, spoil, message):
    stand_in.events(**spoil)
    assert message in failure()


def test_a_sample_without_the_long_lived_particle_is_refused(stand_in, failure):
    stand_in.events()
    assert "none of the long-lived particles [35]" in failure(replace(stand_in.run(), long_lived=(35,)))


def test_a_computed_width_of_zero_is_refused(stand_in, failure):
    stand_in.events(edit=(f"{HBAR_C / CTAU:.6e}", "0"))
    assert "computed as zero" in failure(stand_in.run(parameters={f"mass {LLP}": 60, f"decay {LLP}": "auto"}))


def test_a_width_set_beside_a_decay_chain_draws_a_warning(stand_in):
    chain, plain = (parse(MadGraphSettings, SETTINGS | {"processes": p}, "") for p in ("p p > h, h > a a", "p p > h"))
    assert f"'decay {LLP}'" in caveats(chain)[0] and not caveats(plain)


def test_silence_is_not_success(stand_in, failure):
    stand_in.launch("")
    assert "It wrote no event file" in failure()
    stand_in.write("")
    assert "It wrote no process folder" in failure()


def test_an_error_in_the_log_counts_even_beside_a_sound_file(stand_in, failure):
    stand_in.events()
    (stand_in.home / "stages").write_text("launch run\nWARNING: invalid set command ptx 3\n")
    message = failure()
    assert "while setting the cards" in message and "invalid set command ptx 3" in message


def test_an_ignored_setting_ends_the_run_at_once(stand_in, failure):
    stand_in.launch("echo 'WARNING: invalid set command ptx 3'; sleep 300")
    assert failure(stand_in.run(timeout="100 s")).startswith("MadGraph failed while")


def test_a_failure_names_its_stage_and_cause(stand_in, failure):
    log = (
        "import model ./recast_ufo\ngenerate p p > phi phi\n" + "INFO: noise\n" * 50 + '\x1b[1;31mCommand "import '
        'process.mg5" interrupted in sub-command:\n"generate p p > phi phi" with error:\n'
        "InvalidCmd : No particle phi in model\x1b[0m\ncommand not executed: output process\n"
    )
    (stand_in.home / "log").write_text(log)
    stand_in.write(f"cat {stand_in.home}/log")
    message = failure()
    assert message.startswith("MadGraph failed while finding the diagrams, for 'p p > phi phi' at 13 TeV")
    assert "InvalidCmd : No particle phi in model\n" in message
    assert "noise" not in message and "\x1b" not in message


def test_the_cause_is_found_in_a_sub_job(stand_in, failure):
    job = "process/SubProcesses/P1_gg/G2"
    stand_in.launch(
        f"mkdir -p {job} {job}0; echo fine > {job}0/log.txt; echo 'Fortran runtime error: End of file' > {job}/log.txt;"
        "echo 'Survey return zero cross section.'"
    )
    message = failure()
    assert "while integrating" in message
    assert f"{job}/log.txt:\n    Fortran runtime error: End of file" in message


def test_a_crash_and_a_time_out_are_told_apart(stand_in, failure):
    stand_in.launch("exit 3")
    assert "ended with status 3 while integrating" in failure()
    stand_in.launch("sleep 300")
    assert "was stopped at its time-out of 1 s" in failure(stand_in.run(timeout="1 s"))


def test_a_missing_madgraph_is_one_message_before_any_work(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("RECAST_MADGRAPH", str(tmp_path / "absent"))
    done = cli("run", "dark-photon", "--generator", "madgraph")
    assert done.returncode == 2 and len(done.stderr.splitlines()) == 1
    assert "there is no MadGraph" in done.stderr and not (tmp_path / "results").exists()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"model": "not_shipped"}, "neither a folder nor one of the models"),
        ({"model": "/no/such/ufo"}, "no such folder"),
        ({"model": None}, "model: is missing"),
        ({"restriction": "ckm"}, "has no restrict_ckm.dat"),
        ({"program": "/bin/sh"}, "not the bin/mg5_aMC of a MadGraph installation"),
    ],
)
def test_what_cannot_work_is_refused_without_a_run(stand_in, changes, message):
    with pytest.raises(InputError, match=message):
        stand_in.run(**changes)
    assert not (stand_in.home / "launches").exists()


def planned(name, section, **parameters):
    plan = read_plan({"model": name, "generator": {"madgraph": section}}, parameters)
    return as_generated(plan.model.processes_with_lepton(13000.0), 13000.0, plan, plan.model)


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ({"run_card": {"ptl": 30}}, "takes no cuts"),
        ({"processes": "p p > h"}, "has its own"),
        ({"parameters": {"mass 9000001": 5}}, "follows from the parameters"),
    ],
)
def test_a_built_in_model_refuses_what_would_spoil_its_normalisation(stand_in, section, message):
    with pytest.raises(InputError, match=message):
        planned("dark-photon", section)


@pytest.mark.parametrize("name", ["dark-photon", "charged-parent", "dark-radiation", "slepton", "inelastic-dm"])
def test_one_madgraph_sample_serves_every_lifetime(stand_in, name):
    short, long = (planned(name, {}, ctau=ctau) for ctau in ("0", "inf"))
    assert [process.source for process in short] == [process.source for process in long]
    assert len({process.source.identity for process in short}) == len(short)


def test_an_extension_leaves_its_parameters_free_and_the_rest_restricted(tmp_path):
    (tmp_path / "extension.py").touch()
    standard = Ufo((("__init__.py", b""), ("restrict_default.dat", RESTRICTION.encode())))
    entries = ["mass 25", "mass 35", "decay 25", "decay 35", "dark 1", "dark 4"]
    card = dict(extend(standard, tmp_path / "extension.py", entries).files)["restrict_default.dat"].decode()

    spectrum = parse_slha(card, "card")
    assert (spectrum.masses[4], spectrum.masses[25], spectrum.widths[25]) == (0, 125, 6.4e-3)
    assert len({spectrum.masses[35], spectrum.widths[35], *spectrum.blocks["dark"].values(), 0, 1}) == 6
