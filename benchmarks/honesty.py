"""Whether runs to a precision have the errors that they report, and the mean of plain, full events.

    python benchmarks/honesty.py [--only photons ...] [--seeds 30]

It takes about 45 minutes of CPU time, and exits with 1 if a target is missed. The points are not the cards' own.
"""

import argparse
import math
import sys
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

import recast
from recast.core.checks import Estimate
from recast.pipeline.measurement import measure
from recast.pipeline.plan import read_plan
from recast.pipeline.preparation import prepare
from recast.pipeline.workers import Workers

SCATTER, MEAN = 0.25, 0.03  # the largest relative differences


@dataclass(frozen=True)
class Case:
    """`events` has those of each process in the plain sample."""

    card: str
    parameters: Mapping[str, object]
    search: str
    region: str
    events: tuple[int, ...]

    def plain(self) -> Estimate:
        plan = read_plan(self.card, self.parameters, [self.search], events=1)
        ((search, processes),) = prepare(plan, plan.model, plan.load_searches()).wanted.items()
        parts = [
            measure({search: [process]}, [plan.model.ctau_mm or 0.0], events, 1000, Workers.local(cache=False))
            for process, events in zip(processes, self.events, strict=True)
        ]
        signals = [part[self.search].signals()[self.region] for part in parts]
        return Estimate(sum(one.value for one in signals), math.hypot(*(one.error for one in signals)))

    def precise(self, seed: int) -> tuple[float, float]:
        result = recast.run(
            self.card, self.parameters, searches=[self.search], lifetimes=[], precision="5%", seed=seed, cache=False
        )
        region = result.searches[self.search].regions[self.region]
        return region.signal or 0.0, region.signal_error or 0.0


CASES = {
    "photons": Case(
        "dark-photon", {"m_phi": 55, "ctau": "3 m"}, "atlas-susy-2019-14", "combined", (22000, 5000, 35000)
    ),
    "displaced-leptons": Case(
        "slepton",
        {"m_slepton": 550, "m_lsp": 100, "ctau": "10 cm", "flavours": "e"},
        "atlas-susy-2018-14",
        "ee",
        (12000,),
    ),
    "jet-veto": Case(
        "slepton", {"m_slepton": 500, "ctau": 0, "flavours": "mu"}, "atlas-susy-2018-32", "SF-0J-160-inf", (30000,)
    ),
    "vertices": Case(
        "rpv-higgsino", {"m_neutralino": 1000, "ctau": "5 cm"}, "atlas-susy-2018-13", "trackless", (15000,)
    ),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--seeds", type=int, default=30)
    options, met = parser.parse_args(), True
    for name in options.only:
        signals, errors = np.array([CASES[name].precise(seed) for seed in range(1, options.seeds + 1)]).T
        plain, scatter, error = CASES[name].plain(), signals.std(ddof=1), math.sqrt(np.mean(errors**2))
        shift, doubt = signals.mean() / plain.value - 1, math.hypot(scatter / math.sqrt(len(signals)), plain.error)
        met &= (own := abs(scatter / error - 1) <= SCATTER and abs(shift) <= MEAN)
        print(
            f"{'met   ' if own else 'MISSED'} {name}: a scatter of {scatter / signals.mean():.1%}, "
            f"{scatter / error:.2f} times the reported error; a mean of {signals.mean():.4g} against "
            f"{plain.value:.4g}, {shift:+.1%} ± {doubt / plain.value:.1%}",
            flush=True,
        )
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
