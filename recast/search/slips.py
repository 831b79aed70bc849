"""Slips in a selection's code that raise no error and give a wrong efficiency."""

import ast
from collections.abc import Iterator
from pathlib import Path

from recast.core.plugins import PluginError

# Without an axis, each of these gives one number for the whole batch, which then stands for every event.
_REDUCERS = ("all", "any", "argmax", "argmin", "count", "count_nonzero", "max", "mean", "min", "prod", "sum")


def _is_step(call: ast.expr) -> bool:
    """Whether it looks like one of a `Cutflow`'s steps, which start with their label."""
    match call:
        case ast.Call(func=ast.Attribute(attr="cut" | "weight"), args=[label, *_]):
            return isinstance(label, ast.JoinedStr | ast.Starred) or isinstance(getattr(label, "value", None), str)
        case ast.Call(func=ast.Attribute(attr="observe", value=earlier)):
            return _is_step(earlier)
    return False


def _slips(tree: ast.Module) -> Iterator[tuple[int, str]]:
    nodes = list(ast.walk(tree))
    awkward = {node.asname or node.name for node in nodes if isinstance(node, ast.alias) and node.name == "awkward"}
    for node in nodes:
        match node:
            case ast.Expr(value=call) if _is_step(call):
                yield node.lineno, "this step is lost, since it returns a new cutflow. Write 'flow = flow.cut(...)'."
            case ast.Call(func=ast.Attribute(value=ast.Name(id=module), attr=name), args=[_], keywords=keywords):
                if module in awkward and name in _REDUCERS and not {k.arg for k in keywords} & {"axis", None}:
                    advice = "Add axis=1 for one value an event, or axis=None if that is meant."
                    yield node.lineno, f"{module}.{name}() without an axis mixes all events. {advice}"


def refuse_slips(file: Path) -> None:
    if found := min(_slips(ast.parse(file.read_bytes())), default=None):
        raise PluginError(f"{file}, line {found[0]}: {found[1]}")
