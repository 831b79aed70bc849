"""A toy model and search for scans, whose yields and relic density are known in closed form."""

import math
import os
import subprocess
import sys
import time

import yaml
from plugin_kit import METADATA, write, write_search

# Half of the events have one particle of βγ = 1 across the beam. The density is 0.12 at ctau = ridge * 10^±1.
# Chunks note their making in `made`. At 666 GeV they raise, and at 300 GeV they wait while
# the file `hold` exists.
MODEL = '''
    """A toy."""
    import math, os, time
    from dataclasses import dataclass
    from pathlib import Path
    import numpy as np
    from recast.core import dice
    from recast.core.arrays import Columns
    from recast.cosmology.outcome import Condition
    from recast.events.record import build_events
    from recast.events.source import Chunk, Source
    from recast.search import Cosmology, Energy, InputError, Lifetime, Model, Number, Process

    HERE = Path(__file__).parent

    @dataclass(frozen=True)
    class Batch(Chunk):
        mass: float
        seed: int
        first: int
        size: int

        @property
        def key(self):
            return f"toy-{self.mass}-{self.seed}-{self.first}-{self.size}"

        def produce(self):
            if self.mass == 666:
                raise ZeroDivisionError("the toy <b>broke</b>")
            while self.mass == 300 and (HERE / "hold").exists():
                (HERE / f"waiting-{os.getpid()}").touch()
                time.sleep(0.05)
            keys = dice.derive(np.array([dice.key_of(self.key)], dtype=np.uint64), np.arange(self.size))
            seen = np.repeat(dice.uniform(keys, "seen") < 0.5, 2)
            event = {"pdg": [9000001, 13], "final": [False, True], "mother": [-1, 0], "mass": [self.mass, 0.0]}
            event |= {name: [0.0, 0.0] for name in ("pz", "vx", "vy", "vz", "vt")}
            columns = {name: np.tile(values, self.size) for name, values in event.items()}
            columns |= {"px": self.mass * seen, "py": self.mass * ~seen}
            with (HERE / "made").open("a") as log:
                log.write(self.key + "\\n")
            tree = Columns.from_counts(np.full(self.size, 2), columns)
            return build_events(tree, np.ones(self.size), keys, lambda pdg: -1 if pdg == 13 else 0)

    @dataclass(frozen=True)
    class Gun(Source):
        mass: float

        def chunks(self, events, seed):
            return [Batch(self.mass, seed, first, min(200, events - first)) for first in range(0, events, 200)]

        def cross_section_pb(self, infos):
            return 1.0

        def provenance(self):
            return {"mass": self.mass}

    class Toy(Model):
        mass: Energy = 100.0
        ctau: Lifetime = 100.0
        rate: Number = 1.0
        ridge: Number = 100.0
        note: str = "plain"

        def model_post_init(self, _):
            if self.mass > 1000:
                raise InputError("the mass must be below 1 TeV.")

        @property
        def ctau_mm(self):
            return self.ctau

        def processes(self, sqrt_s):
            return [Process("one", Gun(self.mass), (9000001,), 0.03 * self.rate * (100 / self.mass) ** 4)]

        def derived(self):
            return {"width": 1 / (self.ctau * self.mass)}

        def cosmology(self, bath):
            value = 0.012 * 10 ** abs(math.log10(self.ctau / self.ridge))
            return Cosmology("omega_h2", value, conditions={"heavy": Condition("lightness", self.mass, 450.0)})

        def solvable(self):
            return {"ridge": (1e-3, 1e7)}
'''

SEARCH = """
    import awkward as ak
    from recast.search import Cutflow, Search

    class Shell(Search):
        def select(self, decays):
            llps = decays.llps
            flow = Cutflow(decays).cut({label!r}, ak.any(llps.px > 1, axis=1))
            return {{"signal": flow.cut("10 < r < 100 mm", ak.any((llps.decay_r > 10) & (llps.decay_r < 100), axis=1))}}
"""

AXES = {"mass": [100, 300, 600], "ctau": {"from": "1 mm", "to": "100 m", "points": 11, "spacing": "log"}}


def signal(mass, ctau_m, rate=1.0):
    """The expected events."""
    return 3000 * rate * (100 / mass) ** 4 * 0.5 * (math.exp(-0.01 / ctau_m) - math.exp(-0.1 / ctau_m))


def write_scan(folder, label="along x", title="A test", **keys):
    """The model, the search and a card with these keys."""
    write(folder, {"toy.py": MODEL})
    metadata = yaml.safe_dump(yaml.safe_load(METADATA) | {"title": title, "references": [{"authors": title}]})
    write_search(folder / "shell", SEARCH.format(label=label), {"search.yaml": metadata})
    card = {"model": "toy.py", "searches": ["shell"], "events": 200, "scan": AXES} | keys
    (folder / "toy.yaml").write_text(yaml.safe_dump(card, sort_keys=False), encoding="utf-8")
    return folder / "toy.yaml"


def made(folder):
    """The chunks that were generated, in order."""
    return (folder / "made").read_text().split() if (folder / "made").exists() else []


def start_scan(card, cache):
    """A scan in a process of its own. It prints its JSON and draws nothing."""
    code = "import recast, sys; print(recast.run_scan(sys.argv[1], jobs=1).to_json())"
    environment = os.environ | {"RECAST_CACHE": str(cache)}
    return subprocess.Popen([sys.executable, "-c", code, card], env=environment, stdout=subprocess.PIPE, text=True)


def wait_for(condition, seconds=240):
    end = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < end, "timed out"
        time.sleep(0.05)
    return found
