"""Small plug-ins for tests, on events that need no generator."""

import re
import shlex
from pathlib import Path
from textwrap import dedent

# Two particles of βγ = 1 across the beam, each decaying to a muon of 50 GeV.
MODEL = '''
    """Two particles of one boost."""
    import numpy as np
    from recast.core import dice
    from recast.core.arrays import Columns
    from recast.events.record import build_events
    from recast.events.source import Chunk, Source
    from recast.search import Lifetime, Model, Process

    class Batch(Chunk):
        size = 60

        def __init__(self, index):
            self.index = index

        @property
        def key(self):
            return f"back-to-back-{self.index}"

        def produce(self):
            event = {"pdg": [9000001, 9000001, 13, -13], "final": [False, False, True, True], "mother": [-1, -1, 0, 1]}
            event |= {"px": [100.0, -100, 50, -50], "mass": [100.0, 100, 0, 0]}
            event |= {name: [0.0] * 4 for name in ("py", "pz", "vx", "vy", "vz", "vt")}
            tree = Columns.from_counts(np.full(self.size, 4), {k: np.tile(v, self.size) for k, v in event.items()})
            keys = dice.derive(np.array([self.index], dtype=np.uint64), np.arange(self.size))
            return build_events(tree, np.ones(self.size), keys, lambda pdg: {13: -1, -13: 1}.get(pdg, 0))

    class BackToBack(Source):
        def chunks(self, events, seed):
            return [Batch(0), Batch(1)]

        def cross_section_pb(self, infos):
            return 1e-3

        def provenance(self):
            return {}

        def __eq__(self, other):
            return True

        def __hash__(self):
            return 0

    class Toy(Model):
        ctau: Lifetime = 100.0

        @property
        def ctau_mm(self):
            return self.ctau

        def processes(self, sqrt_s):
            return [Process("pair", BackToBack(), (9000001,))]
'''

METADATA = """
    title: A test
    sqrt_s: 13 TeV
    luminosity_ifb: 100
    decays: {prompt_below: 1 mm, sensitive: [1 cm, 1 m], volume: {radius: 10 m, half_length: 10 m}}
    regions:
      signal: {observed: 0, background: 0.1}
"""

SEARCH = """\
import awkward as ak
from recast.search import Cutflow, Search

class Near(Search):
    def select(self, decays):
        near = decays.llps.decay_r < 100
        return {"signal": Cutflow(decays).cut("near", ak.any(near, axis=1))}
"""


def write(folder, files):
    """Files by their path from `folder`; None leaves one out."""
    for name, text in files.items():
        if text is not None:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(dedent(text), encoding="utf-8")
    return folder


def write_search(folder, code=SEARCH, files=None):
    return write(folder, {"search.py": code, "search.yaml": METADATA} | (files or {}))


def write_card(folder):
    return write(folder, {"toy.py": MODEL, "toy.yaml": "model: toy.py"}) / "toy.yaml"


def page(name):
    return (Path(__file__).parents[1] / f"docs/{name}.md").read_text(encoding="utf-8")


def blocks(text):
    return re.findall(r"^```(\w+)\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def run_examples(text, folder, cli, monkeypatch):
    """Write the files of a page of the manual, and run its commands."""
    files = (re.fullmatch(r"# (plugins/\S+)\n(.*)", code, re.DOTALL) for _, code in blocks(text))
    write(folder, dict(match.groups() for match in files if match))
    for line in "".join(code for kind, code in blocks(text) if kind == "console").splitlines():
        _, program, *arguments = shlex.split(line)
        if program == "export":
            monkeypatch.setenv(*arguments[0].split("="))
            continue
        done = cli(*arguments, *["--jobs", 1] * (arguments[0] in ("run", "validate")))
        assert done.returncode == 0, (line, done.stdout, done.stderr)
