"""Loading searches from their folders, and far detectors from their cards."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from recast.core import catalog
from recast.core.errors import InputError, unknown
from recast.core.plugins import PluginError, files_of, guarded, import_file, only_subclass
from recast.core.schema import Schema
from recast.search.base import Constraint, PointSearch, Search
from recast.search.far import FarDetector
from recast.search.slips import refuse_slips

Options = Mapping[str, Mapping[str, object]]  # by search id
Loaded = tuple[list[Search | PointSearch], dict[str, str]]  # the searches, and the faults of those that are broken


def _is_sound(kind: type[Constraint], folder: Path) -> bool:
    """Whether the search loads without the card's options."""
    try:
        with guarded(folder):
            kind(folder)
    except PluginError:
        return False
    return True


def load_search(name: str | os.PathLike[str], options: Options | None = None) -> Search | PointSearch:
    """The search with this id, folder or card. A fault of its own, not of the card, is a `PluginError`."""
    folder = catalog.find("search", name)
    if not folder.is_dir():
        return FarDetector(folder, (options or {}).get(catalog.search_id(folder)))
    module = import_file(folder / "search.py")
    kind = only_subclass(module, Constraint, "Search")
    for file in files_of(module) if issubclass(kind, Search) else ():
        if file.name != "validation.py" and file.is_file():
            refuse_slips(file)
    if not (isinstance(kind.Options, type) and issubclass(kind.Options, Schema)):
        raise PluginError(f"{folder / 'search.py'}: Options must derive from Schema.")
    own = (options or {}).get(folder.name)
    try:
        with guarded(folder):
            search = kind(folder, own)
    except PluginError as fault:
        cause = fault.__cause__
        if isinstance(cause, InputError) and (str(cause).startswith("search_options") or _is_sound(kind, folder)):
            raise cause from None
        raise
    if not isinstance(search, Search | PointSearch) or not hasattr(search, "info"):
        raise PluginError(f"{folder / 'search.py'}: the class must derive from Search and call its __init__.")
    return search


def automatic_among(names: Sequence[str]) -> list[str]:
    """The ids that `auto`, if it is one of the names, adds to the others."""
    if catalog.AUTO not in names:
        return []
    named = {catalog.search_id(catalog.find("search", name)) for name in names if name != catalog.AUTO}
    return [name for name in catalog.automatic() if name not in named]


def load_searches(names: Sequence[str], options: Options) -> Loaded:
    """Each of the named searches once, and for those that are broken, the fault."""
    folders: dict[str, Path] = {}
    for name in [*(name for name in names if name != catalog.AUTO), *automatic_among(names)]:
        folder = catalog.find("search", name)
        if (first := folders.setdefault(catalog.search_id(folder), folder)) != folder:
            raise InputError(f"{folder} and {first} have the same name. Rename one.")
    known = {*folders, *catalog.index("search")}
    for name in options:
        if name not in known:
            raise InputError(f"search_options: {unknown('search', name, known)}")
    searches, broken = [], {}
    for name, folder in folders.items():
        try:
            searches.append(load_search(folder, options))
        except PluginError as fault:
            broken[name] = str(fault)
    return searches, broken
