"""Cards and results as each released format stored them. They must open, whole, in every later release."""

import json
from pathlib import Path

import pytest
import yaml

import recast
from recast.pipeline.card import load_card
from recast.scan.card import load_scan_card

FORMATS = sorted(path for path in Path(__file__).parent.iterdir() if path.name.isdigit())
pytestmark = pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)


def holds(new, old):
    """Whether everything in `old` is in `new`, which may have more keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize(
    ("kind", "load"), [("run", recast.load_result), ("relic", recast.RelicResult.load), ("scan", recast.load_scan)]
)
def test_results_open_whole(folder, kind, load):
    path = folder / f"{kind}.json"
    assert holds(json.loads(load(path).to_json()), json.loads(path.read_text()))


@pytest.mark.parametrize("kind", ["run", "relic"])
def test_cards_open_whole(folder, kind):
    path = folder / f"{kind}.yaml"
    assert holds(load_card(path)[0].model_dump(mode="json"), yaml.safe_load(path.read_text()))


def test_scan_cards_keep_their_axes(folder):
    assert [axis.name for axis in load_scan_card(folder / "scan.yaml").grid.axes] == ["m_b", "ctau"]


def test_a_later_format_is_refused_rather_than_misread(folder, tmp_path):
    later = json.loads((folder / "run.json").read_text()) | {"format": 1000}
    (tmp_path / "result.json").write_text(json.dumps(later))
    with pytest.raises(recast.InputError, match="Upgrade"):
        recast.load_result(tmp_path)
