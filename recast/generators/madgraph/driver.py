"""One MadGraph run, from its command file to a checked event file in the cache."""

import atexit
import json
import shutil
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from filelock import FileLock

from recast.core.errors import InputError, RecastError
from recast.core.storage import atomic
from recast.events import lhe
from recast.events.cache import Cache, digest
from recast.events.stream import stamp_of
from recast.events.survey import Survey
from recast.generators.madgraph import checks, diagnosis
from recast.generators.madgraph.commands import MODEL_FOLDER, PROCESS_FOLDER, RUN_NAME, Request
from recast.generators.madgraph.diagrams import Term, terms_of
from recast.generators.madgraph.installation import Installation
from recast.generators.madgraph.ufo import Ufo
from recast.generators.runtimes import Job, TimedOutError, work_folder

PROCESS_SCRIPT, LAUNCH_SCRIPT, EVENTS = "process.mg5", "launch.me5", "unweighted_events.lhe.gz"
_RECORD = "run.json"


def record_of(events: Path) -> dict[str, Any]:
    """The provenance of an event file that `Run.events` gave."""
    file = events.with_name(_RECORD)
    try:
        return {key: value for key, value in json.loads(file.read_text(encoding="utf-8")).items() if key != "format"}
    except (OSError, ValueError, AttributeError):
        raise RecastError(f"{file}: is missing or damaged. Delete it and run again.") from None


@cache
def _until_exit() -> Path:
    """Where event files stay when there is no cache."""
    folder = Path(tempfile.mkdtemp(prefix="recast-events-")).resolve()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


@dataclass(frozen=True)
class Run:
    """
    Attributes:
        timeout: in seconds.
        label: the process and the model point, for messages.
        long_lived: PDG codes, of which the events must hold one.
    """

    installation: Installation
    model: Ufo
    request: Request
    timeout: float | None
    label: str
    long_lived: Sequence[int] = ()

    @property
    def key(self) -> str:
        return digest(self.provenance())

    def provenance(self) -> dict[str, Any]:
        return self.installation.provenance() | {
            "model_sha256": self.model.sha256,
            "commands": [*self.request.process_commands, *self.request.launch_commands],
        }

    def events(self, store: Cache, cores: int) -> Survey:
        """The event file: from the cache if a sound one is there, else from MadGraph."""
        entry = (store.folder or _until_exit()) / "madgraph" / self.key
        lock = FileLock(entry.with_suffix(".lock"))
        try:
            entry.parent.mkdir(parents=True, exist_ok=True)
            lock.acquire()  # a second run of the same sample waits for the first, rather than replacing its file
        except OSError as error:
            advice = "Set RECAST_CACHE to another folder, or use --no-cache."
            raise RecastError(f"{entry.parent}: cannot be written: {error.strerror}. {advice}") from None
        try:
            survey = self._stored(entry, cores)
            if not (entry / _RECORD).is_file():
                with atomic(entry / _RECORD) as partial:
                    partial.write_text(json.dumps({"format": 1} | self.provenance(), indent=1), encoding="utf-8")
            return survey
        finally:
            lock.release()

    def _stored(self, entry: Path, cores: int) -> Survey:
        with suppress(InputError):  # absent or damaged
            survey = lhe.survey_lhe(entry / EVENTS)
            if not self._faults(survey):
                return survey
        with work_folder("madgraph") as folder:
            survey = self._generate(folder, cores)
            for file in (folder / PROCESS_SCRIPT, folder / LAUNCH_SCRIPT, folder / diagnosis.LOG, survey.index.path):
                with atomic(entry / file.name) as partial:
                    shutil.copyfile(file, partial)
        return replace(survey, index=replace(survey.index, path=entry / EVENTS, stamp=stamp_of(entry / EVENTS)))

    def _faults(self, survey: Survey) -> list[str]:
        return checks.faults(self.request, survey, lhe.parse_header(survey.header, EVENTS), self.long_lived)

    def _failure(self, folder: Path, what: str, *details: str) -> RecastError:
        start = f"MadGraph {what} while {diagnosis.stage(folder)}, for {self.label}."
        return RecastError("\n  ".join([start, *details, *diagnosis.explanation(folder)]))

    def _call(self, folder: Path, program: str, script: str, commands: Sequence[str], started: float) -> None:
        (folder / script).write_text("".join(f"{line}\n" for line in commands), encoding="ascii")
        job = Job([program, script], folder, environment={"MADGRAPH_BASE": str(folder)})
        left = self.timeout and max(self.timeout - (time.monotonic() - started), 1e-3)
        try:
            status = self.installation.runtime.run(
                job, folder / diagnosis.LOG, left, lambda: diagnosis.ignored_a_setting(folder)
            )
        except TimedOutError:
            raise self._failure(folder, f"was stopped at its time-out of {self.timeout:g} s") from None
        if status:
            raise self._failure(folder, f"ended with status {status}")
        if diagnosis.shows_error(folder):
            raise self._failure(folder, "failed")

    def terms(self, store: Cache, couplings: Iterable[str]) -> list[Term]:
        """What the diagrams are made of. That takes no events, and is the same for all parameters and energies."""
        key = digest(self.installation.provenance(), self.model.sha256, self.request.process_commands)
        file = (store.folder or _until_exit()) / "madgraph" / f"{key}.json"
        with suppress(OSError, ValueError, TypeError):
            return [tuple(term) for term in json.loads(file.read_text(encoding="ascii"))]
        with work_folder("madgraph") as folder:
            print(f"Asking MadGraph for the diagrams of '{self.request.processes[0]}'", file=sys.stderr)
            self._write_process(folder, time.monotonic())
            sources = (folder / PROCESS_FOLDER).glob("SubProcesses/P*/matrix*.f")
            terms = terms_of((source.read_text(encoding="latin-1") for source in sources), couplings)
        with suppress(OSError, RecastError), atomic(file) as partial:
            partial.write_text(json.dumps(terms), encoding="ascii")
        return terms

    def _write_process(self, folder: Path, started: float) -> None:
        self.model.write(folder / MODEL_FOLDER)
        # mg5_aMC looks for updates unless its configuration says not to, and forgets that after a `launch`
        # (3.4.1). So the launch is left to madevent.
        (folder / "mg5_configuration.txt").write_text("auto_update = 0\n", encoding="ascii")
        self._call(folder, self.installation.program, PROCESS_SCRIPT, self.request.process_commands, started)
        if not (folder / PROCESS_FOLDER / "bin" / "madevent").is_file():
            raise self._failure(folder, "failed", "It wrote no process folder.")

    def _generate(self, folder: Path, cores: int) -> Survey:
        started, process = time.monotonic(), folder / PROCESS_FOLDER
        print(f"Running MadGraph for {self.label}; its log is {folder / diagnosis.LOG}", file=sys.stderr)
        self._write_process(folder, started)
        (process / "Events").mkdir(exist_ok=True)  # a git checkout of MadGraph lacks its empty folders
        options = {"run_mode": 2, "nb_core": cores, "automatic_html_opening": False, "notification_center": False}
        # madevent starts a mg5_aMC to compute widths, and hands it options as text, in which "0" does not mean never.
        options["auto_update"] = 100_000  # days
        with (process / "Cards" / "me5_configuration.txt").open("a", encoding="utf-8") as configuration:
            configuration.writelines(f"\n{name} = {value}" for name, value in options.items())
        self._call(folder, f"{PROCESS_FOLDER}/bin/madevent", LAUNCH_SCRIPT, self.request.launch_commands, started)

        file = process / "Events" / RUN_NAME / EVENTS
        if not file.is_file():
            raise self._failure(folder, "failed", "It wrote no event file.")
        try:
            survey = lhe.survey_lhe(file)
            faults = self._faults(survey)
        except InputError as error:
            raise self._failure(folder, "failed", str(error).partition(" Make the file again")[0]) from None
        if faults:
            start = f"MadGraph's event file for {self.label} fails its check:"
            raise RecastError("\n  ".join([start, *faults[:8], *diagnosis.explanation(folder, ended_well=True)]))
        return survey
