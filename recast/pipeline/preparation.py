"""Fitting a plan's searches to a model point: which of them apply, and the samples that they need."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from recast.core.errors import InputError, NotApplicableError
from recast.core.plugins import PluginError, guarded
from recast.events.source import Process, Source, doubts_of
from recast.model.base import RUN_2, Model
from recast.model.external.model import External
from recast.model.glimpse import glimpse
from recast.model.offers import check_processes
from recast.model.portal import Portal
from recast.model.spectrum.model import SpectrumFile
from recast.pipeline.generation import as_generated
from recast.pipeline.plan import Plan
from recast.search.base import PointSearch, Search
from recast.search.far import FarDetector
from recast.search.loader import Loaded
from recast.search.scope import needs_charge


@dataclass(frozen=True)
class Setup:
    """A model point's searches, and the samples that they need.

    Attributes:
        searches: in the card's order, prepared for the point.
        wanted: the processes for each search on events.
        energies: by id, the collision energy of those processes.
        unfit: for each search that cannot judge the model, the reason.
        broken: for each plug-in that could not be loaded or prepared, the fault.
    """

    searches: list[Search | PointSearch]
    wanted: dict[Search, Sequence[Process]]
    energies: dict[str, float]
    unfit: dict[str, str]
    broken: dict[str, str]

    @property
    def sources(self) -> tuple[Source, ...]:
        return tuple(dict.fromkeys(process.source for processes in self.wanted.values() for process in processes))

    def doubts(self, search: Search) -> tuple[str, ...]:
        """The processes' own. And a model with one cross section for all energies probably means it for 13 TeV."""

        def rates(one: Search) -> list[float | None]:
            return [process.cross_section_pb for process in self.wanted[one]]

        sqrt_s, at_run_2 = self.energies[search.id], (rates(s) for s in self.wanted if self.energies[s.id] == RUN_2)
        doubts = doubts_of(self.wanted[search])
        if sqrt_s < RUN_2 and None not in rates(search) and rates(search) in at_run_2:
            return (*doubts, f"the model gives the same cross section at {sqrt_s / 1000:g} TeV as at 13 TeV")
        return doubts


def all_broken(faults: Mapping[str, str]) -> PluginError:
    return PluginError("\n".join(f"search {name} is broken: {fault}" for name, fault in faults.items()))


def require_decays(search: Search, model: Model) -> None:
    """Without its decay products, a particle would give no signal and seem allowed."""
    if search.info.decays.needs_products and (reason := model.missing_decays):
        raise NotApplicableError(f"it needs decay products. {reason}")


def _spectrum_processes(search: Search, model: SpectrumFile) -> tuple[float, Sequence[Process]]:
    """A spectrum tells without events what a search could not see."""
    info = search.info
    if not (model.has_long_lived or any("prompt" in (one.where or ["prompt"]) for one in info.signatures)):
        raise NotApplicableError("it looks for long-lived particles.")
    if needs_charge(info.signatures) and info.sqrt_s != RUN_2 and model.longest_track <= info.domain.ctau[0] / 10:
        raise NotApplicableError("it looks for charged particles that live longer.")
    return search._processes(model)


def _can_aim(search: FarDetector, model: Model) -> bool:
    if isinstance(model, Portal | External | SpectrumFile):
        return isinstance(model, Portal)
    try:
        return any(process.source.aimed(search._aim) for process in model.processes(RUN_2))
    except InputError:
        return False


def _automatic_processes(search: Search, model: Model) -> tuple[float, Sequence[Process]]:
    """For a search that nobody named, a model may lack the energy, and a second energy must be worth its events."""
    if isinstance(search, FarDetector) and not _can_aim(search, model):
        raise NotApplicableError("it needs events that are aimed at it.")
    if isinstance(model, External) or isinstance(search, FarDetector):
        return search._processes(model)
    if isinstance(model, SpectrumFile):
        return _spectrum_processes(search, model)
    try:
        sqrt_s, processes = search._processes(model)
        at_run_2 = model.processes(RUN_2) if needs_charge(search.info.signatures) and sqrt_s != RUN_2 else ()
    except InputError as reason:
        raise NotApplicableError(str(reason)) from None
    if at_run_2 and all(glimpse(process.source, process.long_lived).is_neutral for process in at_run_2):
        raise NotApplicableError("it looks for charged particles.")
    return sqrt_s, processes


def prepare(plan: Plan, model: Model, loaded: Loaded, checked: bool = False) -> Setup:
    """Everything that can be checked before any work. The point gets its own copy of the searches.

    `checked` says that this point has been prepared before, so that its model needs no second look.
    """
    if isinstance(model, External):
        _ = model.supplied  # so that no search takes the blame for a failure of MadGraph
    elif isinstance(model, SpectrumFile):
        _ = model.ctau_mm  # or for a fault in the file
    searches, broken = copy.deepcopy(loaded)
    wanted, energies, unfit, automatic = {}, {}, {}, plan.automatic
    asked = [search.info.sqrt_s for search in searches if isinstance(search, Search)]
    if asked and not (checked or isinstance(model, External)):
        check_processes(model, RUN_2 if RUN_2 in asked else asked[0])
    for search in searches:
        try:
            with guarded(search.folder, InputError):
                search.prepare(model)
            if isinstance(search, Search):
                find = _automatic_processes if search.id in automatic else type(search)._processes
                energies[search.id], processes = find(search, model)
                if not processes:
                    raise NotApplicableError("the model has no process for it.")
                require_decays(search, model)
                wanted[search] = as_generated(processes, energies[search.id], plan, model)
        except NotApplicableError as reason:
            unfit[search.id] = str(reason)
        except PluginError as fault:
            broken[search.id] = str(fault)
    searches = [search for search in searches if search.id not in broken]
    if broken and len(unfit) == len(searches):
        raise all_broken(broken)
    if searches and len(unfit) == len(searches):
        if unfit.keys() - automatic:
            raise InputError(" ".join(f"{name} does not apply: {reason}" for name, reason in unfit.items()))
        if not model.bounds() and type(model).cosmology is Model.cosmology:
            reasons = dict.fromkeys(unfit[search.id] for search in searches if isinstance(search, Search))
            raise InputError(f"no built-in search applies. {' '.join(one[0].upper() + one[1:] for one in reasons)}")
    return Setup(searches, wanted, energies, unfit, broken)


def without_unfed(setup: Setup, plan: Plan) -> Setup:
    """`auto` picks only what the events can feed. A scan keeps the rest too, which may apply at another point."""
    energies, doubtful = {setup.energies[search.id] for search in setup.wanted}, setup.unfit.keys() & plan.automatic
    kept = [s for s in setup.searches if s.id not in doubtful or (isinstance(s, Search) and s.info.sqrt_s in energies)]
    return replace(setup, searches=kept)
