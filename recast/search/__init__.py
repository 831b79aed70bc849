"""Everything that a plug-in needs, be it a search or a model. See docs/writing-a-search.md."""

from recast.arrays import Jagged
from recast.constants import C_LIGHT, HBAR_C
from recast.cosmology.outcome import Cosmology
from recast.errors import InputError
from recast.events.source import Process
from recast.generators.pythia import PythiaSource
from recast.geometry.decays import Decays
from recast.inputs.schema import Schema
from recast.inputs.tables import read_table
from recast.inputs.units import CrossSection, Energy, Length, Lifetime, Number, Time
from recast.models.base import Bound, LifetimeCurve, Model, Panel
from recast.search.base import Finding, NotApplicableError, PointSearch, Search
from recast.search.cutflow import Cutflow
from recast.search.helpers import count, gaussian_window, join, leading, mt2, none_of, within
from recast.search.tally import Estimate
from recast.search.validation import Check, Validation
from recast.simulation.reconstruction import Reconstructed
from recast.simulation.truth import tag_outcomes, truth_escaping, truth_isolation, truth_jets, truth_leptons, truth_met
from recast.tables import Table

__all__ = [
    "C_LIGHT",
    "HBAR_C",
    "Bound",
    "Check",
    "Cosmology",
    "CrossSection",
    "Cutflow",
    "Decays",
    "Energy",
    "Estimate",
    "Finding",
    "InputError",
    "Jagged",
    "Length",
    "Lifetime",
    "LifetimeCurve",
    "Model",
    "NotApplicableError",
    "Number",
    "Panel",
    "PointSearch",
    "Process",
    "PythiaSource",
    "Reconstructed",
    "Schema",
    "Search",
    "Table",
    "Time",
    "Validation",
    "count",
    "gaussian_window",
    "join",
    "leading",
    "mt2",
    "none_of",
    "read_table",
    "tag_outcomes",
    "truth_escaping",
    "truth_isolation",
    "truth_jets",
    "truth_leptons",
    "truth_met",
    "within",
]
