"""Writing a run's events as HepMC3, and the variables that its searches observe as ROOT or Parquet."""

import itertools
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from recast.core import dice
from recast.core.arrays import Array, local_index
from recast.core.errors import InputError, unknown
from recast.core.plugins import PluginError
from recast.core.storage import staged
from recast.events import species
from recast.events.hepmc_writer import write_hepmc3
from recast.events.record import DECAY, PRODUCTION, Events
from recast.events.source import Process
from recast.events.stored import Stored
from recast.geometry.decays import decay_after, is_long_lived, split_cascade
from recast.pipeline.analysis import CHANCES, ChunkTask
from recast.pipeline.generation import with_files
from recast.pipeline.measurement import Measurement, Sample
from recast.pipeline.plan import Plan
from recast.pipeline.precision import measure_point
from recast.pipeline.preparation import prepare, without_unfed
from recast.pipeline.run import interpret
from recast.pipeline.selection import Selection
from recast.pipeline.workers import Workers

FORMATS = ("hepmc3", "root", "parquet")

_FARTHEST = 1e7  # mm of proper length; beyond it, rounding would blur the decay products' own flights
_OWN_COLUMNS = ("copy", "probability")


def check_formats(formats: Iterable[str]) -> list[str]:
    names = list(dict.fromkeys(name.lower() for name in formats))
    for name in names:
        if name not in FORMATS:
            raise InputError(f"--export: {unknown('format', name, FORMATS)}")
    return names


def _with_lifetime(events: Events, process: Process, ctau: float) -> Events:
    """The events with their long-lived particles decayed once, so that the file serves other programs too."""
    every, parents = events.columns, split_cascade(events, process.long_lived, stretches=process._stretches).parents
    draw = -np.log(dice.uniform(dice.derive(events.key[parents.row], local_index(parents.counts)), "written decay"))
    placed = decay_after(
        parents, np.minimum(np.where(parents.stretch < np.inf, ctau, 1) * parents.stretch * draw, _FARTHEST)
    )
    is_parent = is_long_lived(events, process.long_lived)
    ancestor, moves = events.ancestor(is_parent), is_parent & ~every.final
    columns = {}
    for start, end in zip(PRODUCTION, DECAY, strict=True):
        old, new = np.append(every.columns[end], 0.0), np.zeros(len(every) + 1)  # the last entry serves the index -1
        new[np.flatnonzero(is_parent)] = placed.columns[end]
        columns[start] = every.columns[start] - old[ancestor] + new[ancestor]
        shifted = np.where(every.final, 0.0, every.columns[end] - old[ancestor] + new[ancestor])
        columns[end] = np.where(moves, new[:-1], shifted)
    return replace(events, columns=every.with_columns(**columns))


def _mixed(events: Events) -> Events:
    """Thinned events come by rising score, which would bias whoever reads only the first of them."""
    return events.take(np.argsort(events.key)) if CHANCES in events.info else events


def _write_events(path: Path, sample: Sample, sqrt_s: float, tasks: Sequence[ChunkTask], ctau: float | None) -> None:
    process = sample.process
    tasks = [task for task in tasks if task.process == process]
    charges, invisible = {}, set()
    for task in tasks:
        particles = task.chunk.events(task.cache).columns
        codes, first = np.unique(particles.pdg, return_index=True)
        for code, i in zip(codes.tolist(), first, strict=True):
            if species.is_new(code):
                charges[abs(code)] = round(3 * float(particles.charge[i]) * math.copysign(1, code)) / 3
            if particles.invisible[i] and abs(code) not in species.NEUTRINOS and charges.get(abs(code)) != 0:
                invisible.add(abs(code))
    is_one_lifetime = all(stretch == 1 for _, stretch in process._stretches)
    stored = Stored(
        process=process.name, long_lived=process.long_lived, charges=charges, invisible=tuple(sorted(invisible))
    ).model_copy(update={"ctau": ctau if is_one_lifetime else None, "isotropic": process.isotropic})
    batches = (_mixed(task.chunk.events(task.cache)) for task in tasks)
    if ctau is not None:
        batches = (_with_lifetime(events, process, ctau) for events in batches)
    share = sample.fates.weight / sample.tally.events if sample.is_aimed else 1.0  # of all events, that it stands for
    write_hepmc3(path, batches, stored, sqrt_s, share * sample.cross_section_pb)


def _selections(measurement: Measurement, tasks: Sequence[ChunkTask]) -> Iterator[tuple[int, int, Selection]]:
    """Each slice's selection, with the number of its process and of the process's events before it."""
    for number, sample in enumerate(measurement.samples):
        before = 0
        for task in (task for task in tasks if task.process == sample.process):
            searches = tuple(one for one in task.searches if one[0] is measurement.search)
            if isinstance(slices := replace(task, searches=searches).selections()[0][0], PluginError):
                raise slices
            for selection in slices:
                yield number, before, selection
                before += len(selection.event_weight)


def _tables(measurement: Measurement, tasks: Sequence[ChunkTask], ctau: float | None) -> Iterator[dict[str, Array]]:
    """One row for each copy and outcome that reaches a call of `observe`; `weight` is in expected events."""
    luminosity_ipb = 1000 * measurement.search.info.luminosity_ifb
    for number, before, selection in _selections(measurement, tasks):
        sample = measurement.samples[number]
        weight = selection.lengths.weights(np.array([1.0 if ctau is None else ctau]))[:, 0]
        weight *= selection.event_weight[selection.event] * sample.cross_section_pb * luminosity_ipb / sample.tally.b[0]
        names = dict.fromkeys(name for seen in selection.observed for name in seen if name not in _OWN_COLUMNS)
        for observation, seen in enumerate(selection.observed):
            copy, rows = seen["copy"], len(seen["copy"])
            table: dict[str, Array] = {
                "process": np.full(rows, number, dtype=np.int32),
                "event": before + selection.event[copy].astype(np.int64),
                "observation": np.full(rows, observation, dtype=np.int32),
                "weight": weight[copy] * seen["probability"],
            }
            table |= {f"{name}_" if name in table else name: seen.get(name, np.full(rows, np.nan)) for name in names}
            yield {name: values[table["weight"] != 0] for name, values in table.items()}


def _write_variables(path: Path, tables: Iterator[dict[str, Array]]) -> None:
    """Nothing is written for a search that observes nothing."""
    if (first := next(tables, None)) is None:
        return
    tables = itertools.chain([first], tables)
    if path.suffix == ".root":
        import uproot

        with path.open("w+b") as file, uproot.recreate(file) as content:
            tree = content.mktree("variables", {name: values.dtype for name, values in first.items()})
            for table in tables:
                if len(table["weight"]):
                    tree.extend(table)
        return
    import pyarrow as pa
    import pyarrow.parquet as pq

    with pq.ParquetWriter(path, pa.table(first).schema) as writer:
        for table in tables:
            writer.write_table(pa.table(table))


def export_run(plan: Plan, workers: Workers, formats: Sequence[str], folder: Path) -> list[Path]:
    """Write into `events/` and `variables/` of a result folder. The events and selections come from the cache."""
    loaded, model = plan.load_searches(), with_files(plan, workers).model
    ctau, setup = model.ctau_mm, without_unfed(prepare(plan, model, loaded), plan)
    judge = partial(interpret, plan, model, setup)
    measured, tasks, *_ = measure_point(plan, setup.wanted, None if ctau is None else [ctau], workers, judge)
    written: list[Path] = []
    if "hepmc3" in formats:
        samples = {s.process: (s, m.search.info.sqrt_s) for m in measured.values() for s in m.samples}
        several_energies = len({sqrt_s for _, sqrt_s in samples.values()}) > 1
        with staged(folder / "events") as staging:
            for number, (sample, sqrt_s) in enumerate(samples.values(), 1):
                name = re.sub(r"[^\w.+-]+", "_", sample.process.name) + f"_{sqrt_s / 1000:g}TeV" * several_energies
                name += "_weighted" * ("weighted_for_recoil_gev" in sample.process.source.provenance())
                name += f"_{number}" * (staging / f"{name}.hepmc3").exists()
                _write_events(staging / f"{name}.hepmc3", sample, sqrt_s, tasks, ctau)
            written += [folder / "events" / path.name for path in sorted(staging.iterdir())]
    if suffixes := [name for name in formats if name != "hepmc3"]:
        with staged(folder / "variables") as staging:
            for (name, measurement), suffix in itertools.product(measured.items(), suffixes):
                _write_variables(staging / f"{name}.{suffix}", _tables(measurement, tasks, ctau))
            written += [folder / "variables" / path.name for path in sorted(staging.iterdir())]
    return written
