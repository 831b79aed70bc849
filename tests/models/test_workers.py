"""The built-in plug-ins in another process, which may have the toolkit in another place."""

import pickle
import shutil
import subprocess
import sys
from functools import partial

from recast.core import catalog, plugins
from recast.cosmology.bath import DEFAULT_BATH, load_bath
from recast.pipeline.card import load_card
from recast.search.loader import load_search

WORKER = """
import pickle, sys
from recast.core.plugins import unpack
pickle.dump([unpack(task)() for task in pickle.load(sys.stdin.buffer)], sys.stdout.buffer)
"""


def test_every_model_and_search_gives_the_same_in_a_worker(tmp_path, monkeypatch):
    models, searches = set(catalog.index("model")) - {"external", "spectrum"}, catalog.index("search")
    for kind in ("models", "analyses"):
        shutil.copytree(catalog.BUILTIN / kind, tmp_path / "here" / kind)
    monkeypatch.setenv("RECAST_PATH", str(tmp_path / "here"))
    monkeypatch.setattr(plugins, "BUILTIN", tmp_path / "here")

    def describe(model):  # a local function goes whole, so the worker needs no test module
        relic = model.cosmology(load_bath(DEFAULT_BATH))
        return model.derived(), relic and relic.value

    tasks = [partial(describe, load_card(name)[1]) for name in [*sorted(models), "stau-spectrum"]]
    tasks += [partial(getattr, load_search(name), "id") for name in searches]
    expected, packed = [task() for task in tasks], [plugins.pack(task) for task in tasks]
    shutil.rmtree(tmp_path / "here")

    done = subprocess.run([sys.executable, "-c", WORKER], input=pickle.dumps(packed), capture_output=True, check=False)
    assert done.returncode == 0, done.stderr.decode()
    assert pickle.loads(done.stdout) == expected
