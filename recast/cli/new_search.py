"""`recast new-search`."""

import os
import shlex
import shutil
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from recast.core import catalog
from recast.core.errors import InputError

_TEMPLATE = catalog.PACKAGE / "search" / "template"
_FILES = ("search.py", "search.yaml", "tables.yaml", "efficiency.csv", "validation.py")

Name = Annotated[str, typer.Argument(metavar="NAME", help="The new folder. Its name is the search's id.")]


def _write(folder: Path) -> None:
    """All files or none."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder.parent) as temporary:
        # An empty folder is filled in place, since a shell may be standing in it.
        staging = Path(temporary, "search")
        staging.mkdir()
        for name in _FILES:
            shutil.copyfile(_TEMPLATE / name, staging / name)
        if folder.is_dir():
            for name in _FILES:
                (staging / name).rename(folder / name)
        else:
            staging.rename(folder)


def new_search(name: Name) -> None:
    """Write a working search to edit, in the folder NAME."""
    if not name.strip():
        raise InputError("new-search: give a name, as in 'recast new-search my-search'.")
    given = Path(name).expanduser()
    try:
        folder = given.resolve()
        if os.path.lexists(given) and (not folder.is_dir() or any(folder.iterdir())):
            raise InputError(f"{given}: exists already, and was left as it is. Choose another name.")
        if taken := catalog.index("search").get(folder.name):
            raise InputError(f"the search in {taken} has the id '{folder.name}' already. Choose another name.")
        _write(folder)
    except OSError as error:
        raise InputError(f"{given}: cannot be created: {error.strerror}. Choose another name.") from None
    path = shlex.quote(str(given))
    print(f"Wrote {', '.join(_FILES)} in {given}. Try it, then edit search.py and search.yaml:\n")
    print(f"  recast validate {path}\n  recast run gluino --search {path} --events 200")
