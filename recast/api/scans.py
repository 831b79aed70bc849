"""Many model points."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from recast.api.results import ScanResult
from recast.pipeline.card import CardLike
from recast.pipeline.limits import LimitSource
from recast.pipeline.lines import pointing_at
from recast.pipeline.workers import Workers
from recast.results.scan import Cost
from recast.scan.card import load_scan_card
from recast.scan.cluster import connected, read_cluster
from recast.scan.estimate import estimate
from recast.scan.run import Prepared, scan_card


def run_scan(
    card: CardLike,
    parameters: Mapping[str, object] | None = None,
    *,
    searches: Sequence[str | os.PathLike[str]] | None = None,
    input: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | Mapping[str, object] | None = None,
    events: int | None = None,
    precision: float | str | None = None,
    seed: int | None = None,
    limit: LimitSource | None = None,
    generator: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    cluster: str | os.PathLike[str] | None = None,
    cache: bool = True,
    progress: bool = False,
) -> ScanResult:
    """Scan a model. Nothing is written but the cache; `ScanResult.save` writes the result folder.

    A point that fails does not raise: it has the status "failed", and `ScanResult.failures` says why.

    Args:
        card: a built-in scan card's name, a YAML file, or a mapping with the same keys.
        parameters: values that replace the card's. One for an axis fixes that axis.
        scheduler: the address of a Dask scheduler, such as "tcp://127.0.0.1:8786".
        cluster: a file that describes Slurm or HTCondor jobs to start.
        precision: the relative error of the signal near the contours.
        searches, input, events, seed, limit, generator, jobs, cache, progress: as in `run`.

    Raises:
        InputError: before any work starts, if the card or an argument is wrong.
    """
    settings = {"events": events, "precision": precision, "seed": seed, "limit": limit}
    with pointing_at(card):
        scan = load_scan_card(card, parameters, searches, input=input, generator=generator, **settings)
        local, batch = Workers.local(jobs, cache, progress), read_cluster(cluster, scheduler)
        prepared = Prepared.of(scan, local)
        with connected(local, scheduler, batch) as workers:
            found = scan_card(prepared, workers)
    return ScanResult.model_validate(dict(found) | {"points": list(map(dict, found.points))})


def scan_cost(card: CardLike, parameters: Mapping[str, object], **given: Any) -> tuple[Cost, int | None]:
    """What `run_scan` would cost with all its arguments `given`, and its number of workers if that is known."""
    jobs, cache, progress, cluster, scheduler = map(given.pop, ("jobs", "cache", "progress", "cluster", "scheduler"))
    with pointing_at(card):
        scan = load_scan_card(card, parameters, **given)
        local, batch = Workers.local(jobs, cache, progress), read_cluster(cluster, scheduler)
        cost = estimate(Prepared.of(scan, local), local)
    if batch:
        return cost.model_copy(update={"job_script": batch.job_script()}), batch.jobs * batch.cores
    return cost, None if scheduler else local.jobs
