"""The four benchmark points of Roy, Sanyal and Scopel (eqs. 30 and 31), and the checks of a detector against them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from recast.arrays import Array
from recast.inputs.card import load_card
from recast.models.inelastic_dm.model import SQRT_S, InelasticDarkMatter
from recast.models.inelastic_dm.production import CHI2
from recast.search import Check, Validation
from recast.search.far import REGION

SOURCE = "Roy, Sanyal and Scopel, eq. 31"


@dataclass(frozen=True)
class Benchmark:
    """Masses are in GeV, and `events` are the signal events in each detector."""

    m_chi1: float
    delta: float
    m_a: float
    ctau_m: float
    cross_section_pb: float
    events: dict[str, int]

    @property
    def masses(self) -> dict[str, object]:
        return {"m_chi1": self.m_chi1, "delta": self.delta, "m_a": self.m_a}

    @property
    def as_published(self) -> dict[str, object]:
        """The parameters with the paper's lifetime and cross section in place of the computed ones."""
        return self.masses | {"ctau": f"{self.ctau_m} m", "cross_section": f"{self.cross_section_pb} pb"}

    def model(self, **changes: object) -> InelasticDarkMatter:
        _, model = load_card("inelastic-dm", self.masses | changes)
        assert isinstance(model, InelasticDarkMatter)
        return model


BENCHMARKS = {
    "BP1": Benchmark(3.35, 0.21, 11.60, 0.94, 1332, {"faser": 64, "faser2": 138474}),
    "BP2": Benchmark(5.56, 0.32, 17.62, 0.57, 549, {"faser": 9, "faser2": 14643}),
    "BP3": Benchmark(10.71, 0.27, 30.45, 11.32, 139, {"faser": 0, "faser2": 228}),
    "BP4": Benchmark(16.15, 0.56, 41.68, 0.86, 75, {"faser": 0, "faser2": 69}),
}


def boosts(model: InelasticDarkMatter, events: int) -> tuple[Array, Array]:
    """pT/m and |p_z|/m of χ₂ in unweighted A′ events, as in the paper's figure 4."""
    samples = (chunk.produce().columns for chunk in model.processes(SQRT_S)[0].source.chunks(events, 1))
    chi2 = [sample[sample.pdg == CHI2] for sample in samples]
    transverse, longitudinal = np.concatenate([[np.hypot(p.px, p.py), np.abs(p.pz)] for p in chi2], axis=1, dtype=float)
    return transverse / model.m_chi2, longitudinal / model.m_chi2


def check_yields(validation: Validation, detector: str) -> Iterator[Check]:
    """The signal in a detector, from the card `benchmarks.yaml` in the validation's folder."""

    def signal(parameters: dict[str, object], events: int) -> tuple[float, float]:
        region = validation.run("benchmarks.yaml", parameters, events=events).searches[detector].regions[REGION]
        return region.signal or 0.0, region.signal_error or 0.0

    for name, point in BENCHMARKS.items():
        published, label = point.events[detector], f"{name}: signal events"
        tolerance, within = (0.3, None) if published else (None, 0.5)  # the paper rounds to whole events
        yield Check(
            f"{label}, with the paper's σ and cτ",
            *signal(point.as_published, 40_000),
            published,
            SOURCE,
            tolerance,
            within,
        )
        note = "The paper has no recoil."
        yield Check(
            f"{label}, the same with recoil",
            *signal(point.as_published | {"recoil": True}, 10_000),
            published,
            SOURCE,
            note=note,
        )
        note = "The computed σ and cτ differ from the paper's: see 'recast validate inelastic-dm'."
        yield Check(f"{label}, with the computed σ and cτ", *signal(point.masses, 10_000), published, SOURCE, note=note)
