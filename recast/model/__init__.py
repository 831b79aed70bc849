"""What a model plug-in imports. See docs/writing-a-model.md."""

from recast.core import kinematics, sm
from recast.core.arrays import Array
from recast.core.constants import C_LIGHT, HBAR_C
from recast.core.errors import InputError, NotApplicableError
from recast.core.table_files import read_tables
from recast.core.tables import Table
from recast.core.units import CrossSection, Energy, Length, Lifetime, Number, Time
from recast.events.source import Process
from recast.generators.madgraph.recipe import MadGraphRecipe
from recast.generators.portal.channels import Direct, ParentDecay, Primakoff
from recast.generators.portal.spectra import Spectrum
from recast.generators.pythia import PythiaSource
from recast.generators.resonance import VectorBoson
from recast.generators.vector_pairs import VectorSource
from recast.model.base import Bound, LifetimeCurve, Model, Overlay, Panel
from recast.model.drell_yan import DrellYanProduction
from recast.model.higgs import HiggsProduction
from recast.model.higgsinos import higgsino_rates
from recast.model.pairs import ChargedPairs, Flavours, PairProduction, ParentMass, YukawaPairs
from recast.model.particles import DecayTable, Particle
from recast.model.portal import Portal
from recast.model.sparticle_rates import sparticle_rate

__all__ = ["Bound", "LifetimeCurve", "Model", "Overlay", "Panel"]
__all__ += ["CrossSection", "Energy", "Length", "Lifetime", "Number", "Time"]
__all__ += [
    "DecayTable",
    "DrellYanProduction",
    "HiggsProduction",
    "MadGraphRecipe",
    "Particle",
    "Process",
    "PythiaSource",
]
__all__ += ["ChargedPairs", "Flavours", "PairProduction", "ParentMass", "VectorBoson", "VectorSource", "YukawaPairs"]
__all__ += [
    "C_LIGHT",
    "HBAR_C",
    "Array",
    "Table",
    "higgsino_rates",
    "kinematics",
    "read_tables",
    "sm",
    "sparticle_rate",
]
__all__ += ["Direct", "ParentDecay", "Portal", "Primakoff", "Spectrum"]
__all__ += ["InputError", "NotApplicableError"]
