"""Applying a card's `generator` section."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from recast.events.cache import Cache
from recast.events.recorded import RecordedSource
from recast.events.source import Process
from recast.generators.madgraph.driver import record_of
from recast.generators.madgraph.own import caveats, own_run
from recast.generators.madgraph.source import ShoweredRun, through_madgraph
from recast.generators.remote import RemoteSource, find_worker
from recast.generators.shower import ShowerSource
from recast.inputs.card import Card, ReadsFiles
from recast.models.base import Model
from recast.search.base import Search
from recast.search.loader import load_searches

_RUN_2 = 13000.0  # GeV, for a card whose searches need no events


def generate_input(card: Card, cache: Cache, jobs: int) -> tuple[Path, ...]:
    """Run MadGraph on the user's own model, once for each collision energy that the searches need."""
    searches, _ = load_searches(card.searches, card.search_options)
    energies = sorted({search.info.sqrt_s for search in searches if isinstance(search, Search)}) or [_RUN_2]
    runs = [own_run(card.generator.madgraph, sqrt_s, card.events, card.seed) for sqrt_s in energies]
    if card.generator.pythia.runtime != "in-process":
        find_worker(card.generator.pythia)
    return tuple(run.events(cache, jobs).index.path for run in runs)


def _with_record(process: Process, notes: tuple[str, ...]) -> Process:
    """A process on a file from `generate_input`, whose result then says how MadGraph made it."""
    assert isinstance(process.source, ShowerSource)
    record = record_of(process.source.files[0].index.path)
    return replace(process, source=ShoweredRun(process.source, None, notes, record))


def as_generated(processes: Sequence[Process], card: Card, model: Model) -> Sequence[Process]:
    """A model's processes, from the programs that the card chooses. A missing program is an InputError here."""
    generator = card.generator
    if generator.name == "madgraph" and isinstance(model, ReadsFiles):
        processes = [_with_record(process, caveats(generator.madgraph)) for process in processes]
    elif generator.name == "madgraph":
        processes = [through_madgraph(process, card.model, model, generator.madgraph) for process in processes]
    if generator.pythia.runtime != "in-process":
        worker = find_worker(generator.pythia)
        processes = [
            p if isinstance(p.source, RecordedSource) else replace(p, source=RemoteSource(p.source, worker))
            for p in processes
        ]
    return processes
