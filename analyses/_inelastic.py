"""A far detector against the benchmark yields of Roy, Sanyal and Scopel."""

from collections.abc import Iterator
from functools import partial

from recast.search import Check, Validation

SOURCE = "Roy, Sanyal and Scopel, eq. 31"
COMPUTED = "The computed σ and cτ differ from the paper's: see 'recast validate inelastic-dm'."

theory = partial(Check, kind="theory paper")


def check_yields(validation: Validation, detector: str) -> Iterator[Check]:
    def signal(parameters: dict[str, object], events: int) -> tuple[float, float]:
        result = validation.of(detector).run("inelastic-dm", parameters, events=events)
        region = result.searches[detector].regions["decay-volume"]
        return region.signal or 0.0, region.signal_error or 0.0

    for name, point in validation.read("../../models/inelastic_dm/benchmarks.yaml").items():
        published, label, masses = point["events"][detector], f"{name}: signal events", point["masses"]
        theirs = masses | {"ctau": f"{point['ctau_m']} m", "cross_section": f"{point['cross_section_pb']} pb"}
        allowed = (0.3, None) if published else (None, 0.5)  # the paper rounds to whole events
        yield theory(f"{label}, with the paper's σ and cτ", *signal(theirs, 40_000), published, SOURCE, *allowed)
        recoiling = signal(theirs | {"recoil": True}, 10_000)
        yield theory(f"{label}, the same with recoil", *recoiling, published, SOURCE, note="The paper has no recoil.")
        yield theory(f"{label}, with the computed σ and cτ", *signal(masses, 10_000), published, SOURCE, note=COMPUTED)
