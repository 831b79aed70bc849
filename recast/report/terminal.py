"""Results as tables in the terminal."""

from recast.report.console import console, finish, table
from recast.report.tables import coverage_table, findings, limit_table, number, production_table, search_tables
from recast.results.inspection import Inspection
from recast.results.quantities import featured_regions
from recast.results.run import Result
from recast.results.scan import Cost, ScanResult

_TERMINAL_ROWS = 40
_KINDS = {"lhe": "Les Houches events", "hepmc2": "HepMC 2", "hepmc3": "HepMC 3", "delphes": "Delphes generator record"}
_NAMES_SHOWN = 4
_STOPS = {
    "precision": "that is within the precision",
    "verdict": "more events cannot change the verdict, and --events gives more all the same",
    "budget": "the budget is spent",
}


def show_run(result: Result) -> None:
    output = console()
    output.print(f"{result.model}: " + ", ".join(f"{name} = {value}" for name, value in result.parameters.items()))
    derived = ", ".join(f"{name} = {value:.4g}" for name, value in result.derived.items() if value is not None)
    output.print(f"gives {derived}\n" * bool(derived))
    if result.production:
        output.print(table(*production_table(result)))
    for name, search in result.searches.items():
        cutflow, yields = search_tables(search, featured_regions(search))
        for title, one in ((f"{name}: {search.title}", cutflow), ("", yields)):
            if one.rows:
                output.print(table(title, one.header, one.rows))
    output.print(table(*limit_table(result)))
    if done := result.precision:
        error = "unknown" if done.error is None else f"{done.error:.1%}"
        output.print(f"The simulation's error in {done.limit} is {error}; {_STOPS[done.stopped_by]}.\n")
    if result.coverage:
        output.print(table(*coverage_table(result)))
    finish(output, result.warnings, result.verdict)


def show_inspection(found: Inspection) -> None:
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
    finish(output, found.warnings)


def show_scan(result: ScanResult) -> None:
    output = console()
    axes = " × ".join(f"{axis.name} ({len(axis.values)}{' random' * axis.random})" for axis in result.axes)
    added = result.refinement.get("added_points")
    output.print(f"{result.model}: {axes}" + f", and {added} points near the contours" * bool(added) + "\n")
    for one in findings(result):
        output.print(table(one.title, one.header, one.rows[:_TERMINAL_ROWS]))
        if len(one.rows) > _TERMINAL_ROWS:
            output.print(f"  and {len(one.rows) - _TERMINAL_ROWS} more rows in the report\n")
    finish(output, result.warnings, result.verdict)


def _duration(seconds: float) -> str:
    size, unit = (3600, "h") if seconds >= 5400 else (60, "min") if seconds >= 90 else (1, "s")
    return f"{number(float(f'{seconds / size:.2g}'))} {unit}"


def show_estimate(cost: Cost, workers: int | None) -> None:
    output = console()
    output.print(f"{cost.points} points" + f", of which {cost.refused} would fail" * bool(cost.refused))
    output.print(f"{cost.samples} samples with {cost.events} events in all, of which {cost.cached_events} are cached")
    output.print(f"{cost.relic_lines} relic line{'s' * (cost.relic_lines != 1)}")
    if cost.cpu_seconds is not None:
        shared = f", or {_duration(cost.cpu_seconds / workers)} on {workers} cores" if workers and workers > 1 else ""
        output.print(f"Estimated cost from an empty cache: {_duration(cost.cpu_seconds)} of CPU time{shared}")
    for note in cost.notes:
        output.print(note)
    if cost.job_script:
        print(f"\nThe job script:\n\n{cost.job_script}")
