"""One model point: its limits, its relic density, and what lies behind them."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from recast.api.results import RelicResult, Result
from recast.pipeline.card import CardLike
from recast.pipeline.export import check_formats, export_run
from recast.pipeline.limits import LimitSource
from recast.pipeline.lines import pointing_at
from recast.pipeline.plan import read_plan
from recast.pipeline.relic import read_point, relic_of
from recast.pipeline.run import run_plan
from recast.pipeline.workers import Workers


def run(
    card: CardLike,
    parameters: Mapping[str, object] | None = None,
    *,
    searches: Sequence[str | os.PathLike[str]] | None = None,
    input: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | Mapping[str, object] | None = None,
    lifetimes: Sequence[str] | None = None,
    events: int | None = None,
    precision: float | str | None = None,
    seed: int | None = None,
    limit: LimitSource | None = None,
    generator: str | None = None,
    jobs: int | None = None,
    cache: bool = True,
    progress: bool = False,
) -> Result:
    """Test one model point. Nothing is written but the cache; `Result.save` writes the result folder.

    Args:
        card: a built-in card's name, a YAML file, or a mapping with the same keys.
        parameters: values that replace the card's, such as `{"m_phi": 30, "ctau": "2 m"}`.
        searches: ids, folders or "auto", in place of the card's.
        input: event files for the model `external`, or keys of a card's `input` section.
        lifetimes: further lifetimes, such as `["10 cm", "3 ns"]`, for `Result.lifetime_curve`.
        events: how many to generate for each process; with `precision`, how many at most.
        precision: generate until the deciding yield has this relative error, such as "5%" or 0.05.
        seed: the same card and seed give the same numbers.
        limit: "published" takes a search's published limit on events where it has one, and "computed" never does.
        generator: "pythia" or "madgraph", in place of the card's.
        jobs: worker processes; by default one for each core.
        cache: whether to read and write the cache.
        progress: whether to draw a progress bar on standard error.

    Raises:
        InputError: before any work starts, if the card or an argument is wrong.
    """
    settings = {"events": events, "precision": precision, "seed": seed, "limit": limit}
    with pointing_at(card):
        plan = read_plan(card, parameters, searches, input=input, generator=generator, **settings)
        return Result(**dict(run_plan(plan, Workers.local(jobs, cache, progress), lifetimes)))


def relic(
    card: CardLike,
    parameters: Mapping[str, object] | None = None,
    *,
    solve: str | None = None,
    target: float | str | None = None,
    bath: str | None = None,
    seed: int | None = None,
) -> RelicResult:
    """The relic density or ΔN_eff of one model point, and its bounds. `RelicResult.save` writes the result folder.

    Args:
        card: a built-in card's name, a YAML file, or a mapping with the same keys.
        parameters: values that replace the card's, such as `{"m_phi": 30, "t_rh": 2}`.
        solve: a parameter, of which every value that gives `target` is put in `RelicResult.solutions`.
        target: by default Ωh² = 0.12, or ΔN_eff = 0.06.
        bath: the table of g*, in place of the card's.
        seed: it is only recorded.

    Raises:
        InputError: if the card or an argument is wrong, or the point fixes no cosmology.
    """
    return RelicResult(**dict(relic_of(*read_point(card, parameters, solve, bath=bath, seed=seed), solve, target)))


def export(
    result: Result, folder: str | os.PathLike[str], *formats: str, jobs: int | None = None, cache: bool = True
) -> list[Path]:
    """Write what lies behind a result, and return the files.

    Args:
        result: of `run`. Its card says which events to take; those that are not in the cache are made again.
        folder: gets the subfolders `events/` and `variables/`.
        formats: "hepmc3" for the events, a file for each process; "root" or "parquet" for the variables that
            each search observes.
        jobs, cache: as in `run`.
    """
    if not (names := check_formats(formats)):
        return []
    workers = Workers.local(jobs, cache)
    with workers.cache.or_temporary() as store:  # the events are needed several times, and are made only once
        return export_run(read_plan(result.card), replace(workers, cache=store), names, Path(folder))
