"""A folder of spectrum files as a scan card."""

from pathlib import Path
from typing import Any

from recast.core.errors import InputError
from recast.events.files import is_spectrum


def spectra_card(folder: Path) -> dict[str, Any]:
    """One point for each spectrum in the folder or below it. Hidden files and folders are passed over."""
    below = (path.relative_to(folder) for path in sorted(folder.rglob("*")))
    names = [
        str(path) for path in below if not any(p.startswith(".") for p in path.parts) and is_spectrum(folder / path)
    ]
    if not names:
        raise InputError(f"{folder}: is a folder without a spectrum file. Give one of SLHA files, or a card.")
    return {"model": "spectrum", "parameters": {"folder": str(folder.resolve())}, "scan": {"file": names}}
