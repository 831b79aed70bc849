"""Promptly decaying sleptons, on which the experiments state the results of their dilepton searches."""

from dataclasses import asdict, dataclass

from recast.errors import RecastError
from recast.models.charged_pairs.base import RUN_2
from recast.models.charged_pairs.benchmarks import light_processes
from recast.models.slepton.model import Slepton
from recast.pipeline.measurement import Measurement
from recast.search.validation import Validation
from recast.stats.limits import UpperLimit


@dataclass(frozen=True)
class PromptSleptons:
    m_slepton: float
    m_lsp: float
    flavours: str = "e,mu"
    chirality: str = "both"

    @property
    def _model(self) -> Slepton:
        return Slepton.from_layers([asdict(self), {"ctau": 0}], "validation")

    @property
    def cross_section_pb(self) -> float:
        return self._model.pair_cross_section_pb(RUN_2)

    def measure(self, validation: Validation, events: int, underlying_event: bool = False) -> Measurement:
        """One sample for each flavour. Without the underlying event they take a sixth of the time."""
        processes = self._model.processes(RUN_2) if underlying_event else light_processes(self._model, hadrons=True)
        return validation.measure(processes, None, events)


def strength_limit(measurement: Measurement) -> tuple[UpperLimit, float]:
    """The search's limit on μ, and its relative error from the size of the samples."""
    signals = measurement.signals()
    if (decided := measurement.search._strength_limit(signals, "computed")) is None:
        raise RecastError("no simulated event passes. Use more --events.")
    return decided[1], measurement.search._simulation_error(decided[0], signals)
