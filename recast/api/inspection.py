"""What an event file holds, and how it would be normalised."""

import math
import os
from dataclasses import replace
from functools import partial
from pathlib import Path

from recast.core.errors import InputError
from recast.events import files, lhe, species
from recast.events.census import Census, proper_lengths, take_census
from recast.events.normalisation import normalise
from recast.events.recorded import read_trees
from recast.events.stream import Index, Span
from recast.events.survey import Kind, Survey
from recast.generators.shower import matching_settings
from recast.model.external.grouping import EventFile, Group
from recast.model.external.input import Input
from recast.model.external.particles import Particle, find_particles, unused_tables
from recast.model.external.sample import Sample
from recast.pipeline.workers import Call, Workers
from recast.results.inspection import Inspection, NewParticle


def _census(kind: Kind, index: Index, span: Span) -> Census:
    tree = read_trees(kind, index, span)[0]
    return take_census(tree, proper_lengths(tree))


def _read_in_full(survey: Survey, workers: Workers) -> Survey:
    """With every event checked and counted, not only a sample."""
    if survey.census.events == survey.index.events:
        return survey
    index = survey.index.without_spans()
    tasks = [Call(partial(_census, survey.kind, index, span), span.events) for span in survey.index.spans]
    return replace(survey, census=sum(workers.run(tasks), Census()))


def _described(p: Particle) -> NewParticle:
    return NewParticle(
        pdg=p.pdg,
        mass=p.mass,
        ctau_m=p.ctau / 1000,
        lifetime_from=p.ctau_origin,
        charge=p.charge,
        count=p.seen.count,
        undecayed=p.seen.undecayed,
    )


def _matching(file: EventFile) -> tuple[str | None, list[str]]:
    try:
        if file.header is None or not matching_settings(file.header, file.survey.most_partons):
            return None, []
    except InputError as refusal:
        return "not supported", [str(refusal)]
    return "MLM", [
        "The header asks for MLM matching. This cross section is before it; a run takes that after the veto."
    ]


def inspect(
    file: str | os.PathLike[str],
    *,
    weight: str | None = None,
    allow_partial: bool = False,
    jobs: int | None = None,
    cache: bool = True,
    progress: bool = False,
) -> Inspection:
    """Read every event of an LHE, HepMC or Delphes file, and say what a run would make of it.

    Args:
        file: plain or compressed, with any name.
        weight: the name of the nominal weight, in place of the rule's choice.
        allow_partial: whether to accept the good events at the start of a broken file.
        jobs, cache, progress: as in `run`.

    Raises:
        InputError: naming the file and the event, if it is cut off or malformed.
    """
    workers = Workers.local(jobs, cache, progress)
    survey = _read_in_full(files.survey(Path(file).expanduser(), allow_partial, workers.cache), workers)
    chosen = normalise(survey, weight)
    own = EventFile(survey, chosen)
    group = Group(own.name, (own,))
    particles = find_particles(group, [], Input())
    long_lived = [p for p in particles.values() if p.is_long_lived or (own.stored and p.pdg in own.stored.long_lived)]
    codes, unused = tuple(p.pdg for p in long_lived), tuple(unused_tables(group, [], Input()))
    sample = Sample(group, particles, Input(), codes, reweighted=False, remarks=unused)

    matching, warnings = _matching(own)
    if chosen.cross_section_pb is None:
        warnings.append(f"There is no cross section ({chosen.origin}). A run needs --cross-section.")
    total = survey.weights.total[chosen.column]
    if not 0 < total < math.inf:
        warnings.append(f"The nominal weights add up to {total:g}, so no efficiency can be computed.")
    remarks = [*sample.problems(), *filter(None, [sample.missing_decays(None)]), *sample.caveats()]
    return Inspection(
        kind=survey.kind,
        events=survey.index.events,
        cross_section_pb=chosen.cross_section_pb,
        sum_of_weights=total,
        weight_names=[name for name in survey.weight_names if name != lhe.NOMINAL],
        long_lived=[_described(p) for p in long_lived],
        warnings=[*warnings, *chosen.warnings, *(remark.removeprefix(f"{group.name}: ") for remark in remarks)],
        new_particles=[_described(p) for p in particles.values() if species.is_new(p.pdg)],
        path=str(survey.index.path),
        sha256=survey.index.sha256,
        beams=survey.beams.pdg if survey.beams else None,
        sqrt_s=survey.beams.sqrt_s if survey.beams else None,
        cross_section_from=chosen.origin,
        nominal_weight=chosen.weight,
        nominal_weight_rule=chosen.weight_rule,
        negative_weights=survey.weights.negatives[chosen.column],
        zero_weights=survey.weights.zeros[chosen.column],
        matching=matching,
    )
