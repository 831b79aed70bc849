"""The parameters of cards/charged-parent/madgraph/ for a model point."""

from recast.events.source import Process
from recast.generators.madgraph.source import REFERENCE_CTAU, Recipe
from recast.inputs.units import format_ctau
from recast.models.charged_pairs.madgraph import WIDTH, pair_recipe
from recast.models.charged_parent.model import PARENT, SCALAR, ChargedParent


def recipe(model: ChargedParent, process: Process) -> Recipe:
    parameters = {
        f"mass {PARENT}": model.m_f,
        f"decay {PARENT}": WIDTH,
        f"mass {SCALAR}": model.m_s,
        "dark 1": model.replace(ctau=format_ctau(REFERENCE_CTAU)).coupling,
    }
    return pair_recipe(process, [process.name], parameters)
