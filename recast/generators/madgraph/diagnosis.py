"""Reading MadGraph's logs: whether they show an error, at which stage, and the lines that hold its cause."""

import re
from collections.abc import Sequence
from pathlib import Path

from recast.generators.madgraph.commands import PROCESS_FOLDER, RUN_NAME
from recast.generators.runtimes import log_lines

LOG = "madgraph.log"

# After several of these MadGraph carries on, and after all of them it exits with status 0.
_ERROR = re.compile(
    r"interrupted (with error|in sub-command)|command not executed|Command .* not recognized|[Ii]nvalid set command"
    r"|Survey return zero cross section|^Error detected in|^Traceback \(most recent"
)
_CAUSE = re.compile(
    r"\w(Error|Exception)\b|^InvalidCmd|\bError:|^(ERROR|CRITICAL)\b|Fortran runtime error|^STOP\b"
    r"|\bSIG(SEGV|FPE|KILL)\b|fail to reach target|For consistency|No space left|command not found|: not found"
)
_SUB_JOB_CAUSE = re.compile(
    rf"{_CAUSE.pattern}|^Error\b(?! opening grid)|failed to pass cuts|[Nn]o points passed|Impossible BW"
)
_MOST_LINES, _MOST_SUB_JOBS = 8, 500


def shows_error(folder: Path) -> bool:
    return any(_ERROR.search(line) for line in log_lines(folder / LOG, most_bytes=1 << 30))


def ignored_a_setting(folder: Path) -> bool:
    """MadGraph would carry on without it, perhaps for hours."""
    return any("invalid set command" in line.lower() for line in log_lines(folder / LOG, most_bytes=200_000))


def stage(folder: Path) -> str:
    """What MadGraph was doing when it stopped, by the last command that it echoed and the files that it made."""
    lines = log_lines(folder / LOG)
    before = lines[: next((i for i, line in enumerate(lines) if _ERROR.search(line)), len(lines))]
    stages = {
        r"import model \./": "importing the model",
        r"(define|generate|add process) ": "finding the diagrams",
        r"output ": "writing the matrix elements",
        r"launch ": "setting the cards",
        r".*(compile (Source )?[Dd]irectory|Compiling)": "compiling",
        r".*(Running Survey|Refine results)": "integrating",
        r".*Combining Events": "writing the events",
    }
    # The start-up defines groups of its own, so a stage counts only after the one before it.
    reached, position = "starting", 0
    for pattern, name in stages.items():
        found = next((i for i in range(position, len(before)) if re.match(pattern, before[i])), None)
        if found is None:
            break
        reached, position = name, found
    return reached


def _matching(lines: Sequence[str], pattern: re.Pattern[str]) -> list[str]:
    # MadGraph gives the reason on the line after one that ends in a colon.
    follows = {i + 1 for i, line in enumerate(lines) if pattern.search(line) and line.endswith(":")}
    chosen = (line for i, line in enumerate(lines) if i in follows or pattern.search(line))
    return list(dict.fromkeys(line for line in chosen if not line.startswith(("Traceback", 'File "'))))


def explanation(folder: Path, ended_well: bool = False) -> list[str]:
    """The lines that hold the cause, from the main log and from the first sub-job that failed, and where they are."""
    lines = log_lines(folder / LOG)
    found = _matching(lines, re.compile(f"{_ERROR.pattern}|{_CAUSE.pattern}"))
    shown = [line for line in found if "command not executed" not in line][:_MOST_LINES]
    if not (shown or ended_well):
        shown = lines[-4:]
    process = folder / PROCESS_FOLDER
    sub_jobs = sorted(process.glob("SubProcesses/P*/G*/*log.txt"))[:_MOST_SUB_JOBS]
    reports = [*folder.glob("M[EG]5_debug"), *process.glob("ME5_debug"), *process.glob(f"{RUN_NAME}_*debug.log")]
    for log in (*sub_jobs, *reports):
        if causes := [line for line in _matching(log_lines(log), _SUB_JOB_CAUSE) if line not in shown]:
            shown += [f"In {log}:", *(f"  {line}" for line in causes[:4])]
            break
    return [*shown, f"The whole log is {folder / LOG}"]
