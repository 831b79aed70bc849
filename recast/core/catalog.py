"""Finding cards, models, searches and detectors, built in or the user's own.

All are looked up in the same roots: the folders on `RECAST_PATH`, the packages named by `recast.plugins`
entry points, and the toolkit itself. A root holds `cards/`, `models/`, `analyses/` and `detector/`.
A far detector's card in `detector/` is also a search.
Listing imports no plug-in, so it is quick and a broken one cannot disturb it.
"""

import importlib.util
import os
import re
import sys
from collections.abc import Iterator
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, Literal

from recast.core import plugins
from recast.core.errors import InputError, unknown

Kind = Literal["card", "model", "search", "detector"]

PACKAGE, BUILTIN = plugins.PACKAGE, plugins.BUILTIN
AUTO = "auto"
EXTERNAL, SPECTRUM = (PACKAGE / "model" / name / "model.py" for name in ("external", "spectrum"))  # of the engine


@cache
def _installed_roots() -> tuple[Path, ...]:
    folders: list[Path] = []
    for entry in sorted(entry_points(group="recast.plugins"), key=lambda entry: entry.name):
        try:
            with plugins.guarded(Path(entry.name)):  # finding `a.b` imports `a`
                spec = importlib.util.find_spec(entry.module)
        except plugins.PluginError as error:
            print(f"recast: skipping the entry point {error}", file=sys.stderr)
            continue
        if spec is None or not spec.submodule_search_locations:
            print(f"recast: skipping the entry point {entry.name}: '{entry.module}' is no package.", file=sys.stderr)
            continue
        folders += (Path(folder).resolve() for folder in spec.submodule_search_locations)
    return tuple(folders)


@cache
def _listed_root(entry: Path) -> Path:
    if not entry.is_dir():
        print(f"recast: RECAST_PATH names {entry}, which is no folder.", file=sys.stderr)
    return entry


def roots() -> list[Path]:
    """The folders that are searched, the first of which wins when a name occurs twice."""
    entries = os.environ.get("RECAST_PATH", "").split(os.pathsep)
    listed = [_listed_root(Path(entry).expanduser().resolve()) for entry in entries if entry]
    return [*listed, *_installed_roots(), BUILTIN]


def _is_far(card: Path) -> bool:
    """Whether a detector card is a far detector's. A broken one counts, so that asking for it shows its fault."""
    from recast.core.text import MAX_YAML_BYTES, read_text

    try:
        return bool(re.search(r"(?m)^[^#\n]*\b(decay_volume|luminosity_ifb)\b", read_text(card, MAX_YAML_BYTES)))
    except InputError:
        return True


def model_name(file: Path) -> str:
    """That of the folder for a `model.py` in its own folder, and else the file's."""
    is_folder = file.name == "model.py" and file.parent.name != "models"
    return (file.parent.name if is_folder else file.stem).replace("_", "-")


def _entries(kind: Kind, root: Path) -> Iterator[tuple[str, Path]]:
    if kind == "search":
        for pattern in ("search.yaml", "*/search.yaml", "analyses/*/search.yaml"):
            yield from ((path.parent.name, path.parent) for path in sorted(root.glob(pattern)))
        yield from ((name, path) for name, path in _entries("detector", root) if _is_far(path))
    elif kind == "model":
        for path in (*sorted(root.glob("models/[!_]*.py")), *sorted(root.glob("models/[!_]*/model.py"))):
            yield model_name(path), path
    else:
        for pattern in ("cards/*.yaml", "cards/*/*.yaml") if kind == "card" else ("detector/*.yaml",):
            yield from ((path.stem, path) for path in sorted(root.glob(pattern)))


def index(kind: Kind) -> dict[str, Path]:
    """Every name of one kind, with its file (its folder, for a search that has one)."""
    found: dict[str, Path] = {}
    for root in roots():
        for name, path in _entries(kind, root):
            found.setdefault(name, path)
    if kind == "model":
        found = {"external": EXTERNAL, "spectrum": SPECTRUM} | found
    return dict(sorted(found.items()))


def automatic() -> dict[str, Path]:
    """What `auto` stands for: the built-in searches, without those far detectors that have no data."""
    return {n: path for n, path in _entries("search", BUILTIN) if path.is_dir() or b"\nobserved:" in path.read_bytes()}


def find(kind: Kind, name: str | os.PathLike[str]) -> Path:
    """The path for a known name, or else for a path given directly."""
    known = index(kind)
    if isinstance(name, str) and name in known:
        return known[name]
    path = Path(name).expanduser()
    if kind == "model" and (path / "model.py").is_file():
        path /= "model.py"
    if kind == "search" and path.is_file():
        return path.resolve().parent if path.suffix == ".py" or path.name == "search.yaml" else path.resolve()
    if path.is_dir() if kind == "search" else path.exists() and not path.is_dir():
        return path.resolve() if kind in ("search", "model") else path
    if kind == "card" and (path / "model.py").is_file():
        raise InputError(f"{path}: is a model, and a scan needs a card with axes, such as {path / 'scan.yaml'}.")
    if path.suffix in (".yaml", ".yml", ".py") or os.sep in os.fspath(name):
        raise InputError(f"{path}: no such {kind} {'folder or card' if kind == 'search' else 'file'}.")
    raise InputError(unknown(kind, name, known))


def model_at(name: str | os.PathLike[str]) -> Path | None:
    """The model that a path stands for in place of a card: its folder, its file, or its `model.yaml`."""
    path = Path(name).expanduser()
    if path.name == "model.yaml" and about_model(str(path.with_suffix(".py"))):
        path = path.with_suffix(".py")
    file = path if path.suffix == ".py" and path.is_file() else path / "model.py"
    if not file.exists() and (path / "model.yaml").is_file():
        raise InputError(f"{path}: has a model.yaml, but lacks the file model.py.")
    return file.resolve() if file.is_file() else None


def is_folder_of_points(name: object) -> bool:
    """Whether what stands for a card is a folder that is no card's name and no model."""
    if not isinstance(name, str | os.PathLike) or name in index("card") or name in index("model"):
        return False
    return Path(name).expanduser().is_dir() and not model_at(name)


def search_id(path: Path) -> str:
    """The id of the search that `find` gave: its folder's name, or its card's."""
    return path.name if path.is_dir() else path.stem


def beside(file: Path, name: str) -> str:
    """A name written in `file`: an absolute path if it is a path that exists from there, else unchanged."""
    path = file.parent / name
    is_name = name in index("search") or name in index("model") or name in index("detector")
    return str(path.resolve()) if not is_name and path.exists() else name


def about_model(name: str) -> dict[str, Any]:
    """The content of a model's `model.yaml`, if the model is still to be found and has one."""
    from recast.core.text import read_yaml

    try:
        file = find("model", name)
    except InputError:  # a stored result outlives its plug-in
        return {}
    about = file.with_suffix(".yaml")
    content = read_yaml(about) if file.name == "model.py" and about.is_file() else {}
    return {} if "model" in content else content  # a run card that happens to have this name
