"""Applying a card's `generator` section."""

from collections.abc import Sequence
from dataclasses import replace

from recast.core.errors import InputError
from recast.events.recorded import RecordedSource
from recast.events.source import Process
from recast.generators.madgraph.driver import record_of
from recast.generators.madgraph.own import caveats
from recast.generators.madgraph.source import ShoweredRun, through_madgraph
from recast.generators.remote import RemoteSource, find_worker
from recast.generators.shower import ShowerSource
from recast.model.base import RUN_2, Model
from recast.model.external.input import Input
from recast.model.external.made import MadGraphSupply, Order
from recast.model.external.model import External
from recast.pipeline.plan import Plan
from recast.pipeline.workers import Workers
from recast.search.base import Search
from recast.search.far import FarDetector
from recast.search.scope import needs_charge


def _order(plan: Plan, jobs: int) -> Order:
    """A sample for each energy that a search needs. Those that only `auto` asks for must be able to use it."""
    searches = [search for search in plan.load_searches()[0] if isinstance(search, Search)]
    searches = [one for one in searches if not (one.id in plan.automatic and isinstance(one, FarDetector))]
    always = (one for one in searches if not (one.id in plan.automatic and needs_charge(one.info.signatures)))
    energies = sorted({search.info.sqrt_s for search in always} or [RUN_2])
    further = sorted({search.info.sqrt_s for search in searches}.difference(energies))
    return Order(plan.generator.madgraph, energies, further, plan.events, plan.seed, jobs)


def with_files(plan: Plan, workers: Workers) -> Plan:
    """With the model `external` on its files, or on MadGraph, which makes a point's events when they are needed."""
    if not isinstance(plan.model, External):
        return plan
    given, generator = plan.input or Input(), plan.generator
    if generator.name != "madgraph":
        return replace(plan, model=plan.model.with_input(given, workers.cache))
    supply = MadGraphSupply(given, workers.cache, _order(plan, workers.jobs))
    if generator.pythia.runtime != "in-process":
        find_worker(generator.pythia)
    return replace(plan, model=plan.model.with_supply(supply))


def _by_madgraph(process: Process, sqrt_s: float, plan: Plan, model: Model) -> Process:
    if (recipe := model.madgraph(process)) is None:
        raise InputError(f"generator: {plan.name} has no MadGraph recipe. Give its UFO with 'model: external'.")
    point = ", ".join(f"{key} = {value}" for key, value in model.parameters().items())
    return through_madgraph(process, sqrt_s, recipe, plan.generator.madgraph, plan.name, point)


def _with_record(process: Process, notes: tuple[str, ...]) -> Process:
    """A process on a file from `with_files`, whose result then says how MadGraph made it."""
    assert isinstance(process.source, ShowerSource)
    record = record_of(process.source.files[0].index.path)
    return replace(process, source=ShoweredRun(process.source, None, notes, record))


def as_generated(processes: Sequence[Process], sqrt_s: float, plan: Plan, model: Model) -> Sequence[Process]:
    """A model's processes, from the programs that the card chooses. A missing program is an InputError here."""
    generator = plan.generator
    if generator.name == "madgraph" and isinstance(model, External):
        processes = [_with_record(process, caveats(generator.madgraph)) for process in processes]
    elif generator.name == "madgraph":
        processes = [_by_madgraph(process, sqrt_s, plan, model) for process in processes]
    if generator.pythia.runtime != "in-process":
        worker = find_worker(generator.pythia)
        processes = [
            p if isinstance(p.source, RecordedSource) else replace(p, source=RemoteSource(p.source, worker))
            for p in processes
        ]
    return processes
