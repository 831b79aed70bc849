"""Finding cards, models, searches and detectors, built in or the user's own.

All are looked up in the same roots: the folders on `RECAST_PATH`, the packages named by `recast.plugins`
entry points, and the toolkit itself. A root holds `cards/`, `models/`, `analyses/` and `detector/`.
Listing imports no plug-in, so it is quick and a broken one cannot disturb it.
"""

import hashlib
import importlib
import importlib.util
import os
import sys
import traceback
from collections.abc import Iterator
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Literal, TypeVar

from recast.errors import InputError, unknown

if TYPE_CHECKING:
    from recast.models.base import Model

Kind = Literal["card", "model", "search", "detector"]

PACKAGE = Path(__file__).resolve().parent
# A wheel carries the data folders inside the package; a checkout has them beside it.
BUILTIN = PACKAGE / "_builtin" if (PACKAGE / "_builtin").is_dir() else PACKAGE.parent


@cache
def _installed_roots() -> tuple[Path, ...]:
    specs = (importlib.util.find_spec(entry.module) for entry in entry_points(group="recast.plugins"))
    return tuple(Path(folder) for spec in specs if spec for folder in spec.submodule_search_locations or ())


def roots() -> list[Path]:
    """The folders that are searched, the first of which wins when a name occurs twice."""
    listed = [Path(entry).resolve() for entry in os.environ.get("RECAST_PATH", "").split(os.pathsep) if entry]
    return [*listed, *_installed_roots(), BUILTIN]


def _entries(kind: Kind, root: Path) -> Iterator[tuple[str, Path]]:
    if kind == "search":
        for pattern in ("search.yaml", "*/search.yaml", "analyses/*/search.yaml"):
            yield from ((path.parent.name, path.parent) for path in sorted(root.glob(pattern)))
    elif kind == "model" and root == BUILTIN:
        for path in sorted(PACKAGE.glob("models/*/model.py")):
            yield path.parent.name.replace("_", "-"), path
    elif kind == "model":
        yield from ((path.stem.replace("_", "-"), path) for path in sorted(root.glob("models/[!_]*.py")))
    else:
        for pattern in ("cards/*.yaml", "cards/*/*.yaml") if kind == "card" else ("detector/*.yaml",):
            yield from ((path.stem, path) for path in sorted(root.glob(pattern)))


def index(kind: Kind) -> dict[str, Path]:
    """Every name of one kind, with its file (its folder, for a search)."""
    found: dict[str, Path] = {}
    for root in roots():
        for name, path in _entries(kind, root):
            found.setdefault(name, path)
    return dict(sorted(found.items()))


def find(kind: Kind, name: str | os.PathLike[str]) -> Path:
    """The path for a known name, or else for a path given directly."""
    known = index(kind)
    if isinstance(name, str) and name in known:
        return known[name]
    path = Path(name).expanduser()
    if kind == "search" and path.is_file():
        return path.resolve().parent
    if path.is_dir() if kind == "search" else path.exists() and not path.is_dir():
        return path.resolve() if kind in ("search", "model") else path
    if path.suffix in (".yaml", ".yml", ".py") or os.sep in os.fspath(name):
        raise InputError(f"{path}: no such {kind} {'folder' if kind == 'search' else 'file'}.")
    raise InputError(unknown(kind, name, known))


def beside(file: Path, name: str) -> str:
    """A name written in `file`: an absolute path if it is a path that exists from there, else unchanged."""
    path = file.parent / name
    is_name = name in index("search") or name in index("model") or name in index("detector")
    return str(path.resolve()) if not is_name and path.exists() else name


def describe_failure(error: Exception, folder: Path) -> str:
    """An exception in a plug-in's code, at the last line of the plug-in that it passed."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if Path(f.filename).is_relative_to(folder)]
    if isinstance(error, SyntaxError):
        return f"{error.filename}, line {error.lineno}: SyntaxError: {error.msg}"
    place = f"{frames[-1].filename}, line {frames[-1].lineno}" if frames else str(folder)
    return f"{place}: {type(error).__name__}: {str(error).strip().splitlines()[0] if str(error).strip() else ''}"


def load_module(path: Path) -> ModuleType:
    """Import a plug-in's Python file. Workers receive its code by value, so they need not find the file."""
    import cloudpickle

    if path.is_relative_to(PACKAGE / "models"):
        return importlib.import_module(f"recast.models.{path.parent.name}.{path.stem}")
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    name = f"recast_plugin_{hashlib.sha256(bytes(path) + source).hexdigest()[:16]}"
    if name not in sys.modules:
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = str(path)
        try:
            exec(compile(source, path, "exec"), module.__dict__)
        except Exception as error:
            del sys.modules[name]
            raise InputError(describe_failure(error, path.parent)) from error
        cloudpickle.register_pickle_by_value(module)
    return sys.modules[name]


_Base = TypeVar("_Base")


def load_class(path: Path, base: type[_Base], kind: str) -> type[_Base]:
    """The one subclass of `base` that a plug-in's file defines."""
    module = load_module(path)
    classes = [c for c in vars(module).values() if isinstance(c, type) and c.__module__ == module.__name__]
    found = [c for c in classes if issubclass(c, base)]
    if len(found) != 1:
        raise InputError(f"{path}: must define one subclass of {kind}, but defines {len(found)}.")
    if missing := sorted(getattr(found[0], "__abstractmethods__", ())):
        raise InputError(f"{path}: {found[0].__name__} lacks {' and '.join(missing)}.")
    return found[0]


def load_model(name: str, where: object = "model") -> "type[Model]":
    from recast.models.base import Model

    try:
        path = find("model", name)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    return load_class(path, Model, "Model")  # type: ignore[type-abstract]
