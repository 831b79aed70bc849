"""What a scan card asks of its model's cosmology and of the plots, checked before any work."""

import itertools
import math
from collections.abc import Sequence
from functools import partial

from recast.core.errors import InputError, unknown
from recast.cosmology.outcome import Cosmology
from recast.model.base import Model
from recast.model.external.model import External
from recast.pipeline.cosmology import DEFAULT_TARGETS, cosmology_of
from recast.pipeline.workers import Failure, attempt
from recast.results.quantities import LIMIT, SIGNAL
from recast.results.scan import ENVELOPE, GAPS, Plot
from recast.scan.axes import reader_of
from recast.scan.card import Node, Relic, Scan
from recast.scan.curves import with_curves_read
from recast.search.loader import Loaded

MAX_LINES = 500

_TRIALS = 20


def _some_nodes(scan: Scan) -> list[Node]:
    nodes = list(scan.grid.nodes())
    return nodes[:: math.ceil(len(nodes) / _TRIALS)]


def any_cosmology(scan: Scan) -> Cosmology | None:
    """That of some point, which shows what the model computes; None if it computes nothing."""

    def at(node: Node) -> Cosmology:
        return cosmology_of(scan.model_at(node), scan.plan.bath)

    trials = (attempt(partial(at, node)) for node in _some_nodes(scan))
    return next((found for found in trials if not isinstance(found, Failure)), None)


def levels_of(relic: Relic, found: Cosmology) -> Sequence[float]:
    return relic.levels or (DEFAULT_TARGETS[found.quantity],)


def solved_range(scan: Scan, model: Model) -> tuple[float, float] | None:
    """The card's `between`, within what the model allows at this point."""
    relic = scan.sections.relic
    if not (relic and relic.solve and relic.between and (reader := reader_of(type(model), relic.solve))):
        return None
    marks, (low, high) = model.solvable()[relic.solve], sorted(map(reader[0], relic.between))
    return min(max(low, marks[0]), marks[-1]), max(min(high, marks[-1]), marks[0])


def _check_solving(scan: Scan, relic: Relic, name: str) -> None:
    rivals = next((group for group in scan.model.alternatives if name in group), (name,))
    if name not in scan.model.solvable():
        raise InputError(f"solve: {unknown('parameter', name, scan.model.solvable())}")
    if axis := next((rival for rival in rivals if rival in scan.sections.scan), None):
        raise InputError(f"solve: {name} is fixed by the axis {axis}. Remove one of them.")
    if relic.lines or len(relic.levels) > 1:
        raise InputError("solve takes one level and no lines. Make their parameters axes of the scan.")
    if (ends := solved_range(scan, scan.model)) and ends[0] == ends[1] and relic.between:
        marks = scan.model.solvable()[name]
        raise InputError(f"between: must overlap the range of {name}, {marks[0]:g} to {marks[-1]:g}.")


def _check_lines(scan: Scan, relic: Relic) -> None:
    if relic.between or relic.branch != "all":
        raise InputError("between and branch need 'solve: NAME'.")
    if not scan.grid.plane and relic.model_fields_set:
        raise InputError("lines need an axis with two values or more, and no random one. Use 'solve: NAME'.")
    for changes in relic.lines:
        if axis := next((name for name in changes if name in scan.sections.scan), None):
            raise InputError(f"lines: {axis} is an axis of the scan, so a line cannot fix it.")
        trials = [attempt(partial(scan.model_at, node, changes)) for node in _some_nodes(scan)]
        if all(isinstance(trial, Failure) for trial in trials):
            raise InputError(f"lines: {getattr(trials[0], 'message', '')}")
    slices = math.prod(len(axis.values) for axis in scan.grid.axes if axis not in scan.grid.plane)
    if scan.grid.plane and (lines := slices * max(len(relic.lines), 1) * max(len(relic.levels), 1)) > MAX_LINES:
        raise InputError(f"{lines} lines are more than the limit of {MAX_LINES}. Write 'relic: false' for none.")


def check_relic(scan: Scan, found: Cosmology | None) -> None:
    relic = scan.sections.relic
    try:
        if relic and found is None and relic.model_fields_set:
            raise InputError("this model has no cosmology at these points. Remove the section.")
        if relic and relic.solve:
            _check_solving(scan, relic, relic.solve)
        elif relic and found:
            _check_lines(scan, relic)
    except InputError as error:
        raise InputError(f"{scan.where}: relic: {error}") from None


def _default_plot(scan: Scan, has_limits: bool, found: Cosmology | None) -> list[Plot]:
    numeric = [axis.name for axis in scan.grid.plane or scan.grid.axes if len(axis.drawn) > 1]
    if len(numeric) > 1:
        return [Plot(x=numeric[0], y=numeric[1], colour=scan.solved)]
    height = scan.solved or (f"{LIMIT}mu" if has_limits else found and found.quantity)
    return [Plot(x=numeric[0], y=height)] if numeric and height else []


def checked_plots(scan: Scan, loaded: Loaded, found: Cosmology | None) -> Sequence[Plot]:
    """The card's plots, or the one that suits its axes."""
    model, searches = scan.model, [*(search.id for search in loaded[0]), *loaded[1]]
    if reserved := next((name for name in searches if name in (ENVELOPE, GAPS)), None):
        raise InputError(f"{scan.where}: a scan keeps the name '{reserved}' for a contour. Rename that search.")
    if scan.sections.refine and not scan.grid.plane:
        raise InputError(f"{scan.where}: refine: needs an axis with two values or more, and no random one.")
    if not scan.sections.plots:
        return _default_plot(scan, bool(searches or model.bounds()), found)
    values = model.parameters() | ({found.quantity: found.value, **found.details} if found else {})
    known = {
        *(name for name, value in values.items() if isinstance(value, int | float)),
        *(axis.name for axis in scan.grid.axes if axis.unit is not None),
        *filter(None, ["ctau_m", "cross_section_pb", scan.solved]),
        *(("llp_mass",) if isinstance(model, External) else model.derived()),  # which would need its events
        *(LIMIT + name for name in ("mu", *model.limits_at(1.0))),
        *(SIGNAL + name for name in searches),
    }
    for plot in scan.sections.plots:
        for name in itertools.filterfalse(known.__contains__, filter(None, (plot.x, plot.y, plot.colour))):
            raise InputError(f"{scan.where}: plots: {unknown('quantity', name, known)}")
    limits = [*searches, *model.bounds()]
    return [with_curves_read(scan, plot, limits) for plot in scan.sections.plots]
