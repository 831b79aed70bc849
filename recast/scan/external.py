"""What a scan of the model `external` needs beyond others: files for its nodes, or MadGraph's samples."""

from dataclasses import replace
from functools import partial

from recast.core.errors import InputError
from recast.model.external.input import CTAU, Input
from recast.model.external.made import MadGraphSupply, Reuse
from recast.model.external.model import HELD_FIXED, External
from recast.model.external.supply import Point, same_value, sample_at, value_text
from recast.pipeline.generation import with_files
from recast.pipeline.workers import Failure, Workers, attempt
from recast.results.scan import Cost
from recast.scan.axes import Coordinate
from recast.scan.card import Condition, Node, Scan


def _has_sample(given: Input, fixed: Point, names: tuple[str, ...], *values: Coordinate) -> bool:
    return sample_at(given, {**fixed, **dict(zip(names, values, strict=True))}) is not None


def _on_samples(scan: Scan, given: Input, fixed: Point) -> Scan:
    """Without the nodes that have no files, such as half of a plane of two masses."""
    axes = {i: axis for i, axis in enumerate(scan.grid.axes) if axis.name in given.labels}
    for axis in axes.values():
        own = list(dict.fromkeys(sample.at[axis.name] for sample in given.samples))
        for value in (value for value in axis.values if not any(same_value(value, one) for one in own)):
            raise InputError(
                f"{scan.where}: scan: {axis.name}: no entry of input.samples is at {value_text(value)}. "
                f"Add one, or list values among {', '.join(map(value_text, own))}."
            )
    names = tuple(axis.name for axis in axes.values())
    condition = Condition(partial(_has_sample, given, fixed, names), tuple(axes))
    grid = replace(scan.grid, conditions=(*scan.grid.conditions, condition), listed=names)
    before, after = (len(list(one.nodes())) for one in (scan.grid, grid))
    if not after:
        raise InputError(f"{scan.where}: input.samples: none is at a point of the scan. Correct the parameters.")
    notes = (f"{before - after} of {before} points have no entry in input.samples, and are left out.",)
    return replace(scan, grid=grid, notes=notes * (after < before))


def _with_references(scan: Scan, supply: MadGraphSupply, workers: Workers) -> Scan:
    """The card gets the value of each axis at which its events are made, so that a point's own card repeats them."""
    given = scan.plan.generator.madgraph.parameters
    spelling, references = dict(zip(supply.fixed, given, strict=True)), {}
    for axis in (axis for axis in scan.grid.axes if axis.name != CTAU):
        (entry,) = supply.entries({axis.name: axis.values[0]})
        values = [value for value in axis.drawn if value]
        if len(values) > 1 and not entry.startswith("mass ") and supply.fixed.get(entry, 0) in (0, "auto"):
            references[spelling.get(entry, axis.name)] = values[len(values) // 2]
    settings = scan.plan.generator.madgraph.model_copy(update={"parameters": given | references})
    generator = scan.plan.generator.model_copy(update={"madgraph": settings})
    record = scan.plan.record | {"generator": generator.model_dump(mode="json")}
    refine = scan.sections.refine  # more events would be another sample, and not a larger one
    sections = {"refine": refine and refine.model_copy(update={"max_events": scan.plan.events})}
    plan = with_files(replace(scan.plan, generator=generator, record=record), workers)
    return replace(scan, plan=plan, sections=scan.sections.model_copy(update=sections))


def supplied(scan: Scan, workers: Workers) -> Scan:
    """With the model `external` on its files or on MadGraph. No events are made."""
    scan = replace(scan, plan=with_files(scan.plan, workers))
    if not isinstance(model := scan.model, External):
        return scan
    if isinstance(model.supply, MadGraphSupply):
        return _with_references(scan, model.supply, workers)
    return _on_samples(scan, model.supply.given, model.point) if model.supply.given.samples else scan


def rate_law(scan: Scan) -> str | None:
    """How the cross section follows the axes that set the lifetime, if the model is `external` and there are any."""
    if not isinstance(model := scan.model, External):
        return None
    given, varied = model.supply.given, [axis.name for axis in scan.grid.axes if len(axis.values) > 1]
    laws = {name: model.rate_law(name) for name in varied if name == CTAU or name in given.power_law}
    if isinstance(model.supply, MadGraphSupply) and (own := [name for name in varied if name != CTAU]):
        laws[" and ".join(own)] = HELD_FIXED if given.cross_section else "computed by MadGraph"
    if given.cross_section and not any(one.cross_section for one in given.samples):
        laws |= {name: HELD_FIXED for name in varied if name in given.labels}
    return ", and ".join(law if law[0] == "∝" else f"{law} along {name}" for name, law in laws.items()) or None


def madgraph_cost(scan: Scan) -> Cost | None:
    """The samples of a UFO model, counted without making any."""
    if not (isinstance(scan.model, External) and isinstance(supply := scan.model.supply, MadGraphSupply)):
        return None

    def reuse(node: Node) -> Reuse:
        model = scan.model_at(node)
        assert isinstance(model, External)
        return supply.reuse(model.point, model.ctau is not None)

    found = [attempt(partial(reuse, node)) for node in dict.fromkeys(scan.grid.nodes())]
    if not (sound := [one for one in found if not isinstance(one, Failure)]):
        reuse(next(scan.grid.nodes()))  # for its error
    samples = len({repr(one.made) for one in sound}) * len(supply.order.energies)
    notes = ["MadGraph was not timed, and may have some of these samples in the cache."]
    notes += [f"Charged particles also need samples at {sqrt_s / 1000:g} TeV." for sqrt_s in supply.order.if_charged]
    notes += [f"The first point that would fail: {one.message}" for one in found if isinstance(one, Failure)][:1]
    notes += ["Refinement adds points, and a sample for each new mass."] * bool(scan.sections.refine)
    return Cost(
        points=len(found),
        refused=len(found) - len(sound),
        samples=samples,
        events=samples * scan.plan.events,
        cached_events=0,
        relic_lines=0,
        cpu_seconds=None,
        notes=[*dict.fromkeys(note for one in sound for note in one.notes), *notes],
    )
