"""The early universe, for a model's relic density: the model gives the rates. See docs/writing-a-model.md."""

from recast.cosmology.average import Rate, decay_rate, reduced_cross_section, scattering_rate
from recast.cosmology.bath import PLANCK_MASS, Bath, load_bath
from recast.cosmology.boltzmann import Boltzmann, History, Species
from recast.cosmology.current import HyperchargeCurrent
from recast.cosmology.higgs import higgs_width
from recast.cosmology.late_decay import LateDecay
from recast.cosmology.outcome import (
    OBSERVED_OMEGA_H2,
    Condition,
    Cosmology,
    UndefinedCosmologyError,
    omega_h2,
    reheating,
    require_lifetime,
)

__all__ = ["PLANCK_MASS", "Bath", "Boltzmann", "History", "LateDecay", "Species", "load_bath"]
__all__ += ["HyperchargeCurrent", "Rate", "decay_rate", "higgs_width", "reduced_cross_section", "scattering_rate"]
__all__ += ["OBSERVED_OMEGA_H2", "Condition", "Cosmology", "omega_h2"]
__all__ += ["UndefinedCosmologyError", "reheating", "require_lifetime"]
