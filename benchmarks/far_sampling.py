"""The CPU time that a 3% error on BP1 in FASER takes, with aimed and with plain sampling.

Both go through the same generator and the same analysis, in one process and without the cache. The plain sample is
too small for 3%, so its time is scaled by its number of effective events.

    python benchmarks/far_sampling.py [PLAIN_EVENTS]
"""

import math
import sys
import time
from collections.abc import Sequence

from recast.core.checks import Estimate
from recast.events.source import Process
from recast.pipeline.card import load_card
from recast.pipeline.measurement import measure
from recast.pipeline.workers import Workers
from recast.search.far import FarDetector
from recast.search.loader import load_search

TARGET, REQUIRED_GAIN = 0.03, 100


def main() -> None:
    model, faser = load_card("inelastic-dm", {"ctau": "0.94 m", "cross_section": "1332 pb"})[1], load_search("faser")
    assert isinstance(faser, FarDetector)

    def timed(processes: Sequence[Process], events: int) -> tuple[Estimate, float]:
        start = time.process_time()
        measured = measure({faser: processes}, [model.ctau_mm or 0.0], events, 1, Workers.local(1, cache=False))
        return measured[faser.id].signals()[faser.card.region], time.process_time() - start

    aimed, plain = faser._processes(model)[1], model.processes(faser.info.sqrt_s)
    timed(aimed, 10)  # loads the compiled code and the parton densities, which both need
    results = []
    for name, processes, events in (("aimed", aimed, 5000), ("plain", plain, int(float([*sys.argv, "1e6"][1])))):
        signal, seconds = timed(processes, events)
        if not signal.is_signal:
            sys.exit(f"No {name} event of {events} reached the detector. Ask for more.")
        more = (signal.relative_error / TARGET) ** 2
        results.append((signal, seconds * more))
        print(
            f"{name}: {signal.value:.1f} ± {signal.error:.1f} events from {events} in {seconds:.2f} s; "
            f"{TARGET:.0%} takes {events * more:.2g} events and {seconds * more:.3g} s"
        )
    (ours, cheap), (theirs, dear) = results
    pull = abs(ours.value - theirs.value) / math.hypot(ours.error, theirs.error)
    print(f"Aiming takes {dear / cheap:.0f} times less CPU time. The two differ by {pull:.1f}σ.")
    sys.exit(dear / cheap < REQUIRED_GAIN or pull > 3)


if __name__ == "__main__":
    main()
