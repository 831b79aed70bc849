"""The installed versions of packages, which results and cache keys record."""

from functools import cache
from importlib import metadata


@cache
def version(package: str) -> str:
    """Each look-up reads the disk, and a scan asks at every point."""
    return metadata.version(package)
