"""`recast list`. It reads metadata only and runs no plug-in's code."""

import ast
import json
from pathlib import Path

from recast.cli import options
from recast.core import catalog
from recast.core.errors import InputError

_SECTIONS: dict[str, catalog.Kind] = {"cards": "card", "models": "model", "searches": "search", "detectors": "detector"}


def _describe(kind: catalog.Kind, path: Path) -> dict[str, str]:
    from recast.core.text import read_yaml

    try:
        if kind == "model":
            summary = (ast.get_docstring(ast.parse(path.read_bytes())) or "").split("\n\n")[0]
            return {"description": " ".join(summary.split())}
        if kind != "search":
            card = read_yaml(path)
            return {"description": str(card.get("description", card.get("title", "")))}
        info = read_yaml(path / "search.yaml" if path.is_dir() else path)
    except (InputError, SyntaxError, OSError) as error:
        return {"description": f"broken: {error}"} | ({"validation": "broken"} if kind == "search" else {})
    validation = info.get("validation")
    status = validation.get("status") if isinstance(validation, dict) else None
    return {"description": str(info.get("title", "")), "validation": str(status or "not validated")}


def list_all(as_json: options.Json = False) -> None:
    """Show the cards, models, searches and detectors."""
    sections = {
        title: {name: _describe(kind, path) for name, path in catalog.index(kind).items()}
        for title, kind in _SECTIONS.items()
    }
    if as_json:
        print(json.dumps({"format": 1, **sections}, indent=1))
        return
    from recast.report.console import console, table

    for title, entries in sections.items():
        columns = next(iter(entries.values()), {})
        rows = ((name, *fields.values()) for name, fields in entries.items())
        console().print(table("", (title.capitalize(), *(column.capitalize() for column in columns)), rows))
