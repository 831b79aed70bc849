"""`recast inspect`."""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from recast.cli import options

if TYPE_CHECKING:
    from recast.pipeline.inspection import Inspection

File = Annotated[str, typer.Argument(metavar="FILE", help="An LHE, HepMC or Delphes file, plain or compressed.")]

_KINDS = {"lhe": "Les Houches events", "hepmc2": "HepMC 2", "hepmc3": "HepMC 3", "delphes": "Delphes generator record"}
_NAMES_SHOWN = 4


def _show(found: "Inspection") -> None:
    from recast.report.terminal import console, number, table

    names = ", ".join(found.weight_names[:_NAMES_SHOWN]) + ", ..." * (len(found.weight_names) > _NAMES_SHOWN)
    beams = f"{found.beams[0]} and {found.beams[1]}, √s = {found.sqrt_s:g} GeV" if found.beams else "not recorded"
    cross_section = "unknown" if found.cross_section_pb is None else f"{found.cross_section_pb:.6g} pb"
    rows = {
        "Events": f"{found.events} ({found.negative_weights} negative and {found.zero_weights} zero weights)",
        "Beams": beams,
        "Cross section": f"{cross_section} ({found.cross_section_from})",
        "Nominal weight": f"{found.nominal_weight or 'none'} ({found.nominal_weight_rule})",
        "Sum of weights": f"{found.sum_of_weights:.6g}",
        "Named weights": f"{len(found.weight_names)}: {names}" if names else "none",
    }
    output = console()
    output.print(table(found.path, ("Format", _KINDS[found.kind]), rows.items()))
    if found.new_particles:
        header = ("PDG", "Mass [GeV]", "Charge", "In file", "Undecayed", "cτ [m]", "Long-lived", "Lifetime from")
        particles = (
            (
                *(str(p.pdg), number(p.mass), number(p.charge), str(p.count), str(p.undecayed)),
                *("stable" if p.ctau_m is None else number(p.ctau_m), "yes" * (p in found.long_lived), p.lifetime_from),
            )
            for p in found.new_particles
        )
        output.print(table("New particles", header, particles))
    for warning in found.warnings:
        output.print(f"Warning: {warning}", style="yellow")


def inspect(
    file: File,
    weight: options.Weight = None,
    allow_partial: options.AllowPartial = False,
    jobs: options.Jobs = None,
    as_json: options.Json = False,
    no_cache: options.NoCache = False,
) -> None:
    """Show what an event file holds, and how it would be normalised."""
    from recast.pipeline import inspection

    found = inspection.inspect(
        file, weight=weight, allow_partial=allow_partial, jobs=jobs, cache=not no_cache, progress=sys.stderr.isatty()
    )
    if as_json:
        print(found.to_json())
    else:
        _show(found)
