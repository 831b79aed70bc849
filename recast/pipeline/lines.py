"""Pointing a message about a card's section at its line."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import yaml

from recast.core.errors import InputError
from recast.core.text import MAX_YAML_BYTES, read_text

# Sections that options of the command cannot replace under the same name, so that the fault is the file's.
_NAMED = re.compile(r"(?:no point can be run: )?((?:scan|where|refine|relic|plots|input|generator|parameters)[.:].*)")
_BARE = re.compile(r"(?!\S*\.runtime:)((?:input|generator|parameters)\..*)")  # a missing runtime is the machine's fault


def _line(node: yaml.Node | None, keys: Sequence[str]) -> tuple[int, int]:
    """How many of the keys the file has, one within the other, and the line of the last."""
    depth = line = 0
    for key in keys:
        if isinstance(node, yaml.MappingNode):
            children = {str(name.value): (name, value) for name, value in node.value}
        else:
            items = node.value if isinstance(node, yaml.SequenceNode) else ()
            children = {str(i): (item, item) for i, item in enumerate(items)}
        if key not in children:
            break
        start, node = children[key]
        depth, line = depth + 1, start.start_mark.line + 1
    return depth, line


def _with_line(message: str, card: str) -> str | None:
    text = message.removeprefix(f"{card}: ")
    if not (found := (_BARE if text == message else _NAMED).match(text)):
        return None
    keys = re.split(r"\.|: ", re.sub(r"unknown key '([^']*)'", r"\1", found[1]))
    root = yaml.compose(read_text(Path(card), MAX_YAML_BYTES).replace("\u00a0", " "), yaml.SafeLoader)
    depth, line = _line(root, keys)
    if keys[0] == "parameters":  # it may be an axis, or come from --set
        depth, line = max((depth, line), _line(root, ["scan", *keys[1:]]))
        depth -= 1
    return f"{card}, line {line}: {text[found.start(1) :]}" if depth > 0 else None


@contextmanager
def pointing_at(card: object) -> Iterator[None]:
    """An InputError that starts with keys of the card's file gets that file and their line."""
    try:
        yield
    except InputError as error:
        if isinstance(card, str | os.PathLike):
            with suppress(InputError, yaml.YAMLError):
                error.args = (_with_line(str(error), os.fspath(card)) or str(error),)
        raise
