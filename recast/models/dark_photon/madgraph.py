"""The parameters of cards/dark-photon/madgraph/ for a model point."""

import math

from recast.constants import GAMMA_HIGGS, HBAR_C, M_HIGGS
from recast.events.source import Process
from recast.generators.madgraph.source import REFERENCE_CTAU, Recipe
from recast.inputs.units import format_ctau
from recast.models.dark_photon.model import _SQRT_S, DARK_PHOTON, PHI, DarkPhoton
from recast.search.base import NotApplicableError

_LIGHTEST = 1e-6  # GeV; MadGraph cannot give three polarisations to a massless vector


def recipe(model: DarkPhoton, process: Process) -> Recipe:
    """The couplings make both decays certain, so MadGraph's cross section is that of the production."""
    if process not in model.processes_with_lepton(_SQRT_S):
        raise NotApplicableError(
            "it needs gluon fusion, which MadGraph's tree-level model lacks. Use --generator pythia."
        )
    reference = model.replace(ctau=format_ctau(REFERENCE_CTAU))
    parameters = {
        "mass 25": M_HIGGS,
        "decay 25": GAMMA_HIGGS,
        f"mass {PHI}": model.m_phi,
        f"decay {PHI}": HBAR_C / REFERENCE_CTAU,
        f"mass {DARK_PHOTON}": max(model.m_dm, _LIGHTEST),
        "dark 1": math.sqrt(GAMMA_HIGGS / model._higgs_width_per_coupling),
        "dark 2": reference.coupling,
    }
    return Recipe(_SQRT_S, [process.name], parameters)
