"""The dark axion portal against an independent calculation, and against the estimates of arXiv:2501.17234."""

import math
from collections.abc import Iterator
from functools import partial

import recast
from recast.search import Check, Validation

COMPUTED = "model-computed: an independent calculation by a language model, neither measured nor published"
PAPER = "Arias, Díaz Sáez and Jaeckel, arXiv:2501.17234, figure 4 and its description"

COLUMNS = (("full", "saikawa-shirai"), ("full", "drees-hajkarim-schmitz"), ("paper", "saikawa-shirai"))

theory = partial(Check, kind="theory paper")
independent = partial(Check, kind="independent calculation")


def coupling(masses: tuple[float, float, float], treatment: str, bath: str = "saikawa-shirai") -> float:
    """The smallest g that gives the observed density, which is the freeze-in solution."""
    parameters = dict(zip(("m_phi", "m_dark_photon", "t_rh"), masses, strict=True)) | {"treatment": treatment}
    return min(recast.relic("dark-axion", parameters, solve="g", bath=bath).solutions, default=math.nan)


def validate(validation: Validation) -> Iterator[Check]:
    known = validation.read("references.yaml")
    for masses, references in known["couplings"]:
        for (treatment, bath), reference in zip(COLUMNS, references, strict=True):
            name = f"g [1/GeV] at {tuple(masses)}, {treatment}, {bath}"
            yield independent(name, coupling(masses, treatment, bath), 0.0, reference, COMPUTED, tolerance=0.05)
    for m_phi, m_dark_photon, published, ratio in known["figure_4"]:
        name, found = f"g [1/GeV] at m_φ = {m_phi} GeV, paper", coupling((m_phi, m_dark_photon, 1e10), "paper")
        yield theory(name, found, 0.0, published, PAPER, tolerance=0.1, known_ratio=ratio, note=known["inconsistent"])
    result = recast.relic("dark-axion", {"m_phi": 0.067, "m_dark_photon": 8700, "g": 8.7e-16, "treatment": "paper"})
    yield theory("T of the decay [GeV]", result.cosmology["t_decay"], 0.0, 0.055, PAPER, 0.05)
