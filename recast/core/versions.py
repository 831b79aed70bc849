"""The installed versions of packages, which results and cache keys record."""

import platform
from functools import cache
from importlib import metadata

_RECORDED = ("llp-recast", "pythia8mc", "fastjet", "pyhf", "numpy", "scipy", "awkward", "pylhe", "pyhepmc", "uproot")


@cache
def version(package: str) -> str:
    """Each look-up reads the disk, and a scan asks at every point."""
    return metadata.version(package)


def versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {name: version(name) for name in _RECORDED}
