"""Running users' code: importing a plug-in's files, and saying where one of them failed."""

import ast
import copyreg
import hashlib
import importlib
import pickle
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cached_property
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

from recast.core.errors import InputError, RecastError, unknown

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the plug-ins inside the package; a checkout has them beside it.
BUILTIN = PACKAGE / "_builtin" if (PACKAGE / "_builtin").is_dir() else PACKAGE.parent

_PUBLIC = ("recast.model", "recast.search", "recast.cosmology")
_PREFIX = "recast_plugin_"

_OWN = "plugin"  # the folder's name within its package, whose top is the folder above
_folders: dict[str, Path] = {}  # of the plug-ins' packages

# In Python 3.11 it holds a lock, which would keep its class from travelling to a worker.
copyreg.pickle(cached_property, lambda kept: (cached_property, (kept.func,), {"attrname": kept.attrname}))


class PluginError(InputError):
    """A plug-in is broken. The message names its file, the line and the fault."""


def _fault(error: BaseException, folder: Path) -> str:
    text = " ".join(str(error).strip().split("\n\n")[0].split())
    if isinstance(error, RecastError):
        return text
    if isinstance(error, ModuleNotFoundError) and (folder / f"{error.name}.py").is_file():
        return f"import the plug-in's own files with a dot: 'from . import {error.name}'."
    if isinstance(error, ImportError) and error.name in _PUBLIC and "'" in text:
        name = text.split("'")[1]
        return f"{error.name} of this release has an {unknown('name', name, sys.modules[error.name].__all__)}"
    if isinstance(error, ModuleNotFoundError) and (error.name or "").startswith(_PREFIX):
        return f"imports {str(error.name).rpartition('.')[2]}.py, which is neither in its folder nor beside it."
    if getattr(error, "code", None) == "model-field-missing-annotation":
        return f"the parameter {text.split('`')[1]} needs a type, as in 'mass: Energy = 10' or 'ctau: Lifetime'."
    if isinstance(error, TypeError) and "arrays can be converted to Python scalars" in text:
        return f"TypeError: {text}. This gets an array: use NumPy's functions, not those of math."
    return f"{type(error).__name__}: {text}"


def describe_failure(error: BaseException, folder: Path) -> str:
    """An exception in a plug-in's code, at the last line of the plug-in that it passed."""
    if isinstance(error, SyntaxError):
        return f"{error.filename or folder}, line {error.lineno or 1}: SyntaxError: {error.msg}"
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        # The folder may also hold a virtual environment.
        if (file := Path(frame.filename)).is_relative_to(folder)
        and "site-packages" not in file.relative_to(folder).parts
    ]
    fault = _fault(error, folder)
    if frames:
        return f"{frames[-1].filename}, line {frames[-1].lineno}: {fault}"
    return fault if str(folder) in fault else f"{folder}: {fault}"


def last_plugin_file(error: BaseException) -> Path | None:
    """The last file of any plug-in that an exception passed."""
    modules = [frame.f_globals for frame, _ in traceback.walk_tb(error.__traceback__)]
    files = [module["__file__"] for module in modules if module.get("__name__", "").startswith(_PREFIX)]
    return Path(files[-1]) if files else None


def located(error: BaseException) -> str | None:
    """The fault with its line in a plug-in; None if it passed none, or is a message that a plug-in wrote itself."""
    if not (file := last_plugin_file(error)):
        return None
    is_own = file == Path(traceback.extract_tb(error.__traceback__)[-1].filename)
    return None if is_own and isinstance(error, RecastError) else describe_failure(error, file.parent)


@contextmanager
def blaming_plugins() -> Iterator[None]:
    """Turn an unforeseen exception into a `PluginError` if a plug-in's code, such as a model's, raised it."""
    try:
        yield
    except RecastError:
        raise
    except Exception as error:
        if not (file := last_plugin_file(error)):
            raise
        raise PluginError(describe_failure(error, file.parent)) from error


@contextmanager
def guarded(folder: Path, *passing: type[Exception]) -> Iterator[None]:
    """Turn whatever a plug-in's code raises, but for the kinds in `passing`, into a `PluginError`.

    What it prints goes to standard error, since standard output may be JSON.
    """
    try:
        with redirect_stdout(sys.stderr):
            yield
    except (Exception, SystemExit) as error:
        if isinstance(error, (PluginError, *passing)):
            raise
        raise PluginError(describe_failure(error, folder)) from error


def helpers_beside(folder: Path) -> list[Path]:
    """The files that the plug-in in a folder may share with its neighbours."""
    return list(folder.parent.glob("_*.py"))


def _package(folder: Path) -> str:
    """The name under which a folder is imported: its own, so that two plug-ins may both have a `cuts.py`, and
    a new one after every edit, so that a notebook runs the files as they are now.
    """
    files = [*folder.glob("*.py"), *(f for init in folder.glob("*/__init__.py") for f in init.parent.rglob("*.py"))]
    files += helpers_beside(folder)
    summary = hashlib.sha256(bytes(folder))
    for file in sorted(file for file in files if file.is_file()):
        summary.update(bytes(file) + file.read_bytes())
    name = f"{_PREFIX}{summary.hexdigest()[:16]}"
    _declare(name, folder)
    return f"{name}.{_OWN}"


def _declare(package: str, folder: Path) -> None:
    import cloudpickle

    if package not in sys.modules:
        for name, place in ((package, folder.parent), (f"{package}.{_OWN}", folder)):
            specification = ModuleSpec(name, None, is_package=True)
            specification.submodule_search_locations = [str(place)]
            sys.modules[name] = module_from_spec(specification)
        _folders[package] = folder
        cloudpickle.register_pickle_by_value(sys.modules[package])  # so that workers rarely need the files
        importlib.invalidate_caches()


def pack(task: Callable[[], object], dumps: Callable[[object], bytes] | None = None) -> bytes:
    """A task for `unpack` in another process. `dumps` replaces cloudpickle's.

    A plug-in's classes travel whole. What can travel only by name, such as a cached function or a module that a
    method imports, is found there in the plug-in's folder.
    """
    import cloudpickle

    try:
        packed = (dumps or cloudpickle.dumps)(task)
    except (TypeError, pickle.PicklingError) as error:
        raise PluginError(
            f"a model or search holds something that cannot be sent to a worker process ({error}). "
            "Make it inside a function decorated with functools.cache, or run with --jobs 1."
        ) from error
    return pickle.dumps(({package: str(folder) for package, folder in _folders.items()}, str(BUILTIN), packed))


def unpack(packed: bytes) -> Callable[[], Any]:
    folders, builtin, task = pickle.loads(packed)
    sys.dont_write_bytecode = True  # as in `import_file`
    for package, name in folders.items():
        folder = Path(name)
        if not folder.is_dir() and folder.is_relative_to(builtin):  # this machine has the toolkit in another place
            folder = BUILTIN / folder.relative_to(builtin)
        _declare(package, folder)
    return cast(Callable[[], Any], pickle.loads(task))


def import_file(path: Path) -> ModuleType:
    """A plug-in's Python file. It may import the folder's other files with `from . import name`, and a helper beside
    the folder with `from .. import _name`.
    """
    if not path.is_file():
        raise PluginError(f"{path.parent}: lacks the file {path.name}.")
    # Stored bytecode is dated to the second, and would hide a quick edit.
    writes, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        with guarded(path.parent):
            package = _package(path.parent)
            name = f"{package}.{path.stem.replace('.', '_')}"
            if name not in sys.modules:
                module = sys.modules[name] = ModuleType(name)
                module.__file__, module.__package__ = str(path), package
                try:
                    exec(compile(path.read_bytes(), path, "exec"), module.__dict__)
                except BaseException:
                    del sys.modules[name]
                    raise
            return sys.modules[name]
    finally:
        sys.dont_write_bytecode = writes


def paths_in(packed: bytes) -> list[Path]:
    """The folders and the helpers of the plug-ins that a packed task refers to."""
    folders, _, task = pickle.loads(packed)
    used = [Path(folder) for package, folder in folders.items() if package.encode() in task]
    return [path for folder in used for path in (folder, *helpers_beside(folder))]


def files_of(module: ModuleType) -> list[Path]:
    """Those of a plug-in's Python files that have been imported."""
    package = module.__name__.partition(".")[0]
    own = (other for name, other in list(sys.modules.items()) if name.startswith(f"{package}."))
    return sorted(Path(file) for other in own if (file := getattr(other, "__file__", None)))


def place_of(owner: type, method: str) -> str:
    """The file and line of a method."""
    member = getattr(owner, method)
    code = getattr(getattr(member, "fget", member), "__code__", None)
    return f"{code.co_filename}, line {code.co_firstlineno}" if code else owner.__name__


_Base = TypeVar("_Base")


def only_subclass(module: ModuleType, base: type[_Base], kind: str) -> type[_Base]:
    """The one subclass of `base` that a module defines, complete. Its own base classes do not count."""
    path = Path(module.__file__ or "")
    classes = {c for c in vars(module).values() if isinstance(c, type) and c.__module__ == module.__name__}
    found = [c for c in classes if issubclass(c, base) and not any(c in other.__mro__[1:] for other in classes)]
    if len(found) != 1:
        names = f": {', '.join(sorted(c.__name__ for c in found))}" if found else ""
        raise PluginError(f"{path}: must define one subclass of {kind}, but defines {len(found)}{names}.")
    if missing := sorted(getattr(found[0], "__abstractmethods__", ())):
        nodes = ast.walk(ast.parse(path.read_bytes()))
        line = next((n.lineno for n in nodes if isinstance(n, ast.ClassDef) and n.name == found[0].__name__), 1)
        raise PluginError(f"{path}, line {line}: {found[0].__name__} lacks the method {' and '.join(missing)}.")
    return found[0]
