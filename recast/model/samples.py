"""Slips in what a model's `processes` gives, found before any event is made."""

import math
import re
import traceback
from collections.abc import Iterator, Sequence
from numbers import Real
from pathlib import Path

from recast.core import plugins
from recast.core.errors import InputError, NotApplicableError
from recast.events.source import Process, Source
from recast.generators.pairs import PairSource
from recast.generators.pythia import PythiaSource
from recast.model.base import RUN_2, Model
from recast.model.slips import defines


def _process_faults(process: Process, ctau: float | None) -> Iterator[str]:
    source, rate = process.source, process.cross_section_pb
    if not isinstance(source, Source):
        yield "needs a source after its name, such as PythiaSource(settings)."
    if not isinstance(process.long_lived, tuple):
        yield "needs long_lived as a tuple of codes. One alone needs a comma: (9000001,)."
    if rate is not None and not (isinstance(rate, Real) and 0 <= rate < math.inf):
        yield f"needs its cross section as a number of pb, zero or more, and not {rate!r}."
    if isinstance(source, PythiaSource) and not isinstance(source.settings, tuple):
        yield "needs its settings for Pythia as a tuple of strings, one for each."
    if isinstance(source, PairSource) and ctau != math.inf:
        for code in process.long_lived:
            if f"{abs(code)}:mayDecay = off" in source.settings:
                yield f"has no decays for {code}, but a finite lifetime. Give its Particle decays, or set ctau=inf."


def _faults(model: Model, processes: object) -> Iterator[str]:
    if not isinstance(processes, Sequence) or not all(isinstance(one, Process) for one in processes):
        fix = "Add .processes(sqrt_s)." if hasattr(processes, "processes") else "Write 'return [Process(...)]'."
        yield f"processes must return a list of Process, not this {type(processes).__name__}. {fix}"
        return
    for process in processes:
        yield from (f"the process {process.name} {fault}" for fault in _process_faults(process, model.ctau_mm))
    if processes and not defines(type(model), "ctau_mm") and not any(process.long_lived for process in processes):
        yield "no process has a long-lived particle, so ctau would do nothing. Give its code in long_lived."


def check_processes(model: Model, sqrt_s: float) -> None:
    """Raise what is the model's fault here, so that it is not taken for a search's, or for a missing energy."""
    try:
        processes = model.processes(sqrt_s)
    except NotApplicableError:
        return
    except Exception as error:
        file = plugins.last_plugin_file(error)
        is_own = file == Path(traceback.extract_tb(error.__traceback__)[-1].filename)
        if isinstance(error, InputError) and (is_own or not file or sqrt_s != RUN_2):
            return
        if not file:
            raise
        raise InputError(plugins.describe_failure(error, file.parent)) from error
    for fault in _faults(model, processes):
        raise InputError(f"{plugins.place_of(type(model), 'processes')}: {fault}")


def at_energy(process: Process, sqrt_s: float) -> Process:
    """Settings that name no beams would get Pythia's 14 TeV, whatever the search."""
    source = process.source
    if isinstance(source, PythiaSource) and not re.search(r"(?i)beams:(e[abc]|frametype)", "\n".join(source.settings)):
        return process.with_settings(f"Beams:eCM = {sqrt_s}")
    return process
