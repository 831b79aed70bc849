"""Slips in what a model's methods give. Those in its processes are found before any event is made."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from numbers import Real

from recast.core import plugins
from recast.core.errors import InputError, NotApplicableError
from recast.events.source import Process, Source
from recast.generators.pairs import PairSource
from recast.generators.pythia import PythiaSource
from recast.model.base import RUN_2, Bound, Model
from recast.model.slips import defines

_FREE_CODES = range(9_000_001, 9_000_100)  # Pythia has no such particle of its own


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
    if isinstance(source, PythiaSource):
        text = " ".join([*source.settings, source.slha])
        for code in (code for code in process.long_lived if abs(code) in _FREE_CODES and str(abs(code)) not in text):
            yield f"has the long-lived particle {code}, which never appears in its settings. Correct the code."
    if isinstance(source, PairSource) and ctau != math.inf:
        for code in process.long_lived:
            if f"{abs(code)}:mayDecay = off" in source.settings:
                yield f"has no decays for {code}, but a finite lifetime. Give its Particle decays, or set ctau=inf."


def _faults(model: Model, processes: object) -> Iterator[str]:
    if not isinstance(processes, Sequence) or not all(isinstance(one, Process) for one in processes):
        fix = "Add .processes(sqrt_s)." if hasattr(processes, "processes") else "Write 'return [Process(...)]'."
        yield f"processes must return a list of Process, not this {type(processes).__name__}. {fix}"
        return
    for i, process in enumerate(processes):
        yield from (f"the process {process.name} {fault}" for fault in _process_faults(process, model.ctau_mm))
        if process in processes[:i]:
            yield f"the process {process.name} is listed twice, and would count twice. Remove one."
    if processes and not defines(type(model), "ctau_mm") and not any(process.long_lived for process in processes):
        yield "no process has a long-lived particle, so ctau would do nothing. Give its code in long_lived."


def check_processes(model: Model, sqrt_s: float) -> None:
    """Raise what is the model's fault here, so that it is not taken for a search's, or for a missing energy."""
    try:
        processes = model.processes(sqrt_s)
    except NotApplicableError:
        return
    except plugins.PluginError:
        raise
    except Exception as error:
        message = plugins.located(error)
        if isinstance(error, InputError) and not (message and sqrt_s == RUN_2):
            return
        if not message:
            raise
        raise InputError(message) from error
    if (ctau := model.ctau_mm) is not None and not (isinstance(ctau, Real) and ctau >= 0):
        place = plugins.place_of(type(model), "ctau_mm")
        raise InputError(f"{place}: ctau_mm must be a number of mm, zero or more, and not {ctau!r}.")
    for fault in _faults(model, processes):
        raise InputError(f"{plugins.place_of(type(model), 'processes')}: {fault}")


def bounds_of(model: Model) -> Mapping[str, Bound]:
    """A strength that is NaN would count as allowed."""
    bounds = model.bounds()
    if not isinstance(bounds, Mapping) or not all(isinstance(b, Bound) and b.strength >= 0 for b in bounds.values()):
        wanted = "{'name': Bound(title, strength)}, with a strength of zero or more"
        raise InputError(f"{plugins.place_of(type(model), 'bounds')}: bounds must return {wanted}, not {bounds!r:.80}.")
    return bounds


def at_energy(process: Process, sqrt_s: float) -> Process:
    """Settings that name no beams would get Pythia's 14 TeV, whatever the search."""
    source = process.source
    if isinstance(source, PythiaSource) and not re.search(r"(?i)beams:(e[abc]|frametype)", "\n".join(source.settings)):
        return process.with_settings(f"Beams:eCM = {sqrt_s}")
    return process
