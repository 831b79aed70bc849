"""A model's process, made by MadGraph from the model's recipe and showered by Pythia."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from recast.core.errors import InputError, RecastError
from recast.core.schema import parse
from recast.events import lhe
from recast.events.cache import Cache
from recast.events.slha import Spectrum
from recast.events.source import CallChunk, Chunk, Process, Source
from recast.generators.madgraph.commands import Request
from recast.generators.madgraph.driver import Run
from recast.generators.madgraph.installation import find_installation
from recast.generators.madgraph.recipe import MadGraphRecipe
from recast.generators.madgraph.ufo import extend
from recast.generators.settings import MadGraphSettings, Physics
from recast.generators.shower import LheFile, ShowerSource
from recast.generators.vector_pairs import OwnDecay, VectorSource

_NOT_AIMED = (
    "MadGraph's events are not aimed at the detector, as the built-in ones are. For a small detector, a signal of "
    "zero may only mean that the sample is too small."
)

# A model keeps its own cross section, so a cut would remove events that the normalisation still counts.
_NO_CUTS = (
    *("pdlabel", "pdlabel1", "pdlabel2", "lhaid", "maxjetflavor", "xqcut", "alpsfact", "use_syst"),
    *("fixed_ren_scale", "fixed_fac_scale", "scale", "dsqrt_q2fact1", "dsqrt_q2fact2", "dynamical_scale_choice"),
    *("scalefact", "bwcutoff", "small_width_treatment", "nhel", "sde_strategy", "hard_survey", "job_strategy"),
)


def _declarations(spectrum: Spectrum) -> list[str]:
    """Pythia's settings for the new particles. It is to decay none of them."""
    settings = []
    for code, numbers in spectrum.qnumbers.items():
        anti = f"new{code}bar" if numbers[4] else "void"
        settings.append(f"{code}:new = new{code} {anti} {numbers[2]} {numbers[1]} 0 {spectrum.masses.get(code, 0.0)}")
        if not spectrum.widths.get(code):
            settings += [f"{code}:isResonance = off", f"{code}:mayDecay = off"]
    return settings


@dataclass(frozen=True)
class ShoweredRun(Source):
    """`decay` adds the decays that the model makes itself. `madgraph` is what the
    result records of the run, and `notes` what the user is told.
    """

    shower: Source
    decay: OwnDecay | None
    notes: tuple[str, ...]
    madgraph: Mapping[str, Any] = field(compare=False)

    def chunks(self, events: int, seed: int) -> Sequence[Chunk]:
        chunks = self.shower.chunks(events, seed)
        if self.decay is None:
            return chunks
        return [CallChunk(partial(self.decay, chunk), (chunk.key, repr(self.decay)), chunk.size) for chunk in chunks]

    def cross_section_pb(self, infos: Sequence[Mapping[str, Any]]) -> float:
        return self.shower.cross_section_pb(infos)

    def outcome(self, infos: Sequence[Mapping[str, Any]]) -> tuple[dict[str, Any], list[str]]:
        facts, notes = self.shower.outcome(infos)
        return facts, [*notes, *self.notes]

    def provenance(self) -> dict[str, Any]:
        record = self.shower.provenance()
        generator = f"MadGraph {self.madgraph['version']}, {record['generator']}"
        return record | {"generator": generator, "madgraph": dict(self.madgraph)}


@dataclass(frozen=True)
class MadGraphSource(Source):
    """Events that exist once `ready` has run MadGraph. `identity` stands for the run in comparisons."""

    identity: str
    name: str
    settings: tuple[str, ...]
    decay: OwnDecay | None
    notes: tuple[str, ...]
    run: Run = field(compare=False)

    def ready(self, events: int, seed: int, cache: Cache, jobs: int) -> Source:
        run = replace(self.run, request=replace(self.run.request, events=events, seed=seed))
        survey = run.events(cache, jobs)
        header = lhe.parse_header(survey.header, survey.index.path)
        shower = ShowerSource(
            (LheFile.of(survey),),
            (*_declarations(header.spectrum), *self.settings),
            tuple((code, 0.0) for code in run.long_lived),  # the toolkit places their decays, and no others
            label=self.name,
        )
        record = run.provenance() | {"cross_section_pb": header.cross_section_pb, "lifetime": "reweighting"}
        return ShoweredRun(shower, self.decay, self.notes, record)

    def chunks(self, events: int, seed: int) -> Sequence[Chunk]:
        raise RecastError(f"process {self.name}: has no events until ready() has run MadGraph.")

    def cross_section_pb(self, infos: Sequence[Mapping[str, Any]]) -> float:
        raise RecastError(f"process {self.name}: has no cross section until ready() has run MadGraph.")

    def provenance(self) -> dict[str, Any]:
        return {"madgraph": self.run.provenance()}


def _check_changes(settings: MadGraphSettings, name: str, recipe: MadGraphRecipe) -> None:
    advice = "For a sample of your own, use 'model: external'."
    for key in ("model", "restriction", "processes", "groups"):
        if getattr(settings, key):
            raise InputError(f"generator.madgraph.{key}: {name} has its own. {advice}")
    for entry in (entry for entry in settings.parameters if " " not in entry):
        raise InputError(
            f"generator.madgraph.parameters.{entry}: for {name}, give a block and an index, as in 'mass 6'."
        )
    for entry in settings.parameters.keys() & recipe.parameters.keys():
        raise InputError(f"generator.madgraph.parameters: '{entry}' follows from the parameters of {name}. Set those.")
    for setting in settings.run_card:
        if setting not in _NO_CUTS:
            raise InputError(
                f"generator.madgraph.run_card: {name} is normalised to its inclusive cross section, so it takes no "
                f"cuts, and of the other settings only {', '.join(_NO_CUTS)}; not '{setting}'. {advice}"
            )


def through_madgraph(
    process: Process, sqrt_s: float, recipe: MadGraphRecipe, settings: MadGraphSettings, name: str, point: str
) -> Process:
    """A process of the model `name`, with MadGraph for its source. Its normalisation stays. `point` is for messages."""
    _check_changes(settings, name, recipe)
    extra_jets = recipe.extra_jets if settings.extra_jets is None else settings.extra_jets
    run_card = {**recipe.run_card, **settings.run_card}
    if not extra_jets:
        run_card.pop("xqcut", None)
    physics = {
        "groups": dict(recipe.groups),
        "processes": list(recipe.processes),
        # Rounding keeps the last bits of a derived value out of the cache's key.
        "parameters": {entry: f"{value:.10g}" for entry, value in recipe.parameters.items()} | settings.parameters,
        "run_card": run_card,
        "extra_jets": extra_jets,
    }
    installation = find_installation(settings)
    run = Run(
        installation,
        extend(installation.model, recipe.extension, recipe.parameters),
        Request(parse(Physics, physics, f"{name}: madgraph()"), sqrt_s, 1, 0),
        settings.timeout,
        f"{process.name} of {name} ({point})",
        process.long_lived,
    )
    notes = (_NOT_AIMED,) if getattr(process.source, "aim", None) else ()
    decay = process.source.own_decay if isinstance(process.source, VectorSource) else None
    return replace(process, source=MadGraphSource(run.key, process.name, recipe.pythia, decay, notes, run))
