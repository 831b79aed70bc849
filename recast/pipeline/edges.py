"""The two edges of a limit on a coupling: below one the particle is too rare, and above the other too short-lived."""

import math
from collections.abc import Sequence
from itertools import pairwise

from recast.results.run import Result

_WEAKEST = 1e30  # stands for the limit without any signal
Edges = list[tuple[float | None, float | None]]


def edges_of(couplings: Sequence[float], limits: Sequence[float | None]) -> Edges:
    """The ranges of rising couplings in which the limit is below one. None is an edge beyond the list."""
    logs = [math.log(mu or _WEAKEST) for mu in limits]
    crossings: list[float | None] = [
        low * (high / low) ** (first / (first - second))
        for (low, first), (high, second) in pairwise(zip(couplings, logs, strict=True))
        if (first < 0) != (second < 0)
    ]
    ends = [None] * (logs[0] < 0) + crossings + [None] * (logs[-1] < 0)
    return list(zip(ends[::2], ends[1::2], strict=True))


def with_edges(own: Result, name: str, couplings: Sequence[float], others: Sequence[Result]) -> Result:
    """`others` are the same point at `couplings` of the parameter `name`."""
    limits, sentences = dict(own.limits), []
    for search in (search for search, result in own.searches.items() if result.samples):
        edges = edges_of(couplings, [result.limits[search].mu for result in others])
        limits[search] = limits[search].model_copy(update={"edges": edges})
        if edges:
            spans = " and ".join(
                f"from {f'{low:.3g}' if low else f'under {couplings[0]:.3g}'} to "
                + (f"{high:.3g}" if high else f"over {couplings[-1]:.3g}")
                for low, high in edges
            )
            kind = "projected" if own.searches[search].projected else "central"
            sentences.append(f"The {kind} {limits[search].level} limit of {search} spans {name} {spans}.")
    return own.model_copy(update={"limits": limits, "verdict": " ".join([own.verdict, *sentences])})
