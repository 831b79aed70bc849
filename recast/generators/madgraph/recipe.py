"""What a model tells the MadGraph driver."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar


@dataclass(frozen=True)
class MadGraphRecipe:
    """How MadGraph makes one of a model's processes.

    Attributes:
        extension: the file that adds the model's particles and vertices to MadGraph's Standard Model.
        processes: in MadGraph's notation, with the long-lived particles' decays.
        parameters: values for all that the extension adds, as in {"mass 9000001": 60}. They must give cτ = `CTAU`.
        groups: labels for several particles, as in {"lep+": "e+ mu+"}.
        extra_jets: how many the matrix element has by default, with MLM matching.
        run_card: settings of MadGraph.
        pythia: further settings for the shower.
    """

    # The events are made at this lifetime in mm, whatever the point's, so that one sample serves them all.
    CTAU: ClassVar[float] = 1.0

    extension: Path
    processes: Sequence[str]
    parameters: Mapping[str, float]
    groups: Mapping[str, str] = field(default_factory=dict)
    extra_jets: int = 0
    run_card: Mapping[str, float] = field(default_factory=dict)
    pythia: tuple[str, ...] = ()
