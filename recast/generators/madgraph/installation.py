"""Finding MadGraph, and making sure that it can run, before any work."""

import os
import re
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from recast.core.errors import InputError
from recast.generators.madgraph.ufo import Ufo, read_ufo
from recast.generators.runtimes import Job, Runtime, TimedOutError, find_runtime, freshness, log_lines, work_folder
from recast.generators.settings import MadGraphSettings

_PROBE_TIMEOUT = 300.0  # s

# Given the program and the name of a model, copies the installation's version and that model here. Importing a
# model by its name instead would make MadGraph download one that it does not have.
_PROBE = """
program=$(command -v "$1") && test -x "$program" || exit 11
home=$(dirname "$(dirname "$(readlink -f "$program")")")
cp "$home/VERSION" . && test -d "$home/models" || exit 12
command -v make > /dev/null || exit 13
command -v gfortran > /dev/null || command -v "${FC:-gfortran}" > /dev/null \\
    || grep -qs '^ *fortran_compiler *= */' "$home/input/mg5_configuration.txt" || exit 14
test -f "$home/models/$2/particles.py" || exit 15
cp -RL "$home/models/$2" model && chmod -R u+w model && "$program" --help > /dev/null
"""
_FAULTS = {
    11: "program: there is no MadGraph '{program}' {runtime}. Put mg5_aMC on the PATH, give its path as 'program' "
    "or in RECAST_MADGRAPH, or use an image; see docs/generators.md.",
    12: "program: '{program}' is not the bin/mg5_aMC of a MadGraph installation, or a link to it.",
    13: "runtime: MadGraph needs make, and there is none {runtime}. Install it.",
    14: "runtime: MadGraph needs gfortran, and there is none {runtime}. Install it.",
    15: "model: '{model}' is neither a folder nor one of the models of MadGraph {runtime}. Give a UFO folder's path.",
}


@dataclass(frozen=True)
class Installation:
    """A MadGraph that starts. `model` is one of its own models."""

    runtime: Runtime
    program: str
    version: str
    model: Ufo = field(repr=False)

    def provenance(self) -> dict[str, Any]:
        return {"version": self.version, "program": self.program} | self.runtime.provenance()


@lru_cache(maxsize=16)
def _probe(runtime: Runtime, program: str, model: str, _age: int) -> Installation:
    with work_folder("madgraph") as folder:
        if not re.fullmatch(r"[\w./+-]+", str(folder), re.ASCII):
            raise InputError(f"runtime: MadGraph cannot work under '{folder.parent}'. Set TMPDIR to a plainer path.")
        log = folder / "probe.log"
        try:
            status = runtime.run(Job(["/bin/sh", "-c", _PROBE, "sh", program, model], folder), log, _PROBE_TIMEOUT)
        except TimedOutError as error:
            raise InputError(f"program: a test of '{program}' {runtime} {error}.") from None
        if status and status in _FAULTS:
            raise InputError(_FAULTS[status].format(program=program, runtime=runtime, model=model))
        if status != 0:
            raise InputError("\n  ".join([f"program: '{program}' does not start {runtime}.", *log_lines(log)[-4:]]))
        version = re.search(r"version\s*=\s*(\S+)", (folder / "VERSION").read_text(encoding="latin-1"))
        return Installation(runtime, program, version[1] if version else "unknown", read_ufo(folder / "model"))


def find_installation(settings: MadGraphSettings, model: str = "sm") -> Installation:
    """The MadGraph that a card asks for, with the model of this name from its `models` folder."""
    try:
        runtime = find_runtime(settings.runtime, settings.image)
        program = settings.program or "mg5_aMC"
        if not runtime.image:
            if not settings.program and os.environ.get("RECAST_MADGRAPH"):
                program = str(Path(os.environ["RECAST_MADGRAPH"]).expanduser().absolute())
            if "/" in program and Path(program).is_dir():
                program = str(Path(program, "bin", "mg5_aMC"))
        return _probe(runtime, program, model, 0 if runtime.image else freshness())
    except InputError as error:
        raise InputError(f"generator.madgraph.{error}") from None
