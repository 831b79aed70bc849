"""The two edges of a limit on a coupling: below one the particle is too rare, and above the other too short-lived."""

import math
from collections.abc import Sequence

import numpy as np

from recast.results.run import Result
from recast.stats.limits import excluded_spans

Edges = list[tuple[float | None, float | None]]


def edges_of(couplings: Sequence[float], limits: Sequence[float | None]) -> Edges:
    """The ranges of rising couplings in which the limit is below one. None is an edge beyond the list."""
    spans = np.exp(excluded_spans(np.log(couplings), np.array([mu or math.inf for mu in limits]))).tolist()
    return [(None if math.isnan(low) else low, None if math.isnan(high) else high) for low, high in spans]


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
