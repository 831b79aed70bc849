"""Scans of a stranger's UFO model on MadGraph itself. Each sample takes about four CPU minutes.

Beside what test_madgraph_real.py needs, set RECAST_TEST_HEAVY_N to the folder of SM_HeavyN_CKM_AllMasses_LO.
"""

import math
import os
import re
from pathlib import Path

import pytest
import yaml

import recast
from recast.core.constants import HBAR_C
from tests.generators.test_madgraph_real import NATIVE, _lasting_cache, needs_program  # noqa: F401

UFO = os.environ.get("RECAST_TEST_HEAVY_N")
pytestmark = [needs_program, pytest.mark.skipif(not UFO, reason="needs the UFO model: set RECAST_TEST_HEAVY_N")]

FERMI, SIN2 = 1.17456e-5, 0.231  # the model's
MASSES = {"e": 0.0, "mu": 0.10566, "tau": 1.777, "u": 0.0, "c": 1.27}


@pytest.fixture
def card():
    """The manual's."""
    page = (Path(__file__).parents[2] / "docs/scanning-your-own-model.md").read_text(encoding="utf-8")
    content = yaml.safe_load(re.findall(r"```yaml\n(.*?)```", page, re.DOTALL)[0])
    content["generator"]["madgraph"] |= NATIVE | {"model": UFO}
    return content


def analytic_ctau(mass, mixing):
    """In m, of a Majorana neutrino that mixes with ν_μ, for free quarks (Bondarenko et al., arXiv:1805.08567).

    The charged currents neglect the lighter of two masses, and the neutral ones the light quarks' and the electron's.
    """

    def charged(heaviest):
        x = (heaviest / mass) ** 2
        return 1 - 8 * x + 8 * x**3 - x**4 - 12 * x**2 * math.log(x) if x < 1 else 0.0

    def neutral(fermion, left, right):
        x = (MASSES[fermion] / mass) ** 2
        if not 0 < x < 0.25:
            return (left**2 + right**2) * (x == 0)
        root = math.sqrt(1 - 4 * x)
        logarithm = 2 * math.log((1 - root) / (1 + root))
        first = (1 - 14 * x - 2 * x**2 - 12 * x**3) * root + 12 * x**2 * (x**2 - 1) * logarithm
        second = x * (2 + 10 * x - 12 * x**2) * root + 6 * x**2 * (1 - 2 * x + 2 * x**2) * logarithm
        return (left**2 + right**2) * first + 4 * left * right * second

    total = 4 * charged(MASSES["mu"]) + 3 * charged(MASSES["c"]) + charged(MASSES["tau"]) + 1  # the last is ννν̄
    total += sum(neutral(lepton, SIN2 - 0.5 + (lepton == "mu"), SIN2) for lepton in ("e", "mu", "tau"))
    total += 3 * sum(neutral(quark, 0.5 - 2 / 3 * SIN2, -2 / 3 * SIN2) for quark in ("u", "c"))
    total += 6 * neutral("u", SIN2 / 3 - 0.5, SIN2 / 3)
    return HBAR_C / 1000 / (2 * total * FERMI**2 * mass**5 * mixing**2 / (192 * math.pi**3))


def test_a_heavy_neutral_lepton_has_a_contour_from_one_sample_for_each_mass(card):
    result = recast.run_scan(card, jobs=1)
    assert not result.failures
    assert len({str(sample["madgraph"]["commands"]) for sample in result.samples}) == len(card["scan"]["mN1"])
    assert all(result.contours[name][0].observed for name in card["searches"])
    for point in (point for point in result.points if point.coordinates["VmuN1"] == 1e-3):
        ratio = point.derived["ctau_m"] / analytic_ctau(*point.coordinates.values())
        print(point.coordinates, point.derived, ratio)
        assert ratio == pytest.approx(1, abs=0.1)


def test_a_rescaled_point_agrees_with_a_run_at_its_own_mixing(card):
    del card["scan"], card["labels"]
    results = []
    for made_at in (1e-4, 1e-3):
        card["generator"]["madgraph"]["parameters"]["VmuN1"] = made_at
        results.append(recast.run(card, {"mN1": 3.5, "VmuN1": 1e-3}, jobs=1))
    rescaled, fresh = results
    print(rescaled.derived, fresh.derived)
    assert any("events are made at VmuN1 = 0.0001" in warning for warning in rescaled.warnings)
    assert rescaled.derived == pytest.approx(fresh.derived, rel=0.03)  # each is integrated to about 1%
    for name in card["searches"]:
        a, b = (result.searches[name].regions["decay-volume"] for result in results)
        print(name, a.signal, a.signal_error, b.signal, b.signal_error)
        assert abs(a.signal - b.signal) < 3 * math.hypot(a.signal_error, b.signal_error)
