"""A validation must be able to fail."""

import json
import math

import pytest

from recast.search import Check


@pytest.mark.parametrize(
    ("value", "settings", "status"),
    [
        (12, {"tolerance": 0.25}, "pass"),
        (13, {"tolerance": 0.25}, "FAIL"),
        (math.nan, {"tolerance": 0.25, "known_ratio": 0.6}, "FAIL"),
        (13, {"within": 4}, "pass"),
        (6, {"tolerance": 0.25, "known_ratio": 0.6}, "known disagreement"),
        (4, {"tolerance": 0.25, "known_ratio": 0.6}, "FAIL"),
        (8.5, {"tolerance": 0.05, "known_ratio": 0.93}, "FAIL"),  # a tight row may not drift far
        (99, {}, "shown"),
    ],
)
def test_status(value, settings, status):
    assert Check("x", value, 0.1, 10, "source", **settings).status == status


@pytest.mark.parametrize(
    ("arguments", "flags", "exit_status"),
    [("1.1, 0", [], 0), ("2, 0", [], 1), ("1.5, 0", [], 0), ("1.5, 0", ["--strict"], 1)],
)
def test_exit_status(cli, tmp_path, arguments, flags, exit_status):
    (tmp_path / "validation.py").write_text(
        "import numpy\nfrom recast.search import Check\n"
        f"def validate(validation): yield Check('x', {arguments}, numpy.int64(1), 'source', 0.2, known_ratio=1.5)"
    )
    done = cli("validate", tmp_path, "--json", "--out", "out", *flags)
    assert done.returncode == exit_status
    assert json.loads(done.stdout)["passed"] == (exit_status == 0)
    page = (tmp_path / "out/validation.md").read_text()
    assert ("These fail" in page, "| x |" in page) == (arguments == "2, 0", arguments != "1.1, 0")
