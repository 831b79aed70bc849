"""Copying a plug-in's template into a new folder."""

import os
import shlex
import shutil
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from recast.core.errors import InputError


def _write(files: Sequence[Path], folder: Path) -> None:
    """All files or none."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder.parent) as temporary:
        # An empty folder is filled in place, since a shell may be standing in it.
        staging = Path(temporary, "plugin")
        staging.mkdir()
        for file in files:
            shutil.copyfile(file, staging / file.name)
        if folder.is_dir():
            for file in files:
                (staging / file.name).rename(folder / file.name)
        else:
            staging.rename(folder)


def write_plugin(kind: str, name: str, files: Sequence[Path], clash: Callable[[Path], str | None]) -> str:
    """Gives the folder as a shell would take it. `clash` says why a folder's name cannot be used, if so."""
    if not name.strip():
        raise InputError(f"new-{kind}: give a name, as in 'recast new-{kind} my-{kind}'.")
    given = Path(name).expanduser()
    try:
        folder = given.resolve()
        if os.path.lexists(given) and (not folder.is_dir() or any(folder.iterdir())):
            raise InputError(f"{given}: exists already, and was left as it is. Choose another name.")
        if fault := clash(folder):
            raise InputError(f"{fault} Choose another name.")
        _write(files, folder)
    except OSError as error:
        raise InputError(f"{given}: cannot be created: {error.strerror}. Choose another name.") from None
    names = [file.name for file in files]
    print(f"Wrote {', '.join(names)} in {given}. Try it, then edit {names[0]} and {names[1]}:\n")
    return shlex.quote(f"./{given}" if str(given).startswith("-") else str(given))
