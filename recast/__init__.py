"""LHC limits and relic density for models with long-lived particles.

The public API is what this module, `recast.model`, `recast.search` and `recast.cosmology` list in `__all__`.
Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from recast.core.errors import InputError, RecastError

if TYPE_CHECKING:
    from recast.api.inspection import inspect
    from recast.api.points import export, relic, run
    from recast.api.results import RelicResult, Result, ScanResult, load_result, load_scan
    from recast.api.scans import run_scan
    from recast.api.validation import validate

__all__ = ["InputError", "RecastError", "RelicResult", "Result", "ScanResult"]
__all__ += ["export", "inspect", "load_result", "load_scan", "relic", "run", "run_scan", "validate"]

# Imported on first use, so that `recast --help` does not wait for NumPy.
_HOMES = {"inspect": "inspection", "run_scan": "scans", "validate": "validation"}
_HOMES |= dict.fromkeys(("export", "relic", "run"), "points")

if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'recast' has no attribute '{name}'")
        return getattr(import_module(f"recast.api.{_HOMES.get(name, 'results')}"), name)
