"""Hard events of several kinds as one LHE text, for Pythia to shower."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import numpy as np

SPARE_EVENTS = 30  # replace those on which Pythia fails

Kind = TypeVar("Kind")


def mixed_lhe(
    kinds: Sequence[tuple[Kind, float]],
    make: Callable[[Kind, int, np.random.Generator], Iterable[str]],
    sqrt_s: float,
    count: int,
    seed: int,
) -> str:
    """`count` events in random order. Each kind comes with its cross section in pb, and `make` writes its events."""
    rng, rates = np.random.default_rng(seed), np.array([pb for _, pb in kinds])
    counts = rng.multinomial(count, rates / rates.sum()).tolist()
    events = [text for (kind, _), n in zip(kinds, counts, strict=True) if n for text in make(kind, n, rng)]
    beam = sqrt_s / 2
    start = f"<init>\n2212 2212 {beam} {beam} 0 0 0 0 3 1\n{rates.sum()} 0 1 1\n</init>\n"
    body = "".join(events[i] for i in rng.permutation(count))
    return f'<LesHouchesEvents version="1.0">\n{start}{body}</LesHouchesEvents>\n'
