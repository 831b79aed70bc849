"""The dark axion portal against an independent calculation, and against the estimates of arXiv:2501.17234."""

import math
from collections.abc import Iterator

from recast.cosmology.outcome import OBSERVED_OMEGA_H2
from recast.inputs.card import load_card
from recast.pipeline.cosmology import cosmology_of, solve
from recast.search import Check, Validation

COMPUTED = "model-computed: an independent calculation by a language model, neither measured nor published"
PAPER = "Arias, Díaz Sáez and Jaeckel, arXiv:2501.17234, figure 4 and its description"

COLUMNS = (("full", "saikawa-shirai"), ("full", "drees-hajkarim-schmitz"), ("paper", "saikawa-shirai"))
COUPLINGS = {  # g in 1/GeV for the observed density, by m_phi, m_dark_photon, t_rh
    (1, 10, 1e6): (1.265e-14, 1.287e-14, 4.34e-15),
    (1, 2, 100): (4.35e-13, 4.57e-13, 4.24e-13),
    (1, 2, 0.2): (1.14e-8, 1.16e-8, 5.50e-9),
    (1, 30, 0.1): (4.57e-3, 4.58e-3, 2.73e-3),
}
# By m_phi and m_dark_photon, at t_rh = 1e10 GeV: the published g, and the ratio to it that is found here.
FIGURE_4 = {(740, 7500): (2.6e-18, 0.615), (0.067, 8700): (8.7e-16, 0.193)}
INCONSISTENT = (
    "The density there depends on g² m_φ alone, which differs tenfold between the paper's two points, so no "
    "treatment can give both. The paper's eq. 72 omits the φ from the decay, and its section 4.1 has M_P = 2e18 GeV. "
    "With those two the ratios are 0.96 and 0.30, and the second is 0.95 for t_rh = 1e9 GeV. That is not confirmed."
)


def coupling(masses: tuple[float, float, float], treatment: str, bath: str = "saikawa-shirai") -> float:
    """The smallest g that gives the observed density, which is the freeze-in solution."""
    parameters = dict(zip(("m_phi", "m_dark_photon", "t_rh"), masses, strict=True))
    _, model = load_card("dark-axion", {**parameters, "treatment": treatment})
    return min(solve(model, "g", OBSERVED_OMEGA_H2, bath).values, default=math.nan)


def validate(validation: Validation) -> Iterator[Check]:
    for masses, references in COUPLINGS.items():
        for (treatment, bath), reference in zip(COLUMNS, references, strict=True):
            name = f"g [1/GeV] at {masses}, {treatment}, {bath}"
            yield Check(name, coupling(masses, treatment, bath), 0.0, reference, COMPUTED, tolerance=0.05)
    for (m_phi, m_dark_photon), (published, ratio) in FIGURE_4.items():
        name, found = f"g [1/GeV] at m_φ = {m_phi} GeV, paper", coupling((m_phi, m_dark_photon, 1e10), "paper")
        yield Check(name, found, 0.0, published, PAPER, tolerance=0.1, known_ratio=ratio, note=INCONSISTENT)
    _, model = load_card("dark-axion", {"m_phi": 0.067, "m_dark_photon": 8700, "g": 8.7e-16, "treatment": "paper"})
    yield Check("T of the decay [GeV]", float(cosmology_of(model).details["t_decay"] or 0), 0.0, 0.055, PAPER, 0.05)
