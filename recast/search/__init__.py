"""Everything that a search plug-in needs. See docs/writing-a-search.md."""

from recast.geometry.decays import Decays
from recast.inputs.tables import read_table
from recast.search.base import Finding, NotApplicableError, PointSearch, Search
from recast.search.cutflow import Cutflow
from recast.search.helpers import count, gaussian_window, join, leading
from recast.search.validation import Check, Validation
from recast.simulation.reconstruction import Reconstructed
from recast.tables import Table

__all__ = [
    "Check",
    "Cutflow",
    "Decays",
    "Finding",
    "NotApplicableError",
    "PointSearch",
    "Reconstructed",
    "Search",
    "Table",
    "Validation",
    "count",
    "gaussian_window",
    "join",
    "leading",
    "read_table",
]
