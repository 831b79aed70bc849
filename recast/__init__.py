"""LHC limits and relic density for models with long-lived particles.

The public API is what this module and `recast.search` list in `__all__`. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from recast.errors import InputError, RecastError

if TYPE_CHECKING:
    from recast.pipeline.export import export
    from recast.pipeline.inspection import inspect
    from recast.pipeline.relic import relic
    from recast.pipeline.run import run
    from recast.pipeline.validation import validate
    from recast.relic_result import RelicResult
    from recast.result import Result, load_result
    from recast.scan.result import ScanResult, load_scan
    from recast.scan.run import run_scan

__all__ = [
    "InputError",
    "RecastError",
    "RelicResult",
    "Result",
    "ScanResult",
    "export",
    "inspect",
    "load_result",
    "load_scan",
    "relic",
    "run",
    "run_scan",
    "validate",
]

# Imported on first use, so that `recast --help` does not wait for NumPy.
_HOMES = {
    "RelicResult": "recast.relic_result",
    "Result": "recast.result",
    "ScanResult": "recast.scan.result",
    "export": "recast.pipeline.export",
    "inspect": "recast.pipeline.inspection",
    "load_result": "recast.result",
    "load_scan": "recast.scan.result",
    "relic": "recast.pipeline.relic",
    "run": "recast.pipeline.run",
    "run_scan": "recast.scan.run",
    "validate": "recast.pipeline.validation",
}

if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module 'recast' has no attribute '{name}'")
        return getattr(import_module(_HOMES[name]), name)
