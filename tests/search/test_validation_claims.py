"""What `recast validate` concludes from its rows: kinds, accuracy and the closure test."""

import json
import math

import pytest
from plugin_kit import METADATA, write_card, write_search

import recast
from recast.api.closure import Closure
from recast.core import catalog
from recast.core.accuracy import measured_accuracy
from recast.core.closure import FEWEST_POINTS, ClosurePoint, criteria
from recast.core.schema import parse
from recast.core.text import read_yaml
from recast.report.validation import validation_json, validation_page
from recast.search import Check, InputError


def row(ours, measures="limit", kind="experiment", inside=True):
    return Check("x", ours, 0.0, 1.0, "source", kind=kind, measures=measures, inside=inside)


def test_more_signal_and_a_smaller_limit_both_mean_that_ours_is_too_strong():
    assert measured_accuracy([row(2, "signal")], True) == measured_accuracy([row(0.5)], True) == (1, 2, 1)
    assert measured_accuracy([row(math.inf)], True) == measured_accuracy([row(0, "signal")], True) == (0, 1, 1)


def test_accuracy_takes_only_the_experiments_final_rows_on_its_side():
    rows = [row(1.25), row(9, None), row(9, kind="calibration"), row(9, kind="theory paper"), row(0.1, inside=False)]
    assert measured_accuracy(rows, True) == pytest.approx((0.8, 1, 1))
    assert measured_accuracy(rows, False) == pytest.approx((1, 10, 1))


def test_accuracy_leaves_out_the_outliers_of_many_rows_only():
    outliers = [row(0.1), row(0.5), row(2), row(10)]
    assert measured_accuracy(outliers + [row(1)] * 15, True)[:2] == pytest.approx((0.1, 10))
    assert measured_accuracy(outliers + [row(1)] * 16, True)[:2] == pytest.approx((0.5, 2))


@pytest.mark.parametrize("labels", [{"kind": "experimental"}, {"measures": "efficiency"}])
def test_a_wrong_label_is_refused(labels):
    with pytest.raises(InputError, match="the check 'x'"):
        row(1, **labels)


TOO_STRONG = "0.5, 0.0, 1, 's', kind='experiment', measures='limit'"


@pytest.mark.parametrize(
    ("claim", "arguments", "failure"),
    [
        ("{status: validated}", "1, 0, 1, 's'", None),  # written before rows had kinds
        ("{status: validated}", "1, 0, 1, 's', kind='experiment'", None),
        ("{status: partly validated}", "1, 0, 1, 's', kind='theory paper'", "comparisons with the experiment"),
        ("{status: checked against a theory paper}", "1, 0, 1, 's', kind='theory paper'", None),
        ("{accuracy: [1, 1.95]}", TOO_STRONG, None),
        ("{accuracy: [0.5, 1.5]}", TOO_STRONG, "accuracy is too narrow: upper"),
        ("{accuracy: [0.5, 1.5]}", TOO_STRONG.replace("0.0", "0.1"), None),  # it may be a fluctuation
        ("{accuracy: [0.8, 2]}", TOO_STRONG.replace("limit", "signal"), "accuracy is too narrow: lower"),
        ("{accuracy: [1, 1], accuracy_outside: [1, 2]}", TOO_STRONG + ", inside=False", None),
        ("{accuracy: [1, 1]}", TOO_STRONG + ", inside=False", "accuracy_outside is too narrow"),
    ],
)
def test_a_search_may_claim_only_what_its_rows_show(tmp_path, claim, arguments, failure):
    code = f"from recast.search import Check\ndef validate(v):\n    yield Check('x', {arguments})"
    write_search(tmp_path / "near", files={"validation.py": code, "search.yaml": f"{METADATA}    validation: {claim}"})
    failed = [check.name for check in recast.validate(tmp_path / "near", jobs=1)["near"] if check.status == "FAIL"]
    assert [failure in name for name in failed] == [True] * bool(failure)


def test_the_kinds_are_counted_apart():
    suites = {"a": [row(1), row(2), Check("y", 3, 0, 1, "s", 0.1, kind="theory paper")]}
    content = json.loads(validation_json(suites, False))
    assert (content["kinds"]["a"]["experiment"]["shown"], content["kinds"]["a"]["theory paper"]["FAIL"]) == (2, 1)
    assert content["accuracy"]["a"] == {"inside": {"low": 0.5, "high": 1, "rows": 2}}
    assert "| `a` | 0 / 0 / 0 / 2 | 0 / 1 / 0 / 0 |" in validation_page(suites)


def test_the_closure_test_finds_both_kinds_of_miss(tmp_path, cli):
    """6 pairs of βγ = 1 are made and 3 are excluded, so μ = 0.5/(1 - exp(-200 mm/cτ)), which is 1 at 29 cm."""
    points = """
        source: invented
        model: ../toy.yaml
        light: false
        samples:
          - published: {1 cm: 0.5, 2 cm: allowed, 24 cm: 1.1, 1 m: 2.8, 2 m: 0.5, 3 m: excluded}
            known_misses: {3 m: A cause.}
    """
    write_card(tmp_path)
    write_search(tmp_path / "near", files={"closure.yaml": points, "search.yaml": METADATA.replace("100", "6")})
    done = cli("validate", f"closure:{tmp_path / 'near'}", "--jobs", 1, "--out", "out")
    content = json.loads((tmp_path / "out/validation.json").read_text())
    assert done.returncode == 1 and "ctau 24 cm" in done.stdout
    assert [(point["outcome"], point["status"]) for point in content["checks"]["closure"][:6]] == [
        *(("excluded", "pass"), ("excluded", "FAIL"), ("marginal", "shown")),
        *(("allowed", "pass"), ("allowed", "FAIL"), ("allowed", "known disagreement")),
    ]
    total = content["closure"]["all"]
    assert (total["points"], total["wrongly excluded"], total["wrongly allowed"]) == (6, 1, 2)
    misses, false_exclusions = (tmp_path / "out/validation.md").read_text().split("### ")[1:]
    assert [ctau in misses for ctau in ("1 cm", "2 cm", "24 cm", "2 m", "A cause.")] == [0, 1, 0, 1, 1]
    assert [ctau in false_exclusions for ctau in ("1 cm", "2 cm", "24 cm", "2 m")] == [0, 1, 1, 0]


@pytest.mark.parametrize(
    ("outcomes", "failures"),
    [({"marginal": 33}, 0), ({"marginal": 34}, 1), ({"marginal": 20, "undecided": 20}, 1), ({"allowed": 99}, 1)],
)
def test_the_closure_test_is_not_passed_by_never_deciding(outcomes, failures):
    points = [
        ClosurePoint("x", 2, 0, 2, "s", search="a", published="allowed", outcome=outcome)
        for outcome, count in ({"allowed": 100 - sum(outcomes.values())} | outcomes).items()
        for _ in range(count)
    ]
    assert sum(check.status == "FAIL" for check in criteria(points, is_whole=True)) == failures


@pytest.mark.parametrize(
    "sample", ["{published: {1 cm: yes}}", "{published: {soon: 2}}", "{published: {1 m: 2}, known_misses: {2 m: x}}"]
)
def test_a_wrong_closure_file_is_a_failed_row(tmp_path, sample):
    write_search(tmp_path / "near", files={"closure.yaml": f"{{source: s, model: slepton, samples: [{sample}]}}"})
    (check,) = recast.validate(f"closure:{tmp_path / 'near'}", jobs=1)["closure"]
    assert check.status == "FAIL" and "closure.yaml: samples.0" in check.source


def test_the_built_in_points_are_many_and_lie_on_both_sides():
    files = catalog.BUILTIN.glob("analyses/*/closure.yaml")
    verdicts = [v for f in files for s in parse(Closure, read_yaml(f), f).samples for v in s.published.values()]
    excluded = sum(v == "excluded" if isinstance(v, str) else v < 1 for v in verdicts)
    assert len(verdicts) >= FEWEST_POINTS and 0.4 < excluded / len(verdicts) < 0.6


@pytest.mark.parametrize("search", ["atlas-susy-2018-14-grid", "cms-exo-18-003"])
def test_a_limit_on_right_handed_staus_is_in_doubt(search):
    point = {"flavours": "tau", "m_slepton": 300, "ctau": "2 cm"}
    both, right = (
        recast.run("slepton", point | {"chirality": side}, searches=[search], lifetimes=[], jobs=1).searches[search]
        for side in ("both", "right")
    )
    assert (both.doubts, len(right.doubts)) == ([], 1) and 0.02 <= both.mu_limit.errors.cross_section <= 0.05
