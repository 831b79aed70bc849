"""Fixtures for all tests."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

SHARED_DATA = Path(os.environ.get("RECAST_TEST_DATA", Path(__file__).parents[2] / "shared" / "data"))

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _private_cache(tmp_path_factory):
    """One cache for the whole test run, so that tests share their samples and leave the user's cache alone."""
    base = tmp_path_factory.getbasetemp()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RECAST_CACHE", str((base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "cache"))
        patch.delenv("RECAST_PATH", raising=False)
        yield


@pytest.fixture(scope="session")
def shared_data():
    """The folder of published likelihoods and real event files, which are not part of the project."""
    if not SHARED_DATA.is_dir():
        pytest.skip("needs third-party data files: set RECAST_TEST_DATA to their folder")
    return SHARED_DATA


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Run the command in this process, from an empty folder. Gives its exit status and its two outputs."""
    from recast.cli import main

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("signal.signal", lambda *_: None)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["recast", *map(str, arguments)])
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main()
        return subprocess.CompletedProcess(arguments, stop.value.code or 0, *capsys.readouterr())

    return run
