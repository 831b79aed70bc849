"""A user's own UFO model and processes. Their event files become the input of the model `external`."""

from collections.abc import Mapping
from pathlib import Path

from recast.core.errors import InputError
from recast.generators.madgraph.commands import Request
from recast.generators.madgraph.driver import Run
from recast.generators.madgraph.installation import Installation, find_installation
from recast.generators.madgraph.theory import Theory, read_theory
from recast.generators.madgraph.ufo import ALPHA_S, ASIDE, Ufo, read_ufo, with_input_aside
from recast.generators.settings import MadGraphSettings, parameter_value


def own_model(settings: MadGraphSettings) -> tuple[Installation, Ufo]:
    if settings.model is None or not settings.processes:
        key = "processes" if settings.model else "model"
        raise InputError(
            f"generator.madgraph.{key}: is missing. 'model: external' needs a UFO model and its processes."
        )
    if "/" in settings.model:
        try:
            model = read_ufo(Path(settings.model))
        except InputError as error:
            raise InputError(f"generator.madgraph.{error}") from None
        installation = find_installation(settings)
    else:
        installation = find_installation(settings, settings.model)
        model = installation.model
    file = f"restrict_{settings.restriction}.dat"
    if settings.restriction not in (None, "full") and file not in dict(model.files):
        raise InputError(f"generator.madgraph.restriction: {settings.model} has no {file}.")
    return installation, model


def by_entry(
    theory: Theory, given: Mapping[str, float | str], section: str, external_only: bool = False
) -> dict[str, float | str]:
    """Parameters under their blocks and indices. `section` is their place in the card.

    A card may also repeat a mass that the model derives, which the event file's check then holds it to.
    """
    entries: dict[str, float | str] = {}
    for name, value in given.items():
        try:
            if (entry := theory.entry_of(name) if external_only or " " not in name else name) in entries:
                raise InputError(f"is '{entry}', which is given twice. Remove one.")
            entries[entry] = parameter_value(entry, value)
        except InputError as error:
            raise InputError(f"{section}.{name}: {error}") from None
    return entries


def own_run(settings: MadGraphSettings, sqrt_s: float, events: int, seed: int) -> Run:
    """The run that a card asks for at a collision energy in GeV, checked but not started."""
    installation, model = own_model(settings)
    theory = read_theory(model, settings.restriction)
    parameters = by_entry(theory, settings.parameters, "generator.madgraph.parameters")
    point = ", ".join(f"{theory.name_of(entry)} = {value}" for entry, value in parameters.items())
    if theory.name_of(ALPHA_S).lower() not in (ALPHA_S, "as"):
        model = with_input_aside(model)
        parameters = {ASIDE if entry == ALPHA_S else entry: value for entry, value in parameters.items()}
    physics = settings.model_copy(update={"parameters": parameters})
    request = Request(physics, sqrt_s, events, seed, settings.restriction)
    label = f"'{settings.processes[0]}'{' and more' * (len(settings.processes) > 1)} at {sqrt_s / 1000:g} TeV"
    return Run(installation, model, request, settings.timeout, f"{label} ({point})" if point else label)


def caveats(settings: MadGraphSettings) -> tuple[str, ...]:
    """What may make the cross section another than the user means."""
    widths = [entry for entry, value in settings.parameters.items() if entry.startswith("decay ") and value != "auto"]
    if not widths or not any("," in process for process in settings.processes):
        return ()
    return (
        "The cross section of a decay chain includes each partial width over the total one, and you set "
        f"{', '.join(map(repr, widths))}. Make sure that the couplings fit, or give --cross-section.",
    )
