"""`recast new-search`."""

from pathlib import Path
from typing import Annotated

import typer

from recast.cli.scaffold import write_plugin
from recast.core import catalog

_TEMPLATE = catalog.PACKAGE / "search" / "template"
_FILES = ("search.py", "search.yaml", "tables.yaml", "efficiency.csv", "validation.py")

Name = Annotated[str, typer.Argument(metavar="NAME", help="The new folder. Its name is the search's id.")]


def _clash(folder: Path) -> str | None:
    taken = catalog.index("search").get(folder.name)
    return f"the search in {taken} has the id '{folder.name}' already." if taken else None


def new_search(name: Name) -> None:
    """Write a working search to edit, in the folder NAME."""
    path = write_plugin("search", name, [_TEMPLATE / file for file in _FILES], _clash)
    print(f"  recast validate {path}\n  recast run gluino --search {path} --events 200")
