"""`recast new-model`."""

from pathlib import Path
from typing import Annotated

import typer

from recast.cli.scaffold import write_plugin
from recast.core import catalog
from recast.core.errors import InputError, unknown

_TEMPLATES = catalog.PACKAGE / "model" / "templates"
_KINDS = ("charged", "higgs", "relic")
_FILES = ("model.py", "model.yaml", "scan.yaml")

Name = Annotated[str, typer.Argument(metavar="NAME", help="The new folder. Its name is the model's.")]
_HELP = "charged: pairs of a charged particle. higgs: a Higgs decay. relic: dark matter, with its relic density."
Kind = Annotated[str, typer.Option("--kind", metavar="KIND", help=_HELP)]


def _clash(folder: Path) -> str | None:
    name = folder.name.replace("_", "-")
    if name == "models":
        return "a folder called models holds several models, as in 'recast new-model models/my-model'."
    taken = catalog.index("model").get(name) or catalog.index("card").get(name)
    return f"{taken} has the name '{name}' already." if taken else None


def new_model(name: Name, kind: Kind = "charged") -> None:
    """Write a working model to edit, in the folder NAME."""
    if kind not in _KINDS:
        raise InputError(f"--kind: {unknown('kind', kind, _KINDS)}")
    path = write_plugin("model", name, [_TEMPLATES / kind / file for file in _FILES], _clash)
    first = f"relic {path} --solve coupling" if kind == "relic" else f"run {path}"
    print(f"  recast {first}\n  recast scan {path}/scan.yaml")
