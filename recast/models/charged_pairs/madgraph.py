"""What the MadGraph cards of pair-produced charged particles share."""

import math

from recast.constants import HBAR_C
from recast.events.source import Process
from recast.events.species import TAU
from recast.generators.drell_yan import LEPTON_MASSES
from recast.generators.madgraph.source import REFERENCE_CTAU, Recipe
from recast.generators.pairs import PairSource
from recast.models.charged_pairs.base import LEPTONS, ChargedPairs

WIDTH = HBAR_C / REFERENCE_CTAU


def pair_recipe(process: Process, channels: list[str], parameters: dict[str, float]) -> Recipe:
    """The matrix element takes the jets above a quarter of the mass, and the shower the softer ones."""
    source = process.source
    assert isinstance(source, PairSource)
    matching = {"xqcut": round(max(source.parents[0].mass / 4, 20.0), 3)}
    return Recipe(source.sqrt_s, channels, parameters, matching, source.settings)


def slepton_recipe(model: ChargedPairs, process: Process) -> Recipe:
    """For cards/slepton/madgraph/ufo. The coupling makes the decay certain."""
    source = process.source
    assert isinstance(source, PairSource)
    ((lepton, _),), (invisible, m_lsp), mass = source.leptons, source.invisible, model.long_lived_mass
    m_lepton = LEPTON_MASSES[TAU] if lepton == TAU else 0.0  # as in MadGraph's Standard Model
    kallen = (mass**2 - (m_lsp + m_lepton) ** 2) * (mass**2 - (m_lsp - m_lepton) ** 2)
    y = math.sqrt(16 * math.pi * mass**3 * WIDTH / ((mass**2 - m_lsp**2 - m_lepton**2) * math.sqrt(kallen)))

    parameters = {f"mass {invisible}": m_lsp}
    for code in (offset + each for offset in (1000000, 2000000) for each in LEPTONS.values()):
        parameters |= {f"mass {code}": mass, f"decay {code}": WIDTH, f"dark {code}": y}
    flavour = next(name for name, code in LEPTONS.items() if code == lepton)
    return pair_recipe(process, [f"{flavour}-{parent.chirality}" for parent in source.parents], parameters)
