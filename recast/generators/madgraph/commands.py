"""MadGraph's command files. Every value in them has passed the checks of `generators.settings`."""

import re
from dataclasses import dataclass

from recast.core import dice
from recast.core.errors import InputError
from recast.generators.settings import Physics, RunCardValue

MODEL_FOLDER, PROCESS_FOLDER, RUN_NAME = "recast_ufo", "process", "run"
MAX_EVENTS = 1_000_000  # the most that MadGraph's run card advises
_LARGEST_SEED = 30081**2

# What may follow the particles of a process: a decay chain, excluded particles, or a coupling order.
_AFTER_PARTICLES = re.compile(r"[,/$]|\b\w+(\^2)? *(<=|==|=)|\b\w+(\^2)? *> *\d\b(?!\d)|$")


@dataclass(frozen=True)
class Request:
    """One MadGraph run.

    Attributes:
        sqrt_s: in GeV.
        restriction: the NAME of the model's restrict_NAME.dat, if not its default one.
    """

    physics: Physics
    sqrt_s: float
    events: int
    seed: int
    restriction: str | None = None

    def __post_init__(self) -> None:
        if self.events > MAX_EVENTS:
            raise InputError(f"events: MadGraph makes at most {MAX_EVENTS} for a process, not {self.events}.")

    @property
    def processes(self) -> list[str]:
        jets = range((self.physics.extra_jets or 0) + 1)
        return [with_jets(process, count) for count in jets for process in self.physics.processes]

    @property
    def run_card(self) -> dict[str, RunCardValue]:
        defaults: dict[str, RunCardValue] = {"use_syst": False}
        if self.physics.extra_jets:
            defaults |= {"ickkw": 1, "xqcut": 30.0}
        fixed: dict[str, RunCardValue] = {
            "nevents": self.events,
            "iseed": 1 + dice.key_of(self.seed, self.processes) % (_LARGEST_SEED - 1),  # zero would mean any
            "ebeam1": self.sqrt_s / 2,
            "ebeam2": self.sqrt_s / 2,
            "event_norm": "average",
            "time_of_flight": 0.0,  # every lifetime: none is written by default, and a threshold cuts the short ones
        }
        return defaults | self.physics.run_card | fixed

    @property
    def process_commands(self) -> list[str]:
        """For mg5_aMC, which writes the process folder."""
        first, *further = self.processes
        return [
            # A Python 2 model is converted in place, on a copy. Without --no_save the installation keeps the option.
            "set auto_convert_model True --no_save",
            f"import model ./{MODEL_FOLDER}{f'-{self.restriction}' if self.restriction else ''}",
            *(f"define {label} = {' '.join(names)}" for label, names in self.physics.groups.items()),
            f"generate {first}",
            *(f"add process {process}" for process in further),
            f"output {PROCESS_FOLDER} -nojpeg",
        ]

    @property
    def launch_commands(self) -> list[str]:
        """For the process folder's own madevent, which makes the events."""
        # A width is computed from the other parameters as they stand, so those come first.
        parameters = sorted(self.physics.parameters.items(), key=lambda item: item[1] == "auto")
        return [
            f"launch {RUN_NAME}",
            *(f"{tool}=OFF" for tool in ("shower", "detector", "analysis", "madspin", "reweight")),
            "done",
            *(f"set param_card {entry} {value}" for entry, value in parameters),
            *(f"set run_card {name} {value}" for name, value in self.run_card.items()),
            "done",
        ]


def with_jets(process: str, jets: int) -> str:
    """The process with further jets from its production.

    >>> with_jets("p p > w+ h QED<=2, h > b b~", 1)
    'p p > w+ h j QED<=2, h > b b~'
    """
    end = _AFTER_PARTICLES.search(process, process.index(">") + 1)
    assert end is not None
    head, tail = process[: end.start()].rstrip(), process[end.start() :]
    return f"{head}{' j' * jets}{'' if tail[:1] in ('', ',') else ' '}{tail}"
