"""Proof that an event file is the one that was asked for. MadGraph's exit status proves nothing."""

import math
import re
from collections.abc import Iterator, Sequence

from scipy.special import gammainc

from recast.core.constants import HBAR_C
from recast.events.lhe import Header
from recast.events.survey import Survey
from recast.generators.madgraph.commands import Request
from recast.generators.settings import RunCardValue

_ROUNDING = 2e-6  # the header's cards have seven digits
_RARE = 1e-7  # the chance that a sound sample fails the check of one lifetime, on each side
_SHORTEST_CHECKED = 1e-6  # mm


def _same(found: str, wanted: RunCardValue) -> bool:
    if isinstance(wanted, dict):
        pairs = re.findall(r"(\d+)['\"]?\s*:\s*([-+.\deE]+)", found)
        return {int(code): float(cut) for code, cut in pairs} == wanted
    if isinstance(wanted, str):
        return found.lower() == wanted.lower()
    word = found.lower().strip(".")
    try:
        value = {"true": 1.0, "t": 1.0, "false": 0.0, "f": 0.0}.get(word)
        return math.isclose(float(word.replace("d", "e")) if value is None else value, wanted, rel_tol=_ROUNDING)
    except ValueError:
        return False


def _parameter_faults(request: Request, header: Header) -> Iterator[str]:
    for entry, wanted in request.physics.parameters.items():
        block, *words = entry.split()
        index = tuple(map(int, words))
        spectrum = header.spectrum
        found = spectrum.widths.get(index[0]) if block == "decay" else spectrum.blocks.get(block, {}).get(index)
        if found is None:
            yield f"the model has no parameter '{entry}'."
        elif wanted == "auto" and not found > 0:
            yield (
                f"'{entry}' was computed as zero. MadGraph drops a coloured particle's widths below 0.1 GeV, and "
                "two-body decays that the model's decays.py lacks. Give the width as a number."
            )
        elif wanted != "auto" and not math.isclose(found, wanted, rel_tol=_ROUNDING):
            yield f"'{entry}' was set to {wanted:.7g}, but the events have {found:.7g}: the model fixes or derives it."


def _run_card_faults(request: Request, header: Header) -> Iterator[str]:
    for name, wanted in request.run_card.items():
        found = header.run_card.get(name)
        if found is None:
            yield f"the run card has no setting '{name}'."
        elif not _same(found, wanted):
            yield f"'{name}' was set to {wanted}, but the run card has {found}."


def _lifetime_faults(survey: Survey, header: Header) -> Iterator[str]:
    for code, seen in survey.census.new.items():
        width = header.spectrum.widths.get(code)
        if width and (ctau := HBAR_C / width) > _SHORTEST_CHECKED:
            # A sum of exponential lifetimes follows a gamma distribution.
            chance = gammainc(seen.count, seen.length_sum / ctau)
            if not _RARE < chance < 1 - _RARE:
                mean = seen.length_sum / seen.count
                yield f"the width of {code} gives cτ = {ctau:.4g} mm, but its mean in the events is {mean:.4g} mm."


def faults(request: Request, survey: Survey, header: Header, long_lived: Sequence[int] = ()) -> list[str]:
    """How a complete event file differs from the request, in words."""
    found = [*_parameter_faults(request, header), *_run_card_faults(request, header), *_lifetime_faults(survey, header)]
    if survey.index.events != request.events:
        found.append(f"it holds {survey.index.events} events, not {request.events}.")
    if header.beams.pdg != (2212, 2212) or not math.isclose(header.beams.sqrt_s, request.sqrt_s, rel_tol=1e-5):
        found.append(
            f"it collides {header.beams.pdg} at {header.beams.sqrt_s:g} GeV, not protons at {request.sqrt_s:g}."
        )
    if not header.cross_section_pb > 0:
        found.append(f"its cross section is {header.cross_section_pb:g} pb.")
    if long_lived and not any(code in survey.census.new for code in long_lived):
        found.append(f"it holds none of the long-lived particles {list(long_lived)}.")
    return found
