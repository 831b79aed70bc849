"""Loading searches from their folders."""

import os
from collections.abc import Mapping, Sequence

from recast import catalog
from recast.errors import InputError, unknown
from recast.search.base import Constraint, PointSearch, Search

Options = Mapping[str, Mapping[str, object]]  # by search id


def load_search(name: str | os.PathLike[str], options: Options | None = None) -> Search | PointSearch:
    """The search with this id, or in this folder."""
    folder = catalog.find("search", name)
    search = catalog.load_class(folder / "search.py", Constraint, "Search")(folder, (options or {}).get(folder.name))
    if not isinstance(search, Search | PointSearch):
        raise InputError(f"{folder / 'search.py'}: the class must derive from Search or PointSearch.")
    return search


def load_searches(names: Sequence[str], options: Options) -> list[Search | PointSearch]:
    """Each of the named searches once."""
    searches: dict[str, Search | PointSearch] = {}
    for name in names:
        search = load_search(name, options)
        if searches.setdefault(search.id, search).folder != search.folder:
            raise InputError(f"{search.folder} and {searches[search.id].folder} have the same name. Rename one.")
    known = {*searches, *catalog.index("search")}
    for name in options:
        if name not in known:
            raise InputError(f"search_options: {unknown('search', name, known)}")
    return list(searches.values())
