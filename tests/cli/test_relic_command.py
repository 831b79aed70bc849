import json

import pytest

import recast
from recast.model.loader import load_model

PLUGIN = '''"""A particle that annihilates with a constant σv."""

import math

from recast.cosmology import Boltzmann, Cosmology, Rate, Species, omega_h2
from recast.model import Model


class Wimp(Model):
    sigma_v: float

    @property
    def ctau_mm(self):
        return None

    def processes(self, sqrt_s):
        return []

    def cosmology(self, bath):
        chi = Species("x", 100.0, 2)
        system = Boltzmann(bath, [chi], 100.0, 0.01)
        rate = Rate(200.0, 2 * chi.log_scaled_density(system.temperature) + math.log(self.sigma_v / 2))
        system.add("pair", (), (chi, chi), rate)
        return Cosmology("omega_h2", omega_h2(100.0, system.solve().total))

    def solvable(self):
        return {"sigma_v": (1e-11, 1e-7)}
'''


def test_the_folder_holds_what_the_command_printed(cli, tmp_path):
    done = cli("relic", "dark-radiation", "--solve", "y", "--target", "0.05", "--json", "--seed", "3")
    printed, folder = json.loads(done.stdout), tmp_path / "results/dark-radiation-relic"
    assert (done.returncode, printed["format"], printed["cosmology"]["treatment"]) == (0, 1, "full")
    assert printed["solve"]["points"][0]["cosmology"]["delta_neff"] == pytest.approx(0.05, rel=1e-3)
    assert {"yields.png", "yields.pdf", "card.yaml"} <= {path.name for path in folder.iterdir()}
    assert json.loads(recast.RelicResult.load(folder).to_json()) == printed
    assert recast.relic(folder / "card.yaml").cosmology == printed["cosmology"]


def test_a_lifetime_is_solved_for_in_metres():
    by_coupling, by_lifetime = (recast.relic("dark-radiation", solve=name, target=0.01) for name in ("y", "ctau"))
    assert by_lifetime.solutions == pytest.approx([by_coupling.solve.points[0].derived["ctau_m"]], rel=1e-3)


def test_the_cards_value_of_what_is_solved_for_need_not_fit():
    result = recast.relic("inelastic-dm", {"m_chi1": 10.71, "delta": 0.27}, solve="m_a")
    assert result.solutions[0] == pytest.approx(30.45, rel=0.05)  # BP3
    assert "does not fit" in result.warnings[-1]
    with pytest.raises(recast.InputError, match="closes"):
        recast.relic("inelastic-dm", {"m_chi1": 10.71, "m_a": 11}, solve="m_a")


@pytest.mark.parametrize(("t_rh", "y", "loose"), [(1e5, 2.6e-12, False), (27, 1e-7, True)])
def test_a_solution_that_the_density_does_not_fix_is_flagged(t_rh, y, loose):
    """Below its freeze-out temperature, F is made by the gauge coupling and decays whatever y is."""
    point = {"m_f": 800, "m_s": 100, "t_rh": t_rh}
    target = 1.02 * recast.relic("charged-parent", point | {"y": y}).cosmology["omega_h2"]
    first = recast.relic("charged-parent", point, solve="y", target=target).solve.points[0]
    assert any("barely fixes y" in warning for warning in first.warnings) == loose


def test_no_solution_is_said(cli, monkeypatch):
    monkeypatch.setattr("recast.report.relic.plot_yields", lambda *_: None)
    done = cli("relic", "dark-radiation", "--solve", "m_b", "--target", "0.15", "--bath", "drees-hajkarim-schmitz")
    assert done.returncode == 0
    assert "No m_b between 46 and 3000 gives ΔN_eff = 0.15" in done.stdout
    assert "drees-hajkarim-schmitz" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("dark-photon", "--solve", "lambda"), "did you mean 'lambda_hs'"),
        (("dark-photon", "--target", "0.1"), "--target needs --solve"),
        (("dark-photon", "--solve", "g_d", "--target", "-1"), "positive"),
        (("dark-photon", "--solve", "g_d", "--target", "0,1"), "--target: '0,1' is not a number"),
        (("dark-photon", "--bath", "husdal"), "bath: unknown value"),
        (("dark-photon", "--set", "ctau=inf"), "fixes no coupling"),
        (("dark-photon", "--set", "t_rh=1e30"), "Planck mass"),
        (("dark-axion", "--set", "m_phi=20"), "below m_dark_photon"),
        (("charged-parent", "--set", "m_s=0"), "massless"),
        (("slepton",), "has no cosmology"),
    ],
)
def test_bad_input_is_refused_before_any_output(cli, tmp_path, arguments, words):
    done = cli("relic", *arguments)
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert words in done.stderr


def test_a_run_needs_no_search_and_states_its_cosmology(cli):
    result = json.loads(cli("run", "dark-axion", "--jobs", 1, "--json").stdout)
    assert result["cosmology"]["omega_h2"] == recast.relic("dark-axion").cosmology["omega_h2"]
    assert "the observed dark matter" in result["verdict"]
    assert (result["excluded"], result["cosmology"]["bounds"]["warmness"]["violated"]) == (False, False)


def test_a_run_computes_its_cosmology_once_and_survives_its_failure(monkeypatch):
    calls = []

    def failing(model, bath):
        calls.append(model)
        raise ValueError("no luck")

    monkeypatch.setattr(load_model("dark-photon"), "cosmology", failing)
    result = recast.run("dark-photon", searches=[], jobs=1)
    assert (len(calls), result.cosmology["omega_h2"], result.excluded) == (1, None, False)
    assert len(result.lifetime_curve) > 1
    assert "No cosmology: ValueError: no luck" in result.warnings


def test_an_undefined_point_keeps_its_collider_result():
    result = recast.run("dark-photon", {"ctau": "inf", "m_phi": 30, "lambda_hs": 0.1}, searches=[], jobs=1)
    assert (result.excluded, result.cosmology["omega_h2"]) == (True, None)
    assert any("fixes no coupling" in warning for warning in result.warnings)


def test_a_plug_in_model_brings_its_own_cosmology(tmp_path):
    """Steigman, Dasgupta and Beacom, arXiv:1204.3622, find 2.2e-26 cm³/s for Ωh² = 0.11."""
    (tmp_path / "wimp.py").write_text(PLUGIN, encoding="utf-8")
    card = {"model": str(tmp_path / "wimp.py"), "parameters": {"sigma_v": 1e-9}}
    (sigma_v,) = recast.relic(card, solve="sigma_v", target=0.11).solutions
    assert sigma_v * 1.167e-17 / 2.2e-26 == pytest.approx(1, rel=0.08)
