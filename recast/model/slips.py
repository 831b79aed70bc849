"""Slips in a model's class that would give a wrong verdict, or an error far from their cause."""

import ast
import inspect
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from pathlib import Path

from recast.core import units
from recast.core.plugins import PluginError
from recast.model.base import Model

_HOOKS = {
    name: hook
    for name, hook in vars(Model).items()
    if (inspect.isfunction(hook) or isinstance(hook, property)) and not name.startswith("_")
}


def _classes(file: Path) -> list[ast.ClassDef]:
    return [node for node in ast.walk(ast.parse(file.read_bytes())) if isinstance(node, ast.ClassDef)]


def _members(file: Path, model: type[Model]) -> list[ast.stmt]:
    """Those of the model's class, and of its bases in the same file."""
    names = {base.__name__ for base in model.__mro__}
    return [node for own in reversed(_classes(file)) if own.name in names for node in own.body]


def line_of(file: Path, model: type[Model], member: str = "") -> int:
    """Where the file defines that field or method, or else the class."""
    for node in _members(file, model):
        if member == (ast.unparse(node.target) if isinstance(node, ast.AnnAssign) else getattr(node, "name", None)):
            return node.lineno
    return next((node.lineno for node in _classes(file) if node.name == model.__name__), 1)


def defines(model: type[Model], name: str) -> bool:
    return inspect.getattr_static(model, name) is not _HOOKS[name]


def _is_lifetime(model: type[Model], name: str) -> bool:
    """Whether the field always holds a cτ in mm."""
    readers = {getattr(one, "func", None) for one in model.model_fields[name].metadata}
    return bool(readers & {units.ctau_mm, units.length_mm}) and model.model_fields[name].default is not None


def _misspelt(model: type[Model], file: Path) -> Iterator[tuple[str, str]]:
    """Methods that nothing uses, and that nearly have the name of one that the toolkit would call."""
    free = [name for name in _HOOKS if not defines(model, name)]
    for name, member in vars(model).items():
        if not (inspect.isfunction(member) or isinstance(member, property)) or name in _HOOKS or name[0] == "_":
            continue
        meant = get_close_matches(name.lower(), free, n=1, cutoff=0.85)
        if meant and not any(f".{name}".encode() in other.read_bytes() for other in file.parent.glob("*.py")):
            yield name, f"nothing calls {name}. Name it {meant[0]}, or _{name} if it is a helper."


def _misdeclared(model: type[Model]) -> Iterator[tuple[str, str]]:
    if "ctau_mm" in model.model_fields:
        yield "ctau_mm", "a parameter cannot be called ctau_mm, which is a property of Model. Write 'ctau: Lifetime'."
    for name, hook in _HOOKS.items():
        own = inspect.getattr_static(model, name)
        if isinstance(hook, property) and inspect.isfunction(own):
            yield name, f"{name} needs the line @property above it."
        elif own is not hook and inspect.isfunction(hook) and inspect.isfunction(own):
            arguments = list(inspect.signature(hook).parameters)
            try:
                inspect.signature(own).bind(*arguments)
            except TypeError:
                yield name, f"write 'def {name}({', '.join(arguments)})'."


def _without_return(model: type[Model], file: Path) -> Iterator[tuple[str, str]]:
    """None means something to the toolkit, such as a particle that keeps the prompt decays of its events."""
    for node in _members(file, model):
        if isinstance(node, ast.FunctionDef) and node.name in _HOOKS:
            last = node.body[-1]
            computes = isinstance(last, ast.Assign | ast.Expr) and not isinstance(last.value, ast.Constant)
            if computes and not any(isinstance(part, ast.Return | ast.Yield) for part in ast.walk(node)):
                yield node.name, f"{node.name} gives nothing. End it with 'return ...'."


def _missing(model: type[Model]) -> Iterator[tuple[str, str]]:
    has_ctau, has_events = "ctau" in model.model_fields, defines(model, "processes")
    if not has_events:
        if has_ctau or defines(model, "ctau_mm") or not (defines(model, "cosmology") or defines(model, "bounds")):
            fix = "Add 'def processes(self, sqrt_s)', which returns its samples, or [] if it has none."
            yield "", f"{model.__name__} lacks the method processes. {fix}"
    elif not defines(model, "ctau_mm"):
        other = "or define the property ctau_mm"
        if not has_ctau:
            name = next((name for name in model.model_fields if _is_lifetime(model, name)), "")
            fix = f"Rename {name} to ctau" if name else "Add the parameter 'ctau: Lifetime'"
            yield name, f"{model.__name__} gives no lifetime. {fix}, {other}."
        elif not _is_lifetime(model, "ctau"):
            yield "ctau", f"ctau must be a cτ with a unit, and never None. Write 'ctau: Lifetime', {other}."


@cache
def check_class(model: type[Model], file: Path) -> None:
    for member, fault in (
        *_misspelt(model, file),
        *_misdeclared(model),
        *_without_return(model, file),
        *_missing(model),
    ):
        raise PluginError(f"{file}, line {line_of(file, model, member)}: {fault}")
